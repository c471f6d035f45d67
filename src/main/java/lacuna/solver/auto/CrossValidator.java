package lacuna.solver.auto;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.solver.MaskedVolume;
import lacuna.solver.adaptive.BoxCoxFit;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.adaptive.VarianceStabilizer;
import lacuna.solver.candidate.BlendCandidate;
import lacuna.solver.candidate.CandidateEstimates;
import lacuna.solver.candidate.VolumeSolver;
import lacuna.solver.epll.PatchMixtureModel;
import lacuna.solver.epll.PatchMixtureTrainer;

/**
 * Learns a {@link BlendModel} by hold-out cross-validation on a bounded sample of some volumes. It
 * never writes to them.
 */
public final class CrossValidator {
  /** The bounds on how many pixels are held out, over all sites. */
  private static final int FEWEST_HIDDEN = 300;

  private static final int MOST_HIDDEN = 6000;

  /**
   * Sites are tried in rounds. Once so many pixels have been, a slow candidate that has shown no
   * promise is left out of the later rounds.
   */
  private static final int ROUNDS = 3;

  private static final int FEWEST_TO_SCREEN = 1500;

  /**
   * Up to so many pixels, in spots of up to this size, are filled without a patch model. Kriging
   * fills them nearly as well, in a small part of the time that training takes.
   */
  private static final int FEW_PIXELS = 1000;

  private static final int LARGEST_SPOT = 16;

  /**
   * Where there is much to fill, kriging thin holes must lower the squared error by this factor.
   */
  private static final double LEAST_KRIGING_GAIN = 1.03;

  private final List<ValidationSite> sites;
  private final VarianceStabilizer stabilizer;
  private final RunLengthMask[][] heldOut;
  private final List<CandidateEstimates> candidates = new ArrayList<>();

  private boolean krigesThinHoles = true;

  private CrossValidator(
      List<? extends MaskedVolume> volumes,
      boolean crossValidate,
      boolean light,
      VolumeSolver volumeSolver,
      RunContext run) {
    sites = ValidationSiteSampler.of(volumes, light);
    stabilizer = BoxCoxFit.of(crops());
    int n = sites.size();
    heldOut = new RunLengthMask[n][];
    for (int i = 0; i < n; i++) {
      MissingPixels gaps = MissingPixels.of(sites.get(i).crop);
      if (crossValidate) {
        heldOut[i] = HoldoutMasks.at(sites.get(i), FEWEST_HIDDEN / n, MOST_HIDDEN / n, i);
        gaps = gaps.holdOut(heldOut[i]);
      }
      candidates.add(new CandidateEstimates(gaps, stabilizer, volumeSolver, run));
    }
  }

  /**
   * Learns from volumes of one shape, each of which has pixels to fill.
   *
   * @param crossValidate whether to fit the blend to held-out pixels, or to keep the default one
   */
  public static BlendModel learn(
      List<? extends MaskedVolume> volumes,
      boolean crossValidate,
      VolumeSolver volumeSolver,
      RunContext run) {
    long damage = volumes.stream().mapToLong(volume -> volume.wantedInAnyChannel().pixels()).sum();
    boolean light = damage <= FEW_PIXELS && areSpots(volumes);
    CrossValidator validator =
        new CrossValidator(
            volumes.stream().map(OutlierRejection::of).collect(Collectors.toList()),
            crossValidate,
            light,
            volumeSolver,
            run);
    run.progress(0.15);
    PatchMixtureModel mixture =
        light ? null : PatchMixtureTrainer.of(validator.candidates, run.pool());
    run.progress(crossValidate ? 0.45 : 1);
    Set<BlendCandidate> dropped =
        light
            ? EnumSet.of(BlendCandidate.SIMILAR, BlendCandidate.LONG_RANGE)
            : EnumSet.noneOf(BlendCandidate.class);
    List<CandidateSample> samples = new ArrayList<>();
    if (crossValidate) {
      validator.candidates.forEach(site -> site.use(mixture));
      if (mixture != null && damage > StackingRegression.MUCH_DAMAGE) {
        validator.tryWithoutThinKriging(run.part(0.45, 0.7));
      }
      validator.validate(
          damage, dropped, samples, run.part(validator.krigesThinHoles ? 0.45 : 0.7, 0.95));
    }
    KnownPixelVariogram spread =
        new KnownPixelVariogram(validator.sites.isEmpty() ? volumes : validator.crops());
    BlendWeights blend = StackingRegression.of(samples, dropped, spread, damage);
    // The pixels that were held out are data too, and in a small image they matter.
    boolean retrain = crossValidate && !light && (mixture == null || !mixture.isSaturated());
    return new BlendModel(
        validator.stabilizer,
        retrain
            ? PatchMixtureTrainer.of(validator.withoutHoldout(volumeSolver, run), run.pool())
            : mixture,
        blend,
        validator.krigesThinHoles,
        CalmTileCut.of(samples, blend, damage),
        new ErrorModel(samples, blend, spread),
        new NoiseCurve(validator.crops(), 0),
        validator.sites.stream().anyMatch(site -> site.depth >= ValidationSiteSampler.WIDE_DEPTH));
  }

