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

/**
 * A multigrid V-cycle that approximately inverts Δ², as a preconditioner. Each level is smoothed by
 * Chebyshev iteration. Thin holes have no coarse levels, so there the cycle is only that smoothing.
 */
final class BilaplacianVCycle implements Preconditioner {
  private static final int DEGREE = 3;

  /** The smoother damps the eigenvalues from the largest down to this share of it. */
  private static final double BAND = 1.0 / 30;

  private final BilaplacianOperator bilaplacian;
  private final SparseLattice lattice;
  private final float[] steps = new float[DEGREE];
  private final @Nullable CoarseGridCorrection below;
  private final float[] residual;

  BilaplacianVCycle(BilaplacianOperator bilaplacian, List<MultigridLevel> pyramid) {
    this.bilaplacian = bilaplacian;
    lattice = bilaplacian.lattice;
    double largest = bilaplacian.laplacian.norm() * bilaplacian.laplacian.norm();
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
  public void apply(float[] rhs, float[] x, WorkerPool pool) {
    pool.sweep(
        lattice,
        (chunk, worker) ->
            VectorKernels.combine(0, x, steps[0], rhs, chunk * CHUNK, lattice.length(chunk)));
    smooth(1, rhs, x, pool);
    if (below != null) {
      correct(below, rhs, x, pool);
    }
    smooth(0, rhs, x, pool);
  }

  private void smooth(int firstStep, float[] rhs, float[] x, WorkerPool pool) {
    for (int k = firstStep; k < DEGREE; k++) {
      float step = steps[k];
      bilaplacian.applyLaplacian(x, pool);
      pool.sweep(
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
    float[] residual = bilaplacian.applyBilaplacian(chunk, worker);
    float[] wanted = lattice.load(rhs, chunk, worker.buffer(0));
    float[] free = lattice.load(bilaplacian.free, chunk, worker.buffer(1));
    subtractFrom(wanted, residual, free, lattice.length(chunk));
    return residual;
  }

  private static void subtractFrom(float[] rhs, float[] applyBilaplacian, float[] free, int n) {
    for (int i = 0; i < n; i++) {
      applyBilaplacian[i] = (rhs[i] - applyBilaplacian[i]) * free[i];
    }
  }

  private void correct(CoarseGridCorrection coarse, float[] rhs, float[] x, WorkerPool pool) {
    bilaplacian.applyLaplacian(x, pool);
    pool.sweep(
        lattice, (chunk, worker) -> lattice.store(residual(rhs, chunk, worker), residual, chunk));
    float[] correction = coarse.of(residual, bilaplacian.curvature, pool);
    pool.sweep(
        lattice,
        (chunk, worker) -> {
          VectorKernels.multiply(
              correction, bilaplacian.free, chunk * CHUNK, lattice.length(chunk));
          VectorKernels.combine(1, x, 1, correction, chunk * CHUNK, lattice.length(chunk));
        });
  }
}
