package lacuna.solver.iterate;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;

/**
 * Lists the cells of a lattice that may change, in batches. A loop {@linkplain #read copies} a
 * batch's values, and those of its {@linkplain #moved neighbours}, into buffers. Its arithmetic can
 * then be vectorised, and none is spent on pinned cells.
 */
public final class CellBatches {
  /** Half a chunk, as these kernels hold many buffers at once. */
  private static final int BATCH = SparseLattice.CHUNK / 2;

  private final int[][] batches;
  private final WorkerPool pool;

  /** Each list takes a pass over the piece to make, so cancelling is checked after each. */
  private CellBatches(int[][] batches, WorkerPool pool) {
    pool.checkpoint();
    this.batches = batches;
    this.pool = pool;
  }

  /** Returns the cells of a lattice that pass a test. */
  public static CellBatches where(SparseLattice lattice, WorkerPool pool, IntPredicate test) {
    int[] cells = new int[lattice.cells()];
    int count = 0;
    for (int cell = 0; cell < cells.length; cell++) {
      if (test.test(cell)) {
        cells[count++] = cell;
      }
    }
    int[][] batches = new int[(count + BATCH - 1) / BATCH][];
    for (int k = 0; k < batches.length; k++) {
      batches[k] = Arrays.copyOfRange(cells, k * BATCH, Math.min(count, (k + 1) * BATCH));
    }
    return new CellBatches(batches, pool);
  }

  /** Returns each cell's neighbour in a table from {@link SparseLattice#neighbours}. */
  public CellBatches moved(int[] neighbours) {
    int[][] moved = new int[batches.length][];
    for (int k = 0; k < moved.length; k++) {
      moved[k] = new int[batches[k].length];
      for (int i = 0; i < moved[k].length; i++) {
        moved[k][i] = neighbours[batches[k][i]];
      }
    }
    return new CellBatches(moved, pool);
  }

  public int batches() {
    return batches.length;
  }

  public int length(int batch) {
    return batches[batch].length;
  }

  /** Returns a value for each cell, with an array for each batch. */
  public float[][] tabulate(IntToDoubleFunction valueOfCell) {
    pool.checkpoint();
    float[][] table = new float[batches.length][];
    for (int k = 0; k < table.length; k++) {
      table[k] = new float[batches[k].length];
      for (int i = 0; i < table[k].length; i++) {
        table[k][i] = (float) valueOfCell.applyAsDouble(batches[k][i]);
      }
    }
    return table;
  }

  /** Copies a batch of a field into a buffer, and returns the buffer. */
  public float[] read(float[] field, int batch, float[] buffer) {
    int[] cells = batches[batch];
    for (int i = 0; i < cells.length; i++) {
      buffer[i] = field[cells[i]];
    }
    return buffer;
  }

  /** Copies a buffer into a batch of a field. */
  public void write(float[] buffer, float[] field, int batch) {
    int[] cells = batches[batch];
    for (int i = 0; i < cells.length; i++) {
      field[cells[i]] = buffer[i];
    }
  }

  /** Runs a task for each batch. */
  public void sweep(WorkerPool.Task task) {
    pool.each(batches.length, task);
  }
}
