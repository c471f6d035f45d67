package lacuna.solver.auto;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lacuna.core.RunContext;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.adaptive.VarianceStabilizer;
import lacuna.solver.candidate.BlendCandidate;
import lacuna.solver.candidate.CandidateEstimates;
import lacuna.solver.candidate.VolumeSolver;
import lacuna.solver.epll.PatchMixtureModel;
import org.jspecify.annotations.Nullable;

/**
 * Everything that {@code auto} or {@code adaptive} has learned about one channel, or about channels
 * that are filled together: the scale of intensity, the model of the patches, the weights of the
 * estimators and the model of the error. It fills any volume of the same kind. Immutable.
 */
public final class BlendModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The shares of a fill's time that go into measuring the holes, and into blending the estimates.
   */
  private static final double SETUP_SHARE = 0.07;

  private static final double BLENDING_SHARE = 0.08;
  private static final int PER_TASK = 8192;

  private final VarianceStabilizer stabilizer;
  private final @Nullable PatchMixtureModel mixture;
  private final BlendWeights blend;
  private final boolean krigesThinHoles;
  private final CalmTileCut calm;
  private final ErrorModel errors;
  private final NoiseCurve noise;
  private final boolean wide;

  BlendModel(
      VarianceStabilizer stabilizer,
      @Nullable PatchMixtureModel mixture,
      BlendWeights blend,
      boolean krigesThinHoles,
      CalmTileCut calm,
      ErrorModel errors,
      NoiseCurve noise,
      boolean wide) {
    this.krigesThinHoles = krigesThinHoles;
    this.calm = calm;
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
   * @param uncertainty where to write each filled pixel's expected RMS error
   */
  public BlendStatistics fill(
      MaskedVolume volume,
      MaskedVolume.Access uncertainty,
      VolumeSolver volumeSolver,
      RunContext run) {
    MissingPixels gaps = MissingPixels.of(OutlierRejection.of(volume));
    // Where the slow estimators are spared, the two quick fills take a larger share of the time.
    double quick = calm.roughness > 0 || !krigesThinHoles ? 0.35 : SETUP_SHARE;
    CandidateEstimates all = new CandidateEstimates(gaps, stabilizer, volumeSolver, run);
    run.progress(SETUP_SHARE);
    CandidateEstimates candidates =
        krigesThinHoles ? all : all.withoutThinKriging(run.part(SETUP_SHARE, quick));
    candidates.use(mixture);
    candidates.startLongRangeAt(blend.longRangeOnset());
    if (calm.roughness > 0) {
      candidates.spareCalmTiles(calm.roughness, calm.harmonicShare, run.part(SETUP_SHARE, quick));
    }
    Set<BlendCandidate> needed =
        EnumSet.of(BlendCandidate.HARMONIC, BlendCandidate.BIHARMONIC, BlendCandidate.KRIGING);
    for (BlendCandidate candidate : BlendCandidate.values()) {
      if (blend.uses(candidate)) {
        needed.add(candidate);
      }
    }
    CandidateSampler sampler =
        new CandidateSampler(candidates, needed, run.part(quick, 1 - BLENDING_SHARE));
    float[] roughness = calm.roughness > 0 ? candidates.roughness(run) : new float[0];
    double[][] values = new double[volume.channels()][gaps.count()];
    double[][] deviations = new double[volume.channels()][gaps.count()];
    BlendStatistics statistics = new BlendStatistics(candidates.outcome());
    for (int channel = 0; channel < values.length; channel++) {
      int c = channel;
      int[] slots = gaps.slotsOf(volume.wanted(c));
      double censoring = sampler.censoring(c, slots);
      PixelBlender[] parts = new PixelBlender[(slots.length + PER_TASK - 1) / PER_TASK];
      run.pool()
          .each(
              parts.length,
              (k, worker) -> {
                parts[k] = new PixelBlender(volume, c, censoring, values[c], deviations[c]);
                for (int i = k * PER_TASK; i < Math.min(slots.length, (k + 1) * PER_TASK); i++) {
                  if (candidates.isCalm(slots[i])) {
                    parts[k].blendCalm(sampler, slots[i], roughness[slots[i]]);
                  } else {
                    parts[k].blend(sampler, slots[i], candidates.isKriged(slots[i]));
                  }
                }
              });
      Stream.of(parts).forEachOrdered(part -> statistics.add(part.statistics));
      PlausibleValues.enforce(gaps, c, values[c]);
    }
    if (mixture == null) {
      statistics.rename(BlendCandidate.MIXTURE, BlendCandidate.KRIGING);
    }
    if (!candidates.hasDistantMatches()) {
      statistics.rename(
          BlendCandidate.LONG_RANGE,
          mixture == null ? BlendCandidate.KRIGING : BlendCandidate.MIXTURE);
    }
    gaps.write(values, volume.access());
    gaps.write(deviations, uncertainty);
    run.progress(1);
    return statistics;
  }

  /** One thread's work on the pixels of one channel. */
  private final class PixelBlender {
    final BlendStatistics statistics = new BlendStatistics(SolverOutcome.NOTHING);
    private final CandidateSample sample = new CandidateSample();
    private final double[] weights = new double[BlendWeights.CANDIDATES];
    private final double[] calmWeights = new double[BlendWeights.CANDIDATES];
    private final int channel;
    private final int channels;
    private final double gain;
    private final boolean integer;
    private final double censoring;
    private final double[] values;
    private final double[] deviations;

    PixelBlender(
        MaskedVolume volume, int channel, double censoring, double[] values, double[] deviations) {
      this.channel = channel;
      this.censoring = censoring;
      this.values = values;
      this.deviations = deviations;
      channels = volume.channels();
      gain = volume.gain(channel);
      integer = volume.bounds().high() < Float.MAX_VALUE;
      calmWeights[BlendCandidate.HARMONIC.index()] = calm.harmonicShare;
      calmWeights[BlendCandidate.BIHARMONIC.index()] = 1 - calm.harmonicShare;
    }

    void blend(CandidateSampler sampler, int slot, boolean kriged) {
      sampler.read(channel, slot, sample);
      blend.at(sample, weights);
      values[slot] = sample.blend(weights);
      if (!kriged) {
        weights[BlendCandidate.BIHARMONIC.index()] += weights[BlendCandidate.KRIGING.index()];
        weights[BlendCandidate.KRIGING.index()] = 0;
      }
      double expected = errors.variance(sample);
      statistics.count(
          weights,
          record(slot, expected, sample.photonLimited),
          errors.extrapolation(sample),
          censoring > 0);
      if (sample.width >= BlendStatistics.WIDE) {
        statistics.countWide(errors.isUnpredicted(sample, expected), 1.0 / channels);
      }
    }

    void blendCalm(CandidateSampler sampler, int slot, double roughness) {
      sampler.readEstimates(channel, slot, sample);
      sampler.keepBackgroundCalm(channel, sample);
      values[slot] = sample.cheap(calm.harmonicShare);
      double expected = calm.variance(sampler.noise(channel, values[slot]), roughness);
      statistics.count(calmWeights, record(slot, expected, 0), 0, censoring > 0);
    }

    /** Notes a pixel's expected error, and returns its square in the image's units. */
    private double record(int slot, double expected, double photonLimited) {
      double variance = (expected + censoring) / (gain * gain);
      // Rounding adds its own error, except where the estimate is all but exact.
      variance += integer ? Math.min(variance, (1 + photonLimited) / 12) : 0;
      deviations[slot] = Math.sqrt(variance);
      return variance;
    }
  }
}
