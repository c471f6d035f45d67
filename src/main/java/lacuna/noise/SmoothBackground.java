package lacuna.noise;

import static lacuna.noise.NoiseWindow.BLOCK;

import java.util.Arrays;
import lacuna.core.PlaneFunction;

/**
 * Estimates the smooth background level in a window, and where the image is featureless, which
 * means that it holds nothing but noise on that level.
 *
 * <p>A fill carries the noise at a hole's edge inwards, and some methods amplify it into blotches
 * that are stronger than the noise itself. Where the surroundings are featureless, all that a fill
 * holds beyond the level is of that kind, and can make way for properly grained noise.
 */
final class SmoothBackground {
  /** Up to this variance, in units of the noise's, a place is featureless; from twice it is not. */
  private static final double FEATURELESS = 1.35;

  /** The share of the noise's variance that a filled pixel is taken to lack. */
  private static final double SMOOTHED = 0.6;

  /** The level is carried so many blocks into a hole: as far as neighbouring windows agree. */
  private static final int REACH = NoiseWindow.MARGIN / BLOCK;

  private final NoiseWindow window;
  private final double[] level;
  private final double[] flatness;

  /**
   * Measures the background.
   *
   * @param evidence the known pixels, and the fill too if it knows more than they tell; else NaN
   */
  SmoothBackground(NoiseWindow window, double[][] known, double[][] evidence, NoiseModel noise) {
    this.window = window;
    double[] count = sum(evidence, (x, y) -> 1);
    level = average(sum(evidence, (x, y) -> evidence[y][x]), count);
    double[] squares = sum(evidence, (x, y) -> Math.pow(evidence[y][x] - level(x, y), 2));
    double[] filled = sum(evidence, (x, y) -> Double.isNaN(known[y][x]) ? SMOOTHED : 0);
    for (int i = 0; i < squares.length; i++) {
      double variance = Math.pow(noise.deviation(level[i]), 2);
      squares[i] = variance > 0 ? squares[i] / variance + filled[i] : 1e6 * count[i];
    }
    flatness = average(blur(squares), blur(count));
    Arrays.setAll(flatness, i -> Math.max(0, Math.min(1, 2 - flatness[i] / FEATURELESS)));
    fadeInWideHoles(count);
  }

  private void fadeInWideHoles(double[] count) {
    double[] reached = count;
    for (int depth = 1; depth < REACH; depth++) {
      reached = blur(reached);
      for (int i = 0; depth >= REACH - 2 && i < flatness.length; i++) {
        flatness[i] *= reached[i] > 0 ? 1 : (REACH - 1 - depth) / 2.0;
      }
    }
  }

  /** Sums a field over each block's evidence. */
  private double[] sum(double[][] evidence, PlaneFunction field) {
    double[] sums = new double[window.columns * window.rows];
    for (int y = 0; y < window.height; y++) {
      for (int x = 0; x < window.width; x++) {
        if (Double.isFinite(evidence[y][x])) {
          sums[y / BLOCK * window.columns + x / BLOCK] += field.at(x, y);
        }
      }
    }
    return sums;
  }

  /** Returns local means. A block with little evidence takes it from as far away as it must. */
  private double[] average(double[] sums, double[] counts) {
    double[] mean = new double[sums.length];
    double[] weight = new double[sums.length];
    double[] spreadSums = sums;
    double[] spreadCounts = counts;
    for (int step = 0; step <= REACH; step++) {
      spreadSums = blur(spreadSums);
      spreadCounts = blur(spreadCounts);
      for (int i = 0; i < mean.length; i++) {
        if (weight[i] < BLOCK * BLOCK / 2.0 && spreadCounts[i] > 0) {
          weight[i] += spreadCounts[i];
          mean[i] += (spreadSums[i] - spreadCounts[i] * mean[i]) / weight[i];
        }
      }
    }
    return mean;
  }

  /** Returns the mean over each block's 3×3 neighbours. */
  private double[] blur(double[] blocks) {
    double[] blurred = new double[blocks.length];
    int columns = window.columns;
    for (int row = 0; row < window.rows; row++) {
      int above = Math.max(0, row - 1) * columns;
      int below = Math.min(window.rows - 1, row + 1) * columns;
      for (int x = 0, at = row * columns; x < columns; x++, at++) {
        double share = (blocks[above + x] + blocks[at] + blocks[below + x]) / 9;
        blurred[x > 0 ? at - 1 : at] += share;
        blurred[at] += share;
        blurred[x + 1 < columns ? at + 1 : at] += share;
      }
    }
    return blurred;
  }

  double level(int x, int y) {
    return interpolate(level, x, y);
  }

  /** Returns 1 where the surroundings are featureless, and 0 where they have structure. */
  double flatness(int x, int y) {
    return interpolate(flatness, x, y);
  }

  private double interpolate(double[] blocks, int x, int y) {
    double u = Math.max(0, (x + 0.5) / BLOCK - 0.5);
    double v = Math.max(0, (y + 0.5) / BLOCK - 0.5);
    int at = ((int) v) * window.columns + (int) u;
    int right = u < window.columns - 1 ? 1 : 0;
    int down = v < window.rows - 1 ? window.columns : 0;
    double s = u - (int) u;
    double upper = blocks[at] + s * (blocks[at + right] - blocks[at]);
    double lower = blocks[at + down] + s * (blocks[at + down + right] - blocks[at + down]);
    return upper + (v - (int) v) * (lower - upper);
  }
}
