package lacuna.solver.grid;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.grid.ChunkProgram.Step;

/** Loads a field through a table of places, or in blocks where a chunk's rows are long. */
final class TableGather {
  /** With more blocks than this, a chunk is gathered faster. */
  private static final int MOST_BLOCKS = 32;

  /** The places to read, from the table's second entry on. */
  private final int[] table;

  /** For each chunk, where its blocks start and then its length, or nothing if it has many. */
  private final int[][] blocks;

  TableGather(int[] table, int length) {
    this.table = table;
    blocks = new int[(length + CHUNK - 1) / CHUNK][];
    int[] found = new int[MOST_BLOCKS + 1];
    for (int chunk = 0; chunk < blocks.length; chunk++) {
      int count = findBlocks(1 + chunk * CHUNK, Math.min(CHUNK, length - chunk * CHUNK), found);
      blocks[chunk] = Arrays.copyOf(found, count);
    }
  }

  private int findBlocks(int from, int n, int[] found) {
    int count = 1;
    for (int i = 1; i != n; i++) {
      if (table[from + i] != table[from + i - 1] + 1) {
        if (count == MOST_BLOCKS) {
          return 0;
        }
        found[count++] = i;
      }
    }
    found[count] = n;
    return count + 1;
  }

  Step load(float[] field, int target) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        if (n == 0) {
          return;
        }
        float[] buffer = registers[target];
        int from = 1 + chunk * CHUNK;
        int[] starts = blocks[chunk];
        int[] places = table;
        for (int i = 0, end = starts.length == 0 ? n : 0; i < end; i++) {
          buffer[i] = field[places[from + i]];
        }
        for (int k = 1; k < starts.length; k++) {
          int start = starts[k - 1];
          System.arraycopy(field, places[from + start], buffer, start, starts[k] - start);
        }
      }
    };
  }
}
