package lacuna.solver.auto;

import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.solver.SolverOutcome;
import lacuna.solver.candidate.BlendCandidate;

/** The mean weight of each candidate over the filled pixels, and their expected error. */
public final class BlendStatistics {
  private final double[] weights = new double[BlendWeights.CANDIDATES];
  private SolverOutcome outcome;
  private double variance;
  private long samples;

  public BlendStatistics(SolverOutcome outcome) {
    this.outcome = outcome;
  }

  void count(double[] blend, double expected) {
    for (int j = 0; j < weights.length; j++) {
      weights[j] += blend[j];
    }
    variance += expected;
    samples++;
  }

  /** Adds the pixels of another volume. */
  public void add(BlendStatistics other) {
    for (int j = 0; j < weights.length; j++) {
      weights[j] += other.weights[j];
    }
    outcome = outcome.and(other.outcome);
    variance += other.variance;
    samples += other.samples;
  }

  public SolverOutcome outcome() {
    return outcome;
  }

  /** Returns the expected RMS error, in the image's units. */
  public double rmse() {
    return samples == 0 ? 0 : Math.sqrt(variance / samples);
  }

  /** Returns the blend in words, such as "tv" or "70% patch mixture, 30% kriging". */
  public String describe() {
    return Stream.of(BlendCandidate.values())
        .filter(candidate -> percent(candidate) > 0)
        .sorted(Comparator.comparingLong(candidate -> -percent(candidate)))
        .map(c -> percent(c) == 100 ? c.label() : percent(c) + "% " + c.label())
        .collect(Collectors.joining(", "));
  }

  private long percent(BlendCandidate candidate) {
    return Math.round(100 * weights[candidate.index()] / Math.max(1, samples));
  }
}
