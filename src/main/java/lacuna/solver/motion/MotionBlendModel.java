package lacuna.solver.motion;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.SimplexLeastSquares;

/**
 * Blends the estimates of a pixel that come from other frames with the spatial estimate, which
 * comes from the pixel's surroundings. The weights, and the expected error of the blend, are fitted
 * to known pixels that were hidden for cross-validation. There is one set of weights for pixels
 * where the other frames agree and one for pixels where they do not, and each pixel uses a mixture
 * of the two.
 */
public final class MotionBlendModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most by which the held-out pixels may outweigh the prior weights. */
  private static final double MOST_TRUST = 100;

  /** How much each held-out pixel counts, relative to the prior weights. */
  private static final double TRUST_PER_SAMPLE = 0.01;

  /**
   * Over these multiples of the mismatch that was tested, the fitted weights give way to the
   * fallback.
   */
  private static final double UNTESTED_FROM = 5;

  private static final double UNTESTED_TO = 20;

  /** The share of the mismatch on the rim that the fallback is expected to leave in the hole. */
  private static final double UNEXPLAINED = 0.3;

  /** The estimate that serves where the other frames do not apply, or -1 if there is none. */
  private final int fallback;

  /** The mismatch that nine in ten held-out pixels stayed below. */
  private final double testedMismatch;

  /** The weights for pixels where the frames agree well, and for those where they do not. */
  private final double[][] weights = new double[2][];

  /**
   * The {@link MotionSample} difficulty at which a pixel takes the mean of the two sets of weights.
   */
  private final double halfway;

  /** The factors on the two predictors of the squared error. */
  private final double[] factors = {1, 0};

  /** The blend's mean squared error over the held-out pixels, and each estimate's. */
  private final double error;

  private final double[] ownErrors;

  /**
   * Fits a blend.
   *
   * @param prior the weights without any evidence
   * @param fallback the estimate for pixels whose rim differs from the other frames far more than
   *     any held-out pixel's did, as when a cell flashes; or -1
   */
  MotionBlendModel(List<MotionSample> samples, double[] prior, int fallback) {
    this.fallback = fallback;
    OrderStatistics mismatches = new OrderStatistics();
    samples.stream()
        .filter(sample -> sample.coverage > 0.5)
        .forEach(sample -> mismatches.add(sample.mismatch));
    testedMismatch = mismatches.at(0.9);
    int n = prior.length;
    OrderStatistics difficulties = new OrderStatistics();
    samples.stream()
        .filter(sample -> sample.coverage > 0.5)
        .forEach(sample -> difficulties.add(sample.difficulty()));
    halfway = difficulties.count() == 0 ? 1 : difficulties.at(0.75) + 1e-20;
    double[][][] grams = new double[2][n][n];
    double[] errors = new double[n];
    ownErrors = new double[n];
    for (MotionSample sample : samples) {
      for (int j = 0; j < n; j++) {
        errors[j] = sample.estimates[j] - sample.truth;
        ownErrors[j] += errors[j] * errors[j] / samples.size();
      }
      SimplexLeastSquares.addProducts(grams[0], Math.pow(1 - disagreement(sample), 2), errors);
      SimplexLeastSquares.addProducts(grams[1], Math.pow(disagreement(sample), 2), errors);
    }
    boolean[] free = new boolean[n];
    Arrays.fill(free, true);
    double trust = Math.min(MOST_TRUST, TRUST_PER_SAMPLE * difficulties.count());
    Arrays.setAll(weights, k -> SimplexLeastSquares.minimise(grams[k], prior, trust, free));
    error =
        samples.stream()
            .mapToDouble(sample -> Math.pow(value(sample) - sample.truth, 2))
            .average()
            .orElse(Double.NaN);
    calibrate(samples);
  }

  /** Returns the share, from 0 to 1, of the weights for frames that do not agree. */
  private double disagreement(MotionSample sample) {
    return sample.difficulty() / (sample.difficulty() + halfway);
  }

  /** Returns the share, from 0 to 1, of the fallback. */
  private double untested(MotionSample sample) {
    double share =
        (sample.mismatch / (testedMismatch + 1e-12) - UNTESTED_FROM)
            / (UNTESTED_TO - UNTESTED_FROM);
    return fallback >= 0 && share > 0 ? Math.min(1, share) : 0;
  }

  /** Returns the weight of the spatial estimate at a pixel. */
  double spatialShare(MotionSample sample) {
    int last = sample.estimates.length - 1;
    double own = weights[0][last] + disagreement(sample) * (weights[1][last] - weights[0][last]);
    return Double.isNaN(sample.spatialVariance) ? 0 : 1 - sample.coverage * (1 - own);
  }

  double value(MotionSample sample) {
    double disagreement = disagreement(sample);
    double value = sample.spatial();
    for (int j = 0; j < sample.estimates.length; j++) {
      value +=
          (weights[0][j] + disagreement * (weights[1][j] - weights[0][j]))
              * (sample.estimates[j] - sample.spatial());
    }
    double untested = untested(sample);
    return untested > 0 ? value + untested * (sample.estimates[fallback] - value) : value;
  }

  /** Returns the variance of two independent estimates taken together, or a constant for k = 1. */
  private static double predictor(MotionSample sample, int k) {
    double spatial = sample.spatialVariance;
    return k == 1
        ? 1
        : Double.isNaN(spatial)
            ? sample.mismatch
            : spatial * sample.mismatch / (spatial + sample.mismatch + 1e-30);
  }

  /**
   * Fits the factors by multiplicative steps, after which the mean prediction is the mean error.
   */
  private void calibrate(List<MotionSample> samples) {
    factors[1] = samples.isEmpty() ? 0 : error / 2;
    double[] squares =
        samples.stream().mapToDouble(sample -> Math.pow(value(sample) - sample.truth, 2)).toArray();
    for (int step = 0; step < 10; step++) {
      double[][] sums = new double[2][2];
      for (int i = 0; i < squares.length; i++) {
        MotionSample sample = samples.get(i);
        double ratio = squares[i] / (coveredVariance(sample) + 1e-30);
        for (int k = 0; sample.coverage > 0.5 && k < 2; k++) {
          sums[k][0] += ratio * predictor(sample, k);
          sums[k][1] += predictor(sample, k);
        }
      }
      Arrays.setAll(
          factors, k -> sums[k][1] > 0 ? factors[k] * sums[k][0] / sums[k][1] : factors[k]);
    }
  }

  /** Returns the expected squared error at a pixel that other frames show. */
  private double coveredVariance(MotionSample sample) {
    return factors[0] * predictor(sample, 0)
        + factors[1]
        + UNEXPLAINED * untested(sample) * sample.mismatch;
  }

  /** Returns the expected squared error of {@link #value}. */
  double variance(MotionSample sample) {
    if (Double.isNaN(error)) {
      // With nothing held out, the estimates' disagreement is the only guide.
      return sample.mismatch
          + Arrays.stream(sample.estimates)
                  .map(value -> Math.pow(value - sample.estimates[0], 2))
                  .max()
                  .orElse(0)
              / 2;
    }
    return sample.coverage < 1
        ? sample.coverage * coveredVariance(sample) + (1 - sample.coverage) * sample.spatialVariance
        : coveredVariance(sample);
  }

  /** Returns the part of that error that does not show as a mismatch between frames. */
  double constantVariance() {
    return factors[1];
  }

  /**
   * Returns how many times the blend's squared error one estimate has, or NaN if nothing was held
   * out.
   */
  double gainOver(int estimate) {
    return ownErrors[estimate] / error;
  }
}
