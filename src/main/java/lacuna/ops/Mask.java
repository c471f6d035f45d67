package lacuna.ops;

import java.util.Arrays;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.region.PlaneGeometry;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.position.FunctionRandomAccessible;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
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
