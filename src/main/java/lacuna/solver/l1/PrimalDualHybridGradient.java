package lacuna.solver.l1;

import java.util.Arrays;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.IterativeScheme;
import lacuna.solver.iterate.PointwiseKernels;
import lacuna.solver.iterate.VariationalProblem;

/**
 * The iteration of the {@code l1} method. It minimises the anisotropic total variation of the image
 * u plus G(u), where G stands for the {@link DataConstraints}. It does so by finding a saddle point
 * of ⟨p, ∇u⟩ + G(u), in which the dual variable p has each component in [−1, 1]. The basic step is
 * the primal-dual hybrid gradient step (Chambolle and Pock 2011, doi:10.1007/s10851-010-0251-1),
 * with step sizes τ and σ and with prox the proximal map of G:
 *
 * <pre>u′ = prox(u + τ div p), p′ = clip(p + σ ∇(2u′ − u)).</pre>
 *
 * <p>This problem is a linear programme, or close to one, and on those the basic step spirals
 * slowly towards the solution. So each step is doubled in length (reflected), and the result is
 * averaged with an earlier iterate, the <em>anchor</em>. That is Halpern's iteration. It is
 * restarted from time to time, and the steps between two restarts are an <em>epoch</em>. At a
 * restart the current iterate becomes the anchor, the ratio of τ to σ is adapted to how far u and p
 * have moved, and the duality gap is measured to decide whether to stop.
 *
 * <p>Within an epoch, u is stored as its difference from the anchor. Stored directly in floats, its
 * rounding errors would disturb p so much that the duality gap would never reach the tolerance.
 */
final class PrimalDualHybridGradient implements IterativeScheme {
  private static final int FIRST_EPOCH = 24;

  private final VariationalProblem problem;
  private final DataConstraints constraints;
  private final WorkerPool pool;
  private final SparseLattice lattice;
  private final float[] reciprocal;
  private final float[] image;
  private final float[][] offset;
  private final float[] reflected;
  private final float[][] dual;
  private final float[][] imageAnchor;

  /**
   * The forward differences of the anchor of u, by axis and chunk. The next field holds the anchor
   * of p in the same layout.
   */
  private final float[][][] anchorSteps;

  private final float[][][] dualAnchor;
  private final float[] free;
  private final double degree;
  private final double leastEnergy;

  /** 2σ, in units of the inverse of intensity. */
  private double balance;

  private int epochStart;

  PrimalDualHybridGradient(
      VariationalProblem problem, DataConstraints constraints, WorkerPool pool) {
    this.problem = problem;
    this.constraints = constraints;
    this.pool = pool;
    lattice = problem.lattice();
    image = problem.values()[0];
    pool.checkpoint();
    reflected = new float[image.length];
    offset = lattice.chunked();
    imageAnchor = lattice.chunked();
    dual = new float[problem.dimensions()][image.length];
    anchorSteps = new float[dual.length][][];
    dualAnchor = new float[dual.length][][];
    reciprocal = new float[dual.length];
    double sum = 0;
    for (int axis = 0; axis < dual.length; axis++) {
      pool.checkpoint();
      reciprocal[axis] = (float) (1 / problem.spacing(axis));
      sum += 2 * reciprocal[axis];
      anchorSteps[axis] = lattice.chunked();
      dualAnchor[axis] = lattice.chunked();
    }
    degree = sum;
    free = new float[image.length];
    int count = 0;
    for (int i = 0; i < free.length; i++) {
      free[i] = problem.free()[i] ? 1 : 0;
      count += problem.free()[i] ? 1 : 0;
    }
    pool.sweep(lattice, this::resetAnchor);
    double start = measure();
    // The optimum may be 0, and no gap is small beside that.
    leastEnergy = 1e-2 * start + 1e-5 * (count + 1);
    balance = (count + 1) / Math.max(start, leastEnergy);
  }

  @Override
  public double step(int iteration, boolean last) {
    int age = iteration - epochStart;
    boolean ends = last || age >= Math.max(FIRST_EPOCH, epochStart / 3);
    float reflection = ends ? 1 : 2;
    float reach = ends ? 1 : age / (age + 1f);
    movePrimal(reflection, reach);
    pool.sweep(lattice, (chunk, worker) -> moveDual(reflection, reach, chunk, worker));
    if (!ends) {
      return Double.POSITIVE_INFINITY;
    }
    epochStart = iteration;
    restart();
    return gap() / Math.max(measure(), leastEnergy);
  }

