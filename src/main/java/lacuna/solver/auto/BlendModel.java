package lacuna.solver.auto;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import lacuna.core.RunContext;
import lacuna.solver.MaskedVolume;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.adaptive.VarianceStabilizer;
import lacuna.solver.candidate.BlendCandidate;
import lacuna.solver.candidate.CandidateEstimates;
import lacuna.solver.candidate.VolumeSolver;
import lacuna.solver.epll.PatchMixtureModel;
import org.jspecify.annotations.Nullable;

/**
 * All that was learned from an image: its patch statistics, the blend, and the blend's accuracy.
 */
public final class BlendModel implements Serializable {
  private static final long serialVersionUID = 1L;

  private final VarianceStabilizer stabilizer;
  private final @Nullable PatchMixtureModel mixture;
  private final BlendWeights blend;
  private final ErrorModel errors;
  private final NoiseCurve noise;
  private final boolean wide;

  BlendModel(
      VarianceStabilizer stabilizer,
      @Nullable PatchMixtureModel mixture,
      BlendWeights blend,
      ErrorModel errors,
      NoiseCurve noise,
      boolean wide) {
    this.wide = wide;
    this.noise = noise;
    this.stabilizer = stabilizer;
    this.mixture = mixture;
    this.blend = blend;
    this.errors = errors;
  }

  /** Returns whether this model was learned from volumes of the same kind. */
  public boolean suits(MaskedVolume volume) {
    return mixture == null || mixture.suits(volume.size().length, volume.channels());
  }

  /**
   * Returns whether some volumes have the gain and offset of those that this model was learned
   * from.
   */
  public boolean hasIntensitiesOf(List<? extends MaskedVolume> volumes) {
    return noise.covers(new NoiseCurve(volumes, 0));
  }

  /** Returns whether this model was learned on holes wide enough for distant matches to matter. */
  public boolean looksFar() {
    return wide;
  }

  /**
   * Fills a volume.
   *
   * @param uncertainty where to write each filled pixel's expected RMS error, if anywhere
   */
  public BlendStatistics fill(
      MaskedVolume volume,
      MaskedVolume.@Nullable Access uncertainty,
      VolumeSolver volumeSolver,
      RunContext run) {
    MissingPixels gaps = MissingPixels.of(OutlierRejection.of(volume));
    CandidateEstimates candidates = new CandidateEstimates(gaps, stabilizer, volumeSolver, run);
    candidates.use(mixture);
    candidates.startLongRangeAt(blend.longRangeOnset());
    Set<BlendCandidate> needed =
        EnumSet.of(BlendCandidate.HARMONIC, BlendCandidate.BIHARMONIC, BlendCandidate.KRIGING);
    for (BlendCandidate candidate : BlendCandidate.values()) {
      if (blend.uses(candidate)) {
        needed.add(candidate);
      }
    }
    CandidateSampler sampler = new CandidateSampler(candidates, needed, run);
    BlendStatistics statistics = new BlendStatistics(candidates.outcome());
    double[][] values = new double[volume.channels()][gaps.count()];
    double[][] deviations = new double[volume.channels()][uncertainty == null ? 0 : gaps.count()];
    boolean integer = volume.bounds().high() < Float.MAX_VALUE;
    CandidateSample sample = new CandidateSample();
    double[] weights = new double[BlendWeights.CANDIDATES];
    for (int c = 0; c < values.length; c++) {
      int[] slots = gaps.slotsOf(volume.wanted(c));
      double censoring = sampler.censoring(c, slots);
      for (int slot : slots) {
        if (slot % 1024 == 0) {
          run.pool().checkpoint();
        }
        sampler.read(c, slot, sample);
        blend.at(sample, weights);
        values[c][slot] = sample.blend(weights);
        double variance = (errors.variance(sample) + censoring) / (volume.gain(c) * volume.gain(c));

        // Rounding adds its own error, except where the estimate is all but exact.
        variance += integer ? Math.min(variance, (1 + sample.photonLimited) / 12) : 0;
        statistics.count(weights, variance, errors.extrapolation(sample), censoring > 0);
        if (sample.width >= BlendStatistics.WIDE) {
          statistics.countWide(
              errors.isUnpredicted(sample, errors.variance(sample)), 1.0 / values.length);
        }
        if (uncertainty != null) {
          deviations[c][slot] = Math.sqrt(variance);
        }
      }
      PlausibleValues.enforce(gaps, c, values[c]);
    }
    gaps.write(values, volume.access());
    if (uncertainty != null) {
      gaps.write(deviations, uncertainty);
    }
    return statistics;
  }
}
