package lacuna.detect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;

/**
 * Finds thin bright or dark lines at any angle, straight or gently curved. Each strong response of
 * a ridge filter is followed to its ends, which keeps what a path opening would, and the whole line
 * is then judged: it must be long, have sharp edges and stand out from the texture beside it.
 */
final class ScratchDetector implements DefectDetector {
  /** A seed's response is this many times the mean around it, per unit of threshold. */
  private static final double SEED = 0.5;

  // Below the first likeness to the scene a line is a scratch. Below the second it is one unless
  // the
  // picture has real lines that resemble it.
  private static final double CLEAR = 1.7;
  private static final double POSSIBLE = 2.8;

  @Override
  public int margin(DefectCriteria criteria) {
    return 4 * criteria.shortestLine;
  }

  @Override
  public void search(SearchedImage image, DefectFindings findings, RunContext run) {
    image.eachBand(
        margin(image.criteria),
        findings,
        run,
        colours -> colours.forEach(band -> search(band, image, run.pool())));
  }

  private static void search(SearchBand band, SearchedImage image, WorkerPool pool) {
    RidgeFilter filter = new RidgeFilter(band.values);
    boolean[][] visited = new boolean[band.height][band.width];
    double leniency = Math.sqrt(10 / image.criteria.threshold);
    List<RidgeTrace> unclear = new ArrayList<>();
    for (int[] seed : seeds(filter, image)) {
      pool.checkpoint();
      if (!visited[seed[1]][seed[0]]) {
        RidgeTrace trace = new RidgeTrace(band.values, filter, seed[0], seed[1]);
        double likeness = likenessToScene(trace, image);
        paint(
            trace,
            likeness < POSSIBLE * leniency ? trace.halfWidth + 2 : 1,
            band,
            (x, y) -> visited[y][x] = true);
        if (likeness < CLEAR * leniency) {
          erase(trace, band);
        } else if (likeness < Double.POSITIVE_INFINITY) {
          unclear.add(trace);
        }
      }
    }
    List<RidgeTrace> real = new ArrayList<>(unclear);
    real.removeIf(trace -> likenessToScene(trace, image) < (CLEAR + POSSIBLE) / 2 * leniency);
    for (RidgeTrace trace : unclear) {
      if (likenessToScene(trace, image) < POSSIBLE * leniency
          && real.stream().filter(trace::resembles).limit(2).count() < 2) {
        erase(trace, band);
      }
    }
  }

  private static void erase(RidgeTrace trace, SearchBand band) {
    paint(
        trace,
        trace.halfWidth + 0.3,
        band,
        (x, y) -> {
          band.found[y][x] = true;
          band.values[y][x] = Double.NaN;
        });
  }

  /** Returns the local maxima of the response that stand out, the strongest first. */
  private static List<int[]> seeds(RidgeFilter filter, SearchedImage image) {
    double[][] response = filter.response;
    List<int[]> seeds = new ArrayList<>();
    for (int y = 1; y < response.length - 1; y++) {
      for (int x = 1; x < response[y].length - 1; x++) {
        double size = Math.abs(response[y][x]);
        boolean highest =
            size > Math.max(2 * image.step, SEED * image.criteria.threshold * filter.texture[y][x]);
        for (int k = 0; k < 9 && highest; k++) {
          highest = Math.abs(response[y + k / 3 - 1][x + k % 3 - 1]) <= size;
        }
        if (highest) {
          seeds.add(new int[] {x, y});
        }
      }
    }
    seeds.sort(Comparator.comparingDouble(seed -> -Math.abs(response[seed[1]][seed[0]])));
    return seeds;
  }

  /**
   * A real line is short, soft, broken or winding, or has other structure running beside it. Each
   * of these adds about 1 for a typical real line. The result is infinite for a faint trace.
   */
  private static double likenessToScene(RidgeTrace trace, SearchedImage image) {
    int length = trace.points.size();
    double significance = trace.height / Math.max(trace.texture, image.step) * Math.sqrt(length);
    if (length < image.criteria.shortestLine || !(significance > 1.8 * image.criteria.threshold)) {
      return Double.POSITIVE_INFINITY;
    }
    return image.criteria.shortestLine / (double) length
        + Math.max(0, trace.edgeWidth - 0.75) / 0.3
        + (1 - trace.presence) / 0.4
        + (trace.wiggle > 0 ? trace.wiggle / 0.1 : 0)
        + trace.flanks / 0.15;
  }

  private static void paint(
      RidgeTrace trace, double radius, SearchBand band, BiConsumer<Integer, Integer> mark) {
    for (double[] point : trace.points) {
      for (int y = (int) Math.max(0, point[1] - radius);
          y <= Math.min(band.height - 1, point[1] + radius);
          y++) {
        for (int x = (int) Math.max(0, point[0] - radius);
            x <= Math.min(band.width - 1, point[0] + radius);
            x++) {
          if (Math.hypot(x - point[0], y - point[1]) <= radius) {
            mark.accept(x, y);
          }
        }
      }
    }
  }
}
