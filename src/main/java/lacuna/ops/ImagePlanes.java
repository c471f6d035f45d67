package lacuna.ops;

import lacuna.analysis.Planes;
import lacuna.region.Geometry;
import lacuna.region.Rows;
import lacuna.solver.Range;
import lacuna.solver.grid.Team;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;

/** Shows an image to {@link lacuna.analysis}. */
final class ImagePlanes implements Planes {
  final Rows access;
  private final int[] size;
  private final boolean eightBit;

  ImagePlanes(RandomAccessibleInterval<? extends RealType<?>> image) {
    access = Rows.of(image);
    size = Geometry.size(image.dimensionsAsLongArray());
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
    return Geometry.planes(size);
  }

  @Override
  public double[][] rows(int plane, int top, int bottom) {
    Rows.Cursor cursor = access.cursor();
    double[][] rows = new double[bottom - top][width()];
    for (int y = top; y < bottom; y++) {
      cursor.read(plane, y, 0, width(), rows[y - top]);
    }
    return rows;
  }

  /** Returns the intensities that count as [0, 1]: 0 to 255 in 8 bits, else the finite values'. */
  Range range(Team team) {
    if (eightBit) {
      return access.bounds();
    }
    Rows.Cursor cursor = access.cursor();
    double[] line = new double[width()];
    Range range = Range.EMPTY;
    for (int row = 0, rows = count() * height(); row < rows; row++) {
      team.checkpoint();
      cursor.read(row / height(), row % height(), 0, line.length, line);
      for (int x = 0; x < line.length; x++) {
        line[x] = Double.isInfinite(line[x]) ? Double.NaN : line[x];
      }
      range = range.union(Range.of(line, line.length));
    }
    return range;
  }
}
