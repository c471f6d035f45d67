package lacuna.solver.biharmonic;

import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.List;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Vectors;
import lacuna.solver.grid.Worker;
import lacuna.solver.linear.CoarseCorrection;
import lacuna.solver.linear.Coarsening;
import lacuna.solver.linear.Preconditioner;
import org.jspecify.annotations.Nullable;

/** A multigrid V-cycle for Δ². It smooths by Chebyshev steps; thin damage needs nothing else. */
final class PlateCycle implements Preconditioner {
  private static final int DEGREE = 3;

  /** The smoother damps the eigenvalues from the largest down to this share of it. */
  private static final double BAND = 1.0 / 30;

  private final Plate plate;
  private final Lattice lattice;
  private final float[] steps = new float[DEGREE];
  private final @Nullable CoarseCorrection below;
  private final float[] residual;

  PlateCycle(Plate plate, List<Coarsening> pyramid) {
    this.plate = plate;
    lattice = plate.lattice;
    double largest = plate.laplacian.norm() * plate.laplacian.norm();
    for (int k = 0; k < DEGREE; k++) {
      double node = Math.cos(Math.PI * (k + 0.5) / DEGREE);
      steps[k] = (float) (2 / (largest * (1 + BAND + (1 - BAND) * node)));
    }
    residual = new float[pyramid.isEmpty() ? 0 : lattice.cells()];
    if (pyramid.isEmpty()) {
      below = null;
    } else {
      Coarsening next = pyramid.get(0);
      Plate coarse = new Plate(next.laplacian(), next.holes());
      PlateCycle solver = new PlateCycle(coarse, pyramid.subList(1, pyramid.size()));
      below = new CoarseCorrection(lattice, next, solver, 1);
    }
  }

  @Override
  public void apply(float[] rhs, float[] x, Team team) {
    team.sweep(
        lattice,
        (chunk, worker) ->
            Vectors.combine(0, x, steps[0], rhs, chunk * CHUNK, lattice.length(chunk)));
    smooth(1, rhs, x, team);
    if (below != null) {
      correct(below, rhs, x, team);
    }
    smooth(0, rhs, x, team);
  }

  private void smooth(int firstStep, float[] rhs, float[] x, Team team) {
    for (int k = firstStep; k < DEGREE; k++) {
      float step = steps[k];
      plate.bend(x, team);
      team.sweep(
          lattice,
          (chunk, worker) -> {
            float[] values = lattice.load(x, chunk, worker.buffer(4));
            Vectors.addScaled(values, step, residual(rhs, chunk, worker), lattice.length(chunk));
            lattice.store(values, x, chunk);
          });
    }
  }

  private float[] residual(float[] rhs, int chunk, Worker worker) {
    float[] residual = plate.force(chunk, worker);
    float[] wanted = lattice.load(rhs, chunk, worker.buffer(0));
    float[] free = lattice.load(plate.free, chunk, worker.buffer(1));
    subtractFrom(wanted, residual, free, lattice.length(chunk));
    return residual;
  }

  private static void subtractFrom(float[] rhs, float[] force, float[] free, int n) {
    for (int i = 0; i < n; i++) {
      force[i] = (rhs[i] - force[i]) * free[i];
    }
  }

  private void correct(CoarseCorrection coarse, float[] rhs, float[] x, Team team) {
    plate.bend(x, team);
    team.sweep(
        lattice, (chunk, worker) -> lattice.store(residual(rhs, chunk, worker), residual, chunk));
    float[] correction = coarse.of(residual, plate.bending, team);
    team.sweep(
        lattice,
        (chunk, worker) -> {
          Vectors.multiply(correction, plate.free, chunk * CHUNK, lattice.length(chunk));
          Vectors.combine(1, x, 1, correction, chunk * CHUNK, lattice.length(chunk));
        });
  }
}
