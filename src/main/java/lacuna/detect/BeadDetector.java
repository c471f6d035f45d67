package lacuna.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lacuna.core.OrderStatistics;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;

/**
 * Finds fiducial markers of a given diameter, dark or bright. As in IMOD's bead finder (Mastronarde
 * and Held 2017, Journal of Structural Biology 197, 102), the image is reduced until a bead is
 * about ten pixels wide and filtered with a model of a bead, and the peaks are kept that resemble
 * the strongest.
 */
final class BeadDetector implements DefectDetector {
  /** A bead stands out by this many standard deviations of the filter, per unit of threshold. */
  private static final double CONTRAST = 0.3;

  /** The {@linkplain BeadCandidate#quality quality} of the best beads, per unit of threshold. */
  private static final double QUALITY = 0.25;

  @Override
  public int margin(DefectCriteria criteria) {
    return Double.isNaN(criteria.diameter) ? 0 : (int) (2.5 * criteria.diameter) + 4;
  }

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    Map<Integer, List<BeadCandidate>> found = new TreeMap<>();
    image.eachBand(
        margin(image.criteria),
        findings,
        run,
        colours -> {
          for (SearchBand band : colours) {
            List<BeadCandidate> candidates = candidates(band, image);
            synchronized (found) {
              found.computeIfAbsent(band.plane, key -> new ArrayList<>()).addAll(candidates);
            }
          }
        });
    found.forEach(
        (plane, candidates) ->
            findings.add(
                plane, mask(strongest(candidates, image.criteria.threshold), image), true));
  }

  /** Returns the peaks of a band, at their positions in the plane. */
  private static List<BeadCandidate> candidates(SearchBand band, SearchedImage image) {
    int bin = (int) Math.max(1, image.criteria.diameter / 8);
    double radius = image.criteria.diameter / 2 / bin;
    double[][] rows = PlaneOperations.bin(band.values, bin);
    double[][] score = discLessRing(rows, radius);
    OrderStatistics scores = PlaneOperations.statistics(score);
    // In a crowded field the beads' own side lobes are among the scores, so the middle half is
    // used.
    double noise = Math.max(image.step / 4, (scores.at(0.75) - scores.at(0.25)) / 1.35);
    List<BeadCandidate> candidates = new ArrayList<>();
    for (int y = 0; y < rows.length; y++) {
      for (int x = 0; x < rows[y].length; x++) {
        if (Math.abs(score[y][x]) > CONTRAST * image.criteria.threshold * noise
            && isExtreme(score, x, y, (int) Math.max(1, 0.7 * radius))) {
          BeadCandidate bead = new BeadCandidate(rows, x, y, radius, score[y][x] > 0 ? 1 : -1);
          bead.x = (bead.x + 0.5) * bin - 0.5;
          bead.y = (bead.y + 0.5) * bin - 0.5 + band.firstRow;
          bead.lobes.replaceAll(offset -> new double[] {bin * offset[0], bin * offset[1]});
          if (bead.contrast * score[y][x] > 0 && band.owns(Math.min(band.height - 1, y * bin))) {
            candidates.add(bead);
          }
        }
      }
    }
    return candidates;
  }

  /** Returns at each pixel the mean of a disc less that of the ring around it. */
  private static double[][] discLessRing(double[][] rows, double radius) {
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

  private static boolean isExtreme(double[][] score, int x, int y, int reach) {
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

  /** Returns the candidates that resemble the best few, which must be clear and all of one sign. */
  private static List<BeadCandidate> strongest(List<BeadCandidate> candidates, double threshold) {
    List<BeadCandidate> best = new ArrayList<>();
    for (int sign : new int[] {-1, 1}) {
      List<BeadCandidate> few =
          candidates.stream()
              .filter(
                  bead ->
                      bead.round && sign * bead.contrast > 0 && bead.quality > QUALITY * threshold)
              .sorted(Comparator.comparingDouble(bead -> -merit(bead)))
              .limit(7)
              .collect(Collectors.toList());
      best = weight(few) > weight(best) ? few : best;
    }
    // Where there are only a few beads, the rest of the best are something else.
    List<BeadCandidate> model = best;
    double least = model.isEmpty() ? 0 : 0.3 * merit(model.get(0));
    model.removeIf(bead -> merit(bead) < least);
    double contrast = PlaneOperations.over(0, model.size(), k -> model.get(k).contrast).median();
    double quality = PlaneOperations.over(0, model.size(), k -> model.get(k).quality).median();
    List<BeadCandidate> strong =
        candidates.stream()
            .filter(bead -> bead.contrast / contrast > 0.5)
            .collect(Collectors.toList());
    List<BeadCandidate> beads =
        strong.stream()
            .filter(bead -> bead.round && bead.contrast / contrast * bead.quality / quality > 0.25)
            .collect(Collectors.toList());
    // Where little else is as strong as the beads, that is beads too: in clusters, or cut by an
    // edge.
    if (strong.size() <= 1.6 * beads.size()) {
      return strong;
    }
    beads.forEach(bead -> bead.lobes.clear());
    return beads;
  }

  private static double merit(BeadCandidate bead) {
    return Math.abs(bead.contrast) * bead.quality;
  }

  private static double weight(List<BeadCandidate> beads) {
    return beads.stream().mapToDouble(bead -> merit(bead) * merit(bead)).sum();
  }

  /** Returns discs that reach as far as the beads' median profile shows a rim or a fringe. */
  private static RunLengthMask mask(List<BeadCandidate> beads, SearchedImage image) {
    int last = BeadCandidate.PER_RADIUS;
    for (int i = last; i <= Math.min(2 * BeadCandidate.PER_RADIUS, last + 3); i++) {
      int sample = i;
      OrderStatistics shares =
          PlaneOperations.over(
              0, beads.size(), k -> beads.get(k).profile[sample] / beads.get(k).contrast);
      double error = (shares.at(0.75) - shares.at(0.25)) / Math.sqrt(shares.count());
      last = Math.abs(shares.median()) > Math.max(0.06, 2.5 * error) ? i : last;
    }
    double radius = image.criteria.diameter / 2 * (last + 0.5) / BeadCandidate.PER_RADIUS + 1;
    RunLengthMask.Builder mask = new RunLengthMask.Builder(image.width, image.height);
    for (BeadCandidate bead : beads) {
      addDisc(mask, bead.x, bead.y, radius, image.height);
      bead.lobes.forEach(
          offset -> addDisc(mask, bead.x + offset[0], bead.y + offset[1], radius, image.height));
    }
    return mask.build();
  }

  private static void addDisc(
      RunLengthMask.Builder mask, double u, double v, double radius, int height) {
    for (int y = (int) Math.max(0, Math.ceil(v - radius));
        y <= Math.min(height - 1, v + radius);
        y++) {
      double half = Math.sqrt(Math.max(0, radius * radius - (y - v) * (y - v)));
      mask.add(y, (int) Math.ceil(u - half), (int) Math.floor(u + half) + 1);
    }
  }
}
