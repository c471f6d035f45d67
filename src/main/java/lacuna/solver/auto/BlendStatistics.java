package lacuna.solver.auto;

import java.util.ArrayList;
import java.util.List;
import lacuna.solver.SolverOutcome;
import lacuna.solver.candidate.BlendCandidate;
import org.jspecify.annotations.Nullable;

/**
 * Totals over the filled pixels, for the report: each estimator's mean weight, and how much of the
 * expected error cannot be trusted.
 */
public final class BlendStatistics {
  /** From this width on, a smooth fill is seen at once. A disc 28 pixels across reaches it. */
  static final double WIDE = 20;

  /** So many unpredicted pixels, and such a share of those in wide holes, are worth a note. */
  private static final double LEAST_SMUDGE = 150;

  private static final double SMUDGED_SHARE = 0.25;

  private final double[] weights = new double[BlendWeights.CANDIDATES];
  private SolverOutcome outcome;
  private double variance;
  private long samples;

  /**
   * The parts of the variance that are extrapolated to wider holes, and that lie under bright
   * peaks.
   */
  private double extrapolated;

  private double censored;

  /** The pixels in wide holes, and those of them that could not be predicted. */
  private double wide;

  private double unpredicted;

  public BlendStatistics(SolverOutcome outcome) {
    this.outcome = outcome;
  }

  void count(double[] blend, double expected, double extrapolation, boolean isCensored) {
    extrapolated += extrapolation * expected;
    censored += isCensored ? expected : 0;
    for (int j = 0; j < weights.length; j++) {
      weights[j] += blend[j];
    }
    variance += expected;
    samples++;
  }

  void countWide(boolean isUnpredicted, double pixels) {
    wide += pixels;
    unpredicted += isUnpredicted ? pixels : 0;
  }

  /** Credits a candidate's weight to the one that stood in for it. */
  void rename(BlendCandidate absent, BlendCandidate substitute) {
    weights[substitute.index()] += weights[absent.index()];
    weights[absent.index()] = 0;
  }

  /** Adds the pixels of another volume. */
  public void add(BlendStatistics other) {
    for (int j = 0; j < weights.length; j++) {
      weights[j] += other.weights[j];
    }
    outcome = outcome.and(other.outcome);
    variance += other.variance;
    extrapolated += other.extrapolated;
    censored += other.censored;
    wide += other.wide;
    unpredicted += other.unpredicted;
    samples += other.samples;
  }

  public SolverOutcome outcome() {
    return outcome;
  }

  /** Returns what the user should know about the fill and its expected error. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    String caveat = caveat();
    if (caveat != null) {
      notes.add(caveat);
    }
    if (unpredicted > Math.max(LEAST_SMUDGE, SMUDGED_SHARE * wide)) {
      notes.add(
          "The detail in a wide hole could not be predicted, so its fill is smooth. For a picture in which it does not show, choose natural texture (for display), which is method=exemplar.");
    }
    return notes;
  }

  /** Returns why the expected error cannot be trusted, or null if it can. */
  private @Nullable String caveat() {
    if (censored > variance / 2) {
      return "The mask covers the image's brightest parts, and their rims do not show how bright they were. The error cannot be estimated reliably here: the fill may be far too low.";
    }
    return extrapolated > variance / 2
        ? "Holes as wide as these could not be tested on known pixels, so the error cannot be estimated reliably here. The figure is only how much the image varies over such a distance, or among similar places."
        : null;
  }

  /** Returns a candidate's mean weight. */
  public double share(BlendCandidate candidate) {
    return weights[candidate.index()] / Math.max(1, samples);
  }
}
