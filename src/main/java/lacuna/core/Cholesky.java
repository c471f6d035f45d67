package lacuna.core;

import java.util.Arrays;

/**
 * The Cholesky factorisation A = UᵀU of small dense symmetric systems, held as an array of rows.
 * Working on the upper triangle makes each step a sum of whole rows, which the JIT vectorises.
 */
public final class Cholesky {
  private Cholesky() {}

  /**
   * Replaces the upper triangle of the first {@code n} rows and columns by U. Each further column,
   * up to {@code columns}, is a right-hand side b and becomes U⁻ᵀ b.
   *
   * @return false if A is not positive definite
   */
  public static boolean factor(double[][] a, int n, int columns) {
    for (int i = 0; i < n; i++) {
      double[] row = a[i];
      int k = 0;
      for (; k + 4 <= i; k += 4) {
        eliminateFour(row, a, k, i, columns);
      }
      for (; k < i; k++) {
        eliminate(row, a[k], i, columns);
      }
      if (!(row[i] > 0)) {
        return false;
      }
      scale(row, 1 / Math.sqrt(row[i]), i, columns);
    }
    return true;
  }

  /** Four rows at once are the most for which the loop still vectorises. */
  private static void eliminateFour(double[] row, double[][] factor, int first, int from, int to) {
    double[] p = factor[first];
    double[] q = factor[first + 1];
    double[] r = factor[first + 2];
    double[] s = factor[first + 3];
    double a = p[from];
    double b = q[from];
    double c = r[from];
    double d = s[from];
    for (int j = from; j < to; j++) {
      row[j] -= (a * p[j] + b * q[j]) + (c * r[j] + d * s[j]);
    }
  }

  private static void eliminate(double[] row, double[] above, int from, int to) {
    double weight = above[from];
    for (int j = from; j < to; j++) {
      row[j] -= weight * above[j];
    }
  }

  private static void scale(double[] row, double factor, int from, int to) {
    for (int j = from; j < to; j++) {
      row[j] *= factor;
    }
  }

  /** Copies the first {@code n} entries of a column into a vector, and returns that. */
  public static double[] column(double[][] a, int column, int n, double[] vector) {
    for (int i = 0; i < n; i++) {
      vector[i] = a[i][column];
    }
    return vector;
  }

  /** Returns x with A x = b, or NaNs if A is not positive definite. It reads A's lower triangle. */
  public static double[] solve(double[][] a, double[] b) {
    int n = b.length;
    double[][] rows = new double[n][n + 1];
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        rows[i][j] = a[j][i];
      }
      rows[i][n] = b[i];
    }
    double[] x = new double[n];
    if (factor(rows, n, n + 1)) {
      backSubstitute(rows, n, column(rows, n, n, x));
    } else {
      Arrays.fill(x, Double.NaN);
    }
    return x;
  }

  /** Replaces y by U⁻¹ y, which completes a solve. */
  public static void backSubstitute(double[][] factor, int n, double[] y) {
    for (int i = n - 1; i >= 0; i--) {
      double[] row = factor[i];
      double sum = 0;
      for (int k = n - 1; k > i; k--) {
        sum += row[k] * y[k];
      }
      y[i] = (y[i] - sum) / row[i];
    }
  }

  /**
   * Sets entry (i, j) to the dot product of vectors i and j, for i below {@code rows} and j up to i
   * and below {@code columns}. Both arrays need 3 spare rows, and the rows of the result 3 spare
   * columns.
   */
  public static void gram(
      double[][] vectors, int length, int rows, int columns, double[][] result) {
    for (int i = 0; i < rows; i += 4) {
      for (int j = 0; j < Math.min(i + 4, columns); j += 2) {
        gramBlock(vectors, length, i, j, result);
      }
    }
  }

  private static void gramBlock(double[][] vectors, int length, int i, int j, double[][] result) {
    double[] a = vectors[i];
    double[] b = vectors[i + 1];
    double[] c = vectors[i + 2];
    double[] d = vectors[i + 3];
    double[] p = vectors[j];
    double[] q = vectors[j + 1];
    double ap = 0;
    double bp = 0;
    double cp = 0;
    double dp = 0;
    double aq = 0;
    double bq = 0;
    double cq = 0;
    double dq = 0;
    for (int k = 0; k < length; k++) {
      ap += a[k] * p[k];
      aq += a[k] * q[k];
      bp += b[k] * p[k];
      bq += b[k] * q[k];
      cp += c[k] * p[k];
      cq += c[k] * q[k];
      dp += d[k] * p[k];
      dq += d[k] * q[k];
    }
    result[i][j] = ap;
    result[i][j + 1] = aq;
    result[i + 1][j] = bp;
    result[i + 1][j + 1] = bq;
    result[i + 2][j] = cp;
    result[i + 2][j + 1] = cq;
    result[i + 3][j] = dp;
    result[i + 3][j + 1] = dq;
  }

  public static double dot(double[] x, double[] y, int n) {
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < n; k += 2) {
      even += x[k] * y[k];
      odd += x[k + 1] * y[k + 1];
    }
    return k < n ? even + odd + x[k] * y[k] : even + odd;
  }
}
