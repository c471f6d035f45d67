package lacuna.solver;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.core.RunLengthMask;
import lacuna.solver.grid.SparseLattice;
import org.jspecify.annotations.Nullable;

/**
 * Tables of neighbours for the commonest kind of piece: thin holes in a plane of square pixels,
 * alike in all channels. Its rows are too short for vector instructions and it needs no coarse
 * levels, so scalar loops over just the unknown cells are several times faster.
 *
 * <p>Tables hold and take <em>places</em>: a cell's place is its number plus {@link #SPARE}, so
 * that a field with spare places at each end can be read to the left and right of any cell.
 */
public final class ThinHoleTables {
  public static final int SPARE = 2;

  /** A hole is thin if no cell is deeper than the first, and few are deeper than the second. */
  private static final int DEEPEST = 20;

  private static final int DEEP = 8;
  private static final double FEW = 0.08;

  /** The place above and below each place, or itself if there is none. */
  public final int[] up;

  public final int[] down;

  /** The places in the image's first and last column, in order. */
  public final int[] leftmost;

  public final int[] rightmost;

  private final SparseLattice lattice;
  private final RunLengthMask holes;
  private final int[] first;
  private int deepest;
  private long deep;

  private ThinHoleTables(HoleProblem piece) {
    lattice = piece.lattice();
    holes = piece.holes(0);
    first = lattice.locate(holes);
    up = new int[lattice.cells() + 2 * SPARE];
    down = new int[up.length];
    RunLengthMask cells = lattice.runs();
    int[][] borders = new int[2][Math.min(cells.count(), cells.rows())];
    int[] counts = new int[2];
    for (int run = 0, above = 0; run < cells.count(); run++) {
      above = link(cells, run, above);
      if (cells.start(run) == 0) {
        borders[0][counts[0]++] = lattice.first(run) + SPARE;
      }
      if (cells.end(run) == cells.size(0)) {
        borders[1][counts[1]++] = lattice.first(run + 1) - 1 + SPARE;
      }
    }
    leftmost = Arrays.copyOf(borders[0], counts[0]);
    rightmost = Arrays.copyOf(borders[1], counts[1]);
  }

  /** Returns the tables, or null if the piece is of another kind. */
  public static @Nullable ThinHoleTables of(HoleProblem piece) {
    double[] spacing = piece.spacing();
    boolean suits = spacing.length == 2 && spacing[1] == 1 && piece.lattice().cells() < 1 << 29;
    // Depth is measured to the border too, so in a narrow strip it would say nothing.
    suits &= Math.min(piece.holes(0).size(0), piece.holes(0).size(1)) > DEEPEST;
    for (int c = 1; c < piece.channels(); c++) {
      suits &= piece.sharesHoles(c);
    }
    if (!suits) {
      return null;
    }
    ThinHoleTables plane = new ThinHoleTables(piece);
    byte[] depths = new byte[plane.up.length];
    for (int run = 0; run < plane.first.length && plane.deepest <= DEEPEST; run++) {
      plane.measureDepths(run, depths);
    }
    return plane.deepest <= DEEPEST && plane.deep <= FEW * plane.holes.pixels() ? plane : null;
  }

  /** Links a run to the row above, searching from a run on; returns where to search next. */
  private int link(RunLengthMask cells, int run, int from) {
    int row = cells.row(run) - 1;
    int start = cells.start(run);
    int end = cells.end(run);
    int origin = lattice.first(run) + SPARE - start;
    int next = from;
    while (cells.isBefore(next, row, start)) {
      next++;
    }
    for (int above = next, x = start; x != end; x++) {
      above += cells.end(above) <= x && cells.row(above) == row ? 1 : 0;
      int place = origin + x;
      int other = place;
      if (cells.row(above) == row && cells.start(above) <= x) {
        other = lattice.first(above) + SPARE + x - cells.start(above);
      }
      down[place] = place;
      down[other] = place;
      up[place] = other;
    }
    return next;
  }

  /** Finds each cell's depth: the fewest steps up or left to a known cell. */
  private void measureDepths(int run, byte[] depths) {
    int depth = 0;
    int most = 0;
    int count = 0;
    for (int i = first[run] + SPARE, end = i + holes.length(run); i != end; i++) {
      depth = Math.min(depth, depths[up[i]]) + 1;
      depths[i] = (byte) depth;
      most = Math.max(most, depth);
      count += (DEEP - depth) >>> 31;
    }
    deepest = Math.max(deepest, most);
    deep += count;
  }

  /** Returns the greatest depth of a cell, which is about the width of the widest hole. */
  public int depth() {
    return deepest;
  }

  /**
   * Lists each chunk's unknown cells by their index in it.
   *
   * @param colours 1 for all together, or 2 for the two colours of a chessboard apart
   * @return the indices, by colour and chunk
   */
  public char[][][] unknowns(int colours) {
    char[][][] lists = new char[colours][lattice.chunks()][];
    char[][] found = new char[colours][CHUNK];
    int[] counts = new int[colours];
    for (int chunk = 0, run = 0; chunk < lattice.chunks(); chunk++) {
      Arrays.fill(counts, 0);
      int end = (chunk + 1) * CHUNK;
      for (; run < first.length && first[run] < end; run++) {
        list(run, chunk * CHUNK, found, counts);
        if (first[run] + holes.length(run) > end) {
          break;
        }
      }
      for (int colour = 0; colour < colours; colour++) {
        lists[colour][chunk] = Arrays.copyOf(found[colour], counts[colour]);
      }
    }
    return lists;
  }

  private void list(int run, int origin, char[][] found, int[] counts) {
    int from = first[run] - origin;
    int parity = holes.row(run) + holes.start(run) - from;
    for (int i = Math.max(0, from), end = Math.min(CHUNK, from + holes.length(run));
        i != end;
        i++) {
      int colour = (parity + i) & (counts.length - 1);
      found[colour][counts[colour]++] = (char) i;
    }
  }
}
