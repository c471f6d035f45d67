package lacuna.noise;

import java.util.Arrays;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/** A square of one plane of a volume with its surroundings, as far as the plane reaches. */
final class NoiseWindow {
  static final int SIDE = 128;
  static final int MARGIN = 48;

  /** Statistics are gathered in blocks of this size. */
  static final int BLOCK = 8;

  final int left;
  final int top;
  final int width;
  final int height;

  /** The row of the volume that is this window's first. */
  final int firstRow;

  /** The window's blocks along x and y. */
  final int columns;

  final int rows;

  /**
   * Creates the window around a square.
   *
   * @param x the square's first column in the volume, which is negative if the volume starts within
   *     it
   */
  NoiseWindow(int[] size, int plane, int x, int y) {
    left = Math.max(0, x - MARGIN);
    top = Math.max(0, y - MARGIN);
    width = Math.min(size[0], x + SIDE + MARGIN) - left;
    height = Math.min(size[1], y + SIDE + MARGIN) - top;
    firstRow = plane * size[1] + top;
    columns = (width + BLOCK - 1) / BLOCK;
    rows = (height + BLOCK - 1) / BLOCK;
  }

  /** Returns a channel's values by row. */
  double[][] read(MaskedVolume volume, int channel) {
    MaskedVolume.Access access = volume.access();
    double[][] values = new double[height][width];
    for (int y = 0; y < height; y++) {
      access.read(channel, firstRow + y, left, width, values[y]);
    }
    return values;
  }

  /** Returns a channel's values with NaN where they are not data. */
  double[][] readKnown(MaskedVolume volume, int channel) {
    double[][] values = read(volume, channel);
    visit(volume.missing(channel), (y, from, to) -> Arrays.fill(values[y], from, to, Double.NaN));
    return values;
  }

  /** Returns a channel's known and filled values, with NaN at the pixels that are neither. */
  double[][] readData(MaskedVolume volume, int channel) {
    double[][] values = readKnown(volume, channel);
    double[][] all = read(volume, channel);
    visit(
        volume.wanted(channel),
        (y, from, to) -> System.arraycopy(all[y], from, values[y], from, to - from));
    return values;
  }

  /** Returns the number of pixels that are not in a set. */
  int countOutside(RunLengthMask set) {
    int[] count = {width * height};
    visit(set, (y, from, to) -> count[0] -= to - from);
    return count[0];
  }

  private interface Visitor {
    void visit(int y, int from, int to);
  }

  private void visit(RunLengthMask set, Visitor visitor) {
    for (int y = 0; y < height; y++) {
      int row = firstRow + y;
      for (int run = set.seek(row, left);
          run < set.count() && set.row(run) == row && set.start(run) < left + width;
          run++) {
        visitor.visit(y, Math.max(0, set.start(run) - left), Math.min(width, set.end(run) - left));
      }
    }
  }
}
