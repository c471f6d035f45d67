package lacuna.solver.tv;

import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Runs;

/** The unknown cells on one colour of a chessboard, in raster order. None is beside another. */
final class Colour {
  /** Each cell's place within its chunk. */
  final char[] places;

  /** Where each chunk's cells begin. */
  final int[] starts;

  /** By axis, each cell's previous neighbour, or the lattice's last cell if it has none. */
  final int[][] previous;

  /** Lists the holes' cells whose coordinates add up to an even number (0) or an odd one (1). */
  Colour(Lattice lattice, Runs holes, int parity, int[][] allPrevious) {
    int[] cells = new int[(int) ((holes.pixels() + holes.count()) / 2)];
    int[] first = lattice.locate(holes);
    int count = 0;
    for (int run = 0; run < first.length; run++) {
      count = addRun(holes, run, parity, first[run], cells, count);
    }
    places = new char[count];
    starts = new int[lattice.chunks() + 1];
    index(cells);
    Arrays.setAll(starts, chunk -> chunk == 0 ? 0 : starts[chunk] + starts[chunk - 1]);
    previous = new int[allPrevious.length][count];
    for (int axis = 0; axis < previous.length; axis++) {
      select(allPrevious[axis], cells, previous[axis]);
    }
  }

  private static int addRun(Runs holes, int run, int parity, int first, int[] cells, int from) {
    int sum = parity + holes.start(run);
    for (int axis = 1; axis < holes.dimensions(); axis++) {
      sum += holes.coordinate(holes.row(run), axis);
    }
    int count = from;
    for (int i = first + (sum & 1), end = first + holes.length(run); i < end; i += 2) {
      cells[count++] = i;
    }
    return count;
  }

  private void index(int[] cells) {
    for (int k = 0; k < places.length; k++) {
      places[k] = (char) (cells[k] % CHUNK);
      starts[cells[k] / CHUNK + 1]++;
    }
  }

  private static void select(int[] all, int[] cells, int[] selected) {
    for (int k = 0; k < selected.length; k++) {
      selected[k] = all[cells[k]] == cells[k] ? all.length - 1 : all[cells[k]];
    }
  }
}
