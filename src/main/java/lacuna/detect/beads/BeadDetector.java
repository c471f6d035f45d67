package lacuna.detect.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.PlaneOperations;

/**
 * Finds fiducial markers of a given diameter, dark or bright. As in IMOD's bead finder (Mastronarde
 * and Held 2017, Journal of Structural Biology 197, 102), the image is reduced until a bead is
 * about ten pixels wide and filtered with a model of a bead, and the peaks are kept that resemble
 * the strongest.
 */
public final class BeadDetector implements DefectDetector {
  /** A bead stands out by this many standard deviations of the filter. */
  private static final double CONTRAST = 3;

  /** The least {@linkplain BeadCandidate#quality quality} of the best beads. */
  private static final double QUALITY = 2.5;

  /** How many of the best beads are the model for the others. */
  private static final int MODELS = 7;

  /** A bead has at least this share of the model's contrast. */
  private static final double LIKENESS = 0.5;

  /** So many rows are filtered at a time. */
  private static final int BAND = 256;

  @Override
  public void search(DefectWindow window) {
    if (window.criteria.seeks(DefectKind.BEADS)) {
      int bin = (int) Math.max(1, window.criteria.diameter / 8);
      report(window, candidates(window, PlaneOperations.bin(window.values, bin), bin));
    }
  }

  /** Returns the peaks of the binned window, at their positions in the window itself. */
  private static List<BeadCandidate> candidates(DefectWindow window, float[][] rows, int bin) {
    double radius = window.criteria.diameter / 2 / bin;
    int margin = (int) (1.5 * radius) + 2;
    float[][] score = new float[rows.length][];
    window.pool.each(
        (rows.length - 1) / BAND + 1,
        (k, worker) -> {
          int first = Math.max(0, k * BAND - margin);
          int end = Math.min(rows.length, (k + 1) * BAND);
          float[][] band =
              discLessRing(
                  Arrays.copyOfRange(rows, first, Math.min(rows.length, end + margin)), radius);
          System.arraycopy(band, k * BAND - first, score, k * BAND, end - k * BAND);
        });
    OrderStatistics scores = PlaneOperations.statistics(score);
    // In a crowded field the beads' own side lobes are among the scores, so the middle half is
    // used.
    double noise =
        Math.max(
            window.source.holdsIntegers() ? 0.25 : 0, (scores.at(0.75) - scores.at(0.25)) / 1.35);
    List<BeadCandidate> candidates = new ArrayList<>();
    for (int y = 0; y < rows.length; y++) {
      window.pool.checkpoint();
      for (int x = 0; x < rows[y].length; x++) {
        if (Math.abs(score[y][x]) > CONTRAST * noise
            && isExtreme(score, x, y, (int) Math.max(1, 0.7 * radius))) {
          BeadCandidate bead = new BeadCandidate(rows, x, y, radius, score[y][x] > 0 ? 1 : -1);
          bead.x = (bead.x + 0.5) * bin - 0.5;
          bead.y = (bead.y + 0.5) * bin - 0.5;
          bead.lobes.replaceAll(offset -> new double[] {bin * offset[0], bin * offset[1]});
          if (bead.contrast * score[y][x] > 0) {
            candidates.add(bead);
          }
        }
      }
    }
    return candidates;
  }

  /** Returns at each pixel the mean of a disc less that of the ring around it. */
  private static float[][] discLessRing(float[][] rows, double radius) {
    int width = rows[0].length;
    double[][][] running = new double[2][rows.length][width + 1];
    for (int y = 0; y < rows.length; y++) {
      for (int x = 0; x < width; x++) {
        boolean known = !Double.isNaN(rows[y][x]);
        running[0][y][x + 1] = running[0][y][x] + (known ? rows[y][x] : 0);
        running[1][y][x + 1] = running[1][y][x] + (known ? 1 : 0);
      }
    }
    int[] inner = halfChords(0.85 * radius);
    int[] gap = halfChords(1.1 * radius);
    int[] outer = halfChords(1.5 * radius + 1);
    return PlaneOperations.tabulate(
        width,
        rows.length,
        (x, y) ->
            discSum(running[0], x, y, inner) / discSum(running[1], x, y, inner)
                - (discSum(running[0], x, y, outer) - discSum(running[0], x, y, gap))
                    / (discSum(running[1], x, y, outer) - discSum(running[1], x, y, gap)));
  }

  private static int[] halfChords(double radius) {
    int[] half = new int[(int) radius + 1];
    Arrays.setAll(half, dy -> (int) Math.sqrt(radius * radius - dy * dy));
    return half;
  }

