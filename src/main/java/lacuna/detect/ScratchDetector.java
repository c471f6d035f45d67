package lacuna.detect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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
    for (int[] seed : seeds(filter, image)) {
      pool.checkpoint();
      if (!visited[seed[1]][seed[0]]) {
        RidgeTrace trace = new RidgeTrace(band.values, filter, seed[0], seed[1]);
        boolean scratch = isScratch(trace, image);
        paint(trace, scratch ? trace.halfWidth + 2 : 1.5, visited);
        if (scratch) {
          paint(trace, trace.halfWidth + 0.5, band.found);
          band.erase();
        }
      }
    }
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

  private static boolean isScratch(RidgeTrace trace, SearchedImage image) {
    int length = trace.points.size();
    if (length < image.criteria.shortestLine) {
      return false;
    }
    trace.measure();
    length = trace.points.size();
    double contrast = trace.height / Math.max(trace.texture, image.step);
    return contrast * Math.sqrt(length) > 3 * image.criteria.threshold
        && trace.edgeWidth < 1.2
        && trace.presence > 0.6
        && trace.flanks < 0.25
        && !(trace.wiggle > 0.12)
        && length >= image.criteria.shortestLine;
  }

  private static void paint(RidgeTrace trace, double radius, boolean[][] marks) {
    for (double[] point : trace.points) {
      for (int y = (int) Math.max(0, point[1] - radius);
          y <= Math.min(marks.length - 1, point[1] + radius + 1);
          y++) {
        for (int x = (int) Math.max(0, point[0] - radius);
            x <= Math.min(marks[y].length - 1, point[0] + radius + 1);
            x++) {
          marks[y][x] |= Math.hypot(x - point[0], y - point[1]) <= radius;
        }
      }
    }
  }
}
