package lacuna.solver.linear;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;

/**
 * The middle step of a multigrid V-cycle. It restricts a residual to the next coarser level, solves
 * there, and interpolates the solution back.
 *
 * <p>Interpolation is linear: each coarse value is copied to its fine cells, and then blurred by [1
 * 2 1] / 4 along each halved axis. Restriction is its transpose, so the cycle stays symmetric.
 */
public final class CoarseGridCorrection {
  private final SparseLattice fine;
  private final MultigridLevel coarsening;
  private final Preconditioner solver;
  private final float weight;
  private final float[] rhs;
  private final float[] solution;

  /** Creates a correction that takes a share, {@code gain}, of what the coarse solver finds. */
  public CoarseGridCorrection(
      SparseLattice fine, MultigridLevel coarsening, Preconditioner solver, float gain) {
    this.fine = fine;
    this.coarsening = coarsening;
    this.solver = solver;
    float share = gain;
    for (int axis = 0; axis < fine.dimensions(); axis++) {
      share /= coarsening.halves(axis) ? 2 : 1;
    }
    weight = share;
    rhs = new float[coarsening.laplacian().lattice().cells()];
    solution = new float[rhs.length];
  }

  /**
   * Returns the correction for a residual that is zero at known cells, in one of the two given
   * fields. Both are overwritten. The correction must be masked: it spills onto known cells.
   */
  public float[] of(float[] residual, float[] spare, WorkerPool pool) {
    SparseLattice coarse = coarsening.laplacian().lattice();
    float[] blurred = blur(residual, spare, true, pool);
    pool.sweep(coarse, (chunk, worker) -> restrict(blurred, chunk, coarse.length(chunk)));
    solver.apply(rhs, solution, pool);
    pool.sweep(fine, (chunk, worker) -> fine.store(worker.zeros(0), residual, chunk));
    pool.sweep(coarse, (chunk, worker) -> prolong(residual, chunk));
    return blur(residual, spare, false, pool);
  }

  private float[] blur(float[] field, float[] spare, boolean reverse, WorkerPool pool) {
    float[][] fields = {field, spare};
    int current = 0;
    for (int k = 0; k < fine.dimensions(); k++) {
      int axis = reverse ? fine.dimensions() - 1 - k : k;
      if (coarsening.halves(axis)) {
        float[] source = fields[current];
        float[] target = fields[1 - current];
        pool.sweep(fine, (chunk, worker) -> fine.blur(source, axis, target, chunk, worker));
        current = 1 - current;
      }
    }
    return fields[current];
  }

  private void restrict(float[] field, int chunk, int length) {
    Arrays.fill(rhs, chunk * CHUNK, chunk * CHUNK + length, 0);
    int[] spans = coarsening.spans()[chunk];
    for (int k = 0; k < spans.length; k += 3) {
      collect(field, spans[k + 1], spans[k + 2], spans[k]);
    }
  }

  private void collect(float[] field, int from, int n, int at) {
    int pairs = coarsening.halves(0) ? n / 2 : 0;
    for (int i = 0; i < pairs; i++) {
      rhs[at + i] += weight * (field[from + 2 * i] + field[from + 2 * i + 1]);
    }
    for (int i = 2 * pairs; i < n; i++) {
      rhs[at + i - pairs] += weight * field[from + i];
    }
  }

  private void prolong(float[] field, int chunk) {
    int[] spans = coarsening.spans()[chunk];
    for (int k = 0; k < spans.length; k += 3) {
      spread(spans[k], field, spans[k + 1], spans[k + 2]);
    }
  }

  private void spread(int at, float[] field, int from, int n) {
    int shift = coarsening.halves(0) ? 1 : 0;
    for (int i = 0; i < n; i++) {
      field[from + i] = solution[at + (i >> shift)];
    }
  }
}
