package lacuna.solver.biharmonic;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.BitSet;
import lacuna.core.RunLengthMask;
import lacuna.solver.grid.SparseLattice;

/**
 * Cuts a plane into horizontal bands, so that several threads can share one Gauss–Seidel sweep. The
 * sweep takes the even bands first and then the odd ones. Two even bands, or two odd ones, lie too
 * far apart to affect each other, so they can run at the same time.
 */
final class SweepBands {
  /** On average, a band has at least so many chunks and so many rows. */
  private static final int CHUNKS = 8;

  private static final int ROWS = 128;

  /** The rows that the stencil reaches. */
  private static final int REACH = 2;

  private final int chunks;
  private final int count;
  private final int top;

  /** The rows near a cut, from the top one on. */
  private final BitSet seams = new BitSet();

  SweepBands(SparseLattice lattice) {
    chunks = lattice.chunks();
    RunLengthMask runs = lattice.runs();
    top = runs.row(0);
    int rows = runs.row(runs.count() - 1) - top + 1;
    int bands = Math.max(1, Math.min(chunks / CHUNKS, rows / ROWS) / 4 * 4);
    while (!cut(lattice, bands)) {
      bands /= 2;
    }
    count = bands;
  }

  /** Notes the seams of so many bands, or returns false if one is too thin to part the others. */
  private boolean cut(SparseLattice lattice, int bands) {
    seams.clear();
    int previous = -REACH - 1;
    for (int band = 1; band < bands; band++) {
      int row = lattice.runs().row(lattice.runOf(first(band, bands) * CHUNK)) - top;
      if (row - previous <= REACH) {
        return false;
      }
      seams.set(Math.max(0, row - REACH), row + REACH + 1);
      previous = row;
    }
    return true;
  }

  int count() {
    return count;
  }

  /** Returns a band's first chunk. For the band after the last, that is the number of chunks. */
  int first(int band) {
    return first(band, count);
  }

  private int first(int band, int bands) {
    return (int) ((long) chunks * band / bands);
  }

  /** Returns whether a stencil in a row may reach from one band into another. */
  boolean isSeam(int row) {
    return seams.get(row - top);
  }
}
