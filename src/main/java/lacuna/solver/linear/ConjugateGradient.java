package lacuna.solver.linear;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import org.jspecify.annotations.Nullable;

/** Minimises a quadratic energy over one channel by preconditioned conjugate gradients. */
public final class ConjugateGradient extends QuadraticMinimizer {

  private final SparseLattice lattice;
  private final QuadraticEnergy quadratic;
  private final @Nullable Preconditioner preconditioner;
  private final WorkerPool team;
  private final float[] solution;
  private final float[] gradient;
  private final float[] direction;
  private final float[] work;
  private final double[] lengths;

  private double slope;
  private double gradientSquared;

  /** Prepares to improve {@code solution} in place. */
  public ConjugateGradient(
      SparseLattice lattice,
      QuadraticEnergy quadratic,
      @Nullable Preconditioner preconditioner,
      float[] solution,
      WorkerPool team) {

    this.lattice = lattice;
    this.quadratic = quadratic;
    this.preconditioner = preconditioner;
    this.team = team;
    this.solution = solution;
    gradient = new float[lattice.cells()];
    direction = new float[lattice.cells()];
    work = new float[lattice.cells()];
    lengths = new double[lattice.chunks()];
    begin(quadratic.energy(solution, team), lattice.cells());
    quadratic.multiply(solution, gradient, team);
    gradientSquared = VectorKernels.dot(lattice, gradient, gradient, team);
  }

  @Override
  protected boolean step() {
    if (gradientSquared <= NEGLIGIBLE * lattice.cells()) {
      return false;
    }
    turn();
    double curvature = quadratic.multiply(direction, work, team);
    if (!(curvature > 0)) {
      return false;
    }
    float alpha = (float) (slope / curvature);
    gradientSquared = advance(alpha);
    record(alpha, slope, lengths);
    return true;
  }

  /** Makes the direction conjugate to those before it. */
  private void turn() {
    float[] steepest = preconditioner == null ? gradient : work;
    double next = gradientSquared;
    if (preconditioner != null) {
      preconditioner.apply(gradient, work, team);
      next = VectorKernels.dot(lattice, gradient, work, team);
    }
    float beta = slope == 0 ? 0 : (float) (next / slope);
    slope = next;
    team.sweep(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          VectorKernels.combine(beta, direction, 1, steepest, chunk * CHUNK, n);
          lengths[chunk] = VectorKernels.dot(direction, direction, chunk * CHUNK, n) / n;
        });
  }

  private double advance(float alpha) {
    return team.sum(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          VectorKernels.combine(1, solution, -alpha, direction, chunk * CHUNK, n);
          VectorKernels.combine(1, gradient, -alpha, work, chunk * CHUNK, n);
          return VectorKernels.dot(gradient, gradient, chunk * CHUNK, n);
        });
  }
}
