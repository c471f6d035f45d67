package lacuna.core;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of pixels, stored as runs in raster order. A <em>run</em> is a stretch of
 * consecutive pixels along x, given by its row, its start and its end.
 *
 * <p>The pixels lie on a grid of two or more axes. The rows of all planes are numbered
 * consecutively, so one number identifies a row whatever the number of axes. Most operations take
 * time in proportion to the number of runs, and not to the size of the grid.
 */
public final class RunLengthMask {
  /** Rows are indexed if there are so many runs, and at least one for every few rows. */
  private static final int INDEXED_RUNS = 64;

  private static final int ROWS_PER_RUN = 4;

  private final int[] size;

  /** Triples of row, start and end. */
  final int[] data;

  private final int count;
  private final long pixels;

  /** Where each row's runs begin, from the first run's row on. Any search may make it. */
  private volatile int @Nullable [] rowIndex;

  private RunLengthMask(int[] size, int[] data, long pixels) {
    this.size = size;
    this.data = data;
    this.count = data.length / 3;
    this.pixels = pixels;
  }

  /** Returns every pixel of a grid. */
  public static RunLengthMask all(int... size) {
    return new Builder(size).build().complement();
  }

  /** Returns the pixels that are true in an array in raster order. */
  public static RunLengthMask of(boolean[] flags, int... size) {
    Builder builder = new Builder(size);
    int width = size[0];
    for (int i = 0; i < flags.length; i++) {
      if (flags[i]) {
        builder.add(i / width, i % width, i % width + 1);
      }
    }
    return builder.build();
  }

  /** Returns the union of sets on one grid, each of whose rows all follow those of the last. */
  static RunLengthMask concatenate(RunLengthMask[] parts) {
    int length = 0;
    long pixels = 0;
    for (RunLengthMask part : parts) {
      length = Math.addExact(length, part.data.length);
      pixels += part.pixels;
    }
    int[] data = new int[length];
    int used = 0;
    for (RunLengthMask part : parts) {
      System.arraycopy(part.data, 0, data, used, part.data.length);
      used += part.data.length;
    }
    return new RunLengthMask(parts[0].size, data, pixels);
  }

  /** Returns the grid's extent along each axis. */
  public int[] size() {
    return size.clone();
  }

  public int size(int axis) {
    return size[axis];
  }

  public int dimensions() {
    return size.length;
  }

  /** Returns the number of rows in the grid. */
  public int rows() {
    return stride(size.length);
  }

  /** Returns how far the row index moves for one step along an axis other than x. */
  public int stride(int axis) {
    int stride = 1;
    for (int a = 1; a < axis; a++) {
      stride *= size[a];
    }
    return stride;
  }

  /** Returns a row's position along an axis other than x. */
  public int coordinate(int row, int axis) {
    return row / stride(axis) % size[axis];
  }

  /** Returns the number of runs. */
  public int count() {
    return count;
  }

