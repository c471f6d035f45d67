package lacuna.region;

import java.util.function.DoublePredicate;
import lacuna.core.IntensityHistogram;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;

/**
 * Reads and writes stretches of an image's rows. Positions count from the image's first pixel. This
 * class serves any image; {@link ArrayRowAccess} is the direct path for the usual ones.
 */
public class RowAccess {
  /** One thread's access. */
  public interface Cursor {
    void read(int plane, int y, int x, int length, double[] target);

    /** Writes values, rounded and clamped to what the pixel type holds. */
    void write(int plane, int y, int x, int length, double[] source);
  }

  final int[] size;
  private final RandomAccessibleInterval<? extends RealType<?>> image;
  private final RealType<?> type;

  RowAccess(RandomAccessibleInterval<? extends RealType<?>> image) {
    this.image = image;
    this.type = image.getType();
    this.size = PlaneGeometry.size(image.dimensionsAsLongArray());
  }

  public static RowAccess of(RandomAccessibleInterval<? extends RealType<?>> image) {
    Object[] planes = ArrayRowAccess.storage(image);
    if (planes.length > 0) {
      return new ArrayRowAccess(image, planes);
    }
    return CellRowAccess.serves(image) ? new CellRowAccess(image) : new RowAccess(image);
  }

  public long[] dimensions() {
    return image.dimensionsAsLongArray();
  }

  /** Returns the position of the first pixel along an axis, or 0 if the image has no such axis. */
  long origin(int axis) {
    return axis < 0 || axis >= image.numDimensions() ? 0 : image.min(axis);
  }

  /** Returns the values that the pixel type can hold. */
  public IntensityRange bounds() {
    return new IntensityRange(type.getMinValue(), type.getMaxValue());
  }

  boolean isEightBit() {
    return type instanceof UnsignedByteType;
  }

  public Cursor cursor() {
    return new AnyCursor();
  }

  public RunLengthMask nonZero() {
    return find(value -> value != 0);
  }

  public RunLengthMask nonFinite() {
    return type instanceof IntegerType
        ? new RunLengthMask.Builder(size).build()
        : find(value -> !Double.isFinite(value));
  }

  /** Returns the pixels that are not finite, or so huge that they may mark missing data. */
  RunLengthMask nonFiniteOrHuge() {
    return type instanceof IntegerType
        ? nonFinite()
        : find(value -> !(Math.abs(value) < IntensityHistogram.NO_DATA_MAGNITUDE));
  }

  /**
   * Returns whether writing to a pixel changes it. A converted or computed view takes any value and
   * forgets it. The pixel is left as it was.
   */
  public boolean isWritable() {
    return isWritable(image.randomAccess(image), image.randomAccess(image));
  }

  @SuppressWarnings("unchecked") // All pixels of an image have one type.
  private <T extends RealType<T>> boolean isWritable(
      RandomAccess<? extends RealType<?>> writer, RandomAccess<? extends RealType<?>> reader) {
    long[] first = image.minAsLongArray();
    T before = ((T) writer.setPositionAndGet(first)).copy();
    double old = before.getRealDouble();
    try {
      writer.get().setReal(old == 0 ? type.getMaxValue() : 0);
      boolean changed = Double.compare(reader.setPositionAndGet(first).getRealDouble(), old) != 0;
      ((T) writer.get()).set(before);
      return changed;
    } catch (UnsupportedOperationException e) {
      return false;
    }
  }

  public boolean isInteger() {
    return type instanceof IntegerType;
  }

  private RunLengthMask find(DoublePredicate test) {
    RunLengthMask.Builder found = new RunLengthMask.Builder(size);
    Cursor cursor = cursor();
    double[] line = new double[size[0]];
    for (int row = 0, rows = size[1] * PlaneGeometry.planes(size); row < rows; row++) {
      cursor.read(row / size[1], row % size[1], 0, line.length, line);
      for (int x = 0; x < line.length; x++) {
        if (test.test(line[x])) {
          found.add(row, x, x + 1);
        }
      }
    }
    return found.build();
  }

  private final class AnyCursor implements Cursor {
    private final RandomAccess<? extends RealType<?>> access = image.randomAccess();
    private final long[] position = new long[image.numDimensions()];
    private final IntensityRange bounds = bounds();

    @Override
    public void read(int plane, int y, int x, int length, double[] target) {
      moveTo(plane, y, x);
      for (int i = 0; i < length; i++) {
        if (i > 0) {
          access.fwd(0);
        }
        target[i] = access.get().getRealDouble();
      }
    }

    @Override
    public void write(int plane, int y, int x, int length, double[] source) {
      moveTo(plane, y, x);
      for (int i = 0; i < length; i++) {
        if (i > 0) {
          access.fwd(0);
        }
        access.get().setReal(Math.max(bounds.low(), Math.min(bounds.high(), source[i])));
      }
    }

    private void moveTo(int plane, int y, int x) {
      position[0] = image.min(0) + x;
      for (int axis = 1, rest = plane * size[1] + y; axis < position.length; axis++) {
        position[axis] = image.min(axis) + rest % size[axis];
        rest /= size[axis];
      }
      access.setPosition(position);
    }
  }
}
