package lacuna.solver.candidate;

import lacuna.core.RunContext;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.nlbayes.NonLocalBayesEstimator;

/**
 * The estimate from the most similar patches nearby ({@link NonLocalBayesEstimator}). It starts
 * from the patch mixture's estimate, and changes it only in thin holes.
 */
final class SimilarPatchesCandidate implements CandidateEstimator {
  private static final WidthRamp REACH = new WidthRamp(9, 14);

  @Override
  public boolean suits(CandidateEstimates others) {
    MissingPixels gaps = others.gaps();
    float[] widths = others.widths();
    return 3 * gaps.where(slot -> widths[slot] < REACH.from).targets().pixels()
        > gaps.targets().pixels();
  }

  @Override
  public double[][] estimate(CandidateEstimates others, RunContext run) {
    double[][] pilot = others.get(BlendCandidate.MIXTURE, run.part(0, 0));
    float[] widths = others.widths();
    MissingPixels targets = others.predictableBelow(REACH.to);
    double[][] estimate =
        new NonLocalBayesEstimator(targets.slots.size(), 0).improve(targets, pilot, run).values();
    REACH.crossFade(estimate, pilot, widths);
    return estimate;
  }
}
