package lacuna.region;

import lacuna.core.IntensityRange;
import lacuna.core.WorkerPool;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;

/** An ImgLib2 image seen as a list of planes. */
public final class ImagePlaneSource implements PlaneSource {
  public final RowAccess access;
  private final int[] size;
  private final boolean eightBit;

  public ImagePlaneSource(RandomAccessibleInterval<? extends RealType<?>> image) {
    access = RowAccess.of(image);
    size = PlaneGeometry.size(image.dimensionsAsLongArray());
    eightBit = image.getType() instanceof UnsignedByteType;
  }

  @Override
  public int width() {
    return size[0];
  }

  @Override
  public int height() {
    return size[1];
  }

  @Override
  public int count() {
    return PlaneGeometry.planes(size);
  }

  @Override
  public double[][] rows(int plane, int top, int bottom) {
    RowAccess.Cursor cursor = access.cursor();
    double[][] rows = new double[bottom - top][width()];
    for (int y = top; y < bottom; y++) {
      cursor.read(plane, y, 0, width(), rows[y - top]);
    }
    return rows;
  }

  /** Returns the intensities that count as [0, 1]: 0 to 255 in 8 bits, else the finite values'. */
  public IntensityRange range(WorkerPool pool) {
    if (eightBit) {
      return access.bounds();
    }
    RowAccess.Cursor cursor = access.cursor();
    double[] line = new double[width()];
    IntensityRange range = IntensityRange.EMPTY;
    for (int row = 0, rows = count() * height(); row < rows; row++) {
      pool.checkpoint();
      cursor.read(row / height(), row % height(), 0, line.length, line);
      for (int x = 0; x < line.length; x++) {
        line[x] = Double.isInfinite(line[x]) ? Double.NaN : line[x];
      }
      range = range.union(IntensityRange.of(line, line.length));
    }
    return range;
  }
}
