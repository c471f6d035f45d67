package lacuna.job.fill;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.image.Xyczt;
import lacuna.job.mask.IntervalMasks;
import lacuna.ops.Mask;
import net.imglib2.Interval;

/**
 * An index of the mask in a box, for finding the neighbours of a masked pixel quickly. The mask is
 * held as numbered runs, which are stretches of masked pixels along x. A pixel counts as masked if
 * it is so in any channel.
 */
final class MaskRunIndex {
  final Interval box;
  final int[] starts;
  final int[] ends;
  private final int height;
  private final int depth;
  private final int[] rows;

  /** The first run of each row, and then the number of runs. */
  private final int[] firstRuns;

  MaskRunIndex(Mask mask, Interval whole) {
    box = Xyczt.with(whole, C, 0, 1);
    height = (int) box.dimension(Y);
    depth = (int) box.dimension(Z);
    firstRuns = new int[height * Xyczt.planeCount(box) + 1];
    Mask flat = IntervalMasks.flatten(mask, C);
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
      case X:
        return starts[run];
      case Y:
        return rows[run] % height;
      case Z:
        return rows[run] / height % depth;
      case T:
        return rows[run] / height / depth;
      default:
        return 0;
    }
  }

  long start(int run, int axis) {
    return box.min(axis) + offset(run, axis);
  }

  long end(int run, int axis) {
    return axis == X ? box.min(axis) + ends[run] : start(run, axis) + 1;
  }

  boolean touches(int run, Interval other) {
    for (int axis = 0; axis < AXES; axis++) {
      if (start(run, axis) > other.max(axis) || end(run, axis) <= other.min(axis)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the box around the first runs of a list. */
  Interval extent(int[] runs, int count) {
    long[] low = new long[AXES];
    long[] high = new long[AXES];
    Arrays.fill(low, Long.MAX_VALUE);
    for (int i = 0; i < count; i++) {
      for (int axis = 0; axis < AXES; axis++) {
        low[axis] = Math.min(low[axis], start(runs[i], axis));
        high[axis] = Math.max(high[axis], end(runs[i], axis));
      }
    }
    return Xyczt.interval(axis -> low[axis], axis -> high[axis]);
  }

  /** Returns some runs as a mask of one channel of a box. */
  Mask mask(IntStream runs, Interval within) {
    Interval to = Xyczt.with(within, C, 0, 1);
    Mask.Builder mask = Mask.builder(to.dimensionsAsLongArray());
    runs.forEach(
        run ->
            mask.add(
                planeIn(to, run),
                (int) (start(run, Y) - to.min(Y)),
                (int) (start(run, X) - to.min(X)),
                ends[run] - starts[run]));
    return mask.build();
  }

  private int planeIn(Interval other, int run) {
    long slice = start(run, Z) - other.min(Z);
    return (int) ((start(run, T) - other.min(T)) * other.dimension(Z) + slice);
  }

  /** Returns the row that lies some steps from a run's along y, z and t, or -1. */
  int row(int run, int dy, int dz, int dt) {
    int y = offset(run, Y) + dy;
    int z = offset(run, Z) + dz;
    int t = offset(run, T) + dt;
    boolean inside = y >= 0 && y < height && z >= 0 && z < depth && t >= 0 && t < box.dimension(T);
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
    int from = axis == X ? middle : offset(run, axis);
    int by = (int) Math.max(-from, Math.min(box.dimension(axis) - 1 - from, steps));
    int x = axis == X ? middle + by : middle;
    int row = row(run, axis == Y ? by : 0, axis == Z ? by : 0, axis == T ? by : 0);
    int other = after(row, x);
    return other > last(row) || starts[other] > x;
  }
}
