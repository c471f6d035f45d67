package lacuna.solver.tv;

import java.util.OptionalDouble;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleDepth;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverOutcome;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import lacuna.solver.grid.StepWarmUp;

/**
 * Minimises Σ |∇u| + ½ Σ λ(x) (f − u)² by split Bregman (Getreuer 2012, section 4,
 * doi:10.5201/ipol.2012.g-tvi). Over several channels the TV is vectorial (eq. 21). Without
 * denoising, known pixels are pinned, which is the limit λ → ∞.
 *
 * <p>The iteration is the paper's, with changes that leave its minimum alone: a harmonic warm
 * start, γ fitted to the piece's contrast unless it is given, over-relaxation, and a Gauss–Seidel
 * sweep in red-black order that has coarse levels in wide holes ({@link
 * MultigridBregmanIteration}); thin holes get a local γ ({@link ThinHoleBregmanIteration}). It
 * stops when the {@link DualityGap} says that the energy is within the tolerance of the optimum.
 */
public final class SplitBregmanSolver implements InpaintingSolver {

  /**
   * The gap is an estimate, which has been a third too small, so it must fall to this share of the
   * tolerance.
   */
  private static final double SAFETY = 0.7;

  private static final StepWarmUp WARM_UP = new StepWarmUp();

  private final boolean denoise;
  private final double lambda;
  private final double gamma;
  private final int limit;
  private final double tolerance;

  public SplitBregmanSolver(SolverSettings settings) {
    denoise = settings.denoise();
    lambda = settings.take(SolverParameter.LAMBDA, 1e4);
    gamma = settings.take(SolverParameter.GAMMA, Double.NaN);
    limit = (int) settings.take(SolverParameter.ITERATIONS, 10_000);
    tolerance = SAFETY * settings.take(SolverParameter.TOLERANCE, 1e-3);
  }

  @Override
  public void anticipate(RunLengthMask holes) {
    if (isScaleFree() && WARM_UP.isDueFor(holes)) {
      ThinHoleBregmanSteps.warmUp();
    }
  }

  @Override
  public SolverOutcome solve(HoleProblem piece, RunContext run) {
    BregmanIteration state = start(piece, run.pool());
    SolverOutcome outcome = iterate(state, piece, run);
    state.publish();
    return outcome;
  }

  private SolverOutcome iterate(BregmanIteration state, HoleProblem piece, RunContext run) {
    DualityGap gap = measure(state, 0, piece, run);
    if (gap.isFlat()) {
      return new SolverOutcome(0, true);
    }
    state.adapt(gap);
    int check = 8;

    for (int iteration = 1; ; iteration++) {

      boolean due = iteration == check || iteration == limit;
      state.step(due);
      if (due || run.isTracing()) {
        gap = measure(state, iteration, piece, run);
      }
      if (due) {

        if (gap.relative() <= tolerance || iteration == limit) {

          return new SolverOutcome(iteration, gap.relative() <= tolerance);
        }
        run.progress(iteration, limit, gap.relative(), tolerance);
        state.adapt(gap);
        check += state.stepsBeforeCheck(iteration, gap.relative() / tolerance);
      }
    }
  }

  private static DualityGap measure(
      BregmanIteration state, int iteration, HoleProblem piece, RunContext run) {
    DualityGap gap = state.gap();
    if (run.isTracing()) {
      state.publish();
      run.trace(iteration, gap.energy(), piece.values());
    }
    return gap;
  }

  private BregmanIteration start(HoleProblem piece, WorkerPool pool) {
    OptionalDouble depth = isScaleFree() ? HoleDepth.ifThin(piece, pool) : OptionalDouble.empty();
    return depth.isPresent()
        ? new ThinHoleBregmanIteration(piece, depth.getAsDouble(), pool)
        : new MultigridBregmanIteration(
            piece, denoise ? new FidelityTerm(piece, lambda) : null, gamma, pool);
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.gradient(dimensions);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 24 + 8 * dimensions + (denoise ? 8 : 0);
  }

  @Override
  public boolean isConvex() {
    return true;
  }

  @Override
  public boolean denoises() {
    return denoise;
  }

  @Override
  public boolean isScaleFree() {
    return !denoise && Double.isNaN(gamma);
  }
}
