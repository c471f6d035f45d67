package lacuna.solver.adaptive;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import lacuna.core.RunContext;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverOutcome;
import lacuna.solver.SolverSettings;
import lacuna.solver.biharmonic.BiharmonicSolver;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.tv.SplitBregmanSolver;
import org.jspecify.annotations.Nullable;

/**
 * The candidate estimates of some gaps, each made when first asked for. They build on each other:
 * biharmonic is the pilot of kriging, kriging of the patch mixture, and that of the similar
 * patches. Each fades into its pilot where the gap is too wide for it. Not thread-safe.
 */
public final class CandidateEstimates {
  /** Each pair is the gap widths over which an estimate hands over to the next one. */
  private static final double[] NARROW_KRIGING = {7, 11.2};

  private static final double[] MIXTURE_REACH = {24, 40};
  private static final double[] SIMILAR_REACH = {9, 14};
  private static final double[] PLANAR_REACH = {36, 60};
  private static final double[] SOLID_REACH = {9, 14};

  /** Passes of the patch mixture. Only wide gaps gain from more than the first few. */
  private static final int MIXTURE_PASSES = 4;

  private static final int THIN_PASSES = 2;

  private final MissingPixels gaps;
  private final VolumeSolver driver;
  private final float[] widths;
  private final Map<CandidateEstimator, double[][]> made = new EnumMap<>(CandidateEstimator.class);
  private double[][] variances;
  private double @Nullable [][] pilot;
  private @Nullable PatchMixtureModel mixture;
  private int passes = MIXTURE_PASSES;
  private SolverOutcome outcome = SolverOutcome.NOTHING;

  /** Prepares the estimates. Those that learn from the image work on a given scale. */
  public CandidateEstimates(
      MissingPixels gaps, VarianceStabilizer warp, VolumeSolver driver, RunContext run) {
    this.gaps = gaps.on(warp);
    this.driver = driver;
    widths = HoleWidths.of(gaps, run.team());
    variances = new double[gaps.channels()][0];
  }

  public MissingPixels gaps() {
    return gaps;
  }

  /** Returns the width of the gap at each slot, in pixels. */
  public float[] widths() {
    return widths;
  }

  /** Sets the patch statistics. Without them, the mixture's estimate is that of kriging. */
  public void use(@Nullable PatchMixtureModel mixture) {
    this.mixture = mixture;
  }

  /** Leaves out the last passes in wide gaps, which change too little to matter in a trial. */
  public void abridge() {
    passes = THIN_PASSES;
  }

  /** Returns how the iterative solvers that were used ended. */
  public SolverOutcome outcome() {
    return outcome;
  }

  /** Returns kriging's idea of each value's variance, up to a factor. */
  public double[][] variances(RunContext run) {
    get(CandidateEstimator.KRIGING, run);
    return variances;
  }

  /** Returns, from 0 to 1, how far a gap of some width is beyond the reach of local statistics. */
  public double remoteness(float width) {
    return ramp(width, reach());
  }

  private double[] reach() {
    return gaps.slots.dimensions() == 2 ? PLANAR_REACH : SOLID_REACH;
  }

  /** Returns whether enough of the targets are in gaps thin enough for similar patches. */
  public boolean suitSimilarPatches() {
    return 3 * gaps.where(slot -> widths[slot] < SIMILAR_REACH[0]).targets().pixels()
        > gaps.targets().pixels();
  }

  public double[][] get(CandidateEstimator candidate, RunContext run) {
    double[][] estimate = made.get(candidate);
    if (estimate == null) {
      estimate = make(candidate, run);
      made.put(candidate, estimate);
    }
    return estimate;
  }

  /** Returns kriging's estimate of every slot, target or not. Call it before asking for kriging. */
  double[][] krigedEverywhere(RunContext run) {
    made.put(CandidateEstimator.KRIGING, krige(gaps.everywhere(), run));
    return get(CandidateEstimator.KRIGING, run);
  }

  private double[][] make(CandidateEstimator candidate, RunContext run) {
    switch (candidate) {
      case HARMONIC:
        return solve(
            gaps.on(VarianceStabilizer.NONE), new HarmonicSolver(SolverSettings.defaults()), run);
      case BIHARMONIC:
        return solve(
            gaps.on(VarianceStabilizer.NONE), new BiharmonicSolver(SolverSettings.defaults()), run);
      case TV:
        return solve(
            gaps.on(VarianceStabilizer.NONE),
            new SplitBregmanSolver(SolverSettings.defaults()),
            run);
      case KRIGING:
        return krige(gaps, run);
      case MIXTURE:
        return applyMixture(run);
      case SIMILAR:
        return matchPatches(run);
    }
    throw new AssertionError(candidate);
  }

