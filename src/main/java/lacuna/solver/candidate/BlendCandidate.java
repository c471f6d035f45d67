package lacuna.solver.candidate;

import lacuna.solver.biharmonic.BiharmonicSolver;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.tv.SplitBregmanSolver;

/**
 * The registry of the estimators that are blended, each after those that it builds on. An entry
 * gives the name that users see, the usual share of the time, the estimator, and the default weight
 * in each band of hole width, narrowest first.
 *
 * <p>By default kriging steadies the patch mixture, and the wider a hole, the more of its fill
 * comes from distant matches.
 */
@SuppressWarnings("ImmutableEnumChecker") // Estimators have no state, and weights are only read.
public enum BlendCandidate {
  HARMONIC("harmonic", 5, SolverCandidate.linear(HarmonicSolver::new), 0, 0, 0, 0.02, 0.04, 0.15),
  BIHARMONIC(
      "biharmonic",
      8,
      SolverCandidate.stabilized(BiharmonicSolver::new),
      0,
      0,
      0,
      0.02,
      0.02,
      0.05),
  TV("tv", 8, SolverCandidate.linear(SplitBregmanSolver::new)),
  KRIGING("kriging", 30, new KrigingCandidate(), 0.2, 0.15, 0.2, 0.21, 0.06),
  MIXTURE("patch mixture", 38, new PatchMixtureCandidate(), 0.8, 0.85, 0.8, 0.5, 0.28),
  SIMILAR("similar patches", 30, new SimilarPatchesCandidate()),
  LONG_RANGE("long range", 30, new LongRangeCandidate(), 0, 0, 0, 0.25, 0.6, 0.8);

  final CandidateEstimator estimator;
  private final String label;
  private final double cost;
  private final double[] defaultWeights;

  BlendCandidate(
      String label, double cost, CandidateEstimator estimator, double... defaultWeights) {
    this.label = label;
    this.cost = cost;
    this.estimator = estimator;
    this.defaultWeights = defaultWeights;
  }

  /** Returns this candidate's place in an array with an entry for each. */
  @SuppressWarnings("EnumOrdinal") // Such arrays are never stored, so the order may change.
  public int index() {
    return ordinal();
  }

  public String label() {
    return label;
  }

  /** Returns the usual time that the estimate takes, in an arbitrary unit. */
  public double cost() {
    return cost;
  }

  /** Returns the weight in a band before any cross-validation. */
  public double defaultWeight(int band) {
    return band < defaultWeights.length ? defaultWeights[band] : 0;
  }

  /** Returns whether the candidate is made only where cross-validation shows that it pays. */
  public boolean isOptional() {
    return defaultWeights.length == 0;
  }
}
