package lacuna.solver.auto;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import lacuna.core.SimplexLeastSquares;
import lacuna.solver.candidate.BlendCandidate;

/**
 * Finds the blend with the least error on held-out pixels (stacked regression: Breiman 1996,
 * doi:10.1007/BF00117832).
 *
 * <p>Weights are non-negative and add up to 1. They are held near {@link BlendWeights#DEFAULT} by a
 * prior whose strength depends on how many independent errors the held-out pixels really hold: a
 * few holes, or a few strong edges, are little evidence however many pixels they have. One
 * correction is fitted to all bands together, and then refined in each.
 */
final class StackingRegression {
  private static final int N = BlendWeights.CANDIDATES;

  /** The prior standard deviation of a weight, over all bands and within one. */
  private static final double PRIOR_DEVIATION = 0.3;

  private static final double BAND_PRIOR_DEVIATION = 0.2;

  /** A slow candidate must lower the squared error by this factor to be worth its time. */
  private static final double LEAST_GAIN = 1.02;

  /** With less than this on the first samples, it is not tried on the others. */
  private static final double LEAST_PROMISE = 1.005;

  /** Above so many pixels a slow candidate takes many seconds, so it must gain more. */
  static final long MUCH_DAMAGE = 250_000;

  private static final double LEAST_COSTLY_GAIN = 1.05;

  /** Factors on the squared error; see {@link #prefersTv}. */
  private static final double CARTOON = 0.7;

  private static final double CARTOON_MARGIN = 2;
  private static final double INVISIBLE = 0.01;

  /**
   * The share of equal neighbours that a cartoon has. Without this test, a few held-out holes on a
   * blank background would choose TV for the textured objects too.
   */
  private static final double CARTOON_FLATNESS = 0.9;

  private final List<CandidateSample> samples;

  /** For each band, the products of the candidates' errors. */
  private final double[][][] products = new double[HoleWidthBands.COUNT][N][N];

  /** The same over all bands, with the default blend as one more candidate. */
  private final double[][] overall = new double[N + 1][N + 1];

  /** The number of independent errors in each band, and in all. */
  private final double[] evidence = new double[HoleWidthBands.COUNT + 1];

  private StackingRegression(List<CandidateSample> samples) {
    this.samples = samples;
    double[] errors = new double[N + 1];
    double[] usual = new double[N];
    double[][] moments = new double[HoleWidthBands.COUNT + 1][2];
    for (CandidateSample sample : samples) {
      BlendWeights.DEFAULT.at(sample, usual);
      for (int j = 0; j <= N; j++) {
        errors[j] = (j < N ? sample.estimates[j] : sample.blend(usual)) - sample.truth;
      }
      for (int band = 0; band <= HoleWidthBands.COUNT; band++) {
        double weight = sample.weight * (band < HoleWidthBands.COUNT ? sample.shares[band] : 1);
        if (weight > 0) {
          SimplexLeastSquares.addProducts(
              band < HoleWidthBands.COUNT ? products[band] : overall, weight, errors);
          double squared = weight * errors[N] * errors[N];
          moments[band][0] += squared;
          moments[band][1] += squared * squared * sample.correlatedArea();
        }
      }
    }
    for (int band = 0; band < evidence.length; band++) {
      double fourth = moments[band][1];
      evidence[band] = fourth > 0 ? 3 * moments[band][0] * moments[band][0] / fourth : 0;
    }
  }

  /**
   * Fits a blend for an image whose known pixels vary in a given way.
   *
   * @param dropped the candidates that some samples lack; see {@link #allowed}
   * @param damage the number of pixels to fill
   */
  static BlendWeights of(
      List<CandidateSample> samples,
      Set<BlendCandidate> dropped,
      KnownPixelVariogram known,
      long damage) {
    StackingRegression fit = new StackingRegression(samples);
    Set<BlendCandidate> allowed = allowed(dropped);
    BlendWeights best = fit.among(allowed);
    if (allowed.contains(BlendCandidate.TV)
        && known.flatShare >= CARTOON_FLATNESS
        && fit.prefersTv(best, known.variance)) {
      return BlendWeights.only(BlendCandidate.TV);
    }
    for (BlendCandidate slow : BlendCandidate.values()) {
      if (!slow.isOptional() || !allowed.remove(slow)) {
        continue;
      }
      BlendWeights quicker = fit.among(allowed);
      if (fit.error(quicker)
          <= (damage > MUCH_DAMAGE ? LEAST_COSTLY_GAIN : LEAST_GAIN) * fit.error(best)) {
        best = quicker;
      } else {
        allowed.add(slow);
      }
    }
    BlendWeights local = best.withLongRangeOnlyInWideHoles();
    if (dropped.contains(BlendCandidate.LONG_RANGE)
        || (damage > MUCH_DAMAGE && fit.error(local) <= LEAST_COSTLY_GAIN * fit.error(best))) {
      best = local;
    }

    return samples.isEmpty() ? best : best.validatedOn(samples);
  }