  private void movePrimal(float reflection, float reach) {
    float tau = (float) (1 / (balance * degree));
    double distance =
        constraints.isBall()
            ? pool.sum(
                lattice, (k, w) -> constraints.distance(descend(tau, k, w), imageAnchor[k], k, w))
            : 0;
    float keep = constraints.keep(tau, distance);
    pool.sweep(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          float[] next = descend(tau, chunk, worker);
          constraints.enforce(next, imageAnchor[chunk], keep, chunk, worker);
          VectorKernels.combine(-1, offset[chunk], 2, next, 0, n);
          lattice.store(offset[chunk], reflected, chunk);
          VectorKernels.combine(
              reach * (reflection - 1), offset[chunk], 2 - reflection, next, 0, n);
        });
  }

  /** Returns the offset of u + τ div p in buffer 0. */
  private float[] descend(float tau, int chunk, WorkerBuffers worker) {
    System.arraycopy(offset[chunk], 0, worker.buffer(0), 0, lattice.length(chunk));
    return addDivergence(worker.buffer(0), tau, chunk, worker);
  }

  private float[] addDivergence(float[] sum, float scale, int chunk, WorkerBuffers worker) {
    for (int axis = 0; axis < dual.length; axis++) {
      float[] own = lattice.load(dual[axis], chunk, worker.buffer(1));
      float[] previous = lattice.backward(axis).orZero(dual[axis], chunk, worker.buffer(2));
      VectorKernels.addDifference(
          sum, scale * reciprocal[axis], own, previous, lattice.length(chunk));
    }
    return sum;
  }

  private void moveDual(float reflection, float reach, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] centre = lattice.load(reflected, chunk, worker.buffer(0));
    for (int axis = 0; axis < dual.length; axis++) {
      float[] next = lattice.forward(axis).orSelf(reflected, chunk, worker.buffer(1));
      float[] p = lattice.load(dual[axis], chunk, worker.buffer(2));
      VectorKernels.addDifference(next, 1, anchorSteps[axis][chunk], centre, n);
      ascend(p, (float) (balance / 2), next, reflection, n);
      draw(p, dualAnchor[axis][chunk], reach, n);
      lattice.store(p, dual[axis], chunk);
    }
  }

  private static void ascend(float[] p, float sigma, float[] step, float reflection, int n) {
    for (int i = 0; i < n; i++) {
      float moved = p[i] + sigma * step[i];
      p[i] += reflection * (Math.max(-1, Math.min(1, moved)) - p[i]);
    }
  }

  private static void draw(float[] values, float[] anchor, float reach, int n) {
    for (int i = 0; i < n; i++) {
      values[i] = anchor[i] + reach * (values[i] - anchor[i]);
    }
  }

  private void restart() {
    double primalDistance =
        degree
            * pool.sum(
                lattice, (k, w) -> VectorKernels.dot(offset[k], offset[k], 0, lattice.length(k)));
    double dualDistance = pool.sum(lattice, this::dualDistance);
    pool.sweep(lattice, this::publish);
    pool.sweep(lattice, this::resetAnchor);
    if (primalDistance > 0 && dualDistance > 0) {
      double ratio = Math.sqrt(dualDistance / primalDistance) / balance;
      balance *= Math.sqrt(Math.max(0.1, Math.min(10, ratio)));
    }
  }

  /** Returns the squared distance of p from its anchor at free cells, weighted as σ is. */
  private double dualDistance(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    double way = 0;
    for (int axis = 0; axis < dual.length; axis++) {
      float[] change = lattice.load(dual[axis], chunk, worker.buffer(0));
      PointwiseKernels.subtract(change, dualAnchor[axis][chunk], 1, n);
      VectorKernels.multiply(change, lattice.load(free, chunk, worker.buffer(1)), 0, n);
      way += 2 * reciprocal[axis] * VectorKernels.dot(change, change, 0, n);
    }
    return way;
  }

  /** Writes the iterate to the piece. */
  private void publish(int chunk, WorkerBuffers worker) {
    float[] sum = worker.buffer(0);
    System.arraycopy(imageAnchor[chunk], 0, sum, 0, lattice.length(chunk));
    VectorKernels.addScaled(sum, 1, offset[chunk], lattice.length(chunk));
    lattice.store(sum, image, chunk);
  }

  private void resetAnchor(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    Arrays.fill(offset[chunk], 0);
    lattice.load(image, chunk, imageAnchor[chunk]);
    for (int axis = 0; axis < dual.length; axis++) {
      lattice.load(dual[axis], chunk, dualAnchor[axis][chunk]);
      lattice.forward(axis).orSelf(image, chunk, anchorSteps[axis][chunk]);
      PointwiseKernels.subtract(anchorSteps[axis][chunk], imageAnchor[chunk], 1, n);
    }
  }

  /** Returns the duality gap, which bounds the energy's distance from the optimum. */
  private double gap() {
    double[] squares = new double[lattice.chunks()];
    double gap =
        pool.sum(
            lattice,
            (chunk, worker) -> {
              double slack = variation(1, chunk, worker);
              float[] divergence = worker.buffer(0);
              Arrays.fill(divergence, 0);
              slack += constraints.gap(addDivergence(divergence, 1, chunk, worker), chunk);
              squares[chunk] = constraints.squaresAtKnown(divergence, chunk);
              return slack;
            });
    return gap + constraints.support(Arrays.stream(squares).sum());
  }

  /** Returns Σ |∂u| − share p ∂u over the differences that touch a free cell. */
  private double variation(float share, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] centre = lattice.load(image, chunk, worker.buffer(0));
    float[] own = lattice.load(free, chunk, worker.buffer(1));
    double sum = 0;
    for (int axis = 0; axis < dual.length; axis++) {
      float[] step = lattice.forward(axis).orSelf(image, chunk, worker.buffer(2));
      PointwiseKernels.subtract(step, centre, reciprocal[axis], n);
      findSlack(step, share, lattice.load(dual[axis], chunk, worker.buffer(3)), n);
      float[] counted = lattice.forward(axis).orSelf(free, chunk, worker.buffer(3));
      VectorKernels.addScaled(counted, 1, own, n);
      PointwiseKernels.clamp(counted, 0, 1, n);
      sum += VectorKernels.dot(step, counted, 0, n);
    }
    return sum;
  }

  private static void findSlack(float[] step, float share, float[] p, int n) {
    for (int i = 0; i < n; i++) {
      step[i] = Math.abs(step[i]) - share * p[i] * step[i];
    }
  }

  @Override
  public double measure() {
    pool.sweep(lattice, this::publish);
    return pool.sum(lattice, (chunk, w) -> variation(0, chunk, w) + problem.misfit(chunk));
  }
}
