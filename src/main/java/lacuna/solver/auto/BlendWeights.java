package lacuna.solver.auto;

import java.io.Serializable;
import java.util.function.ToDoubleBiFunction;
import lacuna.solver.candidate.BlendCandidate;

/** The weight of each {@link BlendCandidate} in each of the {@link HoleWidthBands}. */
final class BlendWeights implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int CANDIDATES = BlendCandidate.values().length;

  /** What {@code adaptive} uses, and the prior of {@code auto}'s weights. */
  static final BlendWeights DEFAULT = of((band, candidate) -> candidate.defaultWeight(band));

  private final double[][] weights;

  BlendWeights(double[]... weights) {
    this.weights = weights.clone();
  }

  /** Returns the blend that is one candidate alone. */
  static BlendWeights only(BlendCandidate chosen) {
    return of((band, candidate) -> candidate == chosen ? 1 : 0);
  }

  private static BlendWeights of(ToDoubleBiFunction<Integer, BlendCandidate> weight) {
    double[][] weights = new double[HoleWidthBands.COUNT][CANDIDATES];
    for (int band = 0; band < weights.length; band++) {
      for (BlendCandidate candidate : BlendCandidate.values()) {
        weights[band][candidate.index()] = weight.applyAsDouble(band, candidate);
      }
    }
    return new BlendWeights(weights);
  }

  double weight(int band, int candidate) {
    return weights[band][candidate];
  }

  /**
   * Sets the weights for a pixel. Where it is photon-limited they give way to kriging, which is
   * linear. The patch models seek the likeliest value, and at a few counts that is below the mean.
   */
  void at(CandidateSample sample, double[] mixed) {
    for (int j = 0; j < CANDIDATES; j++) {
      mixed[j] = 0;
      for (int band = 0; band < sample.shares.length; band++) {
        mixed[j] += sample.shares[band] * weights[band][j];
      }
    }
    for (int j = BlendCandidate.BIHARMONIC.index();
        sample.photonLimited > 0 && j < CANDIDATES;
        j++) {
      double moved = sample.photonLimited * mixed[j];
      mixed[j] -= moved;
      mixed[
              sample.shares[HoleWidthBands.REMOTE] > 0.5
                  ? BlendCandidate.HARMONIC.index()
                  : BlendCandidate.KRIGING.index()] +=
          moved;
    }
  }

  boolean uses(BlendCandidate candidate) {
    for (double[] band : weights) {
      if (band[candidate.index()] > 0) {
        return true;
      }
    }
    return false;
  }
}
