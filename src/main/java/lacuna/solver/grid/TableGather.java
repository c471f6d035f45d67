package lacuna.solver.grid;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.grid.ChunkProgram.Step;

/**
 * Copies the values of a chunk's neighbours into a register of a {@link ChunkProgram}. It looks up
 * each one in a table of indices, or copies whole stretches where the chunk's rows are long.
 */
final class TableGather {
  /** With more blocks than this, a chunk is gathered faster. */
  private static final int MOST_BLOCKS = 32;

  /** Each chunk's places to read, or none if it has blocks. */
  private final int[][] tables;

  /** Each chunk's triples of place, index in the chunk and length, or none if it has many. */
  private final int[][] blocks;

  /** Takes so many places to read, from an array's second entry on. */
  TableGather(int[] places, int length) {
    blocks = new int[(length + CHUNK - 1) / CHUNK][];
    tables = new int[blocks.length][];
    int[] found = new int[3 * MOST_BLOCKS];
    for (int chunk = 0; chunk < blocks.length; chunk++) {
      int from = 1 + chunk * CHUNK;
      int n = Math.min(CHUNK, length - chunk * CHUNK);
      int used = findBlocks(places, from, n, found);
      blocks[chunk] = Arrays.copyOf(found, used);
      tables[chunk] = Arrays.copyOfRange(places, from, used == 0 ? from + n : from);
    }
  }

  private static int findBlocks(int[] places, int from, int n, int[] found) {
    int used = 0;
    for (int start = 0; start != n; start += found[used - 1]) {
      if (used == found.length) {
        return 0;
      }
      found[used++] = places[from + start];
      found[used++] = start;
      found[used++] = consecutive(places, from + start, n - start);
    }
    return used;
  }

  /** Returns how many places from an entry on follow one another, up to a limit. */
  private static int consecutive(int[] places, int from, int limit) {
    int count = 1;
    while (count != limit && places[from + count] == places[from] + count) {
      count++;
    }
    return count;
  }

  Step load(float[] field, int target) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        if (n == 0) {
          return;
        }
        float[] buffer = registers[target];
        int[] own = blocks[chunk];
        int[] places = tables[chunk];
        for (int i = 0; i < places.length; i++) {
          buffer[i] = field[places[i]];
        }
        for (int k = 0; k < own.length; k += 3) {
          System.arraycopy(field, own[k], buffer, own[k + 1], own[k + 2]);
        }
      }
    };
  }
}
