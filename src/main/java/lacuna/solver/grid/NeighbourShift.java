package lacuna.solver.grid;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Copies, for each cell of a chunk, the value of its neighbour in one direction into a buffer.
 *
 * <p>A chunk of long rows is copied in blocks. A chunk of short ones, as along a scratch, is
 * gathered through a table of two bytes a cell.
 */
public final class NeighbourShift {
  /** One block copy costs about as much as gathering this many cells. */
  private static final int CELLS_PER_BLOCK = 16;

  private final Part[] parts;

  NeighbourShift(int cells, NeighbourLinks links) {
    parts = new Part[(cells + CHUNK - 1) / CHUNK];
    int[] blocks = new int[3 * CHUNK];
    char[] lacking = new char[CHUNK];
    int link = 0;
    for (int chunk = 0; chunk < parts.length; chunk++) {
      int origin = chunk * CHUNK;
      while (link < links.count() && links.end(link) <= origin) {
        link++;
      }
      parts[chunk] =
          new Part(origin, Math.min(CHUNK, cells - origin), links, link, blocks, lacking);
    }
  }

  /** Fills and returns the buffer. A cell with no neighbour gets its own value. */
  public float[] orSelf(float[] field, int chunk, float[] buffer) {
    Part part = parts[chunk];
    int origin = chunk * CHUNK;
    if (part.lacking.length == CHUNK) {
      System.arraycopy(field, origin, buffer, 0, CHUNK);
      return buffer;
    }
    part.copy(field, buffer);
    for (char i : part.lacking) {
      buffer[i] = field[origin + i];
    }
    return buffer;
  }

  /** Fills and returns the buffer. A cell with no neighbour gets zero. */
  public float[] orZero(float[] field, int chunk, float[] buffer) {
    Part part = parts[chunk];
    part.copy(field, buffer);
    for (char i : part.lacking) {
      buffer[i] = 0;
    }
    return buffer;
  }

  /** One chunk's share. It copies arbitrary cells into the places that lack a neighbour. */
  private static final class Part {
    final char[] lacking;

    /** Triples of source cell, place in the buffer and length. */
    private final int[] blocks;

    private final char @Nullable [] table;
    private final int base;

    Part(int origin, int length, NeighbourLinks links, int firstLink, int[] found, char[] gaps) {
      int used = 0;
      int gapCount = 0;
      int covered = 0;
      for (int k = firstLink; k < links.count() && links.start(k) < origin + length; k++) {
        int from = Math.max(links.start(k) - origin, 0);
        int source = origin + from + links.distance(k);
        while (covered < from) {
          gaps[gapCount++] = (char) covered++;
        }
        covered = Math.min(links.end(k) - origin, length);
        if (used == 0 || found[used - 3] - found[used - 2] != source - from) {
          found[used] = source;
          found[used + 1] = from;
          used += 3;
        }
        found[used - 1] = covered - found[used - 2];
      }
      while (covered < length) {
        gaps[gapCount++] = (char) covered++;
      }
      lacking = Arrays.copyOf(gaps, gapCount);
      base = used == 0 ? 0 : found[0];
      boolean gather =
          used / 3 * CELLS_PER_BLOCK > length
              && found[used - 3] + found[used - 1] - base <= Character.MAX_VALUE;
      table = gather ? tabulate(found, used, length) : null;
      blocks = Arrays.copyOf(found, gather ? 0 : used);
    }

    private static char[] tabulate(int[] blocks, int used, int length) {
      char[] table = new char[length];
      for (int k = 0; k < used; k += 3) {
        for (int i = 0; i < blocks[k + 2]; i++) {
          table[blocks[k + 1] + i] = (char) (blocks[k] + i - blocks[0]);
        }
      }
      return table;
    }

    void copy(float[] field, float[] buffer) {
      if (table != null) {
        gather(field, base, table, buffer);
      }
      for (int k = 0; k < blocks.length; k += 3) {
        System.arraycopy(field, blocks[k], buffer, blocks[k + 1], blocks[k + 2]);
      }
    }

    private static void gather(float[] field, int base, char[] table, float[] buffer) {
      for (int i = 0; i < table.length; i++) {
        buffer[i] = field[base + table[i]];
      }
    }
  }
}
