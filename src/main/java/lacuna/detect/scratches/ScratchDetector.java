package lacuna.detect.scratches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectDetector;
import lacuna.detect.DefectKind;
import lacuna.detect.DefectWindow;
import lacuna.detect.Finding;
import lacuna.detect.scratches.RidgeTrace.Seed;

/**
 * Finds thin bright or dark lines at any angle, straight or gently curved. Each strong response of
 * a ridge filter is followed to its ends, which keeps what a path opening would, and the whole line
 * is then judged: it must be long, have sharp edges and stand out from the texture beside it.
 */
public final class ScratchDetector implements DefectDetector {
  /** A seed's response is this many times the mean around it. */
  private static final double SEED = 5;

  /** A line's height over the texture beside it, times the root of its length, is at least this. */
  private static final double SIGNIFICANCE = 18;

  /**
   * Below the first {@linkplain #likenessToScene likeness to the scene} a line is a scratch. Below
   * the second it is one unless the picture has real lines that resemble it.
   */
  private static final double CLEAR = 1.7;

  private static final double POSSIBLE = 2.8;

  /** So many rows are filtered at a time, with so many more on each side. */
  private static final int BAND = 192;

  private static final int MARGIN = 32;

  @Override
  public void search(DefectWindow window) {
    if (!window.criteria.seeks(DefectKind.SCRATCHES)) {
      return;
    }
    boolean[][] visited = new boolean[window.height][window.width];
    List<RidgeTrace> unclear = new ArrayList<>();
    for (Seed seed : seeds(window)) {
      window.pool.checkpoint();
      if (!visited[seed.y][seed.x]) {
        RidgeTrace trace = new RidgeTrace(window.values, seed);
        double likeness = likenessToScene(trace, window);
        RunLengthMask near = pixels(trace, likeness < POSSIBLE ? trace.halfWidth + 2 : 1, window);
        for (int run = 0; run < near.count(); run++) {
          Arrays.fill(visited[near.row(run)], near.start(run), near.end(run), true);
        }
        if (likeness < CLEAR) {
          report(trace, POSSIBLE / likeness, window);
        } else if (likeness < Double.POSITIVE_INFINITY) {
          unclear.add(trace);
        }
      }
    }
    List<RidgeTrace> real = new ArrayList<>(unclear);
    real.removeIf(trace -> likenessToScene(trace, window) < (CLEAR + POSSIBLE) / 2);
    for (RidgeTrace trace : unclear) {
      boolean common = real.stream().filter(trace::resembles).limit(2).count() == 2;
      report(trace, (common ? CLEAR : POSSIBLE) / likenessToScene(trace, window), window);
    }
  }

  private static void report(RidgeTrace trace, double ratio, DefectWindow window) {
    RunLengthMask pixels = pixels(trace, trace.halfWidth + 0.3, window);
    if (!pixels.isEmpty()) {
      String reason =
          "It is a line "
              + trace.points.size()
              + " pixels long, with "
              + (ratio > 1 ? "sharp edges." : "edges like the scene's.");
      window.report(
          new Finding.Builder(
              DefectKind.SCRATCHES,
              pixels,
              window.criteria.score(DefectKind.SCRATCHES, ratio, false),
              reason));
    }
  }

  /** Returns the local maxima of the response that stand out, the strongest first. */
  private static List<Seed> seeds(DefectWindow window) {
    Seed[][] bands = new Seed[(window.height - 1) / BAND + 1][];
    window.pool.each(
        bands.length, (k, worker) -> bands[k] = seeds(window, k * BAND).toArray(new Seed[0]));
    List<Seed> seeds = new ArrayList<>();
    for (Seed[] band : bands) {
      seeds.addAll(Arrays.asList(band));
    }
    seeds.sort(Comparator.comparingDouble(seed -> -Math.abs(seed.response)));
    return seeds;
  }

  private static List<Seed> seeds(DefectWindow window, int top) {
    int first = Math.max(0, top - MARGIN);
    RidgeFilter filter =
        new RidgeFilter(
            Arrays.copyOfRange(window.values, first, Math.min(window.height, top + BAND + MARGIN)));
    float[][] response = filter.response;
    List<Seed> seeds = new ArrayList<>();
    for (int y = Math.max(1, top - first);
        y < Math.min(response.length - 1, top + BAND - first);
        y++) {
      for (int x = 1; x < window.width - 1; x++) {
        double size = Math.abs(response[y][x]);
        boolean highest = size > Math.max(2 * step(window), SEED * filter.texture[y][x]);
        for (int k = 0; k < 9 && highest; k++) {
          highest = Math.abs(response[y + k / 3 - 1][x + k % 3 - 1]) <= size;
        }
        if (highest) {
          seeds.add(new Seed(filter, first, x, y));
        }
      }
    }
    return seeds;
  }

  private static double step(DefectWindow window) {
    return window.source.holdsIntegers() ? 1 : 0;
  }

  /**
   * A real line is short, soft, broken or winding, or has other structure running beside it. Each
   * of these adds about 1 for a typical real line. The result is infinite for a faint trace.
   */
  private static double likenessToScene(RidgeTrace trace, DefectWindow window) {
    int length = trace.points.size();
    double significance = trace.height / Math.max(trace.texture, step(window)) * Math.sqrt(length);
    if (length < window.criteria.shortestLine || !(significance > SIGNIFICANCE)) {
      return Double.POSITIVE_INFINITY;
    }
    return window.criteria.shortestLine / (double) length
        + Math.max(0, trace.edgeWidth - 0.75) / 0.3
        + (1 - trace.presence) / 0.4
        + (trace.wiggle > 0 ? trace.wiggle / 0.1 : 0)
        + trace.flanks / 0.15;
  }

  /** Returns the pixels within a distance of a trace. */
  private static RunLengthMask pixels(RidgeTrace trace, double radius, DefectWindow window) {
    RunLengthMask.Builder mask = window.mask();
    for (double[] point : trace.points) {
      window.addDisc(mask, point[0], point[1], radius);
    }
    return mask.build();
  }
}
