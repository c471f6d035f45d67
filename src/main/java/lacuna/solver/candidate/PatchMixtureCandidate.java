package lacuna.solver.candidate;

import java.util.stream.Stream;
import lacuna.core.RunContext;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.epll.EpllEstimator;
import lacuna.solver.epll.PatchMixtureModel;

/**
 * The estimate from the image's own kinds of patch: a few passes of the {@link EpllEstimator} that
 * start from the kriging estimate. If there is no patch model, it is the kriging estimate.
 */
final class PatchMixtureCandidate implements CandidateEstimator {
  private static final WidthRamp REACH = new WidthRamp(24, 40);

  /**
   * Only wide holes gain from more than the first passes, and too little to matter to a blend's
   * weights.
   */
  private static final int THIN_PASSES = 2;

  private static final int WIDE_PASSES = 4;

  /**
   * Deep in a hole a patch is easily mistaken, and on a logarithmic scale a mistake is costly. So
   * there more of them must agree.
   */
  private static final int COARSE_STRIDE = 3;

  private static final int FINE_STRIDE = 2;

  @Override
  public double[][] estimate(CandidateEstimates others, RunContext run) {
    double[][] kriged = others.get(BlendCandidate.KRIGING, run.part(0, 0));
    PatchMixtureModel mixture = others.mixture;
    if (mixture == null) {
      return kriged;
    }
    float[] widths = others.widths();
    int passes = others.validating ? THIN_PASSES : WIDE_PASSES;
    double[][] estimate = Stream.of(kriged).map(double[]::clone).toArray(double[][]::new);
    MissingPixels targets = others.predictableBelow(REACH.to);
    MissingPixels wide = targets.where(slot -> widths[slot] > KrigingCandidate.THIN.from);
    double total =
        THIN_PASSES * targets.targets().pixels()
            + 1.0
            + (passes - THIN_PASSES) * wide.targets().pixels();
    double done = 0;
    for (int pass = 0; pass < passes; pass++) {
      MissingPixels some = pass < THIN_PASSES ? targets : wide;
      double next = done + some.targets().pixels() / total;
      if (!some.targets().isEmpty()) {
        boolean coarse = pass < THIN_PASSES && !some.stabilizer.hasHighDynamicRange();
        EpllEstimator epll = new EpllEstimator(mixture, pass, coarse ? COARSE_STRIDE : FINE_STRIDE);
        estimate = epll.improve(some, estimate, run.part(done, next)).values();
      }
      done = next;
    }
    REACH.crossFade(estimate, kriged, widths);
    return estimate;
  }
}
