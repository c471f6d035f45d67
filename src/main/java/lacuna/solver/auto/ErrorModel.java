package lacuna.solver.auto;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import lacuna.core.OrderStatistics;

/**
 * Predicts the squared error of a filled pixel.
 *
 * <p>The real holes may lie in rougher or smoother parts than the held-out pixels. So
 * cross-validation only fits the weights of three predictors that are known at every pixel: the
 * noise at its intensity, the disagreement among the candidates nearby, and the geometric mean of
 * that and the kriging variance. Where distant matches make the fill, the variance among them takes
 * over. In holes wider than any that was held out, the error is taken to be what the {@link
 * KnownPixelVariogram} gives for that distance.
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

  /** How far the matches decide the error where they are the whole blend, short of remote holes. */
  private static final double MATCH_SHARE = 0.75;

  /** In narrower holes the rim ties a fill down, and it errs less than its matches vary. */
  private static final double UNTIED_WIDTH = 35;

  // A fill is a smudge if it leaves these shares of the variance across its hole, and in the image.
  private static final double UNEXPLAINED = 0.3;
  private static final double VISIBLE = 0.002;

  private final double[] weights = PRIOR.clone();
  private final double[] factors = new double[HoleWidthBands.COUNT];
  private final KnownPixelVariogram variogram;
  private final double validatedWidth;

  /** What the calmest held-out pixels err beyond their prediction. */
  private final double floor;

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
    floor = fitFloor(samples, squares);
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

  /** Returns, from 0 to 1, how far a pixel's error follows from the variance among its matches. */
  private static double byMatches(CandidateSample sample) {
    return Math.max(
        sample.coverage * sample.shares[HoleWidthBands.REMOTE],
        (MATCH_SHARE + (1 - MATCH_SHARE) * sample.dominance) * sample.distantShare);
  }

  /** Returns a weighted geometric mean of what the local predictors and the matches say. */
  private double predicted(CandidateSample sample) {
    double share = byMatches(sample);
    double matches = sample.matchVariance * Math.min(1, sample.width / UNTIED_WIDTH);
    double near = local(sample);
    return share > 0 ? Math.pow(near, 1 - share) * Math.pow(matches, share) : near;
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
      double independent =
          (1 - Math.max(sample.shares[HoleWidthBands.REMOTE], byMatches(sample)))
              / sample.correlatedArea();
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
    for (int band = 0; band < HoleWidthBands.COUNT; band++) {
      double observed = 0;
      double expected = 0;
      double evidence = 0;
      for (int i = 0; i < squares.length; i++) {
        CandidateSample sample = samples.get(i);
        double share = sample.shares[band] * (band < HoleWidthBands.REMOTE ? 1 : sample.coverage);
        if (share > 0) {
          observed += share * sample.weight * squares[i];
          expected += share * sample.weight * predicted(sample);
          evidence += share / sample.correlatedArea();
        }
      }
      double ratio = expected > 0 ? Math.min(LARGEST_RATIO, observed / expected) : 1;
      factors[band] = 1 + evidence / (evidence + HALF_TRUST) * (ratio - 1);
    }
  }

  /** The fit follows the rough pixels, and can miss the rare counts on a dark, clipped ground. */
  private double fitFloor(List<CandidateSample> samples, double[] squares) {
    double[] expected = new double[squares.length];
    OrderStatistics ranks = new OrderStatistics();
    for (int i = 0; i < squares.length; i++) {
      expected[i] = calibrated(samples.get(i));
      ranks.add(expected[i]);
    }
    double calm = ranks.at(0.25);
    double excess = 0;
    double evidence = 0;
    for (int i = 0; i < squares.length; i++) {
      if (expected[i] <= calm) {
        double independent = 1 / samples.get(i).correlatedArea();
        excess += independent * (Math.min(squares[i], LARGEST_RATIO * calm) - expected[i]);
        evidence += independent;
      }
    }
    return Math.max(0, excess / (evidence + HALF_TRUST));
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
    // Holes up to 6 pixels wide never count as extrapolated: their error is mostly noise.
    double beyond = sample.width / Math.max(6, validatedWidth) - 1.3;
    double unreached = sample.shares[HoleWidthBands.REMOTE] * (1 - sample.coverage);
    return Math.max(unreached, Math.max(0, Math.min(1, beyond)));
  }

  /** Returns whether an expected error is a large part of how the image varies across the hole. */
  boolean isUnpredicted(CandidateSample sample, double variance) {
    return variance
        > Math.max(UNEXPLAINED * variogram.across(sample.width), VISIBLE * variogram.variance);
  }

  /** Returns the expected squared error of a blended value. */
  double variance(CandidateSample sample) {
    double far = extrapolation(sample);
    return (1 - far) * (calibrated(sample) + floor) + (far > 0 ? far * untested(sample) : 0);
  }

  private double calibrated(CandidateSample sample) {
    double factor = 0;
    for (int band = 0; band < HoleWidthBands.COUNT; band++) {
      factor += sample.shares[band] * factors[band];
    }
    return factor * predicted(sample);
  }

  /**
   * Returns how much the image varies across the hole, or what the matches predict if that is less.
   */
  private double untested(CandidateSample sample) {
    double across = variogram.across(sample.width);
    return across - sample.coverage * Math.max(0, across - predicted(sample));
  }
}