  private static double discSum(double[][] running, int x, int y, int[] halfChords) {
    double sum = 0;
    for (int v = Math.max(0, y - halfChords.length + 1);
        v < Math.min(running.length, y + halfChords.length);
        v++) {
      int half = halfChords[Math.abs(v - y)];
      sum +=
          running[v][Math.min(running[v].length - 1, x + half + 1)]
              - running[v][Math.max(0, x - half)];
    }
    return sum;
  }

  private static boolean isExtreme(float[][] score, int x, int y, int reach) {
    double sign = Math.signum(score[y][x]);
    for (int v = Math.max(0, y - reach); v <= Math.min(score.length - 1, y + reach); v++) {
      for (int u = Math.max(0, x - reach); u <= Math.min(score[v].length - 1, x + reach); u++) {
        if (sign * score[v][u] > sign * score[y][x]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the best few candidates, which must be clear and all of one sign. */
  private static List<BeadCandidate> models(List<BeadCandidate> candidates) {
    List<BeadCandidate> best = new ArrayList<>();
    for (int sign : new int[] {-1, 1}) {
      List<BeadCandidate> few =
          candidates.stream()
              .filter(bead -> bead.round && sign * bead.contrast > 0 && bead.quality > QUALITY)
              .sorted(Comparator.comparingDouble(bead -> -merit(bead)))
              .limit(MODELS)
              .collect(Collectors.toList());
      best = weight(few) > weight(best) ? few : best;
    }
    // Where there are only a few beads, the rest of the best are something else.
    double least = best.isEmpty() ? 0 : 0.3 * merit(best.get(0));
    best.removeIf(bead -> merit(bead) < least);
    return best;
  }

  /** Scores each candidate by how much it resembles the models. */
  private static void report(DefectWindow window, List<BeadCandidate> candidates) {
    List<BeadCandidate> models = models(candidates);
    double contrast = PlaneOperations.over(0, models.size(), k -> models.get(k).contrast).median();
    double quality = PlaneOperations.over(0, models.size(), k -> models.get(k).quality).median();
    ToDoubleFunction<BeadCandidate> strength = bead -> bead.contrast / contrast / LIKENESS;
    ToDoubleFunction<BeadCandidate> likeness =
        bead -> strength.applyAsDouble(bead) * Math.min(1, bead.quality / quality / LIKENESS);
    List<BeadCandidate> clear =
        candidates.stream()
            .filter(bead -> bead.round && likeness.applyAsDouble(bead) > 1)
            .collect(Collectors.toList());
    // Where little else is as strong as the beads, that is beads too: in clusters, or cut by an
    // edge.
    boolean alone =
        candidates.stream().filter(bead -> strength.applyAsDouble(bead) > 1).count()
            <= 1.6 * clear.size();
    double radius = radius(clear, window.criteria.diameter);
    for (BeadCandidate bead : candidates) {
      double ratio =
          alone
              ? strength.applyAsDouble(bead)
              : bead.round
                  ? likeness.applyAsDouble(bead)
                  : Math.min(0.7, likeness.applyAsDouble(bead));
      RunLengthMask.Builder pixels = window.mask();
      window.addDisc(pixels, bead.x, bead.y, radius);
      for (int k = 0; alone && k < bead.lobes.size(); k++) {
        window.addDisc(
            pixels, bead.x + bead.lobes.get(k)[0], bead.y + bead.lobes.get(k)[1], radius);
      }
      if (ratio > 0.5) {
        String reason =
            "It has "
                + Math.round(100 * bead.contrast / contrast)
                + "% of the contrast of the clearest beads.";
        window.report(
            new Finding.Builder(
                DefectKind.BEADS,
                pixels.build(),
                window.criteria.score(DefectKind.BEADS, ratio, false),
                reason));
      }
    }
  }

  private static double merit(BeadCandidate bead) {
    return Math.abs(bead.contrast) * bead.quality;
  }

  private static double weight(List<BeadCandidate> beads) {
    return beads.stream().mapToDouble(bead -> merit(bead) * merit(bead)).sum();
  }

  /** Returns the radius up to which the beads' median profile shows a rim or a fringe. */
  private static double radius(List<BeadCandidate> beads, double diameter) {
    int last = BeadCandidate.PER_RADIUS;
    for (int i = last; i <= Math.min(2 * BeadCandidate.PER_RADIUS, last + 3); i++) {
      int sample = i;
      OrderStatistics shares =
          PlaneOperations.over(
              0, beads.size(), k -> beads.get(k).profile[sample] / beads.get(k).contrast);
      double error = (shares.at(0.75) - shares.at(0.25)) / Math.sqrt(shares.count());
      last = Math.abs(shares.median()) > Math.max(0.06, 2.5 * error) ? i : last;
    }
    return diameter / 2 * (last + 0.5) / BeadCandidate.PER_RADIUS + 1;
  }
}
