package lacuna.solver.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The offsets at which a pixel shares a term of a model with another pixel.
 *
 * <p>A stencil is symmetric about its centre and unbroken along x. It gives both the surroundings
 * that a hole needs, and which holes must be solved together.
 */
public final class Stencil {
  /** Each entry is an offset whose x is the lowest of its row, followed by the highest x. */
  private final List<int[]> rows = new ArrayList<>();

  private final int dimensions;

  private Stencil(int dimensions, int radius, Predicate<int[]> holds) {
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
  public static Stencil diamond(int dimensions, int radius) {
    return new Stencil(dimensions, radius, o -> steps(o, 1) + steps(o, -1) <= radius);
  }

  /** Returns the pixels within a radius along every axis. */
  public static Stencil box(int dimensions, int radius) {
    return new Stencil(dimensions, radius, o -> true);
  }

  /** Returns the pixels that share a forward-difference gradient with the centre. */
  public static Stencil gradient(int dimensions) {
    return new Stencil(dimensions, 1, o -> steps(o, 1) <= 1 && steps(o, -1) <= 1);
  }

  /** Returns a disc in the xy plane; radius 1 is the 3×3 square. It suits grids of any rank. */
  public static Stencil disc(int radius) {
    long limit = (long) radius * radius + radius;
    return new Stencil(2, radius, o -> (long) o[0] * o[0] + (long) o[1] * o[1] <= limit);
  }

  private static int steps(int[] offset, int sign) {
    int sum = 0;
    for (int step : offset) {
      sum += Math.max(0, sign * step);
    }
    return sum;
  }

  /** Returns a set with its surroundings. */
  public Runs dilate(Runs set) {
    return set.isAll() ? set : dilate(set, 0, rows.size());
  }

  private Runs dilate(Runs set, int from, int to) {
    if (to - from > 1) {
      int middle = (from + to) / 2;
      return dilate(set, from, middle).union(dilate(set, middle, to));
    }
    int[] entry = rows.get(from);
    Runs.Builder builder = new Runs.Builder(set.size());
    int moved = -1;
    for (int run = 0; run < set.count(); run++) {
      if (run == 0 || set.row(run) != set.row(run - 1)) {
        moved = set.move(set.row(run), entry, dimensions);
      }
      if (moved >= 0) {
        builder.add(moved, set.start(run) + entry[0], set.end(run) + entry[dimensions]);
      }
    }
    return builder.build();
  }

  /**
   * Labels the groups of runs that this stencil connects.
   *
   * @return for each run, the index of the first run of its group
   */
  public int[] connect(Runs set) {
    int[] root = new int[set.count()];
    for (int run = 0; run < root.length; run++) {
      root[run] = run;
    }
    for (int[] entry : rows.subList(rows.size() / 2, rows.size())) {
      connect(set, entry, root);
    }
    for (int run = 0; run < root.length; run++) {
      root[run] = root[root[run]];
    }
    return root;
  }

  private void connect(Runs set, int[] entry, int[] root) {
    int moved = -1;
    int next = 0;
    for (int run = 0; run < root.length; run++) {
      if (run == 0 || set.row(run) != set.row(run - 1)) {
        moved = set.move(set.row(run), entry, dimensions);
      }
      if (moved >= 0) {
        int end = set.end(run) + entry[dimensions];
        while (next < root.length && set.isBefore(next, moved, set.start(run) + entry[0])) {
          next++;
        }
        for (int j = next; j < root.length && set.row(j) == moved && set.start(j) < end; j++) {
          int a = find(root, run);
          int b = find(root, j);
          root[Math.max(a, b)] = Math.min(a, b);
        }
      }
    }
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
