package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.OrderStatistics;

/**
 * Finds single pixels that lie above or below their neighbours in every picture of a stack. Photons
 * and hits do not recur, and optics spread a point over its neighbours, so such a pixel is hot or
 * cold.
 *
 * <p>The statistic is the pixel's mean prominence, over the standard deviation of that of the 40
 * pixels around it. On sound data it follows Student's law.
 */
final class SteadyPixelScan {
  private static final double NEEDED = 7;

  /**
   * A peak is lone if its neighbours have less than the first share of its height, within the
   * noise. Up to the second share it is a sharp point, such as a Bragg spot or an undersampled
   * star.
   */
  private static final double LONE = 0.07;

  private static final double SHARP = 0.35;

  private SteadyPixelScan() {}

  static void search(StackProjection mean, DefectWindow window) {
    List<double[]> lone = new ArrayList<>();
    int points = 0;
    for (int y = 0; y < window.height; y++) {
      for (int x = nextPeak(mean, window, 0, y);
          x < window.width;
          x = nextPeak(mean, window, x + 1, y)) {
        double height = mean.prominence[y][x];
        double significance = Math.abs(height) / noise(mean, window, x, y);
        // Each neighbour of a lone peak lies a quarter of its height below its own neighbours.
        double skirt = 0.25 + neighbours(mean, x, y).median() / height;
        double widest =
            0.25
                + (height > 0 ? neighbours(mean, x, y).at(1) : neighbours(mean, x, y).at(0))
                    / height;
        if (significance > NEEDED / 2
            && Math.max(skirt, widest / 3) < LONE + Math.min(LONE, 1 / significance)) {
          lone.add(new double[] {x, y, significance});
        } else if (significance > NEEDED && skirt < SHARP) {
          points++;
        }
      }
    }
    for (double[] peak : lone) {
      int x = (int) peak[0];
      int y = (int) peak[1];
      // Of many sharp points, a few fall on the middle of a pixel.
      double score =
          window.criteria.score(DefectKind.SPOTS, peak[2] / NEEDED, points > 2 * lone.size());
      if (score >= DefectCriteria.leastScore(50)) {
        String reason =
            "It is "
                + (mean.prominence[y][x] > 0 ? "brighter" : "darker")
                + " than its neighbours in all planes.";
        window.report(
            new Finding.Builder(
                DefectKind.SPOTS, window.mask().add(y, x, x + 1).build(), score, reason));
      }
    }
  }

  /** Returns the next pixel of a row that is steady and more prominent than those around it. */
  private static int nextPeak(StackProjection mean, DefectWindow window, int from, int y) {
    for (int x = from; x < window.width; x++) {
      float size = Math.abs(mean.prominence[y][x]);
      boolean peak =
          window.isSteady(size, x, y)
              && size > 2 * window.levels.step
              && !Float.isNaN(window.values[y][x]);
      for (int k = 0; k < 9 && peak; k++) {
        peak = k == 4 || !(Math.abs(at(mean, x + k % 3 - 1, y + k / 3 - 1)) > size / 2);
      }
      if (peak) {
        return x;
      }
    }
    return window.width;
  }

  private static double at(StackProjection mean, int x, int y) {
    float[][] rows = mean.prominence;
    return x < 0 || y < 0 || y >= rows.length || x >= rows[y].length ? Double.NaN : rows[y][x];
  }

  private static OrderStatistics neighbours(StackProjection mean, int x, int y) {
    return PlaneOperations.over(
        0, 4, k -> at(mean, x + (2 * k + 1) % 3 - 1, y + (2 * k + 1) / 3 - 1));
  }

  private static double noise(StackProjection mean, DefectWindow window, int x, int y) {
    OrderStatistics sizes = new OrderStatistics();
    for (int dy = -3; dy <= 3; dy++) {
      for (int dx = -3; dx <= 3; dx++) {
        sizes.add(
            Math.abs(dx) > 1 || Math.abs(dy) > 1 ? Math.abs(at(mean, x + dx, y + dy)) : Double.NaN);
      }
    }
    // This quantile of a normal variable's size is 1.28.
    return Math.max(window.levels.leastNoise, sizes.at(0.8) / 1.28);
  }
}
