package lacuna.solver.tv;

import java.util.Arrays;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import org.jspecify.annotations.Nullable;

/** Measures the {@link DualityGap} of an iterate, over the terms that touch free cells. */
final class DualityGapMeter {
  /** See {@link DualityGap}. */
  private static final double SHARE = 0.2;

  private final SparseLattice lattice;
  private final float[][] image;
  private final double[] spacing;
  private final @Nullable FidelityTerm fidelity;

  /** For each chunk, the cells whose gradient involves no free cell. */
  private final char[][] idle;

  DualityGapMeter(HoleProblem piece, @Nullable FidelityTerm fidelity, WorkerPool pool) {
    this.lattice = piece.lattice();
    this.image = piece.values();
    this.spacing = piece.spacing();
    this.fidelity = fidelity;
    RunLengthMask free = fidelity == null ? piece.holes(0) : lattice.runs();
    for (int c = 1; c < image.length; c++) {
      free = free.union(piece.holes(c));
    }
    float[] indicator = lattice.field(free, 1);
    idle = new char[lattice.chunks()][];
    pool.sweep(lattice, (chunk, worker) -> idle[chunk] = findIdle(indicator, chunk, worker));
  }

  private char[] findIdle(float[] free, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] touch = lattice.load(free, chunk, worker.buffer(0));
    for (int axis = 0; axis < spacing.length; axis++) {
      VectorKernels.addScaled(
          touch, 1, lattice.forward(axis).orSelf(free, chunk, worker.buffer(1)), n);
    }
    char[] cells = new char[n];
    int count = 0;
    for (int i = 0; i < n; i++) {
      cells[count] = (char) i;
      count += touch[i] == 0 ? 1 : 0;
    }
    return Arrays.copyOf(cells, count);
  }

  DualityGap measure(float[][][] bregman, double gamma, WorkerPool pool) {
    DualityGap[] parts = new DualityGap[lattice.chunks()];
    pool.sweep(lattice, (chunk, worker) -> parts[chunk] = measure(bregman, gamma, chunk, worker));
    return DualityGap.sum(parts, SHARE);
  }

  private DualityGap measure(float[][][] bregman, double gamma, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    DualityGap gap = new DualityGap();
    float[] norm = worker.zeros(0);
    float[] along = worker.zeros(1);
    float[] size = worker.zeros(2);
    for (int c = 0; c < image.length; c++) {
      float[] centre = lattice.load(image[c], chunk, worker.buffer(3));
      for (int axis = 0; axis < spacing.length; axis++) {
        float[] b = lattice.load(bregman[c][axis], chunk, worker.buffer(4));
        float[] next = lattice.forward(axis).orSelf(image[c], chunk, worker.buffer(5));
        float[] gradient = worker.zeros(6);
        BregmanKernels.addGradient(gradient, (float) (1 / spacing[axis]), next, centre, norm, n);
        VectorKernels.addProduct(along, 1, gradient, b, n);
        VectorKernels.addProduct(size, 1, b, b, n);
      }
      gap.fidelity += fidelity == null ? 0 : fidelity.energy(c, chunk, centre, worker);
    }
    for (char i : idle[chunk]) {
      norm[i] = 0;
      along[i] = 0;
    }
    // Over-relaxation can leave b outside its ball; the bound needs it inside.
    BregmanKernels.projection(size, (float) (1 / gamma), (float) gamma, n);
    gap.alignment = VectorKernels.dot(along, size, 0, n);
    VectorKernels.root(norm, n);
    gap.squares = VectorKernels.dot(norm, norm, 0, n);
    Arrays.fill(size, 1);
    gap.variation = VectorKernels.dot(norm, size, 0, n);
    gap.terms = n - idle[chunk].length;
    return gap;
  }
}
