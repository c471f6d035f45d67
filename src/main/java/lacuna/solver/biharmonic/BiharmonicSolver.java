package lacuna.solver.biharmonic;

import java.util.function.Function;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleDepth;
import lacuna.solver.HoleProblem;
import lacuna.solver.SolverSettings;
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.MultigridLevel;
import lacuna.solver.linear.PreconditionedMinimizer;
import lacuna.solver.linear.Preconditioner;
import lacuna.solver.linear.QuadraticSolver;

/**
 * Minimises Σ (Δu)² with known pixels pinned, by conjugate gradients with a multigrid
 * preconditioner, which keeps the cost near linear in the unknowns. Thin holes in a plane need only
 * a sweep: see {@link EisenstatMinimizer}.
 */
public final class BiharmonicSolver extends QuadraticSolver {

  public BiharmonicSolver(SolverSettings settings) {
    super(settings);
  }

  @Override
  protected Function<RunLengthMask, MinimizerFactory> minimizers(
      HoleProblem piece, WorkerPool pool) {
    return HoleDepth.ifThin(piece, pool).isPresent()
        ? holes -> forThinHoles(piece, pool)
        : holes -> multigrid(piece, holes, pool);
  }

  private static MinimizerFactory forThinHoles(HoleProblem piece, WorkerPool pool) {
    ThinHoleTables tables = new ThinHoleTables(piece, pool);
    return values -> new EisenstatMinimizer(piece.lattice(), tables, values, pool);
  }

  private static MinimizerFactory multigrid(
      HoleProblem piece, RunLengthMask holes, WorkerPool pool) {
    LaplacianOperator laplacian = new LaplacianOperator(piece.lattice(), piece.spacing());
    BilaplacianOperator energy = new BilaplacianOperator(laplacian, holes);
    Preconditioner cycle = new BilaplacianVCycle(energy, MultigridLevel.pyramid(laplacian, holes));
    return values -> new PreconditionedMinimizer(piece.lattice(), energy, cycle, values, pool);
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.diamond(dimensions, 2);
  }
}
