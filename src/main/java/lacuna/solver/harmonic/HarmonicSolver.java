package lacuna.solver.harmonic;

import java.util.function.Function;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleDepth;
import lacuna.solver.HoleProblem;
import lacuna.solver.SolverSettings;
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.LaplacianVCycle;
import lacuna.solver.linear.MultigridLevel;
import lacuna.solver.linear.PreconditionedMinimizer;
import lacuna.solver.linear.Preconditioner;
import lacuna.solver.linear.QuadraticMinimizer;
import lacuna.solver.linear.QuadraticSolver;

/**
 * Minimises Σ |∇u|² with known pixels pinned, so that Δu = 0 in the holes (Getreuer 2012, eq. 1,
 * doi:10.5201/ipol.2012.g-tvi), by conjugate gradients with a multigrid preconditioner.
 */
public final class HarmonicSolver extends QuadraticSolver {

  public HarmonicSolver(SolverSettings settings) {
    super(settings);
  }

  /** Gives a piece a rough harmonic fill: a smooth start for other methods, at little cost. */
  public static void warmStart(HoleProblem piece, int steps, WorkerPool pool) {
    QuadraticMinimizer[] channels = prepare(piece, pool, holes -> vCycle(piece, holes, pool));
    QuadraticMinimizer.minimise(channels, piece.values(), steps, 0, RunContext.quiet(pool));
  }

  @Override
  protected Function<RunLengthMask, MinimizerFactory> minimizers(
      HoleProblem piece, WorkerPool pool) {
    if (!HoleDepth.ifThin(piece, pool).isPresent()) {
      return holes -> vCycle(piece, holes, pool);
    }
    // In thin holes the system is well conditioned as it is.
    LaplacianOperator laplacian = new LaplacianOperator(piece.lattice(), piece.spacing());
    DirichletEnergy energy = new DirichletEnergy(laplacian, piece.spacing(), piece.holes(0));
    Preconditioner none = (rhs, x, threads) -> System.arraycopy(rhs, 0, x, 0, x.length);
    return holes ->
        values -> new PreconditionedMinimizer(piece.lattice(), energy, none, values, pool);
  }

  private static MinimizerFactory vCycle(HoleProblem piece, RunLengthMask holes, WorkerPool pool) {
    LaplacianOperator laplacian = new LaplacianOperator(piece.lattice(), piece.spacing());
    DirichletEnergy energy = new DirichletEnergy(laplacian, piece.spacing(), holes);
    pool.checkpoint();
    LaplacianVCycle cycle =
        new LaplacianVCycle(laplacian, holes, null, MultigridLevel.pyramid(laplacian, holes), 1);
    return values -> new PreconditionedMinimizer(piece.lattice(), energy, cycle, values, pool);
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.diamond(dimensions, 1);
  }

  @Override
  public boolean keepsCounts() {
    return true;
  }
}
