package lacuna.solver.activeset;

import static lacuna.solver.activeset.FiniteDifferences.component;

import java.util.Arrays;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.PointwiseKernels;
import lacuna.solver.iterate.VariationalProblem;
import lacuna.solver.linear.ConjugateGradient;

/**
 * The linear system of one Newton step (Neri and Zara, eq. 13), and its solution by conjugate
 * gradients with a Jacobi preconditioner. Its matrix is κ − div B ∇, divided by α, where κ is 1 at
 * known pixels and 0 in holes. The matrix is never stored: at each cell, B = a I − p nᵀ − n pᵀ
 * follows from the dual variable p and the gradient's direction n.
 */
final class NewtonSystem implements ConjugateGradient.LinearSystem {
  /** Below this squared residual per cell, what is left is rounding. */
  private static final double NEGLIGIBLE = 1e-20;

  /** a, by chunk. */
  final float[][] isotropic;

  /** p and n, by component and chunk. */
  final float[][][] dual;

  final float[][][] normal;

  /** κ/α by channel and chunk. It is 0 at unknown cells and at pinned ones. */
  final float[][][] fidelity;

  /** The right-hand side by channel and chunk, which {@link #solve} turns into the residual. */
  final float[][][] residual;

  /** δv by channel. */
  final float[][] solution;

  /** A field by component, for whatever is about to have its divergence taken. */
  final float[][] flux;

  private final VariationalProblem problem;
  private final SparseLattice lattice;
  private final FiniteDifferences differences;
  private final WorkerPool pool;
  private final float[][] direction;

  /** The residual's product with the preconditioned residual. */
  private double residualProduct;

  /** The reciprocal of the diagonal by channel and chunk, and 0 at pinned cells. */
  private final float[][][] inverse;

  NewtonSystem(VariationalProblem problem, FiniteDifferences differences, WorkerPool pool) {
    this.problem = problem;
    this.differences = differences;
    this.pool = pool;
    lattice = problem.lattice();
    isotropic = lattice.chunked();
    dual = chunked(differences.components);
    normal = chunked(differences.components);
    fidelity = chunked(problem.channels());
    residual = chunked(problem.channels());
    inverse = chunked(problem.channels());
    solution = new float[problem.channels()][lattice.cells()];
    direction = new float[problem.channels()][lattice.cells()];
    flux = new float[differences.components][lattice.cells()];
    for (int c = 0; problem.denoises() && c < fidelity.length; c++) {
      for (int i = 0; i < lattice.cells(); i++) {
        fidelity[c][i / SparseLattice.CHUNK][i % SparseLattice.CHUNK] = problem.lambda(c, i);
      }
    }
  }

  private float[][][] chunked(int count) {
    pool.checkpoint();
    float[][][] fields = new float[count][][];
    Arrays.setAll(fields, k -> lattice.chunked());
    return fields;
  }

  /** Solves until the residual has fallen by a factor, or for a number of steps. */
  void solve(double reduction, int limit) {
    pool.sweep(lattice, this::findDiagonalBlocks);
    residualProduct = pool.sum(lattice, this::start);
    double goal = reduction * reduction * residualProduct + NEGLIGIBLE * lattice.cells();
    ConjugateGradient solver = new ConjugateGradient();
    for (int step = 0; step < limit && residualProduct > goal; step++) {
      if (!solver.step(this, residualProduct)) {
        return;
      }
    }
  }

  @Override
  public void updateDirection(float beta) {
    pool.sweep(lattice, (chunk, worker) -> updateDirection(beta, chunk, worker));
  }

  @Override
  public double multiplyDirection() {
    return pool.sum(lattice, this::findFlux);
  }

  @Override
  public void advance(float alpha) {
    residualProduct = pool.sum(lattice, (chunk, worker) -> advance(alpha, chunk, worker));
  }

  /** Leaves the diagonal of B in the flux. */
  private void findDiagonalBlocks(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    for (int k = 0; k < flux.length; k++) {
      float[] diagonal = worker.buffer(0);
      System.arraycopy(isotropic[chunk], 0, diagonal, 0, n);
      VectorKernels.addProduct(diagonal, -2, dual[k][chunk], normal[k][chunk], n);
      lattice.store(diagonal, flux[k], chunk);
    }
  }

