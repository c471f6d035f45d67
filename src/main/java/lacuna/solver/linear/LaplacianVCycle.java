package lacuna.solver.linear;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.List;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * Approximately solves (s − Δ) x = rhs on the free cells of a lattice, with x = 0 on the others.
 *
 * <p>It is one symmetric red-black Gauss–Seidel sweep. In wide holes, a correction from the coarser
 * levels sits in the middle of the sweep, which makes it a V-cycle. An instance has work arrays, so
 * it serves one caller at a time.
 */
public final class LaplacianVCycle implements Preconditioner {
  private static final float RED = 1;
  private static final float BLACK = -1;

  private final LaplacianOperator laplacian;
  private final SparseLattice lattice;
  private final float @Nullable [][] screening;

  /** The reciprocal of the diagonal: positive at red cells, negative at black, 0 at fixed ones. */
  private final float[][] inverse;

  private final @Nullable CoarseGridCorrection below;
  private final float[] residual;
  private final float[] spare;

  /**
   * Creates a solver.
   *
   * @param screening s for each cell, in chunks, or null if it is 0; it must be 0 within the
   *     pyramid
   * @param gain the share of each coarse correction to take
   */
  public LaplacianVCycle(
      LaplacianOperator laplacian,
      RunLengthMask free,
      float @Nullable [][] screening,
      List<MultigridLevel> pyramid,
      float gain) {
    this(
        laplacian,
        free,
        screening,
        pyramid,
        gain,
        new float[2][pyramid.isEmpty() ? 0 : laplacian.lattice().cells()]);
  }

  /** All levels share two work fields, since none needs them while a coarser one works. */
  private LaplacianVCycle(
      LaplacianOperator laplacian,
      RunLengthMask free,
      float @Nullable [][] screening,
      List<MultigridLevel> pyramid,
      float gain,
      float[][] work) {
    this.laplacian = laplacian;
    this.lattice = laplacian.lattice();
    this.screening = screening;
    inverse = lattice.chunked();
    int[] first = lattice.locate(free);
    for (int run = 0; run < first.length; run++) {
      invert(free, run, first[run]);
    }
    residual = work[0];
    spare = work[1];
    if (pyramid.isEmpty()) {
      below = null;
    } else {
      MultigridLevel next = pyramid.get(0);
      List<MultigridLevel> rest = pyramid.subList(1, pyramid.size());
      LaplacianVCycle solver =
          new LaplacianVCycle(next.laplacian(), next.holes(), null, rest, gain, work);
      below = new CoarseGridCorrection(lattice, next, solver, gain);
    }
  }

  private void invert(RunLengthMask free, int run, int first) {
    int row = free.row(run);
    int parity = 0;
    for (int axis = 1; axis < free.dimensions(); axis++) {
      parity += free.coordinate(row, axis);
    }
    float across = laplacian.diagonalAcross(row);
    for (int x = free.start(run), end = free.end(run), cell = first; x < end; x++, cell++) {
      float diagonal = across + laplacian.diagonalAlong(0, x);
      if (screening != null) {
        diagonal += screening[cell / CHUNK][cell % CHUNK];
      }
      inverse[cell / CHUNK][cell % CHUNK] =
          diagonal > 0 ? (1 - 2 * ((x + parity) & 1)) / diagonal : 0;
    }
  }

  @Override
  public void apply(float[] rhs, float[] x, WorkerPool pool) {
    pool.sweep(lattice, (chunk, worker) -> start(rhs, x, chunk, worker));
    relax(BLACK, rhs, x, pool);
    if (below != null) {
      correct(below, rhs, x, pool);
      relax(BLACK, rhs, x, pool);
    }
    relax(RED, rhs, x, pool);
  }

  private void correct(CoarseGridCorrection coarse, float[] rhs, float[] x, WorkerPool pool) {
    pool.sweep(
        lattice,
        (chunk, worker) -> {
          float[] left = worker.buffer(LaplacianOperator.FREE_BUFFER);
          residual(rhs, x, chunk, worker, left);
          mask(left, inverse[chunk]);
          lattice.store(left, residual, chunk);
        });
    float[] correction = coarse.of(residual, spare, pool);
    pool.sweep(
        lattice,
        (chunk, worker) -> {
          float[] values = lattice.load(correction, chunk, worker.buffer(0));
          mask(values, inverse[chunk]);
          VectorKernels.addScaled(
              values, 1, lattice.load(x, chunk, worker.buffer(1)), lattice.length(chunk));
          lattice.store(values, x, chunk);
        });
  }

  /** Relaxes the red cells from x = 0, which needs no neighbours. */
  private void start(float[] rhs, float[] x, int chunk, WorkerBuffers worker) {
    float[] values = lattice.load(rhs, chunk, worker.buffer(0));
    keepRed(values, inverse[chunk]);
    lattice.store(values, x, chunk);
  }

  /** Cells of one colour depend only on the other's, so chunks can go in any order. */
  private void relax(float colour, float[] rhs, float[] x, WorkerPool pool) {
    pool.sweep(
        lattice,
        (chunk, worker) -> {
          float[] residual = worker.buffer(LaplacianOperator.FREE_BUFFER);
          float[] values = residual(rhs, x, chunk, worker, residual);
          update(values, colour, inverse[chunk], residual);
          lattice.store(values, x, chunk);
        });
  }

  /** Fills a buffer with rhs − (s − Δ) x, and returns another with x. */
  private float[] residual(
      float[] rhs, float[] x, int chunk, WorkerBuffers worker, float[] residual) {
    lattice.load(rhs, chunk, residual);
    float[] values = laplacian.add(x, chunk, worker, residual);
    if (screening != null) {
      VectorKernels.addProduct(residual, -1, screening[chunk], values, lattice.length(chunk));
    }
    return values;
  }

  private static void keepRed(float[] values, float[] inverse) {
    for (int i = 0; i < inverse.length; i++) {
      values[i] *= 0.5f * (Math.abs(inverse[i]) + inverse[i]);
    }
  }

  private static void update(float[] x, float colour, float[] inverse, float[] residual) {
    for (int i = 0; i < inverse.length; i++) {
      x[i] += 0.5f * (Math.abs(inverse[i]) + colour * inverse[i]) * residual[i];
    }
  }

  /**
   * Zeroes the values of fixed cells, where the inverse is 0, and leaves the others as they are.
   */
  private static void mask(float[] values, float[] inverse) {
    for (int i = 0; i < inverse.length; i++) {
      values[i] *= Math.abs(inverse[i]) / (Math.abs(inverse[i]) + Float.MIN_NORMAL);
    }
  }
}
