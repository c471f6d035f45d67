package lacuna.core;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A neighbourhood of a pixel, such as the 5-point cross or a disc. A solver's stencil is the set of
 * pixels that appear in one term of its equations together with the centre pixel. It determines
 * which known pixels around a hole the solver needs, and which holes lie so close that they must be
 * solved together.
 *
 * <p>A stencil is symmetric about its centre, and none of its rows has a gap. This class also
 * dilates masks by a stencil, and finds their connected components.
 */
public final class StencilShape {
  /** Each entry is an offset whose x is the lowest of its row, followed by the highest x. */
  private final List<int[]> rows = new ArrayList<>();

  private final int dimensions;

  private StencilShape(int dimensions, int radius, Predicate<int[]> holds) {
    this.dimensions = dimensions;
    int side = 2 * radius + 1;
    int[] offset = new int[dimensions];
    for (int row = 0, count = (int) Math.pow(side, dimensions - 1); row < count; row++) {
      for (int axis = 1, rest = row; axis < dimensions; axis++, rest /= side) {
        offset[axis] = rest % side - radius;
      }
      int[] entry = new int[dimensions + 1];
      System.arraycopy(offset, 0, entry, 0, dimensions);
      entry[0] = radius + 1;
      for (int x = -radius; x <= radius; x++) {
        offset[0] = x;
        if (holds.test(offset)) {
          entry[0] = Math.min(entry[0], x);
          entry[dimensions] = x;
        }
      }
      if (entry[0] <= radius) {
        rows.add(entry);
      }
    }
  }

  /** Returns the pixels within so many steps along the axes; radius 1 is the 5-point cross. */
  public static StencilShape diamond(int dimensions, int radius) {
    return new StencilShape(dimensions, radius, o -> steps(o, 1) + steps(o, -1) <= radius);
  }

  /** Returns the pixels within a radius along every axis. */
  public static StencilShape box(int dimensions, int radius) {
    return new StencilShape(dimensions, radius, o -> true);
  }

  /** Returns the pixels that share a forward-difference gradient with the centre. */
  public static StencilShape gradient(int dimensions) {
    return new StencilShape(dimensions, 1, o -> steps(o, 1) <= 1 && steps(o, -1) <= 1);
  }

  /** Returns a disc in the xy plane; radius 1 is the 3×3 square. It suits grids of any rank. */
  public static StencilShape disc(int radius) {
    long limit = (long) radius * radius + radius;
    return new StencilShape(2, radius, o -> (long) o[0] * o[0] + (long) o[1] * o[1] <= limit);
  }

  private static int steps(int[] offset, int sign) {
    int sum = 0;
    for (int step : offset) {
      sum += Math.max(0, sign * step);
    }
    return sum;
  }

  /** Returns a set with its surroundings. */
  public RunLengthMask dilate(RunLengthMask set) {
    return set.isAll() ? set : RunLengthDilation.of(set, rows, 0, set.rows());
  }

  /** Returns a set with its surroundings, and lets a pool share the work on a large one. */
  public RunLengthMask dilate(RunLengthMask set, WorkerPool pool) {
    RowBands bands = new RowBands(set);
    if (bands.count() < 2 || set.isAll()) {
      return dilate(set);
    }
    RunLengthMask[] parts = new RunLengthMask[bands.count()];
    pool.each(
        parts.length,
        (band, worker) ->
            parts[band] =
                RunLengthDilation.of(
                    set,
                    rows,
                    band == 0 ? 0 : set.row(bands.first(band)),
                    band == parts.length - 1 ? set.rows() : set.row(bands.first(band + 1))));
    return RunLengthMask.concatenate(parts);
  }

  /** Receives the pixels of a row from {@code start} up to {@code end}. */
  public interface SpanConsumer {
    void accept(int row, int start, int end);
  }

  /** Hands over the pixels that this stencil reaches from one run of a set, that run included. */
  public void forEachSpanAround(RunLengthMask set, int run, SpanConsumer consumer) {
    for (int[] entry : rows) {
      int row = set.move(set.row(run), entry, dimensions);
      if (row >= 0) {
        consumer.accept(
            row,
            Math.max(0, set.start(run) + entry[0]),
            Math.min(set.size(0), set.end(run) + entry[dimensions]));
      }
    }
  }

  /**
   * Labels the groups of runs that this stencil connects.
   *
   * @return for each run, the index of the first run of its group
   */
  public int[] connect(RunLengthMask set) {
    int[] root = new int[set.count()];
    int[] cursors = new int[rows.size() / 2];
    for (int run = 0; run < root.length; ) {
      run = connectRow(set, run, cursors, root);
    }
    for (int run = 0; run < root.length; run++) {
      root[run] = root[root[run]];
    }
    return root;
  }

  /** Returns a set's connected components, in the order of their first pixels. Corners touch. */
  public static List<RunLengthMask> components(RunLengthMask set) {
    int[] root = box(set.dimensions(), 1).connect(set);
    Map<Integer, RunLengthMask.Builder> parts = new LinkedHashMap<>();
    for (int run = 0; run < root.length; run++) {
      parts
          .computeIfAbsent(root[run], first -> new RunLengthMask.Builder(set.size()))
          .add(set.row(run), set.start(run), set.end(run));
    }
    return parts.values().stream()
        .map(RunLengthMask.Builder::build)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Joins one row's runs to each other and to earlier rows, and returns the run after them. */
  private int connectRow(RunLengthMask set, int first, int[] cursors, int[] root) {
    int row = set.row(first);
    int reach = rows.get(cursors.length)[dimensions];
    int end = first;
    for (; end != root.length && set.row(end) == row; end++) {
      root[end] = end > first && set.start(end) < set.end(end - 1) + reach ? root[end - 1] : end;
    }
    for (int k = 0; k < cursors.length; k++) {
      int[] entry = rows.get(k);
      int other = set.move(row, entry, dimensions);
      if (other >= 0) {
        cursors[k] = join(set, first, end, other, cursors[k], entry, root);
      }
    }
    return end;
  }

  /** Joins some runs to those of another row, searching from a run on; returns where it got to. */
  private int join(
      RunLengthMask set, int first, int end, int row, int from, int[] entry, int[] root) {
    int next = from;
    for (int run = first; run != end; run++) {
      while (set.isBefore(next, row, set.start(run) + entry[0])) {
        next++;
      }
      for (int j = next; set.startsBefore(j, row, set.end(run) + entry[dimensions]); j++) {
        int a = find(root, run);
        int b = find(root, j);
        root[Math.max(a, b)] = Math.min(a, b);
      }
    }
    return next;
  }

  private static int find(int[] root, int run) {
    int at = run;
    while (root[at] != at) {
      root[at] = root[root[at]];
      at = root[at];
    }
    return at;
  }
}
