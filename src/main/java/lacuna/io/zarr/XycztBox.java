package lacuna.io.zarr;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** An immutable range of positions along x, y, channel, z and time. */
public final class XycztBox implements Serializable {
  public static final int X = 0;
  public static final int Y = 1;
  public static final int C = 2;
  public static final int Z = 3;
  public static final int T = 4;
  public static final int AXES = 5;
  static final String LETTERS = "xyczt";
  private static final long serialVersionUID = 1L;

  private final long[] starts = new long[AXES];
  private final long[] ends = new long[AXES];

  /** Creates a box from its first position along each axis, and that after its last. */
  public XycztBox(IntToLongFunction start, IntToLongFunction end) {
    Arrays.setAll(starts, start);
    Arrays.setAll(ends, axis -> Math.max(starts[axis], end.applyAsLong(axis)));
  }

  public static XycztBox ofSize(long... size) {
    return new XycztBox(axis -> 0, axis -> size[axis]);
  }

  public long start(int axis) {
    return starts[axis];
  }

  public long end(int axis) {
    return ends[axis];
  }

  public long size(int axis) {
    return ends[axis] - starts[axis];
  }

  public long[] size() {
    long[] size = new long[AXES];
    Arrays.setAll(size, this::size);
    return size;
  }

  public long volume() {
    return Arrays.stream(size()).reduce(1, Math::multiplyExact);
  }

  public XycztBox intersect(XycztBox other) {
    return new XycztBox(
        axis -> Math.max(starts[axis], other.starts[axis]),
        axis -> Math.min(ends[axis], other.ends[axis]));
  }

  /** Returns the smallest box around two. */
  public XycztBox union(XycztBox other) {
    if (volume() == 0 || other.volume() == 0) {
      return volume() == 0 ? other : this;
    }
    return new XycztBox(
        axis -> Math.min(starts[axis], other.starts[axis]),
        axis -> Math.max(ends[axis], other.ends[axis]));
  }

  public XycztBox grow(long... by) {
    return new XycztBox(axis -> starts[axis] - by[axis], axis -> ends[axis] + by[axis]);
  }

  /** Returns this box with another range along one axis. */
  public XycztBox with(int axis, long start, long end) {
    return new XycztBox(a -> a == axis ? start : starts[a], a -> a == axis ? end : ends[a]);
  }

  /** Returns the position along C, Z or T of one of this box's planes, channels varying fastest. */
  public long position(long plane, int axis) {
    long stride = axis == C ? 1 : axis == Z ? size(C) : size(C) * size(Z);
    return starts[axis] + plane / stride % size(axis);
  }

  /** Returns the number of a plane in this box, or -1 if it is outside. */
  public int plane(long channel, long slice, long frame) {
    long c = channel - starts[C];
    long z = slice - starts[Z];
    long t = frame - starts[T];
    boolean inside = c >= 0 && c < size(C) && z >= 0 && z < size(Z) && t >= 0 && t < size(T);
    return inside ? (int) (c + size(C) * (z + size(Z) * t)) : -1;
  }

  /** Returns the number in this box of a plane of another, or -1 if it is outside. */
  public int plane(XycztBox other, long plane) {
    return plane(other.position(plane, C), other.position(plane, Z), other.position(plane, T));
  }

  public int planes() {
    return Math.toIntExact(size(C) * size(Z) * size(T));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof XycztBox
        && Arrays.equals(starts, ((XycztBox) other).starts)
        && Arrays.equals(ends, ((XycztBox) other).ends);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(starts) + Arrays.hashCode(ends);
  }

  @Override
  public String toString() {
    return Arrays.toString(starts) + " to " + Arrays.toString(ends);
  }
}
