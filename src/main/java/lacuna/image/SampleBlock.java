package lacuna.image;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import lacuna.core.HeapGuard;
import lacuna.core.RefusedInputException;
import net.imglib2.AbstractInterval;
import net.imglib2.Interval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;

/** The samples of an XYCZT interval of an image, in one array, with x varying fastest. */
public final class SampleBlock extends AbstractInterval {
  /** The most elements that a Java array can have. */
  public static final int MOST_SAMPLES = Integer.MAX_VALUE - 8;

  public final SampleType type;

  /** An array as {@link SampleType#allocate} makes it. */
  public final Object array;

  /** Creates a block of zeros, or refuses one that the heap cannot hold. */
  public SampleBlock(Interval interval, SampleType type) {
    this(interval, type, allocate(interval, type));
  }

  /** Wraps an array. */
  public SampleBlock(Interval interval, SampleType type, Object array) {
    super(interval);
    this.type = type;
    this.array = array;
  }

  private static Object allocate(Interval interval, SampleType type) {
    double count = 1;
    for (int axis = 0; axis < Xyczt.AXES; axis++) {
      count *= (double) interval.dimension(axis);
    }
    HeapGuard.require(count * type.heapBytes());
    if (count > MOST_SAMPLES) {
      throw new RefusedInputException(
          "This needs over 2^31 samples in memory at once. Store the image in tiles or chunks.");
    }
    return type.allocate((int) count);
  }

  /** Returns the number of samples. */
  public int size() {
    return (int) Intervals.numElements(this);
  }

  /** Returns an array image that shares the samples. Its coordinates start at 0. */
  public Img<? extends RealType<?>> img() {
    return type.wrap(array, dimensionsAsLongArray());
  }

  /** Returns the index of a row's first sample. Plane and y count from the block's start. */
  public int row(int plane, int y) {
    return (int) ((plane * dimension(Y) + y) * dimension(X));
  }

  /** Returns the index of a position in the image. */
  public int index(long x, long y, long c, long z, long t) {
    long plane = c - min[C] + dimension(C) * (z - min[Z] + dimension(Z) * (t - min[T]));
    return (int) (x - min[X] + dimension(X) * (y - min[Y] + dimension(Y) * plane));
  }

  public double get(int index) {
    return type.get(array, index);
  }

  /** Stores a value, rounded and clamped. */
  public void set(int index, double value) {
    type.set(array, index, value);
  }

  /** Returns the same samples at another place, which has the same size. */
  public SampleBlock movedTo(Interval place) {
    return new SampleBlock(place, type, array);
  }

  /** Returns the values in another type, rounded and clamped; this block if it has that type. */
  public SampleBlock as(SampleType target) {
    return target == type
        ? this
        : new SampleBlock(this, target, type.convert(array, size(), target));
  }

  /** Returns a copy of a part of this block. */
  public SampleBlock crop(Interval part) {
    SampleBlock copy = new SampleBlock(part, type);
    copy.paste(this);
    return copy;
  }

  /** Copies, from another block of this type, the samples that lie in both. */
  public void paste(SampleBlock source) {
    Interval both = Intervals.intersect(this, source);
    if (Intervals.isEmpty(both)) {
      return;
    }
    int width = (int) both.dimension(X);
    int height = (int) both.dimension(Y);
    int ours = (int) dimension(X);
    int theirs = (int) source.dimension(X);
    int rowsAtOnce = width == ours && width == theirs ? height : 1;
    for (int plane = 0; plane < Xyczt.planeCount(both); plane++) {
      int from = source.corner(both, plane);
      int to = corner(both, plane);
      for (int y = 0; y < height; y += rowsAtOnce) {
        System.arraycopy(source.array, from + y * theirs, array, to + y * ours, width * rowsAtOnce);
      }
    }
  }

  /** Returns the index of the first sample of a plane of an interval inside this block. */
  public int corner(Interval part, int plane) {
    return index(
        part.min(X),
        part.min(Y),
        Xyczt.position(part, plane, C),
        Xyczt.position(part, plane, Z),
        Xyczt.position(part, plane, T));
  }
}
