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
 * <p>With A = L + D + U scaled, it works on (I + L)⁻¹ A (I + U)⁻¹. Eisenstat's trick (1981,
 * doi:10.1137/0902001) gives the product with p as t + (I + L)⁻¹ (p + (D − 2) t), where t = (I +
 * U)⁻¹ p, for the cost of one product with A.
 */
final class EisenstatMinimizer extends QuadraticMinimizer {
  /**
   * The last errors lie in the few widest spots, so a chunk's movement counts as so many cells'.
   */
  private static final int MOVING = 512;

  private final ThinHoleBilaplacian bilaplacian;
  private final WorkerPool pool;
  private final float[] solution;
  private final float[] field;
  private final float[][] gradient;
  private final float[][] direction;

  /** The direction in the image, t. */
  private final float[][] change;

  private final float[][] product;
  private final double[] lengths;

  private EisenstatMinimizer(
      SparseLattice lattice, ThinHoleBilaplacian bilaplacian, float[] solution, WorkerPool pool) {
    this.bilaplacian = bilaplacian;
    this.solution = solution;
    this.pool = pool;
    int chunks = lattice.chunks();
    field = new float[solution.length + 2 * ThinHoleTables.SPARE];
    gradient = new float[chunks][];
    direction = new float[chunks][];
    change = new float[chunks][];
    product = new float[chunks][];
    lengths = new double[chunks];
    System.arraycopy(solution, 0, field, ThinHoleTables.SPARE, solution.length);
    float[] curvature = new float[field.length];
    double energy = 0;
    for (int chunk = 0; chunk < chunks; chunk++) {
      pool.checkpoint();
      energy += bilaplacian.applyLaplacian(field, chunk, lattice.length(chunk), curvature);
    }
    begin(energy, lattice.cells());
    Arrays.fill(field, 0);
    for (int chunk = 0; chunk < chunks; chunk++) {
      start(chunk, bilaplacian.applyBilaplacian(curvature, chunk));
    }
  }

  /** Returns the minimizer of each channel. */
  static QuadraticMinimizer[] of(HoleProblem piece, ThinHoleTables plane, WorkerPool pool) {

    ThinHoleBilaplacian bilaplacian = new ThinHoleBilaplacian(plane);
    QuadraticMinimizer[] minimizers = new QuadraticMinimizer[piece.channels()];
    pool.each(
        minimizers.length,
        (c, worker) ->
            minimizers[c] =
                new EisenstatMinimizer(piece.lattice(), bilaplacian, piece.values()[c], pool));
    return minimizers;
  }

  private void start(int chunk, float[] applyBilaplacian) {
    pool.checkpoint();
    bilaplacian.substitute(1, chunk, applyBilaplacian, field, applyBilaplacian);
    gradient[chunk] = applyBilaplacian;
    direction[chunk] = new float[applyBilaplacian.length];
    change[chunk] = new float[applyBilaplacian.length];
    product[chunk] = new float[applyBilaplacian.length];
    gradientSquared +=
        VectorKernels.dot(applyBilaplacian, applyBilaplacian, 0, applyBilaplacian.length);
  }

  @Override
  protected boolean takesOneThread() {
    return true;
  }

  @Override
  protected double precondition() {
    return gradientSquared;
  }

  @Override
  public void updateDirection(float beta) {
    for (int chunk = product.length - 1; chunk >= 0; chunk--) {
      updateDirection(chunk, beta);
    }
  }

  @Override
  public double multiplyDirection() {
    double curvature = 0;
    for (int chunk = 0; chunk < product.length; chunk++) {
      curvature += multiply(chunk);
    }
    return curvature;
  }

  @Override
  public void advance(float alpha) {
    gradientSquared = 0;
    for (int chunk = 0; chunk < product.length; chunk++) {
      gradientSquared += advance(chunk, alpha);
    }
    record(alpha, slope / ThinHoleBilaplacian.SCALE, lengths);
  }

  /** Makes the direction conjugate to those before it. */
  private void updateDirection(int chunk, float beta) {
    pool.checkpoint();
    VectorKernels.combine(beta, direction[chunk], 1, gradient[chunk], 0, direction[chunk].length);
    bilaplacian.substitute(-1, chunk, direction[chunk], field, change[chunk]);
  }

  private double multiply(int chunk) {
    float[] result = product[chunk];
    System.arraycopy(direction[chunk], 0, result, 0, result.length);
    bilaplacian.addDiagonal(chunk, change[chunk], result);
    bilaplacian.substitute(1, chunk, result, field, result);
    VectorKernels.combine(1, result, 1, change[chunk], 0, result.length);
    return VectorKernels.dot(direction[chunk], result, 0, result.length);
  }

  private double advance(int chunk, float alpha) {
    int n = product[chunk].length;
    lengths[chunk] =
        move(bilaplacian.unknowns[chunk], chunk * CHUNK, alpha, change[chunk]) / MOVING;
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
