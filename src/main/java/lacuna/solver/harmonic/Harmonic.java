package lacuna.solver.harmonic;

import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.grid.Runs;
import lacuna.solver.grid.Stencil;
import lacuna.solver.grid.Team;
import lacuna.solver.linear.Coarsening;
import lacuna.solver.linear.Course;
import lacuna.solver.linear.Descent;
import lacuna.solver.linear.Laplacian;
import lacuna.solver.linear.Multigrid;

/**
 * Minimises Σ |∇u|² with known pixels pinned, so that Δu = 0 in the holes (Getreuer 2012, eq. 1,
 * doi:10.5201/ipol.2012.g-tvi), by conjugate gradients with a multigrid preconditioner.
 */
public final class Harmonic implements Solver {
  private final int limit;
  private final double tolerance;

  public Harmonic(Settings settings) {
    limit = (int) settings.take(Setting.ITERATIONS, 1000);
    tolerance = settings.take(Setting.TOLERANCE, 1e-3);
  }

  /** Gives a piece a rough harmonic fill: a smooth start for other methods, at little cost. */
  public static void warmStart(Piece piece, int steps, Team team) {
    Course.minimise(prepare(piece, team), piece.values(), steps, 0, Run.quiet(team));
  }

  @Override
  public Outcome solve(Piece piece, Run run) {
    return Course.minimise(prepare(piece, run.team()), piece.values(), limit, tolerance, run);
  }

  private static Descent[] prepare(Piece piece, Team team) {
    Laplacian laplacian = new Laplacian(piece.lattice(), piece.spacing());
    Bridges.span(piece, team);
    Descent[] descents = new Descent[piece.channels()];
    Dirichlet energy = null;
    Multigrid multigrid = null;
    for (int c = 0; c < descents.length; c++) {
      Runs holes = piece.holes(c);
      if (energy == null || !holes.equals(piece.holes(c - 1))) {
        energy = new Dirichlet(laplacian, piece.spacing(), holes);
        team.checkpoint();
        multigrid = new Multigrid(laplacian, holes, null, Coarsening.pyramid(laplacian, holes), 1);
      }
      team.checkpoint();
      descents[c] = new Descent(piece.lattice(), energy, multigrid, piece.values()[c], team);
    }
    return descents;
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.diamond(dimensions, 1);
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
