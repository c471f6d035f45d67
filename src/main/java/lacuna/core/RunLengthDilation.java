package lacuna.core;

import java.util.List;

/**
 * The morphological dilation of a {@link RunLengthMask} by a {@link StencilShape}. The result is
 * built row by row: the runs that reach a row are drawn into an array of bits, which is then
 * converted back to runs.
 */
final class RunLengthDilation {
  private static final int DONE = Integer.MAX_VALUE;

  private final RunLengthMask set;
  private final int[][] entries;
  private final int width;
  private final long[] bits;

  /** For each row of the stencil, the next run to move, and the row that it moves to. */
  private final int[] cursors;

  private final int[] targets;
  private final RunLengthMask.Builder result;
  private int lowest;
  private int highest;

  private RunLengthDilation(RunLengthMask set, List<int[]> rows) {
    this.set = set;
    entries = rows.toArray(new int[0][]);
    width = set.size(0);
    bits = new long[width / 64 + 1];
    cursors = new int[entries.length];
    targets = new int[entries.length];
    result = new RunLengthMask.Builder(set.size());
  }

  /**
   * Returns the result's rows from one up to another. Each of the stencil's rows is an offset with
   * its lowest x, followed by its highest x.
   */
  static RunLengthMask of(RunLengthMask set, List<int[]> rows, int from, int to) {
    RunLengthDilation dilation = new RunLengthDilation(set, rows);
    int row = DONE;
    for (int k = 0; k < rows.size(); k++) {
      long source = from;
      for (int axis = 1; axis < rows.get(k).length - 1; axis++) {
        source -= (long) rows.get(k)[axis] * set.stride(axis);
      }
      dilation.cursors[k] = set.seek((int) Math.max(0, Math.min(DONE, source)), 0);
      row = Math.min(row, dilation.seekTarget(k));
    }
    while (row < to) {
      row = dilation.produce(row);
    }
    return dilation.result.build();
  }

  /** Moves a cursor on to the first run that lands within the grid. */
  private int seekTarget(int k) {
    int moved = -1;
    while (cursors[k] < set.count() && moved < 0) {
      int row = set.row(cursors[k]);
      moved = set.move(row, entries[k], entries[k].length - 1);
      cursors[k] = moved < 0 ? set.seek(row + 1, 0) : cursors[k];
    }
    targets[k] = moved < 0 ? DONE : moved;
    return targets[k];
  }

  /** Adds one row to the result, and returns the next that has pixels. */
  private int produce(int row) {
    lowest = bits.length;
    highest = 0;
    int next = DONE;
    for (int k = 0; k < entries.length; k++) {
      if (targets[k] == row) {
        cursors[k] = mark(cursors[k], entries[k][0], entries[k][entries[k].length - 1]);
        seekTarget(k);
      }
      next = Math.min(next, targets[k]);
    }
    collect(row);
    return next;
  }

  /** Sets the bits of a row's runs, from a given one on, and returns the run after them. */
  private int mark(int first, int before, int after) {
    int[] data = set.data;
    int at = 3 * first;
    for (int row = data[at]; at < data.length && data[at] == row; at += 3) {
      int from = Math.max(0, data[at + 1] + before);
      int to = Math.min(width, data[at + 2] + after);
      lowest = Math.min(lowest, from >> 6);
      highest = Math.max(highest, to >> 6);
      while (from < to) {
        int length = Math.min(to - from, 64 - (from & 63));
        bits[from >> 6] |= -1L >>> (64 - length) << from;
        from += length;
      }
    }
    return at / 3;
  }

  private void collect(int row) {
    for (int word = lowest; word <= highest; word++) {
      for (long rest = bits[word]; rest != 0; ) {
        long carried = rest + (rest & -rest);
        int start = Long.numberOfTrailingZeros(rest);
        result.add(row, 64 * word + start, 64 * word + Long.numberOfTrailingZeros(carried));
        rest &= carried;
      }
      bits[word] = 0;
    }
  }
}
