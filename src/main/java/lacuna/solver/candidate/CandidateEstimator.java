package lacuna.solver.candidate;

import lacuna.core.RunContext;

/** Makes one of the estimates that are blended. {@link BlendCandidate} lists them all. */
interface CandidateEstimator {
  /**
   * Returns a value for each channel and missing pixel, in the image's units.
   *
   * @param others the missing pixels, and the other estimates, which may serve as a pilot
   */
  double[][] estimate(CandidateEstimates others, RunContext run);

  /** Returns whether this estimator has enough to say about some holes to be worth trying. */
  default boolean suits(CandidateEstimates others) {
    return true;
  }
}
