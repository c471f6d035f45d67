package lacuna.stripes;

import java.util.Arrays;

/** Arithmetic on a plane that is held as an array of rows. */
final class FloatRows {
  /** A median is taken from a lattice of about so many samples. */
  private static final int MEDIAN_SAMPLES = 1500;

  private FloatRows() {}

  static float[][] copy(float[][] rows) {
    float[][] copy = new float[rows.length][];
    Arrays.setAll(copy, y -> rows[y].clone());
    return copy;
  }

  static float[][] transpose(float[][] rows) {
    float[][] columns = new float[rows[0].length][rows.length];
    for (int x = 0; x < columns.length; x++) {
      gatherColumn(rows, x, columns[x]);
    }
    return columns;
  }

  private static void gatherColumn(float[][] rows, int x, float[] column) {
    for (int y = 0; y < column.length; y++) {
      column[y] = rows[y][x];
    }
  }

  /** Sets {@code result} to p a + q b. It may be one of the two. */
  static void combine(float[] result, double p, float[] a, double q, float[] b) {
    RowKernel.COMBINE.run(result, a, b, p, q);
  }

  /** Returns p a + q b. */
  static float[][] combine(double p, float[][] a, double q, float[][] b) {
    float[][] result = new float[a.length][a[0].length];
    for (int y = 0; y < a.length; y++) {
      combine(result[y], p, a[y], q, b[y]);
    }
    return result;
  }

  /** Adds a multiple of a row to {@code sum}. */
  static void add(float[] sum, double factor, float[] row) {
    combine(sum, 1, sum, factor, row);
  }

  static void scale(float[] row, double factor) {
    combine(row, factor, row, 0, row);
  }

  /** Sets {@code result} to the products of two rows. It may be one of the two. */
  static void multiply(float[] result, float[] a, float[] b) {
    RowKernel.MULTIPLY.run(result, a, b, 0, 0);
  }

  static float[][] product(float[][] a, float[][] b) {
    return product(a, b, new float[a.length][a[0].length]);
  }

  /** Writes the products into a plane of the same size, and returns that. */
  static float[][] product(float[][] a, float[][] b, float[][] result) {
    for (int y = 0; y < a.length; y++) {
      multiply(result[y], a[y], b[y]);
    }
    return result;
  }

  /** Divides a row by another, to which a constant is added first. */
  static void divide(float[] row, float[] divisor, float floor) {
    RowKernel.DIVIDE.run(row, row, divisor, 0, floor);
  }

  static void addProduct(float[] sum, float[] a, float[] b) {
    RowKernel.ADD_PRODUCT.run(sum, a, b, 0, 0);
  }

  static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int x = 0; x < a.length; x++) {
      sum += (double) a[x] * b[x];
    }
    return sum;
  }

  static double dot(float[][] a, float[][] b) {
    double sum = 0;
    for (int y = 0; y < a.length; y++) {
      sum += dot(a[y], b[y]);
    }
    return sum;
  }

  static double mean(float[] row) {
    double sum = 0;
    for (float value : row) {
      sum += value;
    }
    return sum / row.length;
  }

  static double mean(float[][] rows) {
    return mean(resample(rows, 1)[0]);
  }

  /** Returns the median of a sample of the values whose {@code known} is not 0; or 0 if none is. */
  static float median(float[][] rows, float[][] known) {
    int width = rows[0].length;
    int size = rows.length * width;
    int step = size / MEDIAN_SAMPLES + 1;
    float[] sample = new float[MEDIAN_SAMPLES + 1];
    int count = 0;
    for (int n = 0; n < size / step; n++) {
      // The varying phase keeps the sample from falling on the same few columns.
      int at = n * step + n * 7 % step;
      if (known[at / width][at % width] != 0) {
        sample[count++] = rows[at / width][at % width];
      }
    }
    Arrays.sort(sample, 0, count);
    return sample[count / 2];
  }

  /**
   * Returns a plane with fewer rows, each the mean of the rows, or parts of rows, that it covers.
   */
  static float[][] resample(float[][] rows, int count) {
    float[][] result = new float[count][rows[0].length];
    double span = (double) rows.length / count;
    for (int n = 0; n < count; n++) {
      for (int y = (int) (n * span); y < Math.min(rows.length, (n + 1) * span); y++) {
        double overlap = Math.min(y + 1, (n + 1) * span) - Math.max(y, n * span);
        add(result[n], overlap / span, rows[y]);
      }
    }
    return result;
  }

  /** Sets {@code result[x]} to {@code row[x + shift]}, with the row mirrored at its ends. */
  static void shift(float[] result, float[] row, int shift) {
    int n = row.length;
    int from = Math.min(result.length, Math.max(0, -shift));
    int to = Math.max(from, Math.min(result.length, n - shift));
    if (from < to) {
      System.arraycopy(row, from + shift, result, from, to - from);
    }
    for (int x = 0; x < from; x++) {
      result[x] = row[mirror(x + shift, n)];
    }
    for (int x = to; x < result.length; x++) {
      result[x] = row[mirror(x + shift, n)];
    }
  }

  /** Returns the index, below n, that mirroring at both ends gives to any index. */
  static int mirror(int index, int n) {
    int folded = Math.floorMod(index, 2 * n);
    return folded < n ? folded : 2 * n - 1 - folded;
  }

  /** Returns each value's right-hand neighbour minus the value, which is 0 in the last column. */
  static float[][] differences(float[][] rows) {
    return differences(rows, new float[rows.length][rows[0].length]);
  }

  /** Writes the differences into another plane of the same size, and returns that. */
  static float[][] differences(float[][] rows, float[][] result) {
    for (int y = 0; y < rows.length; y++) {
      shift(result[y], rows[y], 1);
      add(result[y], -1, rows[y]);
    }
    return result;
  }

  /** Adds to a row the adjoint of {@link #differences} of another, whose last value is 0. */
  static void addAdjointDifferences(float[] sum, float[] row, float[] buffer) {
    shift(buffer, row, -1);
    buffer[0] = 0;
    add(sum, 1, buffer);
    add(sum, -1, row);
  }

  /**
   * Smooths within the rows, in place, by the kernel (1, 2, 1) / 4 with its taps at each of some
   * distances in turn. The operator is symmetric, and the cosine transform makes it diagonal.
   */
  static float[][] smoothAcross(float[][] rows, int... distances) {
    float[] left = new float[rows[0].length];
    float[] right = new float[left.length];
    for (float[] row : rows) {
      for (int distance : distances) {
        shift(left, row, -distance);
        shift(right, row, distance);
        RowKernel.SMOOTH.run(row, left, right, 0.5, 0.25);
      }
    }
    return rows;
  }

  /** Smooths from row to row, in place, with the kernels of {@link #smoothAcross}. */
  static float[][] smoothAlong(float[][] rows, int... distances) {
    for (int distance : distances) {
      for (int y = 0; y + distance < rows.length; y++) {
        combine(rows[y], 0.5, rows[y], 0.5, rows[y + distance]);
      }
      for (int y = rows.length - 1; y >= distance; y--) {
        combine(rows[y], 0.5, rows[y], 0.5, rows[y - distance]);
      }
    }
    return rows;
  }

  /** Smooths in both directions, in place. */
  static float[][] smooth(float[][] rows, int... distances) {
    return smoothAlong(smoothAcross(rows, distances), distances);
  }
}
