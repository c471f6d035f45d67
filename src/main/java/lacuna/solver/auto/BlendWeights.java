package lacuna.solver.auto;

import java.io.Serializable;
import lacuna.solver.adaptive.CandidateEstimator;

/** The weight of each {@link CandidateEstimator} in each of the {@link HoleWidthBands}. */
final class BlendWeights implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int CANDIDATES = CandidateEstimator.values().length;

  /**
   * What {@code adaptive} uses, and where {@code auto} starts. Kriging steadies the patch mixture,
   * and far from any data, a fill that cannot overshoot is the safest.
   */
  static final BlendWeights USUAL =
      new BlendWeights(
          // harmonic, biharmonic, tv, kriging, mixture, similar
          new double[] {0, 0, 0, 0.2, 0.8, 0},
          new double[] {0, 0, 0, 0.15, 0.85, 0},
          new double[] {0, 0, 0, 0.2, 0.8, 0},
          new double[] {0.03, 0.02, 0, 0.3, 0.65, 0},
          new double[] {0.09, 0.05, 0, 0.16, 0.7, 0},
          new double[] {0.7, 0.3, 0, 0, 0, 0});

  private final double[][] weights;

  BlendWeights(double[]... weights) {
    this.weights = weights.clone();
  }

  /** Returns the blend that is one candidate alone. */
  static BlendWeights only(CandidateEstimator candidate) {
    double[][] weights = new double[HoleWidthBands.COUNT][CANDIDATES];
    for (double[] band : weights) {
      band[candidate.index()] = 1;
    }
    return new BlendWeights(weights);
  }

  double weight(int band, int candidate) {
    return weights[band][candidate];
  }

  /** Sets the weights for a pixel with given shares of the bands. */
  void at(double[] shares, double[] mixed) {
    for (int j = 0; j < CANDIDATES; j++) {
      mixed[j] = 0;
      for (int band = 0; band < shares.length; band++) {
        mixed[j] += shares[band] * weights[band][j];
      }
    }
  }

  boolean uses(CandidateEstimator candidate) {
    for (double[] band : weights) {
      if (band[candidate.index()] > 0) {
        return true;
      }
    }
    return false;
  }
}
