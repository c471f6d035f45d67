package lacuna.detect.spots;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The standard deviation of a residual around each pixel, which noise and texture both raise and
 * which outliers do not. It is a winsorised mean of absolute values over about 12 × 12 pixels.
 */
final class LocalNoise {
  /** The estimate is the same within each square cell of this side. */
  static final int CELL = 4;

  /** Values are cut off at this many times the previous estimate of their mean. */
  private static final float CUT_OFF = 3;

  /** The standard deviation of a normal variable, over its mean absolute value after the cut. */
  private static final float MEAN_TO_SIGMA = 1.3f;

  private final float[][] cells;

  /** Measures a residual. The result is never less than {@code floor}. */
  LocalNoise(float[][] residual, float floor) {
    float[][] means = SeparableMedian.of(cellMeans(residual, null, 0));
    for (int round = 0; round < 2; round++) {
      means = smoothed(cellMeans(residual, means, 4 * floor));
    }
    for (float[] row : means) {
      for (int i = 0; i < row.length; i++) {
        row[i] = Math.max(floor, MEAN_TO_SIGMA * row[i]);
      }
    }
    cells = means;
  }

  /** Returns the estimates for the cells that a row of pixels crosses. */
  float[] row(int y) {
    return cells[y / CELL];
  }

  float at(int x, int y) {
    return cells[y / CELL][x / CELL];
  }

  private static float[][] cellMeans(
      float[][] residual, float @Nullable [][] previous, float leastCut) {
    int width = residual[0].length;
    float[][] means = new float[(residual.length + CELL - 1) / CELL][(width + CELL - 1) / CELL];
    float[] cuts = new float[width];
    float[] sums = new float[width];
    for (int j = 0; j < means.length; j++) {
      if (previous == null) {
        Arrays.fill(cuts, Float.MAX_VALUE);
      } else {
        spread(previous[j], leastCut, cuts);
      }
      Arrays.fill(sums, 0);
      for (int k = 0; k < CELL; k++) {
        addCut(residual[Math.min(residual.length - 1, j * CELL + k)], cuts, sums);
      }
      gather(sums, means[j]);
    }
    return means;
  }

  private static void spread(float[] means, float leastCut, float[] cuts) {
    for (int x = 0; x < cuts.length; x++) {
      cuts[x] = CUT_OFF * means[x / CELL] + leastCut;
    }
  }

  private static void addCut(float[] residual, float[] cuts, float[] sums) {
    for (int x = 0; x < sums.length; x++) {
      sums[x] += Math.min(Math.abs(residual[x]), cuts[x]);
    }
  }

  private static void gather(float[] sums, float[] means) {
    for (int i = 0; i < means.length; i++) {
      int x = Math.min(i * CELL, sums.length - CELL);
      means[i] = (sums[x] + sums[x + 1] + sums[x + 2] + sums[x + 3]) / (CELL * CELL);
    }
  }

  /** Returns the means over 3 × 3 cells. */
  private static float[][] smoothed(float[][] means) {
    int last = means[0].length - 1;
    float[][] result = new float[means.length][last + 1];
    float[] sums = new float[last + 1];
    for (int j = 0; j < means.length; j++) {
      float[] above = means[Math.max(0, j - 1)];
      float[] below = means[Math.min(means.length - 1, j + 1)];
      for (int i = 0; i <= last; i++) {
        sums[i] = above[i] + means[j][i] + below[i];
      }
      for (int i = 0; i <= last; i++) {
        result[j][i] = (sums[Math.max(0, i - 1)] + sums[i] + sums[Math.min(last, i + 1)]) / 9;
      }
    }
    return result;
  }
}
