package lacuna.detect;

import lacuna.region.PlaneGeometry;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** A list of planes, of which any rectangle can be read, from many threads at once. */
public abstract class WindowSource {
  public final int width;
  public final int height;
  public final int planes;

  protected WindowSource(int width, int height, int planes) {
    this.width = width;
    this.height = height;
    this.planes = planes;
  }

  /** Returns a copy of a rectangle that lies within a plane, as rows. */
  public abstract double[][] read(int plane, int left, int top, int right, int bottom);

  /** Returns one value, or NaN beyond the border. */
  double at(int plane, int x, int y) {
    return x < 0 || y < 0 || x >= width || y >= height
        ? Double.NaN
        : read(plane, x, y, x + 1, y + 1)[0][0];
  }

  static WindowSource of(RandomAccessibleInterval<? extends RealType<?>> image) {
    RowAccess access = RowAccess.of(image);
    int[] size = PlaneGeometry.size(image.dimensionsAsLongArray());
    return new WindowSource(size[0], size[1], PlaneGeometry.planes(size)) {
      @Override
      public double[][] read(int plane, int left, int top, int right, int bottom) {
        RowAccess.Cursor cursor = access.cursor();
        double[][] rows = new double[bottom - top][right - left];
        for (int y = top; y < bottom; y++) {
          cursor.read(plane, y, left, right - left, rows[y - top]);
        }
        return rows;
      }
    };
  }
}
