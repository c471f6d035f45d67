package lacuna.solver.candidate;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import lacuna.core.RunContext;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.MaskedVolume;
import lacuna.solver.SolverOutcome;
import lacuna.solver.adaptive.HoleWidths;
import lacuna.solver.adaptive.MissingPixels;
import lacuna.solver.adaptive.VarianceStabilizer;
import lacuna.solver.epll.PatchMixtureModel;
import lacuna.solver.epll.PatchTrainingSource;
import org.jspecify.annotations.Nullable;

/**
 * Holds each {@link BlendCandidate}'s estimate of a volume's missing pixels. An estimate is
 * computed when it is first asked for, so that a later estimator can start from an earlier one's
 * result without repeating it. Not thread-safe.
 */
public final class CandidateEstimates implements PatchTrainingSource {
  /** The hole widths over which local statistics cease to predict anything. */
  private static final WidthRamp PLANAR_REACH = new WidthRamp(36, 60);

  private static final WidthRamp STACK_REACH = new WidthRamp(9, 14);

  /**
   * The side of the tiles that are calm or rough as a whole. Kriging fits one covariance to each.
   */
  private static final int TILE = 16;

  double[][] krigingVariances;
  @Nullable PatchMixtureModel mixture;

  /**
   * The slots that the estimators after kriging leave as they are: those in calm tiles, and once
   * kriging has run those amid white noise, on which no estimator can improve.
   */
  final BitSet settled = new BitSet();

  private final BitSet calm = new BitSet();

  private double harmonicShare;
  private float[] roughness = {};

  /** The widths over which the long-range estimate takes over from its pilot. */
  WidthRamp longRangeOnset = new WidthRamp(5, 7);

  // Empty unless the long-range estimate has been made, and has predicted something.
  double[] longRangeCoverage = {};
  double[][] longRangeVariances = {};

  /** Whether the estimates serve only to fit a blend's weights. */
  boolean validating;

  /** Whether thin holes are kriged. Otherwise the biharmonic fill stands in for kriging there. */
  boolean krigesThinHoles = true;

  private final MissingPixels gaps;
  private final VolumeSolver volumeSolver;
  private final float[] widths;
  private final Map<BlendCandidate, double[][]> made = new EnumMap<>(BlendCandidate.class);
  private SolverOutcome outcome = SolverOutcome.NOTHING;

  /** Prepares the estimates. Those that learn from the image work on the stabilised scale. */
  public CandidateEstimates(
      MissingPixels gaps,
      VarianceStabilizer stabilizer,
      VolumeSolver volumeSolver,
      RunContext run) {
    this.gaps = gaps.on(stabilizer);
    this.volumeSolver = volumeSolver;
    widths = HoleWidths.of(gaps, run.pool());
    krigingVariances = new double[gaps.channels()][0];
  }

  private CandidateEstimates(CandidateEstimates other) {
    gaps = other.gaps;
    volumeSolver = other.volumeSolver;
    widths = other.widths;
    krigingVariances = new double[gaps.channels()][0];
    mixture = other.mixture;
    validating = other.validating;
  }

  /**
   * Returns these estimates as they are if thin holes are not kriged, so that the patch mixture
   * starts from the biharmonic fill there. Both share the two quick fills.
   */
  public CandidateEstimates withoutThinKriging(RunContext run) {
    CandidateEstimates quicker = new CandidateEstimates(this);
    quicker.krigesThinHoles = false;
    quicker.roughness = roughness(run);
    quicker.made.put(BlendCandidate.HARMONIC, get(BlendCandidate.HARMONIC, run));
    quicker.made.put(BlendCandidate.BIHARMONIC, get(BlendCandidate.BIHARMONIC, run));
    quicker.outcome = outcome;
    return quicker;
  }

  /** Returns whether the estimate that is called kriging really is that at a slot. */
  public boolean isKriged(int slot) {
    return krigesThinHoles
        || widths[slot] > KrigingCandidate.THIN.from
        || Float.isInfinite(roughness[slot]);
  }

  @Override
  public MissingPixels gaps() {
    return gaps;
  }

  /** Returns the width of the hole at each slot, in pixels. */
  public float[] widths() {
    return widths;
  }

  /** Sets the patch statistics, if there are any. */
  public void use(@Nullable PatchMixtureModel mixture) {
    this.mixture = mixture;
  }

  /** Spares the long-range estimate in holes that are narrower than some width. */
  public void startLongRangeAt(double width) {
    if (width > longRangeOnset.from) {
      longRangeOnset = new WidthRamp(width, width + 2);
    }
  }

  /**
   * Returns for each slot the mean squared difference of the harmonic and the biharmonic fill in
   * its tile. It is infinite in a tile with a wide hole, where their agreement says nothing about
   * the truth.
   */
  public float[] roughness(RunContext run) {
    if (roughness.length < widths.length) {
      double[][] harmonic = get(BlendCandidate.HARMONIC, run.part(0, 0.4));
      double[][] biharmonic = get(BlendCandidate.BIHARMONIC, run.part(0.4, 1));
      roughness = new float[widths.length];
      for (int c = 0; c < harmonic.length; c++) {
        for (int slot = 0; slot < widths.length; slot++) {
          double difference = harmonic[c][slot] - biharmonic[c][slot];
          roughness[slot] +=
              widths[slot] > KrigingCandidate.THIN.to
                  ? Float.POSITIVE_INFINITY
                  : (float) (difference * difference / harmonic.length);
        }
      }
      gaps.averageInTiles(roughness, TILE);
    }
    return roughness;
  }

