package lacuna.solver.harmonic;

import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverOutcome;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import lacuna.solver.linear.ConjugateGradient;
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.LaplacianVCycle;
import lacuna.solver.linear.MultigridLevel;
import lacuna.solver.linear.QuadraticMinimizer;

/**
 * Minimises Σ |∇u|² with known pixels pinned, so that Δu = 0 in the holes (Getreuer 2012, eq. 1,
 * doi:10.5201/ipol.2012.g-tvi), by conjugate gradients with a multigrid preconditioner.
 */
public final class HarmonicSolver implements InpaintingSolver {
  private final int limit;
  private final double tolerance;

  public HarmonicSolver(SolverSettings settings) {
    limit = (int) settings.take(SolverParameter.ITERATIONS, 1000);
    tolerance = settings.take(SolverParameter.TOLERANCE, 1e-3);
  }

  /** Gives a piece a rough harmonic fill: a smooth start for other methods, at little cost. */
  public static void warmStart(HoleProblem piece, int steps, WorkerPool team) {
    QuadraticMinimizer.minimise(
        prepare(piece, team), piece.values(), steps, 0, RunContext.quiet(team));
  }

  @Override
  public SolverOutcome solve(HoleProblem piece, RunContext run) {
    return QuadraticMinimizer.minimise(
        prepare(piece, run.team()), piece.values(), limit, tolerance, run);
  }

  private static ConjugateGradient[] prepare(HoleProblem piece, WorkerPool team) {
    LaplacianOperator laplacian = new LaplacianOperator(piece.lattice(), piece.spacing());
    RowInterpolation.span(piece, team);
    ConjugateGradient[] descents = new ConjugateGradient[piece.channels()];
    DirichletEnergy energy = null;
    LaplacianVCycle multigrid = null;
    for (int c = 0; c < descents.length; c++) {
      RunLengthMask holes = piece.holes(c);
      if (energy == null || !holes.equals(piece.holes(c - 1))) {
        energy = new DirichletEnergy(laplacian, piece.spacing(), holes);
        team.checkpoint();
        multigrid =
            new LaplacianVCycle(
                laplacian, holes, null, MultigridLevel.pyramid(laplacian, holes), 1);
      }
      team.checkpoint();
      descents[c] =
          new ConjugateGradient(piece.lattice(), energy, multigrid, piece.values()[c], team);
    }
    return descents;
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.diamond(dimensions, 1);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 40;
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
