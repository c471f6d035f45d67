package lacuna.solver.bscb;

import static lacuna.solver.curvature.CurvatureMotion.TIME_STEP;

import java.util.Arrays;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.AxialNeighbours;
import lacuna.solver.iterate.CellBatches;
import lacuna.solver.iterate.PointwiseKernels;
import lacuna.solver.iterate.VariationalProblem;

/** Explicit time steps of I_t = ∇(ΔI) · ∇⊥I on one channel (Iwanski, eqs. 5 to 9). */
final class IsophoteTransport {
  /** The ε of eq. 7. */
  private static final float EPSILON = 1e-10f;

  private final float[] image;
  private final AxialNeighbours holes;
  private final AxialNeighbours surroundings;
  private final TransportFront front;
  private final float[] reciprocal = new float[2];
  private final float[] smoothness;
  private final float[][] next;

  /**
   * The largest |β| at which a step cannot overshoot its neighbours: 5 for square pixels. Only
   * texture of nearly full contrast exceeds it, and would then blow up.
   */
  private final float fastest;

  IsophoteTransport(VariationalProblem problem, WorkerPool pool) {
    image = problem.values()[0];
    SparseLattice lattice = problem.lattice();
    front = new TransportFront(lattice, problem.unknown(0));
    holes =
        new AxialNeighbours(
            lattice, CellBatches.where(lattice, pool, cell -> problem.unknown(0)[cell]));
    surroundings =
        new AxialNeighbours(lattice, CellBatches.where(lattice, pool, front::touchesHole));
    reciprocal[0] = (float) (1 / problem.spacing(0));
    reciprocal[1] = (float) (1 / problem.spacing(1));
    fastest = (float) (1 / (TIME_STEP * Math.sqrt(2) * Math.hypot(reciprocal[0], reciprocal[1])));
    smoothness = new float[lattice.cells()];
    next = holes.centre.tabulate(cell -> 0);
  }

  /** Returns whether some pixel is still waiting for its first update after so many steps. */
  boolean isAdvancing(long steps) {
    return steps < front.deepest();
  }

  /** Takes the step with a given number, counted from 1 (eq. 6). */
  void step(long number) {
    surroundings.centre.sweep(this::findLaplacian);
    holes.centre.sweep((batch, worker) -> update(number, batch, worker));
    holes.centre.sweep((batch, worker) -> holes.centre.write(next[batch], image, batch));
  }

  private void findLaplacian(int batch, WorkerBuffers worker) {
    int n = surroundings.centre.length(batch);
    float[] own = surroundings.centre.read(image, batch, worker.buffer(0));
    float[] sum = worker.buffer(1);
    Arrays.fill(sum, 0, n, 0);
    for (int arm = 0; arm < 4; arm++) {
      float[] other = surroundings.arm(arm).read(image, batch, worker.buffer(2));
      VectorKernels.addDifference(sum, reciprocal[arm / 2] * reciprocal[arm / 2], other, own, n);
    }
    surroundings.centre.write(sum, smoothness, batch);
  }

  private void update(long number, int batch, WorkerBuffers worker) {
    int n = holes.centre.length(batch);
    float[] own = holes.centre.read(image, batch, next[batch]);
    float[] rise = worker.buffer(0);
    float[] fall = worker.buffer(1);
    Arrays.fill(rise, 0, n, 0);
    Arrays.fill(fall, 0, n, 0);
    boolean advancing = isAdvancing(number - 1);
    for (int axis = 0; axis < 2; axis++) {
      float[] ahead = holes.arm(2 * axis).read(image, batch, worker.buffer(2 + axis));
      float[] behind = holes.arm(2 * axis + 1).read(image, batch, worker.buffer(4));
      addSlopes(rise, fall, ahead, own, reciprocal[axis] / 2, n);
      addSlopes(rise, fall, behind, own, reciprocal[axis] / 2, n);
      if (advancing) {
        front.differentiate(holes, axis, number, batch, ahead, own, behind, worker);
        VectorKernels.combine(reciprocal[axis], ahead, 0, own, 0, n);
      } else {
        PointwiseKernels.subtract(ahead, behind, reciprocal[axis] / 2, n);
      }
    }
    float[] beta = changeOfSmoothness(0, batch, worker.buffer(4), worker);
    float[] alongY = changeOfSmoothness(1, batch, worker.buffer(5), worker);
    project(beta, alongY, worker.buffer(2), worker.buffer(3), n);
    PointwiseKernels.clamp(beta, -fastest, fastest, n);
    if (advancing) {
      front.holdBack(holes.centre, number, batch, beta, worker);
    }
    advance(own, beta, rise, 1);
    advance(own, beta, fall, -1);
  }

  /** One component of δL (eq. 8). */
  private float[] changeOfSmoothness(int axis, int batch, float[] buffer, WorkerBuffers worker) {
    holes.arm(2 * axis).read(smoothness, batch, buffer);
    float[] behind = holes.arm(2 * axis + 1).read(smoothness, batch, worker.buffer(6));
    PointwiseKernels.subtract(buffer, behind, reciprocal[axis], holes.centre.length(batch));
    return buffer;
  }

  /**
   * Adds one neighbour's term of eq. 9. For β above 0 only higher neighbours count, and for β below
   * 0 only lower ones: so the third term is then the max, where the paper prints a min.
   */
  private static void addSlopes(
      float[] rise, float[] fall, float[] other, float[] own, float half, int n) {
    for (int i = 0; i < n; i++) {
      float step = half * (other[i] - own[i]);
      float up = step + Math.abs(step);
      float down = step - Math.abs(step);
      rise[i] += up * up;
      fall[i] += down * down;
    }
  }

  /** Replaces the x component of δL by β, its projection on the isophote direction of eq. 7. */
  private static void project(float[] alongX, float[] alongY, float[] ix, float[] iy, int n) {
    for (int i = 0; i < n; i++) {
      float x = ix[i];
      float y = iy[i];
      alongX[i] = (alongY[i] * x - alongX[i] * y) / (float) Math.sqrt(x * x + y * y + EPSILON);
    }
  }

  /** Adds Δt β |∇I| where β has a given sign. */
  private static void advance(float[] own, float[] beta, float[] squares, float sign) {
    for (int i = 0; i < own.length; i++) {
      float twice = beta[i] + sign * Math.abs(beta[i]);
      own[i] += TIME_STEP / 2 * twice * (float) Math.sqrt(squares[i]);
    }
  }
}
