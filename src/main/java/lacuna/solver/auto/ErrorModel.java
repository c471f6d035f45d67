package lacuna.solver.auto;

import java.io.Serializable;
import java.util.List;

/**
 * Predicts the squared error of a filled pixel.
 *
 * <p>The real holes may lie in rougher or smoother parts than the held-out pixels. So
 * cross-validation only calibrates two predictors of the error that are known at every pixel: the
 * variance that kriging expects, and the disagreement among the candidates. Beyond the reach of
 * local statistics, the error is taken to be the known pixels' {@link KnownPixelVariogram} over
 * that distance.
 */
final class ErrorModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The share of the error that is predicted from disagreement. */
  private static final double DISAGREEMENT_SHARE = 0.4;

  /** A band's own factor counts half when it has this many independent samples. */
  private static final double HALF_TRUST = 30;

  private final double perVariance;
  private final double perDisagreement;
  private final double[] factors = new double[HoleWidthBands.COUNT];
  private final KnownPixelVariogram spread;

  /**
   * Calibrates on held-out pixels. With no samples, kriging's variance is taken as it is.
   *
   * @param rounding the variance that the pixel type's rounding adds
   */
  ErrorModel(
      List<CandidateSample> samples,
      BlendWeights blend,
      KnownPixelVariogram spread,
      double rounding) {
    this.spread = spread;
    // For each band: squared error, variance, disagreement, independent samples.
    double[][] sums = new double[HoleWidthBands.COUNT + 1][4];
    double[] weights = new double[BlendWeights.CANDIDATES];
    for (CandidateSample sample : samples) {
      blend.at(sample.shares, weights);
      double value = sample.blend(weights);
      double squared = (value - sample.truth) * (value - sample.truth);
      for (int band = 0; band <= HoleWidthBands.COUNT; band++) {
        double share =
            band < HoleWidthBands.COUNT
                ? sample.shares[band]
                : 1 - sample.shares[HoleWidthBands.REMOTE];
        sums[band][0] += share * sample.weight * (squared + Math.min(rounding, squared));
        sums[band][1] += share * sample.weight * sample.variance;
        sums[band][2] += share * sample.weight * sample.disagreement(value);
        sums[band][3] += share / sample.correlatedArea();
      }
    }
    double[] all = sums[HoleWidthBands.COUNT];
    perVariance = all[1] > 0 ? (1 - DISAGREEMENT_SHARE) * all[0] / all[1] : 1;
    perDisagreement = all[2] > 0 ? DISAGREEMENT_SHARE * all[0] / all[2] : 0;
    for (int band = 0; band < HoleWidthBands.REMOTE; band++) {
      double predicted = perVariance * sums[band][1] + perDisagreement * sums[band][2];
      double trust = sums[band][3] / (sums[band][3] + HALF_TRUST);
      factors[band] = predicted > 0 ? 1 + trust * (sums[band][0] / predicted - 1) : 1;
    }
  }

  /** Returns the expected squared error of a blended value. */
  double variance(CandidateSample sample, double value) {
    double factor = 0;
    for (int band = 0; band < HoleWidthBands.REMOTE; band++) {
      factor += sample.shares[band] * factors[band];
    }
    double local = perVariance * sample.variance + perDisagreement * sample.disagreement(value);
    double remote = sample.shares[HoleWidthBands.REMOTE];
    return factor * local + (remote > 0 ? remote * spread.across(sample.width) : 0);
  }
}
