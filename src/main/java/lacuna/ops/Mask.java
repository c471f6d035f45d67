package lacuna.ops;

import java.util.Arrays;
import java.util.BitSet;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.region.PlaneGeometry;
import lacuna.region.RowAccess;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of pixels. Its memory and the cost of using it follow the pixels that are set,
 * not the size of the image.
 *
 * <p>Positions count from the image's first pixel, whatever its origin. The first two axes form a
 * <em>plane</em>; planes are numbered from 0, with the third axis varying fastest. A mask applies
 * all along an axis that it lacks, or along which its size is 1, other than the first two.
 */
public final class Mask {
  /** Receives pixels {@code x} to {@code x + length - 1} of a row. */
  public interface RunConsumer {
    void accept(int plane, int y, int x, int length);
  }

  private final long[] dimensions;
  private final RunLengthMask runs;

  Mask(long[] dimensions, RunLengthMask runs) {
    this.dimensions = dimensions.clone();
    this.runs = runs;
  }

  /** Returns the pixels of an image that are not zero. NaN is not zero. */
  public static Mask of(RandomAccessibleInterval<? extends RealType<?>> image) {
    return RefusalTranslator.call(
        () -> new Mask(image.dimensionsAsLongArray(), RowAccess.of(image).nonZero()));
  }

  /** Returns the pixels of an image that are NaN or infinite. */
  public static Mask ofNonFinite(RandomAccessibleInterval<? extends RealType<?>> image) {
    return RefusalTranslator.call(
        () -> new Mask(image.dimensionsAsLongArray(), RowAccess.of(image).nonFinite()));
  }

  /** Starts an empty mask. */
  public static Builder builder(long... dimensions) {
    return new Builder(dimensions);
  }

  public long[] dimensions() {
    return dimensions.clone();
  }

  /** Returns the number of pixels that are set. */
  public long count() {
    return runs.pixels();
  }

  /** Returns the pixels that are not in this mask. */
  public Mask invert() {
    return new Mask(dimensions, runs.complement());
  }

  /** Returns this mask widened by a disc in each plane. Growing by 1 adds all eight neighbours. */
  public Mask grow(int pixels) {
    if (pixels < 0 || pixels > 1000) {
      throw new BadInputException("grow must be from 0 to 1000 pixels, not " + pixels + ".");
    }
    return pixels == 0 ? this : new Mask(dimensions, StencilShape.disc(pixels).dilate(runs));
  }

  /** Returns this mask repeated along the axes that it lacks, to cover an image of a given size. */
  public Mask expand(long... imageDimensions) {
    return RefusalTranslator.call(
        () -> new Mask(imageDimensions, PlaneGeometry.expand(runs, dimensions, imageDimensions)));
  }

  /** Returns the pixels that are in either of two masks of the same size. */
  public Mask union(Mask other) {
    return new Mask(dimensions, runs.union(other.expand(dimensions).runs));
  }

  /** Returns the pixels that are in both this mask and another, which may have fewer planes. */
  public Mask intersect(Mask other) {
    return new Mask(dimensions, runs.intersect(other.expand(dimensions).runs));
  }

  /** Returns the pixels that are in this mask but not in another, which may have fewer planes. */
  public Mask minus(Mask other) {
    return new Mask(dimensions, runs.minus(other.expand(dimensions).runs));
  }

