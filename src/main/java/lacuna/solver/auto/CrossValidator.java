package lacuna.solver.auto;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;
import lacuna.solver.adaptive.CandidateEstimates;
import lacuna.solver.adaptive.CandidateEstimator;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.adaptive.PatchMixtureModel;
import lacuna.solver.adaptive.PatchMixtureTrainer;
import lacuna.solver.adaptive.VarianceStabilizer;
import lacuna.solver.adaptive.VolumeSolver;

/** Learns a {@link BlendModel} from a bounded sample of some volumes. It never writes to them. */
public final class CrossValidator {
  /** The bounds on how many pixels a trial hides, over all its sites. */
  private static final int FEWEST_HIDDEN = 300;

  private static final int MOST_HIDDEN = 12_000;

  private final List<ValidationSite> sites;
  private final VarianceStabilizer warp;
  private final RunLengthMask[][] hidden;
  private final List<CandidateEstimates> candidates = new ArrayList<>();

  private CrossValidator(
      List<? extends MaskedVolume> volumes, boolean trial, VolumeSolver driver, RunContext run) {
    sites = ValidationSiteSampler.of(volumes);
    warp = VarianceStabilizer.fit(crops());
    int n = sites.size();
    hidden = new RunLengthMask[n][];
    for (int i = 0; i < n; i++) {
      MissingPixels gaps = MissingPixels.of(sites.get(i).crop);
      if (trial) {
        hidden[i] = HoldoutMasks.at(sites.get(i), FEWEST_HIDDEN / n, MOST_HIDDEN / n, i);
        gaps = gaps.hide(hidden[i]);
      }
      candidates.add(new CandidateEstimates(gaps, warp, driver, run));
    }
  }

  /**
   * Learns from volumes of one shape, each of which has pixels to fill.
   *
   * @param trial whether to fit the blend to hidden pixels, or to keep the usual one
   */
  public static BlendModel learn(
      List<? extends MaskedVolume> volumes, boolean trial, VolumeSolver driver, RunContext run) {
    CrossValidator learner = new CrossValidator(volumes, trial, driver, run);
    PatchMixtureModel mixture = PatchMixtureTrainer.of(learner.candidates, run.team());
    run.progress(trial ? 0.2 : 1);
    List<CandidateSample> samples = new ArrayList<>();
    for (int i = 0, n = learner.sites.size(); trial && i < n; i++) {
      learner.candidates.get(i).use(mixture);
      learner.tryAt(i, samples, run.part(0.2 + 0.8 * i / n, 0.2 + 0.8 * (i + 1) / n));
    }
    KnownPixelVariogram spread = new KnownPixelVariogram(learner.crops());
    BlendWeights blend = StackingRegression.of(samples, spread.variance);
    double rounding = volumes.get(0).bounds().high() < Float.MAX_VALUE ? 1.0 / 12 : 0;
    return new BlendModel(
        learner.warp, mixture, blend, new ErrorModel(samples, blend, spread, rounding));
  }

  private List<CroppedVolume> crops() {
    return sites.stream().map(site -> site.crop).collect(Collectors.toList());
  }

  private void tryAt(int site, List<CandidateSample> samples, RunContext run) {
    MissingPixels gaps = candidates.get(site).gaps();
    candidates.get(site).abridge();
    Set<CandidateEstimator> tried = EnumSet.allOf(CandidateEstimator.class);
    if (!candidates.get(site).suitSimilarPatches()) {
      tried.remove(CandidateEstimator.SIMILAR);
    }
    CandidateSampler panel = new CandidateSampler(candidates.get(site), tried, run);
    double[][] truth = gaps.read();
    long count = 0;
    for (RunLengthMask pixels : hidden[site]) {
      count += pixels.pixels();
    }
    for (int c = 0; c < truth.length; c++) {
      for (int slot : gaps.slotsOf(hidden[site][c])) {
        CandidateSample sample = new CandidateSample();
        panel.ask(c, slot, sample);
        sample.truth = truth[c][slot];
        sample.weight = sites.get(site).weight / count;
        samples.add(sample);
      }
    }
  }
}