  /** Returns whether all holes are as small as hot pixels are. */
  private static boolean areSpots(List<? extends MaskedVolume> volumes) {
    return volumes.stream()
        .flatMap(volume -> StencilShape.components(volume.wantedInAnyChannel()).stream())
        .allMatch(hole -> hole.pixels() <= LARGEST_SPOT);
  }

  private List<CandidateEstimates> withoutHoldout(VolumeSolver volumeSolver, RunContext run) {
    return sites.stream()
        .map(
            site ->
                new CandidateEstimates(MissingPixels.of(site.crop), stabilizer, volumeSolver, run))
        .collect(Collectors.toList());
  }

  private List<CroppedVolume> crops() {
    return sites.stream().map(site -> site.crop).collect(Collectors.toList());
  }

  /**
   * Goes on without kriging in thin holes, which takes a third of a fill's time, if it gains
   * little.
   */
  private void tryWithoutThinKriging(RunContext run) {
    List<CandidateEstimates> quicker = new ArrayList<>();
    double with = 0;
    double without = 0;
    for (int site = 0; site < sites.size(); site++) {
      CandidateEstimates own = candidates.get(site);
      // At a few counts only kriging, which is linear, keeps the mean.
      if (own.gaps().volume.photons(0).isPhotonLimited()) {
        return;
      }
      own.forValidation();
      quicker.add(own.withoutThinKriging(run.part(0, 0)));
      with += patchError(own, site, run.part(0, 0));
      without += patchError(quicker.get(site), site, run.part(0, 0));
      run.progress((site + 1.0) / sites.size());
    }
    if (without < LEAST_KRIGING_GAIN * with) {
      krigesThinHoles = false;
      Collections.copy(candidates, quicker);
    }
  }

  /** Returns a site's part of the patch mixture's mean squared error. */
  private double patchError(CandidateEstimates estimates, int site, RunContext run) {
    double[][] estimate = estimates.get(BlendCandidate.MIXTURE, run);
    double[][] truth = estimates.gaps().read();
    VarianceStabilizer scale = stabilizer.withoutRoot();
    double sum = 0;
    int count = 0;
    for (int c = 0; c < truth.length; c++) {
      for (int slot : estimates.gaps().slotsOf(heldOut[site][c])) {
        sum += Math.pow(scale.apply(estimate[c][slot]) - scale.apply(truth[c][slot]), 2);
        count++;
      }
    }
    return sites.get(site).weight * sum / Math.max(1, count);
  }

  /** Adds the samples of all sites, and the candidates that were dropped on the way. */
  private void validate(
      long damage, Set<BlendCandidate> dropped, List<CandidateSample> samples, RunContext run) {
    int n = sites.size();
    for (int round = 0, done = 0; done < n; round++) {
      if (samples.size() >= FEWEST_TO_SCREEN) {
        dropped.addAll(StackingRegression.unpromising(samples, dropped, damage));
      }
      for (int site = (round + 1) % ROUNDS; site < n; site += ROUNDS, done++) {
        validateAt(site, dropped, samples, run.part((double) done / n, (done + 1.0) / n));
      }
    }
  }

  private void validateAt(
      int site, Set<BlendCandidate> dropped, List<CandidateSample> samples, RunContext run) {
    MissingPixels gaps = candidates.get(site).gaps();
    candidates.get(site).forValidation();
    if (dropped.contains(BlendCandidate.LONG_RANGE)) {
      candidates
          .get(site)
          .startLongRangeAt(BlendWeights.DEFAULT.withLongRangeOnlyInWideHoles().longRangeOnset());
    }
    Set<BlendCandidate> tried = StackingRegression.allowed(dropped);
    tried.removeIf(candidate -> !candidates.get(site).suit(candidate));
    CandidateSampler sampler = new CandidateSampler(candidates.get(site), tried, run);
    float[] roughness = candidates.get(site).roughness(run);
    double[][] truth = gaps.read();
    long count = 0;
    for (RunLengthMask pixels : heldOut[site]) {
      count += pixels.pixels();
    }
    for (int c = 0; c < truth.length; c++) {
      for (int slot : gaps.slotsOf(heldOut[site][c])) {
        CandidateSample sample = new CandidateSample();
        sampler.read(c, slot, sample);
        sample.truth = truth[c][slot];
        sample.roughness = roughness[slot];
        // Errors count on the scale of ordinary values, or one held-out peak would decide the
        // blend.
        VarianceStabilizer scale = stabilizer.withoutRoot();
        sample.stretch =
            scale.stretch(
                scale.apply(
                    Math.max(sample.truth, sample.estimates[BlendCandidate.KRIGING.index()])));
        sample.weight = sites.get(site).weight / count / (sample.stretch * sample.stretch);
        samples.add(sample);
      }
    }
  }
}
