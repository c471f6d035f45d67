package lacuna.solver.biharmonic;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.RunLengthMask;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.QuadraticEnergy;

/** The thin-plate energy Σ (Δu)², whose matrix is Δ². */
final class BilaplacianOperator implements QuadraticEnergy {
  final LaplacianOperator laplacian;
  final SparseLattice lattice;

  /** 1 at unknown cells and 0 at known ones. */
  final float[] free;

  /**
   * Δu, between {@link #applyLaplacian} and {@link #applyBilaplacian}; otherwise free for any use.
   */
  final float[] curvature;

  BilaplacianOperator(LaplacianOperator laplacian, RunLengthMask holes) {
    this.laplacian = laplacian;
    lattice = laplacian.lattice();
    free = lattice.field(holes, 1);
    curvature = new float[lattice.cells()];
  }

  /** The first half of the product with Δ². */
  void applyLaplacian(float[] u, WorkerPool pool) {
    pool.sweep(
        lattice,
        (chunk, worker) -> lattice.store(laplacian.of(u, chunk, worker), curvature, chunk));
  }

  /** The second half: returns a buffer with a chunk of Δ²u, valid at unknown cells. */
  float[] applyBilaplacian(int chunk, WorkerBuffers worker) {
    return laplacian.of(curvature, chunk, worker);
  }

  @Override
  public double multiply(float[] u, float[] product, WorkerPool pool) {
    applyLaplacian(u, pool);
    return pool.sum(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          lattice.store(applyBilaplacian(chunk, worker), product, chunk);
          VectorKernels.multiply(product, free, chunk * CHUNK, n);
          return VectorKernels.dot(u, product, chunk * CHUNK, n);
        });
  }

  @Override
  public double energy(float[] u, WorkerPool pool) {
    applyLaplacian(u, pool);
    return pool.sum(
        lattice,
        (chunk, worker) -> {
          float[] beside = laplacian.of(free, chunk, worker);
          double sum = 0;
          for (int i = 0, n = lattice.length(chunk), at = chunk * CHUNK; i != n; i++, at++) {
            sum += free[at] > 0 || beside[i] != 0 ? curvature[at] * curvature[at] : 0;
          }
          return sum;
        });
  }
}
