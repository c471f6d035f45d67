package lacuna.solver.linear;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;

/** Conjugate gradients on any {@link QuadraticEnergy} over a lattice, with any preconditioner. */
public final class PreconditionedMinimizer extends QuadraticMinimizer {
  private final SparseLattice lattice;
  private final QuadraticEnergy quadratic;
  private final Preconditioner preconditioner;
  private final float[] solution;
  private final float[] gradient;
  private final float[] direction;
  private final float[] work;

  /** Prepares to improve {@code solution} in place. */
  public PreconditionedMinimizer(
      SparseLattice lattice,
      QuadraticEnergy quadratic,
      Preconditioner preconditioner,
      float[] solution,
      WorkerPool pool) {
    super(lattice.cells(), lattice.chunks(), pool);
    this.lattice = lattice;
    this.quadratic = quadratic;
    this.preconditioner = preconditioner;
    this.solution = solution;
    gradient = new float[lattice.cells()];
    direction = new float[lattice.cells()];
    work = new float[lattice.cells()];
    quadratic.multiply(solution, gradient, pool);
    begin(quadratic.energy(solution, pool), VectorKernels.dot(lattice, gradient, gradient, pool));
  }

  @Override
  protected double precondition(double squaredNorm) {
    preconditioner.apply(gradient, work, pool);
    return VectorKernels.dot(lattice, gradient, work, pool);
  }

  @Override
  public double multiplyDirection() {
    return quadratic.multiply(direction, work, pool);
  }

  @Override
  public void updateDirection(float beta) {
    pool.sweep(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          VectorKernels.combine(beta, direction, 1, work, chunk * CHUNK, n);
          lengths[chunk] = VectorKernels.dot(direction, direction, chunk * CHUNK, n) / n;
        });
  }

  @Override
  protected double descend(float alpha) {
    return pool.sum(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          VectorKernels.combine(1, solution, -alpha, direction, chunk * CHUNK, n);
          VectorKernels.combine(1, gradient, -alpha, work, chunk * CHUNK, n);
          return VectorKernels.dot(gradient, gradient, chunk * CHUNK, n);
        });
  }
}
