package lacuna.solver.adaptive;

import java.util.Arrays;
import java.util.List;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.LaplacianVCycle;
import lacuna.solver.linear.MultigridLevel;

/**
 * Measures how wide the hole is at each missing pixel, which decides the estimators that suit it.
 *
 * <p>The width is √(8φ), where φ solves −Δφ = 1 in the holes and is 0 outside. That gives 1.4 at a
 * lone pixel, w + 1 in the middle of a scratch w pixels thick, and 0.7 of the diameter at the
 * centre of a disc. Unlike the distance to the nearest known pixel, it tells the edge of a large
 * hole from a thin scratch.
 */
public final class HoleWidths {
  private static final int CYCLES = 3;

  private HoleWidths() {}

  public static float[] of(MissingPixels gaps, WorkerPool pool) {
    RunLengthMask holes = gaps.slots;
    SparseLattice lattice =
        new SparseLattice(StencilShape.diamond(holes.dimensions(), 1).dilate(holes));
    pool.checkpoint();
    double[] spacing = new double[holes.dimensions()];
    Arrays.fill(spacing, 1);
    LaplacianOperator laplacian = new LaplacianOperator(lattice, spacing);
    List<MultigridLevel> pyramid = MultigridLevel.pyramid(laplacian, holes);
    pool.checkpoint();
    LaplacianVCycle multigrid = new LaplacianVCycle(laplacian, holes, null, pyramid, 1);
    pool.checkpoint();
    float[] potential = new float[lattice.cells()];
    float[] residual = new float[lattice.cells()];
    float[] change = new float[lattice.cells()];
    for (int cycle = 0; cycle < CYCLES; cycle++) {
      pool.sweep(
          lattice,
          (chunk, worker) -> {
            float[] sum = worker.buffer(LaplacianOperator.FREE_BUFFER);
            Arrays.fill(sum, 1);
            laplacian.add(potential, chunk, worker, sum);
            lattice.store(sum, residual, chunk);
          });
      multigrid.apply(residual, change, pool);
      VectorKernels.addScaled(potential, 1, change, potential.length);
    }
    return widths(potential, holes, lattice.locate(holes));
  }

  private static float[] widths(float[] potential, RunLengthMask holes, int[] first) {
    float[] widths = new float[(int) holes.pixels()];
    for (int run = 0, slot = 0; run < first.length; run++) {
      for (int i = 0; i < holes.length(run); i++) {
        widths[slot++] = (float) Math.sqrt(8 * Math.max(0.1, potential[first[run] + i]));
      }
    }
    return widths;
  }
}
