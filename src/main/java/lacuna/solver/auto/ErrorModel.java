package lacuna.solver.auto;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Predicts the squared error of a filled pixel.
 *
 * <p>The real holes may lie in rougher or smoother parts than the held-out pixels. So
 * cross-validation only fits the weights of three predictors that are known at every pixel: the
 * noise at its intensity, the disagreement among the candidates nearby, and the geometric mean of
 * that and the kriging variance. In holes wider than any that was held out, the error is taken to
 * be what the {@link KnownPixelVariogram} gives for that distance.
 */
final class ErrorModel implements Serializable {
  private static final long serialVersionUID = 2L;

  /**
   * The predictors' weights without cross-validation, which count as so many independent errors.
   */
  private static final double[] PRIOR = {0.5, 0.04, 1};

  private static final double PRIOR_STRENGTH = 3;

  /** One squared error counts as at most so many times its prediction. */
  private static final double LARGEST_RATIO = 30;

  private static final int EM_STEPS = 20;

  /** A band's own factor counts half when it has this many independent samples. */
  private static final double HALF_TRUST = 30;

  /**
   * A width counts as validated if held-out pixels at least as wide hold so many independent
   * errors.
   */
  private static final double LEAST_EVIDENCE = 0.3;

  private final double[] weights = PRIOR.clone();
  private final double[] factors = new double[HoleWidthBands.COUNT];
  private final KnownPixelVariogram variogram;
  private final double validatedWidth;

  ErrorModel(List<CandidateSample> samples, BlendWeights blend, KnownPixelVariogram variogram) {
    this.variogram = variogram;
    double[] squares = new double[samples.size()];
    double[] mixed = new double[BlendWeights.CANDIDATES];
    for (int i = 0; i < squares.length; i++) {
      blend.at(samples.get(i), mixed);
      squares[i] = Math.pow(samples.get(i).blend(mixed) - samples.get(i).truth, 2);
    }
    for (int step = 0; step < EM_STEPS; step++) {
      refit(samples, squares);
    }
    fitBands(samples, squares);
    validatedWidth = validatedWidth(samples);
  }

  private static double predictor(CandidateSample sample, int k) {
    return k == 0
        ? sample.noise
        : k == 1 ? sample.disagreement : Math.sqrt(sample.variance * sample.disagreement);
  }

  private double local(CandidateSample sample) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      sum += weights[k] * predictor(sample, k);
    }
    return sum;
  }

  /**
   * One multiplicative step of a quasi-likelihood fit. A sample counts by the root of its predicted
   * variance: without that the roughest pixels, which make the RMSE, would hardly count at all.
   */
  private void refit(List<CandidateSample> samples, double[] squares) {
    double[] observed = new double[weights.length];
    double[] expected = new double[weights.length];
    double evidence = 0;
    double total = 0;
    for (int i = 0; i < squares.length; i++) {
      CandidateSample sample = samples.get(i);
      double variance = local(sample);
      double independent = (1 - sample.shares[HoleWidthBands.REMOTE]) / sample.correlatedArea();
      if (variance > 0) {
        double weight = independent * Math.sqrt(variance) / sample.stretch;
        evidence += independent;
        total += weight;
        for (int k = 0; k < weights.length; k++) {
          double share = weight * weights[k] * predictor(sample, k) / variance;
          expected[k] += share;
          observed[k] += share * Math.min(LARGEST_RATIO, squares[i] / variance);
        }
      }
    }
    for (int k = 0; total > 0 && k < weights.length; k++) {
      double scale = evidence / total;
      weights[k] =
          (weights[k] * scale * observed[k] + PRIOR_STRENGTH * PRIOR[k])
              / (scale * expected[k] + PRIOR_STRENGTH);
    }
  }

  private void fitBands(List<CandidateSample> samples, double[] squares) {
    for (int band = 0; band < HoleWidthBands.REMOTE; band++) {
      double observed = 0;
      double expected = 0;
      double evidence = 0;
      for (int i = 0; i < squares.length; i++) {
        CandidateSample sample = samples.get(i);
        observed += sample.shares[band] * sample.weight * squares[i];
        expected += sample.shares[band] * sample.weight * local(sample);
        evidence += sample.shares[band] / sample.correlatedArea();
      }
      double ratio = expected > 0 ? Math.min(LARGEST_RATIO, observed / expected) : 1;
      factors[band] = 1 + evidence / (evidence + HALF_TRUST) * (ratio - 1);
    }
  }

  private static double validatedWidth(List<CandidateSample> samples) {
    List<CandidateSample> widestFirst = new ArrayList<>(samples);
    widestFirst.sort(Comparator.comparingDouble(sample -> -sample.width));
    double evidence = 0;
    for (CandidateSample sample : widestFirst) {
      evidence += 1 / sample.correlatedArea();
      if (evidence >= LEAST_EVIDENCE) {
        return sample.width;
      }
    }
    return 0;
  }

  /**
   * Returns, from 0 to 1, how far a pixel's hole is wider than those that the model was fitted to.
   */
  double extrapolation(CandidateSample sample) {
    // The prior serves thin holes, whose error is mostly noise, whatever was held out.
    double beyond = sample.width / Math.max(6, validatedWidth) - 1.3;
    return Math.max(sample.shares[HoleWidthBands.REMOTE], Math.max(0, Math.min(1, beyond)));
  }

  /** Returns the expected squared error of a blended value. */
  double variance(CandidateSample sample) {
    double factor = sample.shares[HoleWidthBands.REMOTE];
    for (int band = 0; band < HoleWidthBands.REMOTE; band++) {
      factor += sample.shares[band] * factors[band];
    }
    double far = extrapolation(sample);
    return (1 - far) * factor * local(sample)
        + (far > 0 ? far * variogram.across(sample.width) : 0);
  }
}
