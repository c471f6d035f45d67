package lacuna.solver.auto;

import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.solver.Outcome;
import lacuna.solver.adaptive.Candidate;

/** What went into the filled pixels, and how wrong they are expected to be. */
public final class Tally {
  private final double[] weights = new double[Blend.CANDIDATES];
  private Outcome outcome;
  private double variance;
  private long samples;

  public Tally(Outcome outcome) {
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
  public void add(Tally other) {
    for (int j = 0; j < weights.length; j++) {
      weights[j] += other.weights[j];
    }
    outcome = outcome.and(other.outcome);
    variance += other.variance;
    samples += other.samples;
  }

  public Outcome outcome() {
    return outcome;
  }

  /** Returns the expected RMS error, in the image's units. */
  public double rmse() {
    return samples == 0 ? 0 : Math.sqrt(variance / samples);
  }

  /** Returns the blend in words, such as "tv" or "70% patch mixture, 30% kriging". */
  public String describe() {
    return Stream.of(Candidate.values())
        .filter(candidate -> percent(candidate) > 0)
        .sorted(Comparator.comparingLong(candidate -> -percent(candidate)))
        .map(c -> percent(c) == 100 ? c.label() : percent(c) + "% " + c.label())
        .collect(Collectors.joining(", "));
  }

  private long percent(Candidate candidate) {
    return Math.round(100 * weights[candidate.index()] / Math.max(1, samples));
  }
}
