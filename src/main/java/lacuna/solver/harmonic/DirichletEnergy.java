package lacuna.solver.harmonic;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.QuadraticEnergy;

/** The energy Σ |∇u|², whose matrix is −Δ. */
final class DirichletEnergy implements QuadraticEnergy {
  private final LaplacianOperator laplacian;
  private final SparseLattice lattice;
  private final double[] spacing;

  /** −1 at unknown cells and 0 at known ones: one product both masks Δ and flips its sign. */
  private final float[] sign;

  DirichletEnergy(LaplacianOperator laplacian, double[] spacing, RunLengthMask holes) {
    this.laplacian = laplacian;
    this.lattice = laplacian.lattice();
    this.spacing = spacing;
    sign = lattice.field(holes, -1);
  }

  @Override
  public double multiply(float[] u, float[] product, WorkerPool pool) {
    return pool.sum(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          lattice.store(laplacian.of(u, chunk, worker), product, chunk);
          VectorKernels.multiply(product, sign, chunk * CHUNK, n);
          return VectorKernels.dot(u, product, chunk * CHUNK, n);
        });
  }

  @Override
  public double energy(float[] u, WorkerPool pool) {
    return pool.sum(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          float[] centre = lattice.load(u, chunk, worker.buffer(0));
          float[] own = lattice.load(sign, chunk, worker.buffer(1));
          double sum = 0;
          for (int axis = 0; axis < spacing.length; axis++) {
            float[] step = lattice.forward(axis).orSelf(u, chunk, worker.buffer(2));
            float[] next = lattice.forward(axis).orSelf(sign, chunk, worker.buffer(3));
            differenceAtUnknowns(step, centre, own, next, n);
            sum += VectorKernels.dot(step, step, 0, n) / (spacing[axis] * spacing[axis]);
          }
          return sum;
        });
  }

  private static void differenceAtUnknowns(
      float[] step, float[] centre, float[] own, float[] next, int n) {
    for (int i = 0; i < n; i++) {
      step[i] = (step[i] - centre[i]) * (own[i] + next[i] + own[i] * next[i]);
    }
  }
}
