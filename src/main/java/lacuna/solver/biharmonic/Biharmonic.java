package lacuna.solver.biharmonic;

import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.ThinPlane;
import lacuna.solver.grid.Runs;
import lacuna.solver.grid.Stencil;
import lacuna.solver.grid.Team;
import lacuna.solver.harmonic.Bridges;
import lacuna.solver.linear.Coarsening;
import lacuna.solver.linear.Course;
import lacuna.solver.linear.Descent;
import lacuna.solver.linear.Laplacian;

/**
 * Minimises Σ (Δu)² with known pixels pinned, by conjugate gradients with a multigrid
 * preconditioner, which keeps the cost near linear in the unknowns. Thin holes in a plane need only
 * a sweep: see {@link ThinDescent}.
 */
public final class Biharmonic implements Solver {

  private final int limit;
  private final double tolerance;

  public Biharmonic(Settings settings) {
    limit = (int) settings.take(Setting.ITERATIONS, 1000);
    tolerance = settings.take(Setting.TOLERANCE, 1e-3);
  }

  @Override
  public Outcome solve(Piece piece, Run run) {
    Bridges.span(piece, run.team());
    ThinPlane plane = ThinPlane.of(piece);

    Course[] descents =
        plane != null ? ThinDescent.of(piece, plane, run.team()) : prepare(piece, run.team());
    return Course.minimise(descents, piece.values(), limit, tolerance, run);
  }

  private static Course[] prepare(Piece piece, Team team) {
    Laplacian laplacian = new Laplacian(piece.lattice(), piece.spacing());
    Descent[] descents = new Descent[piece.channels()];
    Plate plate = null;
    PlateCycle cycle = null;
    for (int c = 0; c < descents.length; c++) {
      Runs holes = piece.holes(c);
      if (plate == null || !holes.equals(piece.holes(c - 1))) {
        plate = new Plate(laplacian, holes);
        cycle = new PlateCycle(plate, Coarsening.pyramid(laplacian, holes));
      }
      descents[c] = new Descent(piece.lattice(), plate, cycle, piece.values()[c], team);
    }
    return descents;
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.diamond(dimensions, 2);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 44;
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
