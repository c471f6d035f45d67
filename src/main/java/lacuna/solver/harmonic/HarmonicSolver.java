package lacuna.solver.harmonic;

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
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.LaplacianVCycle;
import lacuna.solver.linear.MultigridLevel;
import lacuna.solver.linear.PreconditionedMinimizer;
import lacuna.solver.linear.QuadraticMinimizer;

/**
 * Minimises Σ |∇u|² with known pixels pinned, so that Δu = 0 in the holes (Getreuer 2012, eq. 1,
 * doi:10.5201/ipol.2012.g-tvi), by conjugate gradients with a multigrid preconditioner. Thin holes
 * in a plane need none: see {@link ReducedSystemMinimizer}.
 */
public final class HarmonicSolver implements InpaintingSolver {
  private static final StepWarmUp WARM_UP = new StepWarmUp();

  private final int limit;
  private final double tolerance;

  public HarmonicSolver(SolverSettings settings) {
    limit = (int) settings.take(SolverParameter.ITERATIONS, 1000);
    tolerance = settings.take(SolverParameter.TOLERANCE, 1e-3);
  }

  /** Gives a piece a rough harmonic fill: a smooth start for other methods, at little cost. */
  public static void warmStart(HoleProblem piece, int steps, WorkerPool pool) {
    QuadraticMinimizer.minimise(
        prepare(piece, pool), piece.values(), steps, 0, RunContext.quiet(pool));
  }

  @Override
  public void anticipate(RunLengthMask holes) {
    if (WARM_UP.isDueFor(holes)) {
      StepWarmUp.run();
    }
  }

  @Override
  public SolverOutcome solve(HoleProblem piece, RunContext run) {
    if (HoleDepth.ifThin(piece, run.pool()).isPresent()) {
      RowInterpolation.span(piece, run.pool());
      return ReducedSystemMinimizer.solve(piece, limit, tolerance, run);
    }
    return QuadraticMinimizer.minimise(
        prepare(piece, run.pool()), piece.values(), limit, tolerance, run);
  }

  private static PreconditionedMinimizer[] prepare(HoleProblem piece, WorkerPool pool) {
    LaplacianOperator laplacian = new LaplacianOperator(piece.lattice(), piece.spacing());
    RowInterpolation.span(piece, pool);
    PreconditionedMinimizer[] minimizers = new PreconditionedMinimizer[piece.channels()];
    DirichletEnergy energy = null;
    LaplacianVCycle multigrid = null;
    for (int c = 0; c < minimizers.length; c++) {
      RunLengthMask holes = piece.holes(c);
      if (energy == null || multigrid == null || !holes.equals(piece.holes(c - 1))) {
        energy = new DirichletEnergy(laplacian, piece.spacing(), holes);
        pool.checkpoint();
        multigrid =
            new LaplacianVCycle(
                laplacian, holes, null, MultigridLevel.pyramid(laplacian, holes), 1);
      }
      pool.checkpoint();
      minimizers[c] =
          new PreconditionedMinimizer(piece.lattice(), energy, multigrid, piece.values()[c], pool);
    }
    return minimizers;
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.diamond(dimensions, 1);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 48;
  }

  @Override
  public boolean keepsCounts() {
    return true;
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
