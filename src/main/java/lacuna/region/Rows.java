package lacuna.region;

import java.util.function.DoublePredicate;
import lacuna.solver.Range;
import lacuna.solver.grid.Runs;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;

/**
 * Reads and writes stretches of an image's rows. Positions count from the image's first pixel. This
 * class serves any image; {@link ArrayRows} is the direct path for the usual ones.
 */
public class Rows {
  /** One thread's access. */
  public interface Cursor {
    void read(int plane, int y, int x, int length, double[] target);

    /** Writes values, rounded and clamped to what the pixel type holds. */
    void write(int plane, int y, int x, int length, double[] source);
  }

  final int[] size;
  private final RandomAccessibleInterval<? extends RealType<?>> image;
  private final RealType<?> type;

  Rows(RandomAccessibleInterval<? extends RealType<?>> image) {
    this.image = image;
    this.type = image.getType();
    this.size = Geometry.size(image.dimensionsAsLongArray());
  }

  public static Rows of(RandomAccessibleInterval<? extends RealType<?>> image) {
    Object[] planes = ArrayRows.storage(image);
    return planes.length > 0 ? new ArrayRows(image, planes) : new Rows(image);
  }

  public long[] dimensions() {
    return image.dimensionsAsLongArray();
  }

  /** Returns the values that the pixel type can hold. */
  public Range bounds() {
    return new Range(type.getMinValue(), type.getMaxValue());
  }

  boolean isEightBit() {
    return type instanceof UnsignedByteType;
  }

  public Cursor cursor() {
    return new AnyCursor();
  }

  public Runs nonZero() {
    return find(value -> value != 0);
  }

  public Runs nonFinite() {
    return type instanceof IntegerType
        ? new Runs.Builder(size).build()
        : find(value -> !Double.isFinite(value));
  }

  private Runs find(DoublePredicate test) {
    Runs.Builder found = new Runs.Builder(size);
    Cursor cursor = cursor();
    double[] line = new double[size[0]];
    for (int row = 0, rows = size[1] * Geometry.planes(size); row < rows; row++) {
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
    private final Range bounds = bounds();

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
