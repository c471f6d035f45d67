package lacuna.solver.biharmonic;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.ThinHoleTables;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.linear.QuadraticMinimizer;

/**
 * Conjugate gradients on Σ (Δu)² in a {@link ThinHoleTables}, preconditioned by a symmetric
 * over-relaxed sweep. The sweep takes one thread, but saves four steps in five.
 *
 * <p>With A = L + D + U scaled, it works on (I + L)⁻¹ A (I + U)⁻¹. Eisenstat's trick gives the
 * product with p as t + (I + L)⁻¹ (p + (D − 2) t), where t = (I + U)⁻¹ p, for the cost of one
 * product with A.
 */
final class EisenstatConjugateGradient extends QuadraticMinimizer {
  /**
   * The last errors lie in the few widest spots, so a chunk's movement counts as so many cells'.
   */
  private static final int MOVING = 512;

  private final ThinHoleBilaplacian plate;
  private final WorkerPool team;
  private final float[] solution;
  private final float[] field;
  private final float[][] gradient;
  private final float[][] direction;

  /** The direction in the image, t. */
  private final float[][] change;

  private final float[][] product;
  private final double[] lengths;
  private double slope;
  private double gradientSquared;

  private EisenstatConjugateGradient(
      SparseLattice lattice, ThinHoleBilaplacian plate, float[] solution, WorkerPool team) {
    this.plate = plate;
    this.solution = solution;
    this.team = team;
    int chunks = lattice.chunks();
    field = new float[solution.length + 2 * ThinHoleTables.SPARE];
    gradient = new float[chunks][];
    direction = new float[chunks][];
    change = new float[chunks][];
    product = new float[chunks][];
    lengths = new double[chunks];
    System.arraycopy(solution, 0, field, ThinHoleTables.SPARE, solution.length);
    float[] bending = new float[field.length];
    double energy = 0;
    for (int chunk = 0; chunk < chunks; chunk++) {
      team.checkpoint();
      energy += plate.bend(field, chunk, lattice.length(chunk), bending);
    }
    begin(energy, lattice.cells());
    Arrays.fill(field, 0);
    for (int chunk = 0; chunk < chunks; chunk++) {
      start(chunk, plate.force(bending, chunk));
    }
  }

  /** Returns the descent of each channel. */
  static QuadraticMinimizer[] of(HoleProblem piece, ThinHoleTables plane, WorkerPool team) {

    ThinHoleBilaplacian plate = new ThinHoleBilaplacian(plane);
    QuadraticMinimizer[] descents = new QuadraticMinimizer[piece.channels()];
    team.each(
        descents.length,
        (c, worker) ->
            descents[c] =
                new EisenstatConjugateGradient(piece.lattice(), plate, piece.values()[c], team));
    return descents;
  }

  private void start(int chunk, float[] force) {
    team.checkpoint();
    plate.substitute(1, chunk, force, field, force);
    gradient[chunk] = force;
    direction[chunk] = new float[force.length];
    change[chunk] = new float[force.length];
    product[chunk] = new float[force.length];
    gradientSquared += VectorKernels.dot(force, force, 0, force.length);
  }

  @Override
  protected boolean takesOneThread() {
    return true;
  }

  @Override
  protected boolean step() {
    if (gradientSquared <= NEGLIGIBLE * solution.length) {
      return false;
    }
    float beta = slope == 0 ? 0 : (float) (gradientSquared / slope);
    slope = gradientSquared;
    for (int chunk = product.length - 1; chunk >= 0; chunk--) {
      turn(chunk, beta);
    }
    double curvature = 0;
    for (int chunk = 0; chunk < product.length; chunk++) {
      curvature += multiply(chunk);
    }
    if (!(curvature > 0)) {
      return false;
    }
    float alpha = (float) (slope / curvature);
    gradientSquared = 0;
    for (int chunk = 0; chunk < product.length; chunk++) {
      gradientSquared += advance(chunk, alpha);
    }
    record(alpha, slope / ThinHoleBilaplacian.SCALE, lengths);
    return true;
  }

  /** Makes the direction conjugate to those before it. */
  private void turn(int chunk, float beta) {
    team.checkpoint();
    VectorKernels.combine(beta, direction[chunk], 1, gradient[chunk], 0, direction[chunk].length);
    plate.substitute(-1, chunk, direction[chunk], field, change[chunk]);
  }

  private double multiply(int chunk) {
    float[] result = product[chunk];
    System.arraycopy(direction[chunk], 0, result, 0, result.length);
    plate.addDiagonal(chunk, change[chunk], result);
    plate.substitute(1, chunk, result, field, result);
    VectorKernels.combine(1, result, 1, change[chunk], 0, result.length);
    return VectorKernels.dot(direction[chunk], result, 0, result.length);
  }

  private double advance(int chunk, float alpha) {
    int n = product[chunk].length;
    lengths[chunk] = move(plate.unknowns[chunk], chunk * CHUNK, alpha, change[chunk]) / MOVING;
    VectorKernels.combine(1, gradient[chunk], -alpha, product[chunk], 0, n);
    return VectorKernels.dot(gradient[chunk], gradient[chunk], 0, n);
  }

  /** Moves some cells, and returns the squared length of the direction there. */
  private float move(char[] cells, int from, float alpha, float[] steps) {
    float sum = 0;
    for (int k = 0; k != cells.length; k++) {
      solution[from + cells[k]] -= alpha * steps[k];
      sum += steps[k] * steps[k];
    }
    return sum;
  }
}
