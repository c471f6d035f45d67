package lacuna.solver.biharmonic;

import static lacuna.solver.biharmonic.BilaplacianSsorSweeps.NONE;
import static lacuna.solver.biharmonic.ThinHoleTables.SPARE;
import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.linear.QuadraticMinimizer;

/**
 * Conjugate gradients on Σ (Δu)² in {@linkplain lacuna.solver.HoleDepth thin holes}, preconditioned
 * by a symmetric over-relaxed sweep, which saves four steps in five. Threads share the sweep by
 * {@link SweepBands}.
 *
 * <p>With A = L + D + U scaled, it works on (I + L)⁻¹ A (I + U)⁻¹. Eisenstat's trick (1981,
 * doi:10.1137/0902001) gives the product with p as t + (I + L)⁻¹ (p + (D − 2) t), where t = (I +
 * U)⁻¹ p, for the cost of one product with A.
 *
 * <p>It stands beside {@link lacuna.solver.linear.PreconditionedMinimizer} because it is faster in
 * such holes, as the benchmark {@code ThinHoles} shows.
 */
final class EisenstatMinimizer extends QuadraticMinimizer {
  /**
   * The last errors lie in the few widest spots, so a chunk's movement counts as so many cells'.
   */
  private static final int MOVING = 512;

  private static final int EVEN = 0;
  private static final int ODD = 1;

  private final SparseLattice lattice;
  private final ThinHoleTables tables;
  private final BilaplacianSsorSweeps sweeps;
  private final float[] solution;

  /** The substitutions' fields, for the even and the odd bands. */
  private final float[][] fields = new float[2][];

  private final float[][] gradient;
  private final float[][] direction;

  /** The direction in the image, t. */
  private final float[][] change;

  private final float[][] product;

  /** Each chunk's part of p · A p. */
  private final double[] curvatures;

  EisenstatMinimizer(
      SparseLattice lattice, ThinHoleTables tables, float[] solution, WorkerPool all) {
    super(lattice.cells(), lattice.chunks(), tables.bands.count() > 1 ? all : all.solo());
    this.lattice = lattice;
    this.tables = tables;
    this.solution = solution;
    sweeps = new BilaplacianSsorSweeps(tables);
    int chunks = lattice.chunks();
    gradient = new float[chunks][];
    direction = new float[chunks][];
    change = new float[chunks][];
    product = new float[chunks][];
    curvatures = new double[chunks];
    pool.each(fields.length, (kind, worker) -> fields[kind] = new float[tables.up.length]);
    start(fields[EVEN], fields[ODD]);
  }

  /** Finds the first energy and gradient, with the help of two fields that it leaves 0. */
  private void start(float[] u, float[] curvature) {
    System.arraycopy(solution, 0, u, SPARE, solution.length);
    double energy =
        pool.sum(
            lattice,
            (chunk, worker) -> sweeps.applyLaplacian(u, chunk, lattice.length(chunk), curvature));
    pool.sweep(
        lattice,
        (chunk, worker) -> {
          direction[chunk] = sweeps.applyBilaplacian(curvature, chunk);
          gradient[chunk] = new float[direction[chunk].length];
          change[chunk] = new float[direction[chunk].length];
          product[chunk] = new float[direction[chunk].length];
        });
    pool.each(fields.length, (kind, worker) -> Arrays.fill(fields[kind], 0));
    // While t is 0 the product is (I + L)⁻¹ p, and a step of −1 makes that the gradient.
    forBands(EVEN, (band, worker) -> forward(band, worker));
    forBands(ODD, (band, worker) -> forward(band, worker));
    begin(energy, descend(-1));
  }

  @Override
  protected boolean takesOneThread() {
    return tables.bands.count() == 1;
  }

  @Override
  protected double scale() {
    return BilaplacianSsorSweeps.SCALE;
  }

  /** Also begins the product, in the bands that are at hand. */
  @Override
  public void updateDirection(float beta) {
    forBands(ODD, (band, worker) -> backward(band, beta, worker));
    forBands(
        EVEN,
        (band, worker) -> {
          backward(band, beta, worker);
          forward(band, worker);
        });
  }

  @Override
  public double multiplyDirection() {
    forBands(ODD, (band, worker) -> forward(band, worker));
    return WorkerPool.sumInOrder(curvatures);
  }

  @Override
  protected double descend(float alpha) {
    return pool.sum(lattice, (chunk, worker) -> move(chunk, alpha));
  }

  private void forBands(int kind, WorkerPool.Task task) {
    pool.each((tables.bands.count() + 1 - kind) / 2, (k, worker) -> task.run(2 * k + kind, worker));
  }

  private void backward(int band, float beta, WorkerBuffers worker) {
    for (int k = tables.bands.first(band + 1) - 1, last = tables.bands.first(band);
        k >= last;
        k--) {
      float[] across = band % 2 == ODD ? NONE : sweeps.acrossSeams(fields[ODD], k, worker);
      sweeps.backward(k, gradient[k], beta, direction[k], across, change[k], fields[band % 2]);
    }
  }

  private void forward(int band, WorkerBuffers worker) {
    for (int k = tables.bands.first(band), end = tables.bands.first(band + 1); k < end; k++) {
      float[] across = band % 2 == EVEN ? NONE : sweeps.acrossSeams(fields[EVEN], k, worker);
      curvatures[k] =
          sweeps.forward(k, direction[k], change[k], across, product[k], fields[band % 2]);
    }
  }

  /** Takes a step in one chunk, and returns the gradient's squared norm there. */
  private float move(int chunk, float alpha) {
    char[] cells = tables.unknowns[chunk];
    float[] u = solution;
    float[] t = change[chunk];
    float[] r = gradient[chunk];
    float[] q = product[chunk];
    float length = 0;
    float sum = 0;
    for (int k = 0, from = chunk * CHUNK; k < cells.length; k++) {
      float step = t[k];
      float rest = r[k] - alpha * q[k];
      u[from + cells[k]] -= alpha * step;
      r[k] = rest;
      length += step * step;
      sum += rest * rest;
    }
    lengths[chunk] = length / MOVING;
    return sum;
  }
}
