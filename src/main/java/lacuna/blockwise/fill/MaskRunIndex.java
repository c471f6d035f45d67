package lacuna.blockwise.fill;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.io.zarr.XycztBox;
import lacuna.ops.Mask;

/** The runs of a box's mask, with its channels taken together, numbered and indexed by row. */
final class MaskRunIndex {
  final XycztBox box;
  final int[] starts;
  final int[] ends;
  private final int height;
  private final int depth;
  private final int[] rows;

  /** The first run of each row, and then the number of runs. */
  private final int[] firstRuns;

  MaskRunIndex(Mask mask, XycztBox whole) {
    box = whole.with(XycztBox.C, 0, 1);
    height = (int) box.size(XycztBox.Y);
    depth = (int) box.size(XycztBox.Z);
    firstRuns = new int[height * box.planes() + 1];
    Mask flat = PlaneMasks.flatten(mask, XycztBox.C);
    flat.forEachRun((plane, y, x, length) -> firstRuns[plane * height + y + 1]++);
    for (int row = 1; row < firstRuns.length; row++) {
      firstRuns[row] += firstRuns[row - 1];
    }
    int count = firstRuns[firstRuns.length - 1];
    rows = new int[count];
    starts = new int[count];
    ends = new int[count];
    int[] next = {0};
    flat.forEachRun(
        (plane, y, x, length) -> {
          rows[next[0]] = plane * height + y;
          starts[next[0]] = x;
          ends[next[0]++] = x + length;
        });
  }

  /** Returns where a run starts along an axis, counting from the box's start. */
  private int offset(int run, int axis) {
    switch (axis) {
      case XycztBox.X:
        return starts[run];
      case XycztBox.Y:
        return rows[run] % height;
      case XycztBox.Z:
        return rows[run] / height % depth;
      case XycztBox.T:
        return rows[run] / height / depth;
      default:
        return 0;
    }
  }

  long start(int run, int axis) {
    return box.start(axis) + offset(run, axis);
  }

  long end(int run, int axis) {
    return axis == XycztBox.X ? box.start(axis) + ends[run] : start(run, axis) + 1;
  }

  boolean touches(int run, XycztBox other) {
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      if (start(run, axis) >= other.end(axis) || end(run, axis) <= other.start(axis)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the box around the first runs of a list. */
  XycztBox extent(int[] runs, int count) {
    long[] low = new long[XycztBox.AXES];
    long[] high = new long[XycztBox.AXES];
    Arrays.fill(low, Long.MAX_VALUE);
    for (int i = 0; i < count; i++) {
      for (int axis = 0; axis < XycztBox.AXES; axis++) {
        low[axis] = Math.min(low[axis], start(runs[i], axis));
        high[axis] = Math.max(high[axis], end(runs[i], axis));
      }
    }
    return new XycztBox(axis -> low[axis], axis -> high[axis]);
  }

  /** Returns some runs as a mask of one channel of a box. */
  Mask mask(IntStream runs, XycztBox within) {
    XycztBox to = within.with(XycztBox.C, 0, 1);
    Mask.Builder mask = Mask.builder(to.size());
    runs.forEach(
        run ->
            mask.add(
                to.plane(box, rows[run] / height),
                (int) (start(run, XycztBox.Y) - to.start(XycztBox.Y)),
                (int) (start(run, XycztBox.X) - to.start(XycztBox.X)),
                ends[run] - starts[run]));
    return mask.build();
  }

  /** Returns the row that lies some steps from a run's along y, z and t, or -1. */
  int row(int run, int dy, int dz, int dt) {
    int y = offset(run, XycztBox.Y) + dy;
    int z = offset(run, XycztBox.Z) + dz;
    int t = offset(run, XycztBox.T) + dt;
    boolean inside =
        y >= 0 && y < height && z >= 0 && z < depth && t >= 0 && t < box.size(XycztBox.T);
    return inside ? (t * depth + z) * height + y : -1;
  }

  /** Returns the first run of a row that ends after x, or {@link #last} plus one. */
  int after(int row, int x) {
    int found = Arrays.binarySearch(ends, firstRuns[row], firstRuns[row + 1], x);
    return found < 0 ? -found - 1 : found + 1;
  }

  int last(int row) {
    return firstRuns[row + 1] - 1;
  }

  /**
   * Looks some steps along an axis from the middle of a run, but no further than the box's side.
   */
  boolean isKnown(int run, int axis, int steps) {
    int middle = (starts[run] + ends[run]) / 2;
    int from = axis == XycztBox.X ? middle : offset(run, axis);
    int by = (int) Math.max(-from, Math.min(box.size(axis) - 1 - from, steps));
    int x = axis == XycztBox.X ? middle + by : middle;
    int row =
        row(
            run,
            axis == XycztBox.Y ? by : 0,
            axis == XycztBox.Z ? by : 0,
            axis == XycztBox.T ? by : 0);
    int other = after(row, x);
    return other > last(row) || starts[other] > x;
  }
}
