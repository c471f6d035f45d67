package lacuna.solver.biharmonic;

import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.Arrays;
import java.util.List;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Vectors;
import lacuna.solver.grid.Worker;
import lacuna.solver.linear.Coarsening;
import lacuna.solver.linear.Preconditioner;
import org.jspecify.annotations.Nullable;

/**
 * A multigrid V-cycle for Δ². It smooths by Chebyshev steps and interpolates linearly: steps in a
 * correction would carry more bending energy than they remove.
 */
final class PlateCycle implements Preconditioner {
  private static final int DEGREE = 3;

  /** The smoother damps the eigenvalues from the largest down to this share of it. */
  private static final double BAND = 1.0 / 30;

  private final Plate plate;
  private final Lattice lattice;
  private final float[] steps = new float[DEGREE];
  private final @Nullable Below below;

  PlateCycle(Plate plate, List<Coarsening> pyramid) {
    this.plate = plate;
    lattice = plate.lattice;
    double largest = plate.laplacian.norm() * plate.laplacian.norm();
    for (int k = 0; k < DEGREE; k++) {
      double node = Math.cos(Math.PI * (k + 0.5) / DEGREE);
      steps[k] = (float) (2 / (largest * (1 + BAND + (1 - BAND) * node)));
    }
    below = pyramid.isEmpty() ? null : new Below(lattice.cells(), pyramid);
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

  private void correct(Below coarse, float[] rhs, float[] x, Team team) {
    plate.bend(x, team);
    team.sweep(
        lattice,
        (chunk, worker) -> lattice.store(residual(rhs, chunk, worker), coarse.fine, chunk));
    float[] residual = blur(coarse, true, team);
    coarse.coarsening.restrict(residual, 1f, coarse.rhs, team);
    coarse.cycle.apply(coarse.rhs, coarse.correction, team);
    Arrays.fill(coarse.fine, 0);
    coarse.coarsening.prolong(coarse.correction, coarse.fine, team);
    float[] correction = blur(coarse, false, team);
    team.sweep(
        lattice,
        (chunk, worker) -> {
          Vectors.multiply(correction, plate.free, chunk * CHUNK, lattice.length(chunk));
          Vectors.combine(1, x, 1, correction, chunk * CHUNK, lattice.length(chunk));
        });
  }

  /**
   * Blurs {@code coarse.fine} by [1 2 1] / 4 along each halved axis, which turns the piecewise
   * constant transfers into linear ones. Restriction takes the axes in reverse, to be the
   * transpose.
   */
  private float[] blur(Below coarse, boolean reverse, Team team) {
    float[][] fields = {coarse.fine, plate.bending};
    int current = 0;
    for (int k = 0; k < lattice.dimensions(); k++) {
      int axis = reverse ? lattice.dimensions() - 1 - k : k;
      if (coarse.coarsening.halves(axis)) {
        float[] source = fields[current];
        float[] target = fields[1 - current];
        team.sweep(lattice, (chunk, worker) -> blur(source, axis, target, chunk, worker));
        current = 1 - current;
      }
    }
    return fields[current];
  }

  private void blur(float[] source, int axis, float[] target, int chunk, Worker worker) {
    int n = lattice.length(chunk);
    float[] sum = lattice.load(source, chunk, worker.buffer(0));
    float[] beside = worker.buffer(1);
    Vectors.combine(0.5f, sum, 0.25f, lattice.forward(axis).orSelf(source, chunk, beside), 0, n);
    Vectors.addScaled(sum, 0.25f, lattice.backward(axis).orSelf(source, chunk, beside), n);
    lattice.store(sum, target, chunk);
  }

  /** The next coarser level. */
  private static final class Below {
    final Coarsening coarsening;
    final PlateCycle cycle;
    final float[] fine;
    final float[] rhs;
    final float[] correction;

    Below(int fineCells, List<Coarsening> pyramid) {
      coarsening = pyramid.get(0);
      Plate plate = new Plate(coarsening.laplacian(), coarsening.holes());
      cycle = new PlateCycle(plate, pyramid.subList(1, pyramid.size()));
      fine = new float[fineCells];
      rhs = new float[plate.lattice.cells()];
      correction = new float[rhs.length];
    }
  }
}
