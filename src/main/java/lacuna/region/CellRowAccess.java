package lacuna.region;

import net.imglib2.Cursor;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.array.ArrayDataAccess;
import net.imglib2.img.cell.AbstractCellImg;
import net.imglib2.img.cell.Cell;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import org.jspecify.annotations.Nullable;

/** Reads directly from the arrays of a cell image of one of ImageJ's three types. */
final class CellRowAccess extends RowAccess {
  private final AbstractCellImg<?, ?, ?, ?> image;

  CellRowAccess(RandomAccessibleInterval<? extends RealType<?>> image) {
    super(image);
    this.image = (AbstractCellImg<?, ?, ?, ?>) image;
  }

  static boolean serves(RandomAccessibleInterval<? extends RealType<?>> image) {
    Class<?> type = image.getType().getClass();
    return image instanceof AbstractCellImg
        && image.numDimensions() > 1
        && (type == UnsignedByteType.class
            || type == UnsignedShortType.class
            || type == FloatType.class);
  }

  @Override
  public Cursor cursor() {
    return new CellCursor(super.cursor());
  }

  private final class CellCursor implements Cursor {
    private final Cursor general;
    private final CellGrid grid = image.getCellGrid();
    private final RandomAccess<? extends Cell<?>> cells = image.getCells().randomAccess();
    private final long[] position = new long[image.numDimensions()];

    /** The cell that was read last. */
    private @Nullable Cell<?> last;

    CellCursor(Cursor general) {
      this.general = general;
    }

    @Override
    public void read(int plane, int y, int x, int length, double[] target) {
      for (int axis = 1, rest = plane * size[1] + y; axis < position.length; axis++) {
        position[axis] = rest % size[axis];
        rest /= size[axis];
      }
      for (int done = 0; done < length; ) {
        position[0] = (long) x + done;
        Cell<?> cell = cell();
        if (!(cell.getData() instanceof ArrayDataAccess)) {
          general.read(plane, y, x, length, target);
          return;
        }
        Object array = ((ArrayDataAccess<?>) cell.getData()).getCurrentStorageArray();
        int count = (int) Math.min(length - done, cell.min(0) + cell.dimension(0) - position[0]);
        ArrayRowAccess.copy(array, cell.globalPositionToIndex(position), count, target, done);
        done += count;
      }
    }

    private Cell<?> cell() {
      Cell<?> cell = last;
      for (int axis = 0; axis < position.length && cell != null; axis++) {
        long offset = position[axis] - cell.min(axis);
        cell = offset >= 0 && offset < cell.dimension(axis) ? cell : null;
      }
      if (cell == null) {
        grid.getCellPosition(position, cells);
        cell = cells.get();
        last = cell;
      }
      return cell;
    }

    @Override
    public void write(int plane, int y, int x, int length, double[] source) {
      last = null;
      general.write(plane, y, x, length, source);
    }
  }
}
