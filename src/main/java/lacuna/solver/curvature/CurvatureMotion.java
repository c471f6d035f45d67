package lacuna.solver.curvature;

import java.util.Arrays;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.AxialNeighbours;
import lacuna.solver.iterate.CellBatches;
import lacuna.solver.iterate.PointwiseKernels;
import lacuna.solver.iterate.VariationalProblem;

/**
 * Semi-implicit time steps of u_t = |∇u| (div(∇u/|∇u|) − λ (u − f)) (Iwanski, eqs. 2 and 4).
 *
 * <p>The diffusivity 1/|∇u| is taken at the old time, from forward differences. A pixel's own value
 * is taken at the new time, in one Gauss–Seidel sweep in red-black order. So each step lowers the
 * energy of eq. 3 and makes no new extreme. The leading |∇u| is the RMS of the one-sided
 * differences, which unlike central ones do not vanish at a spike.
 */
public final class CurvatureMotion {
  /** The paper's Δt. */
  public static final float TIME_STEP = 0.1f;

  private final VariationalProblem problem;
  private final float liftSquared;

  /** 1 / spacing² of each axis. */
  private final float[] reach;

  private final CellBatches terms;
  private final CellBatches[] termsNext;
  private final AxialNeighbours[] colours = new AxialNeighbours[2];

  /** λ by colour, channel and batch. */
  private final float[][][][] lambda;

  private final float[] diffusivity;

  /** Prepares the flow. Both |∇u| are lifted to √(lift² + |∇u|²). */
  public CurvatureMotion(VariationalProblem problem, double lift, WorkerPool pool) {
    this.problem = problem;
    liftSquared = (float) Math.max(lift * lift, 1e-30);
    SparseLattice lattice = problem.lattice();
    boolean[] touching = problem.terms();
    terms = CellBatches.where(lattice, pool, cell -> touching[cell]);
    termsNext = new CellBatches[problem.dimensions()];
    reach = new float[problem.dimensions()];
    for (int axis = 0; axis < reach.length; axis++) {
      termsNext[axis] = terms.moved(lattice.neighbours(axis, 1));
      reach[axis] = (float) Math.pow(problem.spacing(axis), -2);
    }
    boolean[] black = redBlackColours(lattice);
    lambda = new float[2][problem.channels()][][];
    for (int colour = 0; colour < 2; colour++) {
      boolean wanted = colour == 1;
      CellBatches cells =
          CellBatches.where(lattice, pool, cell -> problem.free()[cell] && black[cell] == wanted);
      colours[colour] = new AxialNeighbours(lattice, cells);
      Arrays.setAll(lambda[colour], c -> cells.tabulate(cell -> problem.lambda(c, cell)));
    }
    diffusivity = new float[lattice.cells()];
  }

  private static boolean[] redBlackColours(SparseLattice lattice) {
    boolean[] black = new boolean[lattice.cells()];
    RunLengthMask runs = lattice.runs();
    for (int run = 0; run < runs.count(); run++) {
      int sum = runs.start(run);
      for (int axis = 1; axis < runs.dimensions(); axis++) {
        sum += runs.coordinate(runs.row(run), axis);
      }
      for (int i = 0; i < runs.length(run); i++) {
        black[lattice.first(run) + i] = ((sum + i) & 1) == 1;
      }
    }
    return black;
  }

  /** Advances the time by {@link #TIME_STEP}. */
  public void step() {
    terms.sweep(this::findDiffusivity);
    colours[0].centre.sweep((batch, worker) -> relax(0, batch, worker));
    colours[1].centre.sweep((batch, worker) -> relax(1, batch, worker));
  }

  private void findDiffusivity(int batch, WorkerBuffers worker) {
    int n = terms.length(batch);
    float[] squares = worker.buffer(0);
    Arrays.fill(squares, 0, n, liftSquared);
    for (float[] u : problem.values()) {
      float[] own = terms.read(u, batch, worker.buffer(1));
      for (int axis = 0; axis < reach.length; axis++) {
        addSquaredStep(
            squares, reach[axis], termsNext[axis].read(u, batch, worker.buffer(2)), own, n);
      }
    }
    PointwiseKernels.inverseRoot(squares, 1, n);
    terms.write(squares, diffusivity, batch);
  }

  /** u += (Σ c (u′ − u) + λ (f − u)) / (1 / (Δt |∇u|) + Σ c + λ), over the neighbours u′. */
  private void relax(int colour, int batch, WorkerBuffers worker) {
    AxialNeighbours star = colours[colour];
    int n = star.centre.length(batch);
    float[][] u = problem.values();
    float[] inertia = worker.buffer(0);
    float[] total = worker.buffer(1);
    Arrays.fill(inertia, 0, n, liftSquared);
    Arrays.fill(total, 0, n, 0);
    for (int c = 0; c < u.length; c++) {
      star.centre.read(u[c], batch, own(c, worker));
      Arrays.fill(flux(c, worker), 0, n, 0);
    }
    float[] ahead = star.centre.read(diffusivity, batch, worker.buffer(2));
    for (int arm = 0; arm < star.arms(); arm++) {
      float[] weight =
          arm % 2 == 0 ? ahead : star.arm(arm).read(diffusivity, batch, worker.buffer(3));
      VectorKernels.addScaled(total, reach[arm / 2], weight, n);
      for (int c = 0; c < u.length; c++) {
        float[] other = star.arm(arm).read(u[c], batch, worker.buffer(4));
        addArm(flux(c, worker), inertia, reach[arm / 2], weight, other, own(c, worker), n);
      }
    }
    PointwiseKernels.inverseRoot(inertia, 1 / TIME_STEP, n);
    for (int c = 0; c < u.length; c++) {
      float[] stiffness = lambda[colour][c][batch];
      if (problem.denoises()) {
        float[] observed = star.centre.read(problem.observed(c), batch, worker.buffer(2));
        PointwiseKernels.addFidelityGradient(
            flux(c, worker), stiffness, observed, own(c, worker), n);
      }
      float[] divisor = sum(inertia, total, stiffness, worker.buffer(2));
      PointwiseKernels.addQuotient(own(c, worker), 1, flux(c, worker), divisor, n);
      star.centre.write(own(c, worker), u[c], batch);
    }
  }

  private static float[] own(int channel, WorkerBuffers worker) {
    return worker.buffer(5 + 2 * channel);
  }

  private static float[] flux(int channel, WorkerBuffers worker) {
    return worker.buffer(6 + 2 * channel);
  }

  private static void addSquaredStep(float[] sum, float reach, float[] other, float[] own, int n) {
    for (int i = 0; i < n; i++) {
      float step = other[i] - own[i];
      sum[i] += reach * step * step;
    }
  }

  private static void addArm(
      float[] flux, float[] squares, float reach, float[] c, float[] other, float[] own, int n) {
    for (int i = 0; i < n; i++) {
      float step = other[i] - own[i];
      float scaled = reach * step;
      flux[i] += c[i] * scaled;
      squares[i] += 0.5f * scaled * step;
    }
  }

  private static float[] sum(float[] a, float[] b, float[] c, float[] sum) {
    for (int i = 0; i < c.length; i++) {
      sum[i] = a[i] + b[i] + c[i];
    }
    return sum;
  }
}
