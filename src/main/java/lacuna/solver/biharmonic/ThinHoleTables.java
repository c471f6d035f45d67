package lacuna.solver.biharmonic;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.grid.SparseLattice;

/**
 * Lists the neighbours of each unknown cell in {@linkplain lacuna.solver.HoleDepth thin holes}, so
 * that a loop can visit only the unknown cells.
 *
 * <p>The tables hold array indices, called <em>places</em>. A cell's place is its number plus
 * {@link #SPARE}. Arrays have that much padding at each end, so that reading to the left or right
 * of any cell stays within them.
 */
final class ThinHoleTables {
  static final int SPARE = 2;

  /** The flags for the image's first and last column, and for an unknown cell. */
  static final int LEFT = 1;

  static final int RIGHT = 2;
  static final int UNKNOWN = 4;

  /** The flag of a cell whose stencil, if it is unknown, is cut off by the image's border. */
  static final int OUTER = 8;

  /** The flag of an unknown cell whose stencil may reach into another of the {@link SweepBands}. */
  private static final int SEAM = 16;

  /**
   * How far on the place above and below each place is, or 0 at the image's border. At the
   * lattice's own edge it leads to some known cell.
   */
  final int[] up;

  final int[] down;
  final byte[] flags;
  final SweepBands bands;

  /** The index in its chunk of each unknown cell, by chunk. */
  final char[][] unknowns;

  /** Which of each chunk's unknown cells are {@link #OUTER}, and which are at a {@link #SEAM}. */
  final char[][] outer;

  final char[][] seams;

  private final SparseLattice lattice;
  private final boolean[] unknown;

  ThinHoleTables(HoleProblem piece, WorkerPool pool) {
    lattice = piece.lattice();
    unknown = piece.unknown(0);
    bands = new SweepBands(lattice);
    int[][] tables = new int[2][];
    pool.each(tables.length, (k, worker) -> tables[k] = new int[lattice.cells() + 2 * SPARE]);
    up = tables[0];
    down = tables[1];
    flags = new byte[up.length];
    new RowBands(lattice.runs()).each(pool, (band, from, to) -> link(from, to));
    unknowns = new char[lattice.chunks()][];
    outer = new char[unknowns.length][];
    seams = new char[unknowns.length][];
    pool.sweep(lattice, (chunk, worker) -> list(chunk));
  }

  static int place(int chunk) {
    return chunk * CHUNK + SPARE;
  }

  private void link(int from, int to) {
    RunLengthMask cells = lattice.runs();
    int[] above = new int[cells.size(0)];
    for (int run = cells.seek(cells.row(from) - 1, 0); run != from; run++) {
      for (int x = cells.start(run), place = lattice.first(run) + SPARE; x < cells.end(run); x++) {
        above[x] = place++;
      }
    }
    RowBands.forRuns(from, to, run -> link(cells, run, above));
  }

  /** Links a run's cells to the last ones so far in their columns, and makes them the last. */
  private void link(RunLengthMask cells, int run, int[] above) {
    int row = cells.row(run);
    int first = lattice.first(run) + SPARE;
    int start = cells.start(run);
    int end = cells.end(run);
    int marks = UNKNOWN | (row < 2 || row >= cells.size(1) - 2 ? OUTER : 0);
    marks |= bands.isSeam(row) ? SEAM : 0;
    for (int x = start, place = first; x != end; x++, place++) {
      int other = above[x] == 0 ? place : above[x];
      up[place] = other - place;
      down[other] = place - other;
      above[x] = place;
      flags[place] = (byte) (marks * (unknown[place - SPARE] ? 1 : 0));
    }
    if (start < 2 || end > cells.size(0) - 2) {
      flagSides(start, end, first - start, cells.size(0));
    }
  }

  private void flagSides(int start, int end, int origin, int width) {
    for (int x : new int[] {0, 1, width - 2, width - 1}) {
      if (x >= start && x < end) {
        int side = x == 0 ? LEFT : x == width - 1 ? RIGHT : 0;
        flags[origin + x] = (byte) (flags[origin + x] | side | OUTER);
      }
    }
  }

  private void list(int chunk) {
    int n = lattice.length(chunk);
    char[] found = new char[n];
    char[] foundOuter = new char[n];
    char[] foundSeams = new char[n];
    int count = 0;
    int outerCount = 0;
    int seamCount = 0;
    for (int i = 0, from = place(chunk); i != n; i++) {
      int flag = flags[from + i];
      int isUnknown = (flag & UNKNOWN) >> 2;
      found[count] = (char) i;
      foundOuter[outerCount] = (char) count;
      foundSeams[seamCount] = (char) count;
      count += isUnknown;
      outerCount += isUnknown & (flag >> 3);
      seamCount += (flag & SEAM) >> 4;
    }
    unknowns[chunk] = Arrays.copyOf(found, count);
    outer[chunk] = Arrays.copyOf(foundOuter, outerCount);
    seams[chunk] = Arrays.copyOf(foundSeams, seamCount);
  }
}
