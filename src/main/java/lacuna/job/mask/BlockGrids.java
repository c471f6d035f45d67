package lacuna.job.mask;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.Arrays;
import java.util.List;
import lacuna.image.Xyczt;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.IntervalIndexer;
import net.imglib2.util.Intervals;

/**
 * Cuts an image into blocks. The cuts depend only on the image's size and not on the tiles or
 * strips of its file, so every file format gives the same result.
 */
public final class BlockGrids {
  /**
   * A block is so many times as wide as it is deep. A fill looks far within the plane and only a
   * few planes away, and most files are read fastest plane by plane.
   */
  private static final int FLATNESS = 4;

  private static final long MASK_SAMPLES = 1 << 24;

  private BlockGrids() {}

  /**
   * Returns blocks of at most so many samples, or of one pixel in some channels if that has more.
   *
   * @param channels how many channels a block holds at least
   * @param linked the axes along which a block should be long, since its surroundings are read too
   */
  public static CellGrid of(long[] size, long samples, int channels, int... linked) {
    long[] block = {1, 1, Math.min(size[C], channels), 1, 1};
    for (int[] axes : new int[][] {linked, {C}, {Z}, {T}}) {
      for (int axis = shortest(block, size, axes); axis >= 0; axis = shortest(block, size, axes)) {
        long before = block[axis];
        block[axis] = Math.min(2 * before, size[axis]);
        if (Intervals.numElements(block) > samples) {
          block[axis] = before;
          break;
        }
      }
    }
    return new CellGrid(size, Arrays.stream(block).mapToInt(Math::toIntExact).toArray());
  }

  /** Returns the blocks in which to go through a mask of some size. Each has all channels. */
  public static CellGrid forMask(long[] size) {
    return of(size, MASK_SAMPLES, (int) size[C], X, Y, Z, T);
  }

  /** Returns the axis along which a block is shortest and can still grow, or -1. */
  private static int shortest(long[] block, long[] size, int[] axes) {
    return Arrays.stream(axes)
        .filter(axis -> block[axis] < size[axis])
        .reduce((a, b) -> length(block, b) < length(block, a) ? b : a)
        .orElse(-1);
  }

  private static long length(long[] block, int axis) {
    return axis < C ? block[axis] : FLATNESS * block[axis];
  }

  /** Returns all blocks of a grid, with x varying fastest. */
  public static List<Interval> blocks(CellGrid grid) {
    return Xyczt.cells(grid, new FinalInterval(grid.getImgDimensions()));
  }

  /** Returns the place in {@link #blocks} of the block in which an interval starts. */
  public static int number(CellGrid grid, Interval interval) {
    long[] position = new long[AXES];
    grid.getCellPosition(interval.minAsLongArray(), position);
    return Math.toIntExact(IntervalIndexer.positionToIndex(position, grid.getGridDimensions()));
  }

  /** Returns an interval widened by a margin along each axis, as far as some bounds allow. */
  public static Interval grow(Interval interval, long[] margin, Interval bounds) {
    return Intervals.intersect(Intervals.expand(interval, margin), bounds);
  }
}