  /**
   * Returns the candidates that are left when some are dropped. The long-range one is only ever
   * dropped in thin holes.
   */
  static Set<BlendCandidate> allowed(Set<BlendCandidate> dropped) {
    Set<BlendCandidate> allowed = EnumSet.allOf(BlendCandidate.class);
    allowed.removeIf(candidate -> candidate.isOptional() && dropped.contains(candidate));
    return allowed;
  }

  /** Returns the slow candidates that gain so little on some samples that more would not help. */
  static Set<BlendCandidate> unpromising(
      List<CandidateSample> samples, Set<BlendCandidate> dropped, long damage) {
    StackingRegression fit = new StackingRegression(samples);
    Set<BlendCandidate> allowed = allowed(dropped);
    BlendWeights best = fit.among(allowed);
    double least = fit.error(best);
    double promise = damage > MUCH_DAMAGE ? Math.sqrt(LEAST_COSTLY_GAIN) : LEAST_PROMISE;
    Set<BlendCandidate> useless = EnumSet.noneOf(BlendCandidate.class);
    for (BlendCandidate slow : allowed) {
      Set<BlendCandidate> others = EnumSet.copyOf(allowed);
      others.remove(slow);
      if (slow.isOptional() && fit.error(fit.among(others)) < promise * least) {
        useless.add(slow);
      }
    }

    if (fit.error(best.withLongRangeOnlyInWideHoles()) < promise * least) {
      useless.add(BlendCandidate.LONG_RANGE);
    }
    return useless;
  }

  /**
   * A piecewise constant image is a cartoon if TV fills it clearly better than the smooth methods
   * do. TV keeps its regions flat and its edges sharp, so there it stays unless it errs visibly and
   * a blend halves its squared error.
   */
  private boolean prefersTv(BlendWeights best, double spread) {
    double tv = error(BlendWeights.only(BlendCandidate.TV));
    double smooth =
        Math.min(
            error(BlendWeights.only(BlendCandidate.HARMONIC)),
            error(BlendWeights.only(BlendCandidate.BIHARMONIC)));

    if (tv < CARTOON * smooth) {
      return tv <= Math.max(CARTOON_MARGIN * error(best), INVISIBLE * spread);
    }
    return smooth > 0 && tv <= LEAST_GAIN * error(best);
  }

  private BlendWeights among(Set<BlendCandidate> allowed) {
    boolean[] free = new boolean[N + 1];
    allowed.forEach(candidate -> free[candidate.index()] = true);
    free[N] = true;
    double[] unchanged = new double[N + 1];
    unchanged[N] = 1;
    double[] correction =
        SimplexLeastSquares.minimise(
            overall,
            unchanged,
            evidence[HoleWidthBands.COUNT] * PRIOR_DEVIATION * PRIOR_DEVIATION,
            free);
    double[][] weights = new double[HoleWidthBands.COUNT][N];
    for (int band = 0; band < HoleWidthBands.COUNT; band++) {
      for (int j = 0; j < N; j++) {
        weights[band][j] = correction[j] + correction[N] * BlendWeights.DEFAULT.weight(band, j);
      }
      double trust = evidence[band] * BAND_PRIOR_DEVIATION * BAND_PRIOR_DEVIATION;
      weights[band] = SimplexLeastSquares.minimise(products[band], weights[band], trust, free);
    }
    return new BlendWeights(weights);
  }

  private double error(BlendWeights blend) {
    double[] weights = new double[N];
    double sum = 0;
    for (CandidateSample sample : samples) {
      blend.at(sample, weights);
      double error = sample.blend(weights) - sample.truth;
      sum += sample.weight * error * error;
    }
    return sum;
  }
}
