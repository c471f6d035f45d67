package lacuna.solver.linear;

import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Vectors;
import lacuna.solver.grid.Worker;

/**
 * The middle of a V-cycle: takes a residual to the next coarser level, solves there, and
 * interpolates the solution back.
 *
 * <p>Interpolation is linear: each coarse value is copied to its fine cells, and then blurred by [1
 * 2 1] / 4 along each halved axis. Restriction is its transpose, so the cycle stays symmetric.
 */
public final class CoarseCorrection {
  private final Lattice fine;
  private final Coarsening coarsening;
  private final Preconditioner solver;
  private final float weight;
  private final float[] rhs;
  private final float[] solution;

  /** Creates a correction that takes a share, {@code gain}, of what the coarse solver finds. */
  public CoarseCorrection(Lattice fine, Coarsening coarsening, Preconditioner solver, float gain) {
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
  public float[] of(float[] residual, float[] spare, Team team) {
    Lattice coarse = coarsening.laplacian().lattice();
    float[] blurred = blur(residual, spare, true, team);
    team.sweep(coarse, (chunk, worker) -> restrict(blurred, chunk, coarse.length(chunk)));
    solver.apply(rhs, solution, team);
    team.sweep(fine, (chunk, worker) -> fine.store(worker.zeros(0), residual, chunk));
    team.sweep(coarse, (chunk, worker) -> prolong(residual, chunk));
    return blur(residual, spare, false, team);
  }

  private float[] blur(float[] field, float[] spare, boolean reverse, Team team) {
    float[][] fields = {field, spare};
    int current = 0;
    for (int k = 0; k < fine.dimensions(); k++) {
      int axis = reverse ? fine.dimensions() - 1 - k : k;
      if (coarsening.halves(axis)) {
        float[] source = fields[current];
        float[] target = fields[1 - current];
        team.sweep(fine, (chunk, worker) -> blur(source, axis, target, chunk, worker));
        current = 1 - current;
      }
    }
    return fields[current];
  }

  private void blur(float[] source, int axis, float[] target, int chunk, Worker worker) {
    int n = fine.length(chunk);
    float[] sum = fine.load(source, chunk, worker.buffer(0));
    float[] beside = worker.buffer(1);
    Vectors.combine(0.5f, sum, 0.25f, fine.forward(axis).orSelf(source, chunk, beside), 0, n);
    Vectors.addScaled(sum, 0.25f, fine.backward(axis).orSelf(source, chunk, beside), n);
    fine.store(sum, target, chunk);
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
