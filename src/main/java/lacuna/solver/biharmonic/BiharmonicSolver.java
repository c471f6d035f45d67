package lacuna.solver.biharmonic;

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
import lacuna.solver.harmonic.RowInterpolation;
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.MultigridLevel;
import lacuna.solver.linear.PreconditionedMinimizer;
import lacuna.solver.linear.QuadraticMinimizer;

/**
 * Minimises Σ (Δu)² with known pixels pinned, by conjugate gradients with a multigrid
 * preconditioner, which keeps the cost near linear in the unknowns. Thin holes in a plane need only
 * a sweep: see {@link EisenstatMinimizer}.
 */
public final class BiharmonicSolver implements InpaintingSolver {
  private static final StepWarmUp WARM_UP = new StepWarmUp();

  private final int limit;
  private final double tolerance;

  public BiharmonicSolver(SolverSettings settings) {
    limit = (int) settings.take(SolverParameter.ITERATIONS, 1000);
    tolerance = settings.take(SolverParameter.TOLERANCE, 1e-3);
  }

  @Override
  public void anticipate(RunLengthMask holes) {
    WARM_UP.runKernelsFor(holes);
  }

  @Override
  public SolverOutcome solve(HoleProblem piece, RunContext run) {
    RowInterpolation.span(piece, run.pool());
    QuadraticMinimizer[] minimizers =
        HoleDepth.ifThin(piece, run.pool()).isPresent()
            ? EisenstatMinimizer.of(piece, run.pool())
            : prepare(piece, run.pool());
    return QuadraticMinimizer.minimise(minimizers, piece.values(), limit, tolerance, run);
  }

  private static QuadraticMinimizer[] prepare(HoleProblem piece, WorkerPool pool) {
    LaplacianOperator laplacian = new LaplacianOperator(piece.lattice(), piece.spacing());
    PreconditionedMinimizer[] minimizers = new PreconditionedMinimizer[piece.channels()];
    BilaplacianOperator bilaplacian = null;
    BilaplacianVCycle cycle = null;
    for (int c = 0; c < minimizers.length; c++) {
      RunLengthMask holes = piece.holes(c);
      if (bilaplacian == null || cycle == null || !holes.equals(piece.holes(c - 1))) {
        bilaplacian = new BilaplacianOperator(laplacian, holes);
        cycle = new BilaplacianVCycle(bilaplacian, MultigridLevel.pyramid(laplacian, holes));
      }
      minimizers[c] =
          new PreconditionedMinimizer(piece.lattice(), bilaplacian, cycle, piece.values()[c], pool);
    }
    return minimizers;
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.diamond(dimensions, 2);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 48;
  }

  @Override
  public boolean isConvex() {
    return true;
  }

  @Override
  public boolean denoises() {
    return false;
  }

  @Override
  public boolean isScaleFree() {
    return true;
  }

  @Override
  public int measureDegree() {
    return 2;
  }
}
