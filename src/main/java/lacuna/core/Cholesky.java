package lacuna.core;

import java.util.Arrays;

/**
 * The Cholesky factorisation of small dense symmetric systems, held as the lower triangle of an
 * array of rows. Rows of a hundred numbers are too short to repay vector instructions, so the loops
 * keep blocks in registers instead.
 */
public final class Cholesky {
  private Cholesky() {}

  /**
   * Replaces the first {@code n} rows of A by its Cholesky factor L. Each further row, up to {@code
   * rows}, is a right-hand side b and becomes L⁻¹ b. The array needs 3 spare rows beyond them.
   *
   * @return false if A is not positive definite
   */
  public static boolean factor(double[][] a, int n, int rows) {
    for (int i = 0; i < rows; i += 4) {
      int before = Math.min(i, n);
      int j = 0;
      for (; j + 1 < before; j += 2) {
        eliminate(a[i], a[i + 1], a[i + 2], a[i + 3], a[j], a[j + 1], j);
      }
      for (int r = i; r < Math.min(i + 4, rows); r++) {
        double[] row = a[r];
        for (int k = j; k < Math.min(r, n); k++) {
          row[k] = (row[k] - dot(row, a[k], k)) / a[k][k];
        }
        if (r < n) {
          double pivot = row[r] - dot(row, row, r);
          if (!(pivot > 0)) {
            return false;
          }
          row[r] = Math.sqrt(pivot);
        }
      }
    }
    return true;
  }

  /** Finishes columns j and j + 1 of four rows, from the finished rows p and q of the factor. */
  private static void eliminate(
      double[] a, double[] b, double[] c, double[] d, double[] p, double[] q, int j) {
    double ap = 0;
    double bp = 0;
    double cp = 0;
    double dp = 0;
    double aq = 0;
    double bq = 0;
    double cq = 0;
    double dq = 0;
    for (int k = 0; k < j; k++) {
      ap += a[k] * p[k];
      aq += a[k] * q[k];
      bp += b[k] * p[k];
      bq += b[k] * q[k];
      cp += c[k] * p[k];
      cq += c[k] * q[k];
      dp += d[k] * p[k];
      dq += d[k] * q[k];
    }
    double first = 1 / p[j];
    double second = 1 / q[j + 1];
    a[j] = (a[j] - ap) * first;
    b[j] = (b[j] - bp) * first;
    c[j] = (c[j] - cp) * first;
    d[j] = (d[j] - dp) * first;
    a[j + 1] = (a[j + 1] - aq - a[j] * q[j]) * second;
    b[j + 1] = (b[j + 1] - bq - b[j] * q[j]) * second;
    c[j + 1] = (c[j + 1] - cq - c[j] * q[j]) * second;
    d[j + 1] = (d[j + 1] - dq - d[j] * q[j]) * second;
  }

  /** Returns x with A x = b, or NaNs if A is not positive definite. It reads A's lower triangle. */
  public static double[] solve(double[][] a, double[] b) {
    int n = b.length;
    double[][] rows = new double[n + 4][];
    Arrays.setAll(rows, i -> Arrays.copyOf(i < n ? a[i] : b, n));
    if (factor(rows, n, n + 1)) {
      backSubstitute(rows, n, rows[n]);
    } else {
      Arrays.fill(rows[n], Double.NaN);
    }
    return rows[n];
  }

  /** Replaces y by L⁻ᵀ y, which completes a solve. */
  public static void backSubstitute(double[][] factor, int n, double[] y) {
    for (int i = n - 1; i >= 0; i--) {
      double[] row = factor[i];
      double value = y[i] / row[i];
      y[i] = value;
      for (int k = 0; k < i; k++) {
        y[k] -= value * row[k];
      }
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
