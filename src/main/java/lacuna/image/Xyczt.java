package lacuna.image;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;

/**
 * The axes x, y, channel, z and time, and arithmetic on intervals that have them. The planes of an
 * interval are numbered from 0, with channels varying fastest and then slices.
 */
public final class Xyczt {
  public static final int X = 0;
  public static final int Y = 1;
  public static final int C = 2;
  public static final int Z = 3;
  public static final int T = 4;
  public static final int AXES = 5;

  private Xyczt() {}

  /** Returns an interval from its first position along each axis, and that after its last. */
  public static Interval interval(IntToLongFunction start, IntToLongFunction end) {
    long[] min = new long[AXES];
    long[] max = new long[AXES];
    Arrays.setAll(min, start);
    Arrays.setAll(max, axis -> Math.max(min[axis], end.applyAsLong(axis)) - 1);
    return FinalInterval.wrap(min, max);
  }

  /** Returns an interval with another range along one axis. The end is exclusive. */
  public static Interval with(Interval interval, int axis, long start, long end) {
    return interval(
        a -> a == axis ? start : interval.min(a), a -> a == axis ? end : interval.max(a) + 1);
  }

  public static int planeCount(Interval interval) {
    return Math.toIntExact(interval.dimension(C) * interval.dimension(Z) * interval.dimension(T));
  }

  /** Returns the position along C, Z or T of one of an interval's planes. */
  public static long position(Interval interval, long plane, int axis) {
    long stride = axis == C ? 1 : interval.dimension(C) * (axis == Z ? 1 : interval.dimension(Z));
    return interval.min(axis) + plane / stride % interval.dimension(axis);
  }

  /** Returns one plane of an interval. */
  public static Interval plane(Interval interval, long plane) {
    return interval(
        a -> a < C ? interval.min(a) : position(interval, plane, a),
        a -> 1 + (a < C ? interval.max(a) : position(interval, plane, a)));
  }

  /** Returns the number, among the planes of an interval, of the first plane of a part of it. */
  public static int planeNumber(Interval whole, Interval part) {
    long number = 0;
    for (int axis = T; axis >= C; axis--) {
      number = number * whole.dimension(axis) + part.min(axis) - whole.min(axis);
    }
    return Math.toIntExact(number);
  }

  /** Returns the smallest interval of whole cells around an interval, clipped to the grid. */
  public static Interval cover(CellGrid grid, Interval interval) {
    return interval(
        a -> interval.min(a) - interval.min(a) % grid.cellDimension(a),
        a ->
            Math.min(
                grid.imgDimension(a),
                (interval.max(a) / grid.cellDimension(a) + 1) * grid.cellDimension(a)));
  }

  /**
   * Returns the cells of a grid that overlap an interval inside it, with x varying fastest. The
   * list computes each when it is asked for.
   */
  public static List<Interval> cells(CellGrid grid, Interval interval) {
    boolean empty = Intervals.isEmpty(interval);
    Interval cover = cover(grid, interval);
    long[] counts = new long[AXES];
    Arrays.setAll(counts, a -> (cover.dimension(a) - 1) / grid.cellDimension(a) + 1);
    int size = empty ? 0 : Math.toIntExact(Intervals.numElements(counts));
    return new AbstractList<Interval>() {
      @Override
      public Interval get(int index) {
        long[] start = new long[AXES];
        long rest = index;
        for (int axis = 0; axis < AXES; axis++) {
          start[axis] = cover.min(axis) + rest % counts[axis] * grid.cellDimension(axis);
          rest /= counts[axis];
        }
        return interval(
            a -> start[a], a -> Math.min(cover.max(a) + 1, start[a] + grid.cellDimension(a)));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
