package lacuna.analysis;

/** Solves small positive definite systems. */
final class Cholesky {
  private Cholesky() {}

  /** Returns x with A x = b. It reads the lower triangle of A, and spoils it. */
  static double[] solve(double[][] a, double[] b) {
    int n = b.length;
    double[] x = b.clone();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = a[i][j];
        for (int k = 0; k < j; k++) {
          sum -= a[i][k] * a[j][k];
        }
        a[i][j] = j < i ? sum / a[j][j] : Math.sqrt(sum);
        x[i] = j < i ? x[i] - a[i][j] * x[j] : x[i] / a[i][i];
      }
    }
    for (int i = n - 1; i >= 0; i--) {
      for (int k = i + 1; k < n; k++) {
        x[i] -= a[k][i] * x[k];
      }
      x[i] /= a[i][i];
    }
    return x;
  }
}
