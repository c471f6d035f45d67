package lacuna.core;

/**
 * Finds the weights with which to blend several estimates so that the blend has the least squared
 * error. The weights are not negative and add up to 1. A penalty keeps them near given prior
 * weights unless the errors clearly favour others.
 */
public final class SimplexLeastSquares {
  private static final int SWEEPS = 200;

  private SimplexLeastSquares() {}

  /**
   * Adds one sample to the products of some estimates' errors, which are the G of {@link
   * #minimise}.
   */
  public static void addProducts(double[][] gram, double weight, double[] errors) {
    for (int i = 0; i < gram.length; i++) {
      for (int j = 0; j < gram.length; j++) {
        gram[i][j] += weight * errors[i] * errors[j];
      }
    }
  }

  /**
   * Minimises trust × log(wᵀ G w) + |w − prior|² by moving weight between pairs of estimates.
   *
   * @param free which weights may leave the prior's
   */
  public static double[] minimise(double[][] gram, double[] prior, double trust, boolean[] free) {
    int n = prior.length;
    double[] w = prior.clone();
    double floor = 1e-6 * quadratic(gram, prior);
    for (int sweep = 0; sweep < SWEEPS && floor > 0; sweep++) {
      double scale = trust / (quadratic(gram, w) + floor);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < i && free[i]; j++) {
          double slope = w[i] - prior[i] - w[j] + prior[j];
          for (int k = 0; k < n; k++) {
            slope += scale * (gram[i][k] - gram[j][k]) * w[k];
          }
          double curvature = 2 + scale * (gram[i][i] + gram[j][j] - 2 * gram[i][j]);
          double move = free[j] ? Math.max(-w[i], Math.min(w[j], -slope / curvature)) : 0;
          w[i] += move;
          w[j] -= move;
        }
      }
    }
    return w;
  }

  /** Returns wᵀ G w, the squared error of a blend. */
  private static double quadratic(double[][] gram, double[] w) {
    double sum = 0;
    for (int i = 0; i < w.length; i++) {
      for (int j = 0; j < w.length; j++) {
        sum += w[i] * gram[i][j] * w[j];
      }
    }
    return Math.max(0, sum);
  }
}
