package lacuna.detect;

import java.io.Serializable;

/** Cuts a plane into equal rectangles that are small enough to be held in memory. */
final class TileGrid implements Serializable {
  private static final long serialVersionUID = 1;

  /** The longest side of a tile. The frames of most cameras are one tile. */
  private static final int SIDE = 2560;

  final int width;
  final int height;
  private final int columns;
  private final int rows;
  private final int margin;

  TileGrid(int width, int height, int margin) {
    this.width = width;
    this.height = height;
    this.margin = margin;
    columns = (width - 1) / SIDE + 1;
    rows = (height - 1) / SIDE + 1;
  }

  int count() {
    return columns * rows;
  }

  /** Returns the pixels for which a tile answers, as left, top, right and bottom. */
  int[] core(int tile) {
    long column = tile % columns;
    long row = tile / columns;
    return new int[] {
      (int) (width * column / columns),
      (int) (height * row / rows),
      (int) (width * (column + 1) / columns),
      (int) (height * (row + 1) / rows)
    };
  }

  /** Returns the core with its margin. */
  int[] window(int tile) {
    int[] core = core(tile);
    return new int[] {
      Math.max(0, core[0] - margin),
      Math.max(0, core[1] - margin),
      Math.min(width, core[2] + margin),
      Math.min(height, core[3] + margin)
    };
  }

  /** Returns the number of pixels in the largest window. */
  long largestArea() {
    return Math.min(width, width / columns + 2L * margin + 1)
        * Math.min(height, height / rows + 2L * margin + 1);
  }
}
