package lacuna.solver.candidate;

import java.util.BitSet;
import lacuna.core.RunContext;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.adaptive.NoiseOnlyGround;
import lacuna.solver.adaptive.PixelPrediction;
import lacuna.solver.kriging.OrdinaryKriging;

/**
 * The kriging estimate: {@link OrdinaryKriging} from a small neighbourhood in thin holes, and from
 * a large one in wide holes. It learns the covariance from an image that is completed by the
 * biharmonic fill, and fades into that fill in holes too wide for kriging. In featureless noise it
 * is the local mean, from {@link NoiseOnlyGround}.
 */
final class KrigingCandidate implements CandidateEstimator {
  /** The widths over which the small neighbourhood gives way to the large one, in a plane. */
  static final WidthRamp THIN = new WidthRamp(7, 11.2);

  @Override
  public double[][] estimate(CandidateEstimates others, RunContext run) {
    return krige(others, others.gaps(), run);
  }

  /** Kriges some targets, and leaves the kriging variances with the other estimates. */
  static double[][] krige(CandidateEstimates others, MissingPixels targets, RunContext run) {
    float[] widths = others.widths();
    int[] size = targets.slots.size();
    boolean tested = NoiseOnlyGround.suits(targets);
    BitSet settled = others.settled;
    PixelPrediction ground =
        new NoiseOnlyGround(size.length)
            .improve(
                targets.where(slot -> tested && widths[slot] <= THIN.from && !others.isCalm(slot)),
                others.quickEstimate(run.part(0, 0)),
                run.part(0, 0.1));
    BitSet onlyNoise = ground.covered();
    settled.or(onlyNoise);
    double[][] pilot = ground.values();
    WidthRamp reach = others.localReach();
    WidthRamp narrow = size.length == 2 ? THIN : new WidthRamp(reach.to, 2 * reach.to);
    MissingPixels thin =
        targets.where(
            slot ->
                widths[slot] < Math.min(narrow.to, reach.to)
                    && !settled.get(slot)
                    && others.isKriged(slot));
    MissingPixels broad =
        targets.where(
            slot -> widths[slot] > narrow.from && widths[slot] < reach.to && !others.isCalm(slot));
    double split =
        0.1
            + 0.9
                * thin.targets().pixels()
                / (thin.targets().pixels() + broad.targets().pixels() + 1.0);
    PixelPrediction result =
        OrdinaryKriging.narrow(size).improve(thin, pilot, run.part(0.1, split));
    if (!broad.targets().isEmpty()) {
      PixelPrediction wide = OrdinaryKriging.wide(size).improve(broad, pilot, run.part(split, 1));
      narrow.crossFade(result.values(), wide.values(), widths);
      narrow.crossFade(result.variances(), wide.variances(), widths);
    }
    float[] roughness = others.krigesThinHoles ? new float[0] : others.roughness(run);
    for (int c = 0; c < pilot.length; c++) {
      for (int slot = 0; slot < roughness.length; slot++) {
        // Like the kriging variance, the roughness follows the squared error up to a factor.
        result.variances()[c][slot] += others.isKriged(slot) ? 0 : roughness[slot];
      }
      for (int slot = onlyNoise.nextSetBit(0); slot >= 0; slot = onlyNoise.nextSetBit(slot + 1)) {
        result.variances()[c][slot] = ground.variances()[c][slot];
      }
    }
    others.krigingVariances = result.variances();
    reach.crossFade(result.values(), pilot, widths);
    return result.values();
  }
}
