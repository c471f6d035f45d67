package lacuna.solver.activeset;

import static lacuna.solver.activeset.FiniteDifferences.component;
import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.core.IntensityRange;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.IterativeScheme;
import lacuna.solver.iterate.PointwiseKernels;
import lacuna.solver.iterate.VariationalProblem;

/**
 * The steps of Neri and Zara's algorithm on the optimality conditions (9) and (10). Everything is
 * divided by α, so that the dual variable p lies in the unit ball.
 */
final class SemismoothNewton implements IterativeScheme {
  /** The least share by which B is stiffened, so that rounding cannot make it indefinite. */
  private static final double LEAST_MARGIN = 1e-4;

  /**
   * B is stiffened by this share of the relative gap. Across a level line it is nearly singular,
   * and early steps would overshoot.
   */
  private static final double DAMPING = 0.3;

  /** The factor by which conjugate gradients lower the residual of eq. 13. */
  private static final double FORCING = 0.01;

  private static final int MOST_LINEAR_STEPS = 5000;

  private final VariationalProblem problem;
  private final SparseLattice lattice;
  private final FiniteDifferences differences;
  private final NewtonSystem hessian;
  private final WorkerPool pool;
  private final double alpha;
  private final float gamma;
  private final float mu;
  private final float[][] image;
  private final boolean[] terms;
  private final IntensityRange[] ranges;
  private double gap = 1;

  SemismoothNewton(
      VariationalProblem problem, double alpha, double gamma, double mu, WorkerPool pool) {
    this.problem = problem;
    this.pool = pool;
    this.alpha = alpha;
    this.gamma = (float) gamma;
    this.mu = (float) (mu / alpha);
    lattice = problem.lattice();
    differences = new FiniteDifferences(problem);
    hessian = new NewtonSystem(problem, differences, pool);
    image = problem.values();
    terms = problem.terms();
    ranges = new IntensityRange[image.length];
    Arrays.setAll(ranges, problem::knownRange);
  }

  @Override
  public double step(int iteration, boolean last) {
    pool.sweep(lattice, this::linearise);
    pool.sweep(lattice, this::findResidual);
    hessian.solve(FORCING, MOST_LINEAR_STEPS);
    pool.sweep(lattice, this::updateDual);
    pool.sweep(lattice, this::updateImage);
    gap = relativeGap();
    return gap;
  }

