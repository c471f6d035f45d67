package lacuna.metrics;

import java.util.Arrays;

/**
 * The structural similarity of Wang et al. (2004, doi:10.1109/TIP.2003.819861), with their
 * settings: an 11×11 Gaussian window of σ = 1.5, K₁ = 0.01 and K₂ = 0.03.
 */
final class Ssim {
  static final int RADIUS = 5;

  private static final double SIGMA = 1.5;
  private static final double[] WINDOW = window();

  private final double[][] first;
  private final double[][] second;
  private final double c1;
  private final double c2;
  private final int width;

  /** The window's means of a, b, a², b² and ab, down the columns and then along the row. */
  private final double[][] columns;

  private final double[][] means;

  /** Prepares to compare two blocks of rows, which are mirrored at their borders. */
  Ssim(double[][] first, double[][] second, double peak) {
    this.first = first;
    this.second = second;
    c1 = Math.pow(0.01 * peak, 2);
    c2 = Math.pow(0.03 * peak, 2);
    width = first[0].length;
    columns = new double[5][width + 2 * RADIUS];
    means = new double[5][width];
  }

  private static double[] window() {
    double[] window = new double[2 * RADIUS + 1];
    double sum = 0;
    for (int k = 0; k < window.length; k++) {
      window[k] = Math.exp(-0.5 * Math.pow((k - RADIUS) / SIGMA, 2));
      sum += window[k];
    }
    for (int k = 0; k < window.length; k++) {
      window[k] /= sum;
    }
    return window;
  }

  /** Returns the index at each pixel of a row (eq. 13). It is NaN where the window holds one. */
  double[] row(int y) {
    sumColumns(y);
    for (int moment = 0; moment < means.length; moment++) {
      sumRow(columns[moment], means[moment]);
    }
    double[] index = new double[width];
    for (int x = 0; x < width; x++) {
      double a = means[0][x];
      double b = means[1][x];
      double variances = means[2][x] - a * a + means[3][x] - b * b;
      double covariance = means[4][x] - a * b;
      index[x] =
          (2 * a * b + c1) * (2 * covariance + c2) / ((a * a + b * b + c1) * (variances + c2));
    }
    return index;
  }

  private void sumColumns(int y) {
    for (double[] column : columns) {
      Arrays.fill(column, 0);
    }
    for (int k = 0; k < WINDOW.length; k++) {
      double[] a = first[SymmetricExtension.index(y + k - RADIUS, first.length)];
      double[] b = second[SymmetricExtension.index(y + k - RADIUS, first.length)];
      double weight = WINDOW[k];
      for (int x = 0; x < width; x++) {
        columns[0][x + RADIUS] += weight * a[x];
        columns[1][x + RADIUS] += weight * b[x];
        columns[2][x + RADIUS] += weight * a[x] * a[x];
        columns[3][x + RADIUS] += weight * b[x] * b[x];
        columns[4][x + RADIUS] += weight * a[x] * b[x];
      }
    }
  }

  private void sumRow(double[] padded, double[] mean) {
    for (int k = 1; k <= RADIUS; k++) {
      padded[RADIUS - k] = padded[RADIUS + SymmetricExtension.index(-k, width)];
      padded[RADIUS + width - 1 + k] =
          padded[RADIUS + SymmetricExtension.index(width - 1 + k, width)];
    }
    for (int x = 0; x < width; x++) {
      double sum = 0;
      for (int k = 0; k < WINDOW.length; k++) {
        sum += WINDOW[k] * padded[x + k];
      }
      mean[x] = sum;
    }
  }
}
