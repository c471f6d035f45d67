package lacuna.solver.auto;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lacuna.core.OrderStatistics;
import lacuna.solver.candidate.BlendCandidate;

/**
 * The weights with which the estimators ({@link BlendCandidate}) are averaged. There is one set of
 * weights for each range of hole width ({@link HoleWidthBands}). Immutable.
 */
final class BlendWeights implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int CANDIDATES = BlendCandidate.values().length;

  /** What {@code adaptive} uses, and the prior of {@code auto}'s weights. */
  static final BlendWeights DEFAULT = of((band, candidate) -> candidate.defaultWeight(band));

  private static final double TRUSTED = 0.5;

  /** A smaller long-range weight is not worth its time. */
  private static final double WORTHWHILE = 0.15;

  private final double[][] weights;

  /** The disagreement among the candidates up to which the weights were tested. */
  private final double validated;

  /** For each candidate, the distance from the patch mixture up to which its weight was tested. */
  private final double[] departures;

  BlendWeights(double[]... weights) {
    this(
        weights,
        Double.POSITIVE_INFINITY,
        DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(CANDIDATES).toArray());
  }

  private BlendWeights(double[][] weights, double validated, double[] departures) {
    this.departures = departures;
    this.weights = weights.clone();
    this.validated = validated;
  }

  /**
   * Returns weights that give way to the default where the candidates disagree more than they did
   * at the held-out pixels. What served on a blank background says nothing about the objects.
   */
  BlendWeights validatedOn(List<CandidateSample> samples) {
    double[] tested = departures.clone();
    for (BlendCandidate candidate : BlendCandidate.values()) {
      if (candidate.isOptional()) {
        tested[candidate.index()] =
            upperPercentile(samples, sample -> sample.departure(candidate.index()));
      }
    }
    return new BlendWeights(
        weights, upperPercentile(samples, sample -> sample.disagreement), tested);
  }

  private static double upperPercentile(
      List<CandidateSample> samples, ToDoubleFunction<CandidateSample> measure) {
    OrderStatistics values = new OrderStatistics();
    samples.forEach(sample -> values.add(measure.applyAsDouble(sample)));
    return values.at(0.99);
  }

  /**
   * Returns weights in which the patch mixture stands in for the long-range estimate in all but the
   * widest holes.
   */
  BlendWeights withLongRangeOnlyInWideHoles() {
    BlendWeights local = of((band, candidate) -> weights[band][candidate.index()]);
    for (int band = 0; band < HoleWidthBands.REMOTE - 1; band++) {
      double[] own = local.weights[band];
      own[BlendCandidate.MIXTURE.index()] += own[BlendCandidate.LONG_RANGE.index()];
      own[BlendCandidate.LONG_RANGE.index()] = 0;
    }
    return local;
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
   * The regression on distant matches is linear too.
   */
  void at(CandidateSample sample, double[] mixed) {
    double untested =
        sample.disagreement > validated
            ? Math.min(1, Math.sqrt(sample.disagreement / validated) - 1)
            : 0;
    Arrays.fill(mixed, 0);
    for (int band = 0; band < sample.shares.length; band++) {
      for (int j = 0; sample.shares[band] > 0 && j < CANDIDATES; j++) {
        mixed[j] +=
            sample.shares[band]
                * (weights[band][j] + untested * (DEFAULT.weights[band][j] - weights[band][j]));
      }
    }
    for (int j = 0; j < CANDIDATES; j++) {
      if (mixed[j] > 0 && sample.departure(j) > departures[j]) {
        double moved = mixed[j] * (1 - Math.pow(departures[j] / sample.departure(j), 2));
        mixed[j] -= moved;
        mixed[BlendCandidate.MIXTURE.index()] += moved;
      }
    }
    // Dominance raises the long-range weight, unless the trial or the width has made that small.
    int distant = BlendCandidate.LONG_RANGE.index();
    double gained = sample.dominance * Math.min(1, Math.pow(mixed[distant] / TRUSTED, 2));
    for (int j = 0; j < CANDIDATES; j++) {
      mixed[j] += gained * ((j == distant ? 1 : 0) - mixed[j]);
    }
    for (int j = BlendCandidate.BIHARMONIC.index();
        sample.photonLimited > 0 && j < CANDIDATES;
        j++) {
      double linear = j == BlendCandidate.LONG_RANGE.index() ? sample.coverage : 0;
      double moved = sample.photonLimited * (1 - linear) * mixed[j];
      mixed[j] -= moved;
      mixed[
              sample.shares[HoleWidthBands.REMOTE] > 0.5
                  ? BlendCandidate.HARMONIC.index()
                  : BlendCandidate.KRIGING.index()] +=
          moved;
    }
    sample.distantShare = sample.coverage * mixed[distant];
  }

  /** Returns the width from which the long-range weight is worthwhile. */
  double longRangeOnset() {
    double[] shares = new double[HoleWidthBands.COUNT];
    double width = 1;
    for (double weight = 0; weight < WORTHWHILE && width < HoleWidthBands.WIDEST; width++) {
      HoleWidthBands.share(width + 1, 0, shares);
      weight =
          IntStream.range(0, shares.length)
              .mapToDouble(band -> shares[band] * weights[band][BlendCandidate.LONG_RANGE.index()])
              .sum();
    }
    return width - 2;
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
