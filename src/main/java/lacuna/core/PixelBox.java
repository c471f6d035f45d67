package lacuna.core;

import java.util.function.IntUnaryOperator;

/** An immutable box of pixels on the grid of a {@link RunLengthMask}. */
public final class PixelBox {
  /** The first pixel along each axis. */
  public final int[] start;

  public final ArrayShape shape;

  /** Receives a stretch of a grid's row, and the index in the box of its first pixel. */
  public interface RunConsumer {
    void accept(int row, int x, int length, int index);
  }

  /** Creates the box from a first pixel up to, but without, an end along each axis. */
  public PixelBox(int axes, IntUnaryOperator from, IntUnaryOperator to) {
    start = ArrayShape.vector(axes, from);
    shape = ArrayShape.of(axes, axis -> Math.max(0, to.applyAsInt(axis) - start[axis]));
  }

  /** Returns the smallest box around a set that is not empty. */
  public static PixelBox around(RunLengthMask set) {
    int axes = set.dimensions();
    int[] from = set.size();
    int[] to = new int[axes];
    for (int run = 0; run < set.count(); run++) {
      for (int axis = 0; axis < axes; axis++) {
        int first = axis == 0 ? set.start(run) : set.coordinate(set.row(run), axis);
        from[axis] = Math.min(from[axis], first);
        to[axis] = Math.max(to[axis], axis == 0 ? set.end(run) : first + 1);
      }
    }
    return new PixelBox(axes, axis -> from[axis], axis -> to[axis]);
  }

  public int end(int axis) {
    return start[axis] + shape.size[axis];
  }

  /** Returns this box with a margin along each axis, as far as a grid of some size goes. */
  public PixelBox grow(IntUnaryOperator margin, int[] size) {
    return new PixelBox(
        start.length,
        axis -> Math.max(0, start[axis] - margin.applyAsInt(axis)),
        axis -> Math.min(size[axis], end(axis) + margin.applyAsInt(axis)));
  }

  /** Hands out the parts of a set's runs that lie in this box. The cost follows the box. */
  public void forEachRun(RunLengthMask set, RunConsumer consumer) {
    forEachRow(
        set,
        (row, x, length, index) -> {
          for (int run = set.seek(row, x); set.startsBefore(run, row, x + length); run++) {
            int from = Math.max(x, set.start(run));
            consumer.accept(row, from, Math.min(x + length, set.end(run)) - from, index + from - x);
          }
        });
  }

  /** Hands out this box's rows, numbered as on the grid of some set. */
  public void forEachRow(RunLengthMask grid, RunConsumer consumer) {
    for (int index = 0; index < shape.count; index += shape.size[0]) {
      int row = 0;
      for (int axis = 1; axis < start.length; axis++) {
        row += (start[axis] + shape.coordinate(index, axis)) * grid.stride(axis);
      }
      consumer.accept(row, start[0], shape.size[0], index);
    }
  }

  /** Returns the part of a set that lies in this box. */
  public RunLengthMask crop(RunLengthMask set) {
    RunLengthMask.Builder inside = new RunLengthMask.Builder(set.size());
    forEachRun(set, (row, x, length, index) -> inside.add(row, x, x + length));
    return inside.build();
  }
}
