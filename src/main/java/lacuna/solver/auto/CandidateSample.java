package lacuna.solver.auto;

import lacuna.solver.candidate.BlendCandidate;

/** Each candidate's estimate of one channel of one missing or held-out pixel. */
final class CandidateSample {
  final double[] estimates = new double[BlendWeights.CANDIDATES];
  final double[] shares = new double[HoleWidthBands.COUNT];
  double width;

  /** From 0 to 1, how far the pixel holds so few counts that only a linear estimate is unbiased. */
  double photonLimited;

  /** The disagreement among the candidates, averaged over the missing pixels nearby. */
  double disagreement;

  /** The mean squared difference of the harmonic and the biharmonic fill in the pixel's tile. */
  double roughness;

  /** The variance of the noise at this intensity. */
  double noise;

  /**
   * In cross-validation, by how much the logarithmic scale of bright peaks shrinks an error here.
   */
  double stretch = 1;

  /** The kriging variance, which is right up to a factor. */
  double variance;

  /** From 0 to 1, how far the long-range estimate comes from distant matches. */
  double coverage;

  /** The variance among those matches. */
  double matchVariance;

  /** From 0 to 1, how far the matches agree too well for the local estimates to be right. */
  double dominance;

  /** The share of the blend that comes from distant matches. {@link BlendWeights#at} sets it. */
  double distantShare;

  /** In cross-validation, the held-out value. */
  double truth;

  /** In cross-validation, the share of the real damage that this sample stands for. */
  double weight;

  /** Returns the weighted mean. Equal estimates give exactly that value. */
  double blend(double[] weights) {
    double base = estimates[BlendCandidate.BIHARMONIC.index()];
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += weights[j] * (estimates[j] - base);
    }
    return base + sum;
  }

  /** Returns a mixture of the harmonic and the biharmonic estimate. */
  double cheap(double harmonicShare) {
    double base = estimates[BlendCandidate.BIHARMONIC.index()];
    return base + harmonicShare * (estimates[BlendCandidate.HARMONIC.index()] - base);
  }

  /** Returns how far the candidates that are always made disagree here, as a variance. */
  double spread() {
    double value = estimates[BlendCandidate.MIXTURE.index()];
    double harmonic = estimates[BlendCandidate.HARMONIC.index()] - value;
    double biharmonic = estimates[BlendCandidate.BIHARMONIC.index()] - value;
    double kriging = estimates[BlendCandidate.KRIGING.index()] - value;
    return 0.1 * harmonic * harmonic + biharmonic * biharmonic + kriging * kriging;
  }

  /** Returns how far a candidate's estimate lies from the patch mixture's. */
  double departure(int candidate) {
    return Math.abs(estimates[candidate] - estimates[BlendCandidate.MIXTURE.index()]);
  }

  /** Returns about how many pixels around this one err together with it: in a wide hole, all. */
  double correlatedArea() {
    return 1 + Math.min(1.5, 0.1 * width) * width * width;
  }
}
