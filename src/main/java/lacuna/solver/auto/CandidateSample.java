package lacuna.solver.auto;

import lacuna.solver.adaptive.CandidateEstimator;

/** What the candidates say about one sample: one channel of one pixel. */
final class CandidateSample {
  final double[] estimates = new double[BlendWeights.CANDIDATES];
  final double[] shares = new double[HoleWidthBands.COUNT];
  double width;

  /** Kriging's idea of the variance, up to a factor. */
  double variance;

  /** In a trial, the hidden value. */
  double truth;

  /** In a trial, the share of the real damage that this sample stands for. */
  double weight;

  /** Returns the weighted mean. Equal estimates give exactly that value. */
  double blend(double[] weights) {
    double base = estimates[CandidateEstimator.BIHARMONIC.index()];
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += weights[j] * (estimates[j] - base);
    }
    return base + sum;
  }

  /** Returns how far the candidates that are always made disagree with a value, as a variance. */
  double disagreement(double value) {
    double harmonic = estimates[CandidateEstimator.HARMONIC.index()] - value;
    double biharmonic = estimates[CandidateEstimator.BIHARMONIC.index()] - value;
    double kriging = estimates[CandidateEstimator.KRIGING.index()] - value;
    return 0.1 * harmonic * harmonic + biharmonic * biharmonic + kriging * kriging;
  }

  /** Returns about how many pixels around this one err together with it: in a wide hole, all. */
  double correlatedArea() {
    return 1 + Math.min(1.5, 0.1 * width) * width * width;
  }
}
