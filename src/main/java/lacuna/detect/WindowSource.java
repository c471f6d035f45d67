package lacuna.detect;

import java.util.Arrays;
import lacuna.region.PlaneGeometry;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;

/**
 * An image's planes, or the same rectangle of each, of which any part can be read by many threads
 * at once. The usual marks of missing data, and all that lies outside, read as NaN.
 */
public final class WindowSource {
  /** File formats use values from this size on to mark missing data. No measurement is as large. */
  private static final float HUGE = 1e30f;

  public final int width;
  public final int height;
  public final int planes;

  /** The position of the rectangle in the image. */
  final int left;

  final int top;

  /** A pixel of the image's type. */
  public final RealType<?> type;

  private final RowAccess access;

  public WindowSource(RandomAccessibleInterval<? extends RealType<?>> image) {
    int[] size = PlaneGeometry.size(image.dimensionsAsLongArray());
    width = size[0];
    height = size[1];
    planes = PlaneGeometry.planes(size);
    left = 0;
    top = 0;
    type = image.getType();
    access = RowAccess.of(image);
  }

  private WindowSource(WindowSource whole, int[] box) {
    left = whole.left + box[0];
    top = whole.top + box[1];
    width = box[2] - box[0];
    height = box[3] - box[1];
    planes = whole.planes;
    type = whole.type;
    access = whole.access;
  }

  /** Returns the part within a box, which is given as left, top, right and bottom. */
  WindowSource crop(int[] box) {
    return new WindowSource(this, box);
  }

  public boolean holdsIntegers() {
    return type instanceof IntegerType;
  }

  /** Returns a typed number as the image holds it: a float cannot be exactly 0.1. */
  public double stored(double value) {
    return type instanceof FloatType ? (float) value : value;
  }

  /** Returns a row exactly as it is stored. */
  public double[] storedRow(int plane, int y) {
    double[] row = new double[width];
    access.cursor().read(plane, top + y, left, width, row);
    return row;
  }

  /** Returns the sum of some planes, such as the colours of a picture, within a rectangle. */
  public float[][] read(int[] picture, int fromX, int fromY, int toX, int toY) {
    float[][] rows = new float[toY - fromY][toX - fromX];
    int start = Math.max(0, fromX);
    double[] buffer = new double[Math.max(0, Math.min(width, toX) - start)];
    boolean marked = !holdsIntegers() || type.getBitsPerPixel() >= Integer.SIZE;
    RowAccess.Cursor cursor = access.cursor();
    for (int y = fromY; y < toY; y++) {
      float[] row = rows[y - fromY];
      boolean inside = y >= 0 && y < height && buffer.length > 0;
      if (!inside || buffer.length < row.length) {
        Arrays.fill(row, Float.NaN);
      }
      for (int colour = 0; inside && colour < picture.length; colour++) {
        cursor.read(picture[colour], top + y, left + start, buffer.length, buffer);
        if (marked) {
          blankMarks(buffer);
        }
        add(buffer, row, start - fromX, colour == 0);
      }
    }
    return rows;
  }

  private static void add(double[] values, float[] row, int offset, boolean first) {
    for (int x = 0; x < values.length; x++) {
      row[offset + x] = (float) values[x] + (first ? 0 : row[offset + x]);
    }
  }

  private static void blankMarks(double[] values) {
    for (int x = 0; x < values.length; x++) {
      double value = values[x];
      if (Math.abs(value) >= Integer.MAX_VALUE
          && (Math.abs(value) >= HUGE
              || value == Integer.MIN_VALUE
              || value == 0xFFFFFFFFL
              || value == 0x1p32)) {
        values[x] = Double.NaN;
      }
    }
  }

  /** Returns the sum of some planes in whole rows. */
  public float[][] readRows(int[] picture, int fromY, int toY) {
    return read(picture, 0, fromY, width, toY);
  }
}