  /**
   * Steps 2 and 3: finds the active set, where |∇v| ≥ γ, and H⁺, which has the symmetric part of
   * D(p) J there. Leaves (μ + 1/m) ∇v in the flux.
   */
  private void linearise(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] norm = gradientNorm(chunk, worker);
    float margin = (float) Math.max(LEAST_MARGIN, DAMPING * Math.min(1, gap));
    float[] a = hessian.isotropic[chunk];
    float[] weight = worker.buffer(3);
    float[] active = worker.buffer(4);
    for (int i = 0; i < n; i++) {
      float inverse = 1 / Math.max(gamma, norm[i]);
      weight[i] = mu + inverse;
      a[i] = mu + inverse * (1 + margin);
      active[i] = norm[i] >= gamma ? inverse * inverse / 2 : 0;
    }
    for (int k = 0; k < differences.components; k++) {
      float[] gradient = component(k, worker);
      System.arraycopy(gradient, 0, hessian.normal[k][chunk], 0, n);
      VectorKernels.multiply(hessian.normal[k][chunk], active, 0, n);
      VectorKernels.multiply(gradient, weight, 0, n);
      lattice.store(gradient, hessian.flux[k], chunk);
    }
  }

  /** Finds ∇v, and returns |∇v| in buffer 2. */
  private float[] gradientNorm(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    differences.gradient(image, chunk, worker);
    float[] norm = worker.buffer(2);
    Arrays.fill(norm, 0, n, 0);
    for (int k = 0; k < differences.components; k++) {
      PointwiseKernels.addSquare(norm, 1, component(k, worker), n);
    }
    VectorKernels.root(norm, n);
    return norm;
  }

  /** Sets the residual to div(flux) + κ (f − v): the f_k of eq. 13, or the left side of eq. 9. */
  private void findResidual(int chunk, WorkerBuffers worker) {
    for (int c = 0; c < image.length; c++) {
      float[] residual = hessian.residual[c][chunk];
      Arrays.fill(residual, 0);
      differences.addDivergence(residual, 1, hessian.flux, c, chunk, worker);
      float[] observed = lattice.load(problem.observed(c), chunk, worker.buffer(0));
      float[] own = lattice.load(image[c], chunk, worker.buffer(1));
      PointwiseKernels.addFidelityGradient(
          residual, hessian.fidelity[c][chunk], observed, own, residual.length);
    }
  }

  /** p + δp = ∇v/m + (B − μ) ∇δv (eq. 12), projected onto its ball for the next H⁺. */
  private void updateDual(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[][] flux = hessian.flux;
    hessian.project(hessian.solution, chunk, worker);
    for (int k = 0; k < flux.length; k++) {
      float[] change = hessian.multiply(k, chunk, worker);
      VectorKernels.addScaled(change, -mu, component(k, worker), n);
      System.arraycopy(change, 0, hessian.dual[k][chunk], 0, n);
    }
    float[] scale = gradientNorm(chunk, worker);
    for (int i = 0; i < n; i++) {
      scale[i] = 1 / Math.max(gamma, scale[i]);
    }
    float[] size = worker.buffer(3);
    Arrays.fill(size, 0, n, 0);
    for (int k = 0; k < flux.length; k++) {
      VectorKernels.addProduct(hessian.dual[k][chunk], 1, scale, component(k, worker), n);
      PointwiseKernels.addSquare(size, 1, hessian.dual[k][chunk], n);
    }
    PointwiseKernels.clamp(size, 1, Float.MAX_VALUE, n);
    PointwiseKernels.inverseRoot(size, 1, n);
    for (int k = 0; k < flux.length; k++) {
      VectorKernels.multiply(hessian.dual[k][chunk], size, 0, n);
    }
  }

  /** v + δv, clipped to the range of the data, within which the minimiser lies. */
  private void updateImage(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    for (int c = 0; c < image.length; c++) {
      float[] own = lattice.load(image[c], chunk, worker.buffer(0));
      VectorKernels.addScaled(
          own, 1, lattice.load(hessian.solution[c], chunk, worker.buffer(1)), n);
      PointwiseKernels.clamp(own, (float) ranges[c].low(), (float) ranges[c].high(), n);
      lattice.store(own, image[c], chunk);
    }
  }

  /**
   * Returns the duality gap as a share of the energy. It adds up how far (10) and (9) are from
   * holding. At an unknown pixel, the error in (9) is weighed by how far v may still have to move,
   * for which the mean gradient stands in.
   */
  private double relativeGap() {
    double[][] sums = new double[4][lattice.chunks()];
    pool.sweep(lattice, (chunk, worker) -> measureTerms(sums, chunk, worker));
    double energy = Arrays.stream(sums[0]).sum();
    double count = Arrays.stream(sums[2]).sum();
    double reach = Arrays.stream(sums[3]).sum() / Math.max(1, count);
    double imbalance =
        pool.sum(
            lattice,
            (chunk, worker) -> {
              findResidual(chunk, worker);
              return imbalance(reach, chunk);
            });
    return (Arrays.stream(sums[1]).sum() + imbalance) / Math.max(energy, 1e-7 * (count + 1));
  }

  /** Sums the energy, the slack in (10), the terms and |∇v|. Leaves p + μ ∇v in the flux. */
  private void measureTerms(double[][] sums, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] norm = gradientNorm(chunk, worker);
    float[] conjugate = worker.buffer(3);
    Arrays.fill(conjugate, 0, n, 0);
    for (int k = 0; k < differences.components; k++) {
      float[] p = hessian.dual[k][chunk];
      float[] gradient = component(k, worker);
      VectorKernels.addProduct(conjugate, 1, p, gradient, n);
      PointwiseKernels.addSquare(conjugate, -gamma / 2, p, n);
      VectorKernels.combine(mu, gradient, 1, p, 0, n);
      lattice.store(gradient, hessian.flux[k], chunk);
    }
    sums[0][chunk] = problem.misfit(chunk);
    for (int i = 0; i < n; i++) {
      if (terms[chunk * CHUNK + i]) {
        double size = norm[i];
        double huber = size < gamma ? size * size / (2 * gamma) : size - gamma / 2;
        sums[0][chunk] += huber + mu / 2 * size * size;
        sums[1][chunk] += huber - conjugate[i];
        sums[2][chunk]++;
        sums[3][chunk] += size;
      }
    }
  }

  private double imbalance(double reach, int chunk) {
    double sum = 0;
    for (int c = 0; c < image.length; c++) {
      float[] residual = hessian.residual[c][chunk];
      for (int i = 0; i < residual.length; i++) {
        double lambda = problem.lambda(c, chunk * CHUNK + i);
        double error = Math.abs(residual[i]);
        sum += lambda == 0 ? error * reach : error * error / (2 * lambda);
      }
    }
    return sum;
  }

  @Override
  public double measure() {
    double[][] sums = new double[4][lattice.chunks()];
    pool.sweep(lattice, (chunk, worker) -> measureTerms(sums, chunk, worker));
    return alpha * Arrays.stream(sums[0]).sum();
  }
}
