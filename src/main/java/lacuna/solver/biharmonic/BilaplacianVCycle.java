package lacuna.solver.biharmonic;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.List;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.linear.CoarseGridCorrection;
import lacuna.solver.linear.MultigridLevel;
import lacuna.solver.linear.Preconditioner;
import org.jspecify.annotations.Nullable;

/** A multigrid V-cycle for Δ². It smooths by Chebyshev steps; thin damage needs nothing else. */
final class BilaplacianVCycle implements Preconditioner {
  private static final int DEGREE = 3;

  /** The smoother damps the eigenvalues from the largest down to this share of it. */
  private static final double BAND = 1.0 / 30;

  private final BilaplacianOperator plate;
  private final SparseLattice lattice;
  private final float[] steps = new float[DEGREE];
  private final @Nullable CoarseGridCorrection below;
  private final float[] residual;

  BilaplacianVCycle(BilaplacianOperator plate, List<MultigridLevel> pyramid) {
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
      MultigridLevel next = pyramid.get(0);
      BilaplacianOperator coarse = new BilaplacianOperator(next.laplacian(), next.holes());
      BilaplacianVCycle solver = new BilaplacianVCycle(coarse, pyramid.subList(1, pyramid.size()));
      below = new CoarseGridCorrection(lattice, next, solver, 1);
    }
  }

  @Override
  public void apply(float[] rhs, float[] x, WorkerPool team) {
    team.sweep(
        lattice,
        (chunk, worker) ->
            VectorKernels.combine(0, x, steps[0], rhs, chunk * CHUNK, lattice.length(chunk)));
    smooth(1, rhs, x, team);
    if (below != null) {
      correct(below, rhs, x, team);
    }
    smooth(0, rhs, x, team);
  }

  private void smooth(int firstStep, float[] rhs, float[] x, WorkerPool team) {
    for (int k = firstStep; k < DEGREE; k++) {
      float step = steps[k];
      plate.bend(x, team);
      team.sweep(
          lattice,
          (chunk, worker) -> {
            float[] values = lattice.load(x, chunk, worker.buffer(4));
            VectorKernels.addScaled(
                values, step, residual(rhs, chunk, worker), lattice.length(chunk));
            lattice.store(values, x, chunk);
          });
    }
  }

  private float[] residual(float[] rhs, int chunk, WorkerBuffers worker) {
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

  private void correct(CoarseGridCorrection coarse, float[] rhs, float[] x, WorkerPool team) {
    plate.bend(x, team);
    team.sweep(
        lattice, (chunk, worker) -> lattice.store(residual(rhs, chunk, worker), residual, chunk));
    float[] correction = coarse.of(residual, plate.bending, team);
    team.sweep(
        lattice,
        (chunk, worker) -> {
          VectorKernels.multiply(correction, plate.free, chunk * CHUNK, lattice.length(chunk));
          VectorKernels.combine(1, x, 1, correction, chunk * CHUNK, lattice.length(chunk));
        });
  }
}
