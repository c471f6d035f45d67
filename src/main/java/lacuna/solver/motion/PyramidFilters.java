package lacuna.solver.motion;

import lacuna.solver.grid.VectorKernels;

/** Blurs and changes of resolution on dense planes. Beyond the border, the border is repeated. */
final class PyramidFilters {
  private PyramidFilters() {}

  /**
   * Returns a field after passes of [1 2 1] / 4 along x and y. Each adds 0.5 to the blur's
   * variance.
   */
  static float[] blur(float[] field, int width, int height, int passes) {
    float[] result = field.clone();
    float[] across = new float[field.length];
    for (int pass = 0; pass < passes; pass++) {
      for (int y = 0; y < height; y++) {
        int first = y * width;
        int last = first + width - 1;
        across[first] = 3 * result[first] + result[Math.min(last, first + 1)];
        for (int i = first + 1; i < last; i++) {
          across[i] = result[i - 1] + 2 * result[i] + result[i + 1];
        }
        across[last] = 3 * result[last] + result[Math.max(first, last - 1)];
      }
      for (int y = 0; y < height; y++) {
        int above = y > 0 ? width : 0;
        int below = y < height - 1 ? width : 0;
        for (int i = y * width, end = i + width; i < end; i++) {
          result[i] = (across[i - above] + 2 * across[i] + across[i + below]) / 16;
        }
      }
    }
    return result;
  }

  /** Returns the means of 2×2 pixels. */
  static float[] halve(float[] field, int width, int height) {
    int columns = (width + 1) / 2;
    float[] half = new float[columns * ((height + 1) / 2)];
    for (int y = 0; y < height; y += 2) {
      int below = y < height - 1 ? width : 0;
      for (int x = 0, i = y * width, at = y / 2 * columns; x < width; x += 2, i += 2) {
        int right = x < width - 1 ? 1 : 0;
        half[at++] =
            (field[i] + field[i + right] + field[i + below] + field[i + below + right]) / 4;
      }
    }
    return half;
  }

  /** Interpolates a field linearly onto a grid whose cells are so many times smaller. */
  static float[] enlarge(float[] field, int columns, int factor, int width, int height) {
    int rows = field.length / columns;
    float[] wide = new float[rows * width];
    for (int x = 0; x < width; x++) {
      float u = Math.max(0, Math.min(columns - 1, (x + 0.5f) / factor - 0.5f));
      int left = (int) u;
      int right = Math.min(columns - 1, left + 1);
      for (int row = 0; row < rows; row++) {
        wide[row * width + x] =
            field[row * columns + left]
                + (u - left) * (field[row * columns + right] - field[row * columns + left]);
      }
    }
    float[] large = new float[width * height];
    for (int y = 0; y < height; y++) {
      float v = Math.max(0, Math.min(rows - 1, (y + 0.5f) / factor - 0.5f));
      int upper = ((int) v) * width;
      int lower = Math.min(rows - 1, (int) v + 1) * width;
      float share = v - (int) v;
      for (int x = 0; x < width; x++) {
        large[y * width + x] = wide[upper + x] + share * (wide[lower + x] - wide[upper + x]);
      }
    }
    return large;
  }

  /** Fills the values that lack weight from coarser means (push-pull: Gortler et al. 1996). */
  static float[] pushPull(float[] values, float[] weights, int width, int height) {
    boolean complete = true;
    for (int i = 0; i < weights.length && complete; i++) {
      complete = weights[i] >= 1;
    }
    return complete ? values : normalise(multiply(values, weights), weights, width, height, 1);
  }

  /** Returns sums over weights, and coarser means in so far as the weights are below a full one. */
  private static float[] normalise(
      float[] sums, float[] weights, int width, int height, float full) {
    if (sums.length == 1) {
      return new float[] {weights[0] > 0 ? sums[0] / weights[0] : 0};
    }
    int columns = (width + 1) / 2;
    float[] coarse =
        normalise(
            halve(sums, width, height),
            halve(weights, width, height),
            columns,
            (height + 1) / 2,
            Math.min(full, 0.25f));
    float[] result = enlarge(coarse, columns, 2, width, height);
    for (int i = 0; i < result.length; i++) {
      result[i] =
          weights[i] >= full
              ? sums[i] / weights[i]
              : (sums[i] + (full - weights[i]) * result[i]) / full;
    }
    return result;
  }

  /**
   * Returns weighted means over about 4 √(passes / 2) pixels, and over more where weight is
   * lacking.
   */
  static float[] localMean(float[] values, float[] weights, int width, int height, int passes) {
    int columns = (width + 3) / 4;
    int rows = (height + 3) / 4;
    float[] sums = blur(quarter(multiply(values, weights), width, height), columns, rows, passes);
    float[] total = blur(quarter(weights, width, height), columns, rows, passes);
    return enlarge(normalise(sums, total, columns, rows, 0.1f), columns, 4, width, height);
  }

  private static float[] quarter(float[] field, int width, int height) {
    return halve(halve(field, width, height), (width + 1) / 2, (height + 1) / 2);
  }

  static float[] multiply(float[] a, float[] b) {
    float[] product = a.clone();
    VectorKernels.multiply(product, b, 0, b.length);
    return product;
  }

  /** Returns a x + b y. */
  static float[] combine(double a, float[] x, double b, float[] y) {
    float[] sum = x.clone();
    VectorKernels.combine((float) a, sum, (float) b, y, 0, y.length);
    return sum;
  }
}