  public long pixels() {
    return pixels;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** Returns whether the set is the whole grid. */
  public boolean isAll() {
    return pixels == (long) rows() * size[0];
  }

  public int row(int run) {
    return data[3 * run];
  }

  public int start(int run) {
    return data[3 * run + 1];
  }

  /** Returns the x just past the run. */
  public int end(int run) {
    return data[3 * run + 2];
  }

  public int length(int run) {
    return end(run) - start(run);
  }

  /** Returns whether a run lies wholly before pixel x of a row. */
  public boolean isBefore(int run, int row, int x) {
    return row(run) < row || (row(run) == row && end(run) <= x);
  }

  /** Returns the first run that holds or follows pixel x of a row, or {@link #count()}. */
  public int seek(int row, int x) {
    int low = 0;
    int high = count;
    if (count >= INDEXED_RUNS
        && row >= row(0)
        && row <= row(count - 1)
        && (row(count - 1) - row(0)) / ROWS_PER_RUN < count) {
      int[] firstRuns = rowIndex;
      firstRuns = firstRuns == null ? indexRows() : firstRuns;
      low = firstRuns[row - row(0)];
      high = firstRuns[row - row(0) + 1];
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (isBefore(middle, row, x)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int[] indexRows() {
    int[] firstRuns = new int[row(count - 1) - row(0) + 2];
    for (int i = 0, run = 0; i < firstRuns.length; i++) {
      while (run < count && row(run) - row(0) < i) {
        run++;
      }
      firstRuns[i] = run;
    }
    rowIndex = firstRuns;
    return firstRuns;
  }

  /** Returns whether there is such a run, in a given row, and it starts before pixel x. */
  public boolean startsBefore(int run, int row, int x) {
    return run < count && row(run) == row && start(run) < x;
  }

  /** Puts NaN at this set's pixels in a line that holds a row from pixel x on. */
  public void blank(int row, int x, int length, double[] line) {
    for (int run = seek(row, x); startsBefore(run, row, x + length); run++) {
      Arrays.fill(line, Math.max(0, start(run) - x), Math.min(length, end(run) - x), Double.NaN);
    }
  }

  public boolean contains(int row, int x) {
    return startsBefore(seek(row, x), row, x + 1);
  }

  /**
   * Returns whether the set holds the pixels at a distance from one along each axis, or the last
   * before the border.
   */
  public boolean encloses(int row, int x, int distance) {
    for (int step = -distance; step <= distance; step += 2 * distance) {
      if (!contains(row, Math.max(0, Math.min(size[0] - 1, x + step)))) {
        return false;
      }
      for (int axis = 1; axis < size.length; axis++) {
        int at = coordinate(row, axis);
        if (!contains(
            row + (Math.max(0, Math.min(size[axis] - 1, at + step)) - at) * stride(axis), x)) {
          return false;
        }
      }
    }
    return true;
  }

  public RunLengthMask union(RunLengthMask other) {
    if (other.isEmpty() || equals(other)) {
      return this;
    }
    Builder builder = new Builder(size);
    int i = 0;
    int j = 0;
    while (i < count || j < other.count) {
      boolean mine =
          j == other.count
              || (i < count
                  && (row(i) < other.row(j)
                      || (row(i) == other.row(j) && start(i) <= other.start(j))));
      if (mine) {
        builder.add(row(i), start(i), end(i));
        i++;
      } else {
        builder.add(other.row(j), other.start(j), other.end(j));
        j++;
      }
    }
    return builder.build();
  }

  /** Returns the common pixels. The cost follows this set, however large the other is. */
  public RunLengthMask intersect(RunLengthMask other) {
    Builder builder = new Builder(size);
    for (int i = 0; i < count; i++) {
      for (int j = other.seek(row(i), start(i));
          j < other.count && other.row(j) == row(i) && other.start(j) < end(i);
          j++) {
        builder.add(row(i), Math.max(start(i), other.start(j)), Math.min(end(i), other.end(j)));
      }
    }
    return builder.build();
  }

  /** Returns the pixels in the rows that pass a test. */
  public RunLengthMask inRows(IntPredicate test) {
    Builder builder = new Builder(size);
    for (int run = 0; run < count; run++) {
      if (test.test(row(run))) {
        builder.add(row(run), start(run), end(run));
      }
    }
    return builder.build();
  }

  public RunLengthMask minus(RunLengthMask other) {
    return other.isEmpty() ? this : intersect(other.complement());
  }

  public RunLengthMask complement() {
    Builder builder = new Builder(size);
    int run = 0;
    for (int row = 0, rows = rows(); row < rows; row++) {
      int x = 0;
      for (; run < count && row(run) == row; run++) {
        builder.add(row, x, start(run));
        x = end(run);
      }
      builder.add(row, x, size[0]);
    }
    return builder.build();
  }

  /** Returns the set moved by an offset along each axis, less what leaves the grid. */
  public RunLengthMask translate(int... offset) {
    Builder builder = new Builder(size);
    for (int run = 0; run < count; run++) {
      int moved = move(row(run), offset, size.length);
      if (moved >= 0) {
        builder.add(moved, start(run) + offset[0], end(run) + offset[0]);
      }
    }
    return builder.build();
  }

  /** Returns the row at an offset from another along the first few axes, or -1 outside the grid. */
  int move(int row, int[] offset, int axes) {
    if (size.length == 2) {
      return row + offset[1] < size[1] ? Math.max(-1, row + offset[1]) : -1;
    }
    int moved = row;
    for (int axis = 1; axis < axes; axis++) {
      int position = coordinate(row, axis) + offset[axis];
      if (position < 0 || position >= size[axis]) {
        return -1;
      }
      moved += offset[axis] * stride(axis);
    }
    return moved;
  }

  /**
   * Returns a set on a grid with the same planes, whose plane k is plane {@code planes[k]} here.
   */
  public RunLengthMask selectPlanes(int[] planes, int... newSize) {
    int height = size[1];
    int total = 0;
    boolean same = planes.length == rows() / height;
    for (int k = 0; k < planes.length; k++) {
      int plane = planes[k];
      same &= plane == k;
      total = Math.addExact(total, 3 * (seek((plane + 1) * height, 0) - seek(plane * height, 0)));
    }
    if (same) {
      return new RunLengthMask(newSize.clone(), data, pixels);
    }
    int[] selected = new int[total];
    long sum = 0;
    int used = 0;
    for (int k = 0; k < planes.length; k++) {
      int from = 3 * seek(planes[k] * height, 0);
      int length = 3 * seek((planes[k] + 1) * height, 0) - from;
      System.arraycopy(data, from, selected, used, length);
      for (int i = used; i < used + length; i += 3) {
        selected[i] += (k - planes[k]) * height;
        sum += selected[i + 2] - selected[i + 1];
      }
      used += length;
    }
    return new RunLengthMask(newSize.clone(), selected, sum);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RunLengthMask
        && Arrays.equals(size, ((RunLengthMask) other).size)
        && Arrays.equals(data, ((RunLengthMask) other).data);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(data);
  }

  /** Collects runs. They may overlap and come in any order; raster order is fastest. */
  public static final class Builder {
    private final int[] size;
    private int[] data = new int[48];
    private int used;
    private long pixels;
    private boolean ordered = true;

    public Builder(int... size) {
      this.size = size.clone();
    }

    /** Adds the pixels of a row from {@code start} up to {@code end}, clipped to the grid. */
    public Builder add(int row, int start, int end) {
      int from = Math.max(start, 0);
      int to = Math.min(end, size[0]);
      if (from >= to) {
        return this;
      }
      if (used > 0 && row <= data[used - 3]) {
        if (row < data[used - 3] || from < data[used - 2]) {
          ordered = false;
        } else if (from <= data[used - 1]) {
          pixels += Math.max(0, to - data[used - 1]);
          data[used - 1] = Math.max(data[used - 1], to);
          return this;
        }
      }
      if (used == data.length) {
        data = Arrays.copyOf(data, 2 * used);
      }
      data[used++] = row;
      data[used++] = from;
      data[used++] = to;
      pixels += to - from;
      return this;
    }

    /** Adds a set on the same grid. */
    public Builder add(RunLengthMask set) {
      for (int run = 0; run < set.count; run++) {
        add(set.row(run), set.start(run), set.end(run));
      }
      return this;
    }

    public RunLengthMask build() {
      return ordered ? new RunLengthMask(size, Arrays.copyOf(data, used), pixels) : sorted();
    }

    /** The union of intervals depends only on the sorted starts and the sorted ends. */
    private RunLengthMask sorted() {
      long[] starts = new long[used / 3];
      long[] ends = new long[used / 3];
      for (int i = 0; i < starts.length; i++) {
        starts[i] = (long) data[3 * i] << 32 | data[3 * i + 1];
        ends[i] = (long) data[3 * i] << 32 | data[3 * i + 2];
      }
      Arrays.sort(starts);
      Arrays.sort(ends);
      Builder builder = new Builder(size);
      for (int i = 0; i < starts.length; i++) {
        builder.add((int) (starts[i] >> 32), (int) starts[i], (int) ends[i]);
      }
      return builder.build();
    }
  }
}
