package lacuna.solver.chanshen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.CellBatches;
import lacuna.solver.iterate.IterativeScheme;
import lacuna.solver.iterate.VariationalProblem;

/**
 * A Gauss–Jacobi iteration that replaces each pixel by a blend of the weighted means over some
 * {@linkplain CrossWeightedMean crosses}. Its error is the RMS change in a step, of the unknown
 * pixels or of the known ones, whichever is larger.
 */
public final class DigitalTvFilter implements IterativeScheme {
  private static final int CHECK_EVERY = 4;

  private final VariationalProblem problem;
  private final double lift;
  private final WorkerPool pool;
  private final CellBatches cells;
  private final boolean[] terms;
  private final List<CrossWeightedMean> crosses = new ArrayList<>();
  private final List<Float> shares = new ArrayList<>();
  private final float[][][] lambda;
  private final float[][][] change;

  /** Creates a filter with no cross yet. |∇u| is lifted to √(lift² + |∇u|²). */
  DigitalTvFilter(VariationalProblem problem, double lift, WorkerPool pool) {
    this.problem = problem;
    this.lift = lift;
    this.pool = pool;
    cells = CellBatches.where(problem.lattice(), pool, cell -> problem.free()[cell]);
    terms = problem.terms();
    lambda = new float[problem.channels()][][];
    change = new float[problem.channels()][][];
    Arrays.setAll(lambda, c -> cells.tabulate(cell -> problem.lambda(c, cell)));
    Arrays.setAll(change, c -> cells.tabulate(cell -> 0));
  }

  /** Adds a cross whose arms point along and against some directions, and returns this filter. */
  public DigitalTvFilter withCross(double share, int[]... directions) {
    crosses.add(new CrossWeightedMean(problem, cells, directions, lift));
    shares.add((float) share);
    return this;
  }

  @Override
  public double step(int iteration, boolean last) {
    cells.sweep(this::findChange);
    cells.sweep(this::applyChange);
    return last || iteration % CHECK_EVERY == 0 ? rmsChange() : Double.POSITIVE_INFINITY;
  }

  private void findChange(int batch, WorkerBuffers worker) {
    for (float[][] channel : change) {
      Arrays.fill(channel[batch], 0);
    }
    for (int k = 0; k < crosses.size(); k++) {
      crosses.get(k).addChange(shares.get(k), lambda, change, batch, worker);
    }
  }

  private void applyChange(int batch, WorkerBuffers worker) {
    for (int c = 0; c < change.length; c++) {
      float[] u = cells.read(problem.values()[c], batch, worker.buffer(0));
      VectorKernels.addScaled(u, 1, change[c][batch], cells.length(batch));
      cells.write(u, problem.values()[c], batch);
    }
  }

  private double rmsChange() {
    double all = 0;
    double inHoles = 0;
    long count = 0;
    long unknowns = 0;
    for (int c = 0; c < change.length; c++) {
      for (int batch = 0; batch < cells.batches(); batch++) {
        float[] steps = change[c][batch];
        float[] weights = lambda[c][batch];
        all += VectorKernels.dot(steps, steps, 0, steps.length);
        count += steps.length;
        for (int i = 0; i < steps.length; i++) {
          if (weights[i] == 0) {
            inHoles += steps[i] * steps[i];
            unknowns++;
          }
        }
      }
    }
    double known = (all - inHoles) / Math.max(1, count - unknowns);
    return Math.sqrt(Math.max(inHoles / Math.max(1, unknowns), problem.denoises() ? known : 0));
  }

  @Override
  public double measure() {
    return problem.energy(terms, lift, pool);
  }
}