  /**
   * Returns the part of this mask in an interval, as a mask of the interval's size. Where the
   * interval reaches beyond this mask, no pixel is set.
   */
  public Mask crop(Interval interval) {
    long[] size = interval.dimensionsAsLongArray();
    if (Intervals.equals(interval, new FinalInterval(dimensions))) {
      return this;
    }
    Builder part = builder(size);
    int left = (int) Math.max(0, interval.min(0));
    for (int plane = 0; plane < part.planes; plane++) {
      int source = planeOf(interval, plane);
      long origin = (long) source * runs.size(1) + interval.min(1);
      int firstRow = (int) Math.max(origin, (long) source * runs.size(1));
      long endRow = Math.min(origin + size[1], (source + 1L) * runs.size(1));
      int run = source < 0 ? runs.count() : runs.seek(firstRow, left);
      while (run < runs.count() && runs.row(run) < endRow) {
        if (runs.end(run) <= left) {
          run = runs.seek(runs.row(run), left);
        } else if (runs.start(run) > interval.max(0)) {
          run = runs.seek(runs.row(run) + 1, left);
        } else {
          int x = (int) (runs.start(run) - interval.min(0));
          part.add(plane, (int) (runs.row(run) - origin), x, runs.length(run));
          run++;
        }
      }
    }
    return part.build();
  }

  /** Returns the number in this mask of one of an interval's planes, or -1 if it lies outside. */
  private int planeOf(Interval interval, int plane) {
    long number = 0;
    long stride = 1;
    long rest = plane;
    for (int axis = 2; axis < dimensions.length; axis++) {
      long position = interval.min(axis) + rest % interval.dimension(axis);
      if (position < 0 || position >= dimensions[axis]) {
        return -1;
      }
      number += position * stride;
      stride *= dimensions[axis];
      rest /= interval.dimension(axis);
    }
    return (int) number;
  }

  /** Returns the number of runs, which is how often {@link #forEachRun} calls its consumer. */
  public int runCount() {
    return runs.count();
  }

  /** Hands over the pixels that are set, in raster order. */
  public void forEachRun(RunConsumer consumer) {
    int height = runs.size(1);
    RowBands.forRuns(
        0,
        runs.count(),
        i ->
            consumer.accept(
                runs.row(i) / height, runs.row(i) % height, runs.start(i), runs.length(i)));
  }

  /** Returns a read-only view that is 255 where the mask is set and 0 elsewhere. */
  public RandomAccessibleInterval<UnsignedByteType> asImage() {
    int n = dimensions.length;
    return Views.interval(
        new FunctionRandomAccessible<>(
            n,
            (position, value) -> {
              int row = 0;
              for (int axis = n - 1; axis > 0; axis--) {
                row = row * runs.size(axis) + position.getIntPosition(axis);
              }
              value.set(runs.contains(row, position.getIntPosition(0)) ? 255 : 0);
            },
            UnsignedByteType::new),
        new long[n],
        Arrays.stream(dimensions).map(size -> size - 1).toArray());
  }

  /** Returns the pixels of the first plane as bits, numbered row by row. */
  public BitSet planeBits() {
    BitSet bits = new BitSet();
    int width = (int) dimensions[0];
    forEachRun(
        (plane, y, x, length) -> {
          if (plane == 0) {
            bits.set(y * width + x, y * width + x + length);
          }
        });
    return bits;
  }

  RunLengthMask runs() {
    return runs;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Mask && runs.equals(((Mask) other).runs);
  }

  @Override
  public int hashCode() {
    return runs.hashCode();
  }

  /** Collects pixels in any order. What falls outside the mask's size is ignored. */
  public static final class Builder {
    private final long[] dimensions;
    private final int height;
    private final int planes;
    private final RunLengthMask.Builder runs;

    private Builder(long[] dimensions) {
      int[] size = RefusalTranslator.call(() -> PlaneGeometry.size(dimensions));
      this.dimensions = dimensions.clone();
      this.height = size[1];
      this.planes = PlaneGeometry.planes(size);
      this.runs = new RunLengthMask.Builder(size);
    }

    /** Sets pixels {@code x} to {@code x + length - 1} of a row. */
    public Builder add(int plane, int y, int x, int length) {
      if (plane >= 0 && plane < planes && y >= 0 && y < height) {
        runs.add(plane * height + y, x, (int) Math.min(Integer.MAX_VALUE, (long) x + length));
      }
      return this;
    }

    public Mask build() {
      return new Mask(dimensions, runs.build());
    }
  }
}
