package lacuna.core;

import java.util.Arrays;

/** Separable filters along x and y of a dense array, which is taken to be 0 beyond its border. */
public final class PlaneFilters {
  private PlaneFilters() {}

  /** Returns the sum over a square of some radius around each element. */
  public static float[] boxSum(float[] values, ArrayShape shape, int radius) {
    int width = shape.size[0];
    float[] sums = new float[values.length];
    double[] columns = new double[width];
    for (int plane = 0; plane < values.length; plane += width * shape.size[1]) {
      Arrays.fill(columns, 0);
      for (int y = -radius; y < shape.size[1]; y++) {
        if (y + radius < shape.size[1]) {
          addRow(values, plane + (y + radius) * width, 1, columns);
        }
        if (y > radius) {
          addRow(values, plane + (y - radius - 1) * width, -1, columns);
        }
        if (y >= 0) {
          sumAlongRow(columns, radius, sums, plane + y * width);
        }
      }
    }
    return sums;
  }

  private static void addRow(float[] values, int from, int sign, double[] columns) {
    for (int x = 0; x < columns.length; x++) {
      columns[x] += sign * values[from + x];
    }
  }

  private static void sumAlongRow(double[] row, int radius, float[] sums, int at) {
    double sum = 0;
    for (int x = 0; x < Math.min(radius, row.length); x++) {
      sum += row[x];
    }
    for (int x = 0; x < row.length; x++) {
      sum += x + radius < row.length ? row[x + radius] : 0;
      sums[at + x] = (float) sum;
      sum -= x >= radius ? row[x - radius] : 0;
    }
  }

  /** Returns the shape that {@link #halve} gives. */
  public static ArrayShape halved(ArrayShape shape, int border) {
    return ArrayShape.of(
        shape.size.length,
        axis -> axis < 2 ? (shape.size[axis] + 1) / 2 + border : shape.size[axis]);
  }

  /**
   * Returns the products of values and weights at half the resolution, under the binomial kernel
   * (1, 3, 3, 1) / 8. A border of some width, where weights are 0, keeps that width.
   */
  public static float[] halve(float[] values, float[] weights, ArrayShape shape, int border) {
    ArrayShape half = halved(shape, border);
    int width = shape.size[0];
    float[] result = new float[half.count];
    float[] row = new float[width + 4];
    for (int at = 0, line = 0; at < half.count; at += half.size[0], line++) {
      int y = 2 * (line % half.size[1]) - border - 1;
      Arrays.fill(row, 0);
      for (int k = Math.max(0, -y); k < 4 && y + k < shape.size[1]; k++) {
        int from = (line / half.size[1] * shape.size[1] + y + k) * width;
        addProducts(values, weights, from, k == 0 || k == 3 ? 1 / 64f : 3 / 64f, row);
      }
      for (int x = border, i = border; x < half.size[0] - border; x++, i += 2) {
        result[at + x] = row[i] + 3 * (row[i + 1] + row[i + 2]) + row[i + 3];
      }
    }
    return result;
  }

  private static void addProducts(
      float[] values, float[] weights, int from, float factor, float[] row) {
    for (int x = 0; x < row.length - 4; x++) {
      row[x + 1] += factor * values[from + x] * weights[from + x];
    }
  }
}
