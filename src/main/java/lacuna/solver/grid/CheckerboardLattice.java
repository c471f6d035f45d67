package lacuna.solver.grid;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.ChunkedField;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.ChunkProgram.Step;

/**
 * Stores the cells of a plane's {@link SparseLattice} in two arrays, one for each colour of a
 * chessboard. A red-black Gauss–Seidel sweep then runs over consecutive elements, which the JIT can
 * vectorise.
 *
 * <p>A red cell and the black one to its right form a pair, and have the same index, or
 * <em>place</em>, in their arrays. Where a run of cells ends within a pair, the other half is
 * padding. The first and the last place are padding too, and stay 0.
 *
 * <p>All four neighbours of a cell have the other colour. Reading a neighbour above or below the
 * image gives 0. Reading any other neighbour that the lattice lacks gives 0 or the value of an
 * unrelated cell, so callers must give it no weight.
 */
public final class CheckerboardLattice implements ChunkedField {
  public static final int RED = 0;
  public static final int BLACK = 1;

  private final SparseLattice cells;
  private final RowBands bands;

  /** For each run, twice the place of its first cell, plus that cell's colour. */
  private final int[] starts;

  private int pairs;

  /** Down from red and black, and up from red and black. */
  private final TableGather[] gathers = new TableGather[4];

  public CheckerboardLattice(SparseLattice cells, WorkerPool pool) {
    this.cells = cells;
    bands = new RowBands(cells.runs());
    starts = new int[cells.runs().count()];
    RowBands.forRuns(0, starts.length, this::lay);
    int[][] tables = new int[gathers.length][];
    pool.each(tables.length, (k, worker) -> tables[k] = new int[pairs + 2]);
    bands.each(pool, (band, from, to) -> link(from, to, tables));
    pool.each(tables.length, (k, worker) -> gathers[k] = new TableGather(tables[k], pairs));
  }

  /** Puts a run after the pairs so far. */
  private void lay(int run) {
    RunLengthMask runs = cells.runs();
    starts[run] = 2 * (pairs + 1) + ((runs.start(run) + runs.row(run)) & 1);
    pairs = (starts[run] + runs.length(run) - 1) / 2;
  }

  private void link(int from, int to, int[][] tables) {
    RunLengthMask runs = cells.runs();
    int[] above = new int[runs.size(0)];
    for (int run = runs.seek(runs.row(from) - 1, 0); run != from; run++) {
      for (int x = runs.start(run), at = starts[run]; x < runs.end(run); x++) {
        above[x] = at++;
      }
    }
    RowBands.forRuns(from, to, run -> link(run, above, tables));
  }

  /** Links a run's cells to the last ones so far in their columns, and makes them the last. */
  private void link(int run, int[] above, int[][] tables) {
    int at = starts[run];
    for (int x = cells.runs().start(run), end = cells.runs().end(run); x != end; x++, at++) {
      int other = above[x];
      // The spare place's own entry is never read.
      tables[other & 1][other >> 1] = at >> 1;
      tables[2 + (at & 1)][at >> 1] = other >> 1;
      above[x] = at;
    }
  }

  public int pairs() {
    return pairs;
  }

  @Override
  public int chunks() {
    return (pairs + CHUNK - 1) / CHUNK;
  }

  /** Returns the number of pairs in a chunk. */
  public int length(int chunk) {
    return Math.min(CHUNK, pairs - chunk * CHUNK);
  }

  /** Returns a field of zeros. */
  public float[][] field() {
    return new float[][] {new float[pairs + 2], new float[pairs + 2]};
  }

  /** Returns a field with one array for each colour and chunk. It cannot be shifted. */
  public float[][][] chunked() {
    float[][][] field = new float[2][chunks()][];
    for (int chunk = 0; chunk < chunks(); chunk++) {
      field[RED][chunk] = new float[length(chunk)];
      field[BLACK][chunk] = new float[length(chunk)];
    }
    return field;
  }

  /**
   * Sets three fields of zeros to 1: the first at all cells, the second at those with a neighbour
   * to the right, and the third at those that are flagged in the plain lattice.
   */
  public void mark(
      float[][] all, float[][] continued, float[][] flagged, boolean[] flags, WorkerPool pool) {
    bands.eachRun(
        pool,
        run -> {
          int at = starts[run];
          for (int i = cells.first(run), end = cells.first(run + 1); i != end; i++, at++) {
            all[at & 1][at >> 1] = 1;
            continued[at & 1][at >> 1] = 1;
            flagged[at & 1][at >> 1] = flags[i] ? 1 : 0;
          }
          continued[(at - 1) & 1][(at - 1) >> 1] = 0;
        });
  }

  /** Copies a field of the plain lattice into one of this. */
  public void split(float[] values, float[][] field, WorkerPool pool) {
    bands.eachRun(pool, run -> copy(run, values, field, true));
  }

  /** Copies a field into one of the plain lattice. */
  public void merge(float[][] field, float[] values, WorkerPool pool) {
    bands.eachRun(pool, run -> copy(run, values, field, false));
  }

  private void copy(int run, float[] values, float[][] field, boolean splits) {
    for (int skipped = 0; skipped != 2; skipped++) {
      int at = starts[run] + skipped;
      int cell = cells.first(run) + skipped;
      int n = (cells.first(run + 1) - cell + 1) / 2;
      if (splits) {
        copy(values, cell, 2, field[at & 1], at >> 1, 1, n);
      } else {
        copy(field[at & 1], at >> 1, 1, values, cell, 2, n);
      }
    }
  }

  private static void copy(
      float[] source, int from, int step, float[] target, int to, int targetStep, int n) {
    for (int k = 0; k != n; k++) {
      target[to + k * targetStep] = source[from + k * step];
    }
  }

  /** Loads one colour of a field into a register. */
  public static Step load(float[][] field, int colour, int target) {
    return shifted(field[colour], 0, target);
  }

  /** Loads the values to the right of one colour's cells. */
  public static Step right(float[][] field, int colour, int target) {
    return shifted(field[1 - colour], colour, target);
  }

  /** Loads the values to the left of one colour's cells. */
  public static Step left(float[][] field, int colour, int target) {
    return shifted(field[1 - colour], colour - 1, target);
  }

  /** Loads the values below one colour's cells. */
  public Step below(float[][] field, int colour, int target) {
    return gathers[colour].load(field[1 - colour], target);
  }

  /** Loads the values above one colour's cells. */
  public Step above(float[][] field, int colour, int target) {
    return gathers[2 + colour].load(field[1 - colour], target);
  }

  /** Stores a register in one colour of a field. */
  public static Step store(int source, float[][] field, int colour) {
    return (registers, chunk, n) ->
        System.arraycopy(registers[source], 0, field[colour], 1 + chunk * CHUNK, n);
  }

  private static Step shifted(float[] values, int shift, int target) {
    return (registers, chunk, n) ->
        System.arraycopy(values, 1 + chunk * CHUNK + shift, registers[target], 0, n);
  }
}
