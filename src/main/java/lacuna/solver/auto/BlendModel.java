package lacuna.solver.auto;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;
import lacuna.core.RunContext;
import lacuna.solver.MaskedVolume;
import lacuna.solver.adaptive.CandidateEstimates;
import lacuna.solver.adaptive.CandidateEstimator;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.adaptive.PatchMixtureModel;
import lacuna.solver.adaptive.VarianceStabilizer;
import lacuna.solver.adaptive.VolumeSolver;
import org.jspecify.annotations.Nullable;

/**
 * All that was learned from an image: its patch statistics, the blend, and the blend's accuracy.
 */
public final class BlendModel implements Serializable {
  private static final long serialVersionUID = 1L;

  private final VarianceStabilizer warp;
  private final @Nullable PatchMixtureModel mixture;
  private final BlendWeights blend;
  private final ErrorModel errors;

  BlendModel(
      VarianceStabilizer warp,
      @Nullable PatchMixtureModel mixture,
      BlendWeights blend,
      ErrorModel errors) {
    this.warp = warp;
    this.mixture = mixture;
    this.blend = blend;
    this.errors = errors;
  }

  /** Returns whether this recipe was learned from volumes of the same kind. */
  public boolean suits(MaskedVolume volume) {
    return mixture == null || mixture.suits(volume.size().length, volume.channels());
  }

  /**
   * Fills a volume.
   *
   * @param uncertainty where to write each filled pixel's expected RMS error, if anywhere
   */
  public BlendStatistics fill(
      MaskedVolume volume,
      MaskedVolume.@Nullable Access uncertainty,
      VolumeSolver driver,
      RunContext run) {
    MissingPixels gaps = MissingPixels.of(volume);
    CandidateEstimates candidates = new CandidateEstimates(gaps, warp, driver, run);
    candidates.use(mixture);
    Set<CandidateEstimator> needed =
        EnumSet.of(
            CandidateEstimator.HARMONIC, CandidateEstimator.BIHARMONIC, CandidateEstimator.KRIGING);
    for (CandidateEstimator candidate : CandidateEstimator.values()) {
      if (blend.uses(candidate)) {
        needed.add(candidate);
      }
    }
    CandidateSampler panel = new CandidateSampler(candidates, needed, run);
    BlendStatistics tally = new BlendStatistics(candidates.outcome());
    double[][] values = new double[volume.channels()][gaps.count()];
    double[][] deviations = new double[volume.channels()][uncertainty == null ? 0 : gaps.count()];
    CandidateSample sample = new CandidateSample();
    double[] weights = new double[BlendWeights.CANDIDATES];
    for (int c = 0; c < values.length; c++) {
      for (int slot : gaps.slotsOf(volume.wanted(c))) {
        if (slot % 1024 == 0) {
          run.team().checkpoint();
        }
        panel.ask(c, slot, sample);
        blend.at(sample.shares, weights);
        values[c][slot] = sample.blend(weights);
        double variance = errors.variance(sample, values[c][slot]);
        tally.count(weights, variance);
        if (uncertainty != null) {
          deviations[c][slot] = Math.sqrt(variance);
        }
      }
    }
    gaps.write(values, volume.access());
    if (uncertainty != null) {
      gaps.write(deviations, uncertainty);
    }
    return tally;
  }
}