  /**
   * Spares the slow estimators in the tiles below some roughness. Their estimate there is a mixture
   * of the two quick fills.
   */
  public void spareCalmTiles(double cut, double harmonicShare, RunContext run) {
    float[] own = roughness(run);
    for (int slot = 0; slot < own.length; slot++) {
      if (own[slot] < cut) {
        calm.set(slot);
      }
    }
    settled.or(calm);

    this.harmonicShare = harmonicShare;
  }

  public boolean isCalm(int slot) {
    return calm.get(slot);
  }

  /** Returns the biharmonic fill, with the mixture of the two quick fills in calm tiles. */
  double[][] quickEstimate(RunContext run) {
    double[][] estimate = Stream.of(pilot(run)).map(double[]::clone).toArray(double[][]::new);
    for (int c = 0; !calm.isEmpty() && c < estimate.length; c++) {
      double[] harmonic = get(BlendCandidate.HARMONIC, run)[c];
      for (int slot = calm.nextSetBit(0); slot >= 0; slot = calm.nextSetBit(slot + 1)) {
        estimate[c][slot] += harmonicShare * (harmonic[slot] - estimate[c][slot]);
      }
    }
    return estimate;
  }

  /** Returns whether the long-range estimate has been made, and had holes to predict. */
  public boolean hasDistantMatches() {
    return longRangeCoverage.length > 0;
  }

  /** Lets estimators leave out the refinements that hardly affect a blend's weights. */
  public void forValidation() {
    validating = true;
  }

  /** Returns how the iterative solvers that were used ended. */
  public SolverOutcome outcome() {
    return outcome;
  }

  /** Returns each value's kriging variance, which is right up to a factor. */
  public double[][] variances(RunContext run) {
    get(BlendCandidate.KRIGING, run);
    return krigingVariances;
  }

  /** Returns, from 0 to 1, how far the long-range estimate of a slot comes from distant matches. */
  public double coverage(int slot) {
    return longRangeCoverage.length == 0 ? 0 : longRangeCoverage[slot];
  }

  /** Returns the variance among those matches. */
  public double matchVariance(int channel, int slot) {
    return longRangeVariances.length == 0 ? 0 : longRangeVariances[channel][slot];
  }

  /** Returns, from 0 to 1, how far a hole of some width is beyond the reach of local statistics. */
  public double remoteness(float width) {
    return localReach().at(width);
  }

  WidthRamp localReach() {
    return gaps.slots.dimensions() == 2 ? PLANAR_REACH : STACK_REACH;
  }

  /** Returns the targets in holes below some width, except those that are settled. */
  MissingPixels predictableBelow(double width) {
    return gaps.where(slot -> widths[slot] < width && !settled.get(slot));
  }

  /** Returns whether a candidate is worth trying on these holes. */
  public boolean suit(BlendCandidate candidate) {
    return candidate.estimator.suits(this);
  }

  /**
   * Returns the time that a candidate is still expected to take, in the unit of {@link
   * BlendCandidate#cost}.
   */
  public double cost(BlendCandidate candidate) {
    if (made.containsKey(candidate)) {
      return 0;
    }
    if (candidate != BlendCandidate.LONG_RANGE) {
      return candidate.cost()
          * (candidate == BlendCandidate.KRIGING && !krigesThinHoles ? 0.25 : 1);
    }
    int wide = 0;
    for (float width : widths) {
      wide += width > longRangeOnset.from ? 1 : 0;
    }
    return candidate.cost() * wide / Math.max(1, widths.length);
  }

  public double[][] get(BlendCandidate candidate, RunContext run) {
    double[][] estimate = made.get(candidate);
    if (estimate == null) {
      estimate = candidate.estimator.estimate(this, run);
      made.put(candidate, estimate);
    }
    return estimate;
  }

  /** Kriges every slot, target or not. Call it before asking for kriging. */
  @Override
  public double[][] krigedEverywhere(RunContext run) {
    made.put(BlendCandidate.KRIGING, KrigingCandidate.krige(this, gaps.everywhere(), run));
    return get(BlendCandidate.KRIGING, run);
  }

  /** Returns the biharmonic fill on the stabilised scale. */
  @Override
  public double[][] pilot(RunContext run) {
    return get(BlendCandidate.BIHARMONIC, run);
  }

  double[][] solve(MissingPixels scaled, InpaintingSolver solver, RunContext run) {
    double[][] estimate = gaps.read();
    solve(scaled.into(estimate), solver, run);
    return estimate;
  }

  void solve(MaskedVolume volume, InpaintingSolver solver, RunContext run) {
    outcome = outcome.and(volumeSolver.solve(volume, solver, run));
  }
}