  private double start(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    int from = chunk * SparseLattice.CHUNK;
    double size = 0;
    for (int c = 0; c < inverse.length; c++) {
      float[] diagonal = inverse[c][chunk];
      System.arraycopy(fidelity[c][chunk], 0, diagonal, 0, n);
      for (int axis = 0; axis < differences.axes; axis++) {
        int k = c * differences.axes + axis;
        float weight = differences.reciprocal(axis) * differences.reciprocal(axis);
        VectorKernels.addScaled(
            diagonal, weight, lattice.load(flux[k], chunk, worker.buffer(0)), n);
        VectorKernels.addScaled(
            diagonal, weight, lattice.backward(axis).orZero(flux[k], chunk, worker.buffer(0)), n);
      }
      boolean[] unknown = problem.unknown(c);
      for (int i = 0; i < n; i++) {
        diagonal[i] = problem.denoises() || unknown[from + i] ? 1 / diagonal[i] : 0;
      }
      Arrays.fill(solution[c], from, from + n, 0);
      size += size(c, chunk, worker);
    }
    return size;
  }

  private double size(int c, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] scaled = worker.buffer(0);
    System.arraycopy(residual[c][chunk], 0, scaled, 0, n);
    VectorKernels.multiply(scaled, inverse[c][chunk], 0, n);
    return VectorKernels.dot(scaled, residual[c][chunk], 0, n);
  }

  private void updateDirection(float beta, int chunk, WorkerBuffers worker) {
    for (int c = 0; c < direction.length; c++) {
      float[] next = lattice.load(direction[c], chunk, worker.buffer(0));
      updateDirection(next, beta, inverse[c][chunk], residual[c][chunk]);
      lattice.store(next, direction[c], chunk);
    }
  }

  private static void updateDirection(
      float[] direction, float beta, float[] inverse, float[] residual) {
    for (int i = 0; i < inverse.length; i++) {
      direction[i] = beta * direction[i] + inverse[i] * residual[i];
    }
  }

  /** Sets the flux to B ∇d, and returns the chunk's share of dᵀ H d. */
  private double findFlux(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] energy = worker.buffer(5);
    Arrays.fill(energy, 0, n, 0);
    project(direction, chunk, worker);
    for (int k = 0; k < flux.length; k++) {
      float[] product = multiply(k, chunk, worker);
      VectorKernels.addProduct(energy, 1, product, component(k, worker), n);
      lattice.store(product, flux[k], chunk);
    }
    for (int c = 0; problem.denoises() && c < direction.length; c++) {
      float[] own = lattice.load(direction[c], chunk, worker.buffer(0));
      VectorKernels.multiply(own, own, 0, n);
      VectorKernels.addProduct(energy, 1, own, fidelity[c][chunk], n);
    }
    return PointwiseKernels.sum(energy, n);
  }

  /** Prepares {@link #multiply}: finds a field's gradient, and its products with p and n. */
  void project(float[][] field, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    differences.gradient(field, chunk, worker);
    float[] alongDual = worker.buffer(2);
    float[] alongNormal = worker.buffer(3);
    Arrays.fill(alongDual, 0, n, 0);
    Arrays.fill(alongNormal, 0, n, 0);
    for (int k = 0; k < flux.length; k++) {
      VectorKernels.addProduct(alongDual, 1, dual[k][chunk], component(k, worker), n);
      VectorKernels.addProduct(alongNormal, 1, normal[k][chunk], component(k, worker), n);
    }
  }

  /** Returns one component of B times the projected gradient, in buffer 4. */
  float[] multiply(int k, int chunk, WorkerBuffers worker) {
    float[] product = worker.buffer(4);
    float[] a = isotropic[chunk];
    float[] gradient = component(k, worker);
    float[] p = dual[k][chunk];
    float[] n = normal[k][chunk];
    multiply(product, a, gradient, p, worker.buffer(3), n, worker.buffer(2));
    return product;
  }

  private static void multiply(
      float[] product, float[] a, float[] g, float[] p, float[] ng, float[] n, float[] pg) {
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * g[i] - p[i] * ng[i] - n[i] * pg[i];
    }
  }

  private double advance(float length, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    double size = 0;
    for (int c = 0; c < direction.length; c++) {
      VectorKernels.combine(1, solution[c], length, direction[c], chunk * SparseLattice.CHUNK, n);
      differences.addDivergence(residual[c][chunk], length, flux, c, chunk, worker);
      if (problem.denoises()) {
        float[] own = lattice.load(direction[c], chunk, worker.buffer(0));
        VectorKernels.addProduct(residual[c][chunk], -length, fidelity[c][chunk], own, n);
      }
      size += size(c, chunk, worker);
    }
    return size;
  }
}
