package lacuna.solver.chanshen;

import java.util.Arrays;
import lacuna.core.WorkerBuffers;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.CellBatches;
import lacuna.solver.iterate.PointwiseKernels;
import lacuna.solver.iterate.VariationalProblem;

/**
 * The mean of a pixel's neighbours along the arms of a cross, weighted by 1/|∇u| at the midpoints
 * (Zhai et al., eq. 5). With diagonal arms it is their eq. 12.
 *
 * <p>At the midpoint of an arm, the derivative along it is the difference of its ends, and that
 * across it is the mean of the central differences at its ends (eq. 9). Beyond the image, border
 * pixels are repeated.
 */
final class CrossWeightedMean {
  private final VariationalProblem problem;
  private final float liftSquared;
  private final CellBatches centre;
  private final int arms;

  /** 1 / length² of each arm. Arms 2k and 2k + 1 are opposite. */
  private final float[] reach;

  private final CellBatches[] ends;

  /** The pixels at the sum of two arms that are not in line; the higher arm comes first. */
  private final CellBatches[][] corners;

  CrossWeightedMean(
      VariationalProblem problem, CellBatches centre, int[][] directions, double lift) {
    this.problem = problem;
    this.centre = centre;
    liftSquared = (float) Math.max(lift * lift, 1e-30);
    arms = 2 * directions.length;
    reach = new float[arms];
    ends = new CellBatches[arms];
    corners = new CellBatches[arms][];
    SparseLattice lattice = problem.lattice();
    int[][] tables = new int[2 * problem.dimensions()][];
    Arrays.setAll(tables, k -> lattice.neighbours(k / 2, 1 - 2 * (k % 2)));
    int[][] offsets = new int[arms][problem.dimensions()];
    for (int arm = 0; arm < arms; arm++) {
      double squared = 0;
      for (int axis = 0; axis < problem.dimensions(); axis++) {
        offsets[arm][axis] = directions[arm / 2][axis] * (1 - 2 * (arm % 2));
        squared += Math.pow(offsets[arm][axis] * problem.spacing(axis), 2);
      }
      reach[arm] = (float) (1 / squared);
      ends[arm] = walk(tables, offsets[arm], new int[problem.dimensions()]);
      corners[arm] = new CellBatches[arm & ~1];
      for (int other = 0; other < corners[arm].length; other++) {
        corners[arm][other] = walk(tables, offsets[arm], offsets[other]);
      }
    }
  }

  private CellBatches walk(int[][] tables, int[] first, int[] second) {
    CellBatches cells = centre;
    for (int axis = 0; axis < first.length; axis++) {
      int steps = first[axis] + second[axis];
      for (int k = 0; k < Math.abs(steps); k++) {
        cells = cells.moved(tables[2 * axis + (steps > 0 ? 0 : 1)]);
      }
    }
    return cells;
  }

  /**
   * Adds a share of the way from each pixel of a batch to its weighted mean.
   *
   * @param lambda λ by channel and batch
   * @param change what to add to, by channel and batch
   */
  void addChange(
      float share, float[][][] lambda, float[][][] change, int batch, WorkerBuffers worker) {
    int n = centre.length(batch);
    for (int arm = 0; arm < arms; arm++) {
      Arrays.fill(weight(arm, worker), 0, n, liftSquared);
    }
    for (int c = 0; c < problem.channels(); c++) {
      addSquaredGradients(c, batch, worker);
    }
    float[] total = worker.buffer(0);
    Arrays.fill(total, 0, n, 0);
    for (int arm = 0; arm < arms; arm++) {
      PointwiseKernels.inverseRoot(weight(arm, worker), reach[arm], n);
      VectorKernels.addScaled(total, 1, weight(arm, worker), n);
    }
    for (int c = 0; c < problem.channels(); c++) {
      float[] sum = worker.buffer(1);
      Arrays.fill(sum, 0, n, 0);
      for (int arm = 0; arm < arms; arm++) {
        VectorKernels.addProduct(sum, 1, weight(arm, worker), difference(c, arm, worker), n);
      }
      if (problem.denoises()) {
        float[] observed = centre.read(problem.observed(c), batch, worker.buffer(2));
        float[] own = centre.read(problem.values()[c], batch, worker.buffer(3));
        PointwiseKernels.addFidelityGradient(sum, lambda[c][batch], observed, own, n);
      }
      float[] divisor = worker.buffer(2);
      System.arraycopy(total, 0, divisor, 0, n);
      VectorKernels.addScaled(divisor, 1, lambda[c][batch], n);
      PointwiseKernels.addQuotient(change[c][batch], share, sum, divisor, n);
    }
  }

  private void addSquaredGradients(int c, int batch, WorkerBuffers worker) {
    int n = centre.length(batch);
    float[] u = problem.values()[c];
    float[] own = centre.read(u, batch, worker.buffer(0));
    for (int arm = 0; arm < arms; arm++) {
      float[] along = ends[arm].read(u, batch, difference(c, arm, worker));
      PointwiseKernels.subtract(along, own, 1, n);
      PointwiseKernels.addSquare(weight(arm, worker), reach[arm], along, n);
    }
    for (int a = 2; a < arms; a += 2) {
      for (int b = 0; b < a; b += 2) {
        float[] both = corners[a][b].read(u, batch, worker.buffer(0));
        float[] onlyA = corners[a][b + 1].read(u, batch, worker.buffer(1));
        float[] onlyB = corners[a + 1][b].read(u, batch, worker.buffer(2));
        float[] neither = corners[a + 1][b + 1].read(u, batch, worker.buffer(3));
        addAcross(c, a, b, both, onlyA, n, worker);
        addAcross(c, a + 1, b, onlyB, neither, n, worker);
        addAcross(c, b, a, both, onlyB, n, worker);
        addAcross(c, b + 1, a, onlyA, neither, n, worker);
      }
    }
  }

  /** Adds the squared derivative across an arm, from the two corners beside its end. */
  private void addAcross(
      int c, int arm, int across, float[] ahead, float[] behind, int n, WorkerBuffers worker) {
    float[] sum = weight(arm, worker);
    float[] next = difference(c, across, worker);
    float[] previous = difference(c, across + 1, worker);
    addSquaredSpan(sum, reach[across] / 16, ahead, behind, next, previous, n);
  }

  private static void addSquaredSpan(
      float[] sum, float scale, float[] a, float[] b, float[] c, float[] d, int n) {
    for (int i = 0; i < n; i++) {
      float span = (a[i] - b[i]) + (c[i] - d[i]);
      sum[i] += scale * span * span;
    }
  }

  private static float[] weight(int arm, WorkerBuffers worker) {
    return worker.buffer(4 + arm);
  }

  private float[] difference(int channel, int arm, WorkerBuffers worker) {
    return worker.buffer(4 + arms * (channel + 1) + arm);
  }
}