  /** Returns the biharmonic fill on the estimators' scale. */
  double[][] pilot(RunContext run) {
    if (pilot == null) {
      pilot =
          gaps.warp.isNone()
              ? get(CandidateEstimator.BIHARMONIC, run)
              : solve(gaps, new BiharmonicSolver(SolverSettings.defaults()), run);
    }
    return pilot;
  }

  private double[][] solve(MissingPixels scaled, InpaintingSolver solver, RunContext run) {
    double[][] estimate = gaps.read();
    outcome = outcome.and(driver.solve(scaled.into(estimate), solver, run));
    return estimate;
  }

  private double[][] krige(MissingPixels targets, RunContext run) {
    double[][] pilot = pilot(run.part(0, 0));
    int[] size = gaps.slots.size();
    double[] narrow = size.length == 2 ? NARROW_KRIGING : new double[] {reach()[1], 2 * reach()[1]};
    MissingPixels thin = targets.where(slot -> widths[slot] < Math.min(narrow[1], reach()[1]));
    MissingPixels broad =
        targets.where(slot -> widths[slot] > narrow[0] && widths[slot] < reach()[1]);
    double split =
        thin.targets().pixels() / (thin.targets().pixels() + broad.targets().pixels() + 1.0);
    PixelPrediction result = OrdinaryKriging.narrow(size).improve(thin, pilot, run.part(0, split));
    if (!broad.targets().isEmpty()) {
      PixelPrediction wide = OrdinaryKriging.wide(size).improve(broad, pilot, run.part(split, 1));
      fade(result.values(), wide.values(), narrow);
      fade(result.variances(), wide.variances(), narrow);
    }
    variances = result.variances();
    fade(result.values(), pilot, reach());
    return result.values();
  }

  private double[][] applyMixture(RunContext run) {
    double[][] kriged = get(CandidateEstimator.KRIGING, run.part(0, 0));
    PatchMixtureModel statistics = mixture;
    if (statistics == null) {
      return kriged;
    }
    double[][] estimate = Stream.of(kriged).map(double[]::clone).toArray(double[][]::new);
    MissingPixels targets = gaps.where(slot -> widths[slot] < MIXTURE_REACH[1]);
    MissingPixels wide = targets.where(slot -> widths[slot] > NARROW_KRIGING[0]);
    double total =
        THIN_PASSES * targets.targets().pixels()
            + 1.0
            + (passes - THIN_PASSES) * wide.targets().pixels();
    double done = 0;
    for (int pass = 0; pass < passes; pass++) {
      MissingPixels some = pass < THIN_PASSES ? targets : wide;
      double next = done + some.targets().pixels() / total;
      if (!some.targets().isEmpty()) {
        estimate =
            new EpllEstimator(statistics, pass)
                .improve(some, estimate, run.part(done, next))
                .values();
      }
      done = next;
    }
    fade(estimate, kriged, MIXTURE_REACH);
    return estimate;
  }

  private double[][] matchPatches(RunContext run) {
    double[][] pilot = get(CandidateEstimator.MIXTURE, run.part(0, 0));
    MissingPixels targets = gaps.where(slot -> widths[slot] < SIMILAR_REACH[1]);
    double[][] estimate =
        new NonLocalBayesEstimator(gaps.slots.size(), 0).improve(targets, pilot, run).values();
    fade(estimate, pilot, SIMILAR_REACH);
    return estimate;
  }

  /** Hands an estimate over to another, as the width rises from one value to the next. */
  private void fade(double[][] estimate, double[][] other, double[] span) {
    for (int c = 0; c < estimate.length; c++) {
      for (int slot = 0; slot < widths.length; slot++) {
        if (widths[slot] > span[0]) {
          estimate[c][slot] += ramp(widths[slot], span) * (other[c][slot] - estimate[c][slot]);
        }
      }
    }
  }

  private static double ramp(double value, double[] span) {
    return Math.max(0, Math.min(1, (value - span[0]) / (span[1] - span[0])));
  }
}
