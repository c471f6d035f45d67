package lacuna.simulate;

import java.util.BitSet;
import lacuna.core.RunLengthMask;

/** A plane of bits to draw a mask on. Pixel centres have whole coordinates. */
final class MaskCanvas {
  final int width;
  final int height;
  private final BitSet[] rows;
  private long count;

  MaskCanvas(int width, int height) {
    this.width = width;
    this.height = height;
    rows = new BitSet[height];
    for (int y = 0; y < height; y++) {
      rows[y] = new BitSet();
    }
  }

  long area() {
    return (long) width * height;
  }

  /** Returns the number of pixels drawn. */
  long count() {
    return count;
  }

  void set(int x, int y) {
    if (!rows[y].get(x)) {
      rows[y].set(x);
      count++;
    }
  }

  void rectangle(int left, int top, int across, int down) {
    for (int y = Math.max(top, 0); y < Math.min(top + down, height); y++) {
      for (int x = Math.max(left, 0); x < Math.min(left + across, width); x++) {
        set(x, y);
      }
    }
  }

  /** Draws a line with round ends, which is a disc if it has no length. */
  void stroke(double x0, double y0, double x1, double y1, double thickness) {
    double radius = thickness / 2;
    double dx = x1 - x0;
    double dy = y1 - y0;
    double length = Math.max(dx * dx + dy * dy, 1e-12);
    int left = (int) Math.max(0, Math.ceil(Math.min(x0, x1) - radius));
    int top = (int) Math.max(0, Math.ceil(Math.min(y0, y1) - radius));
    for (int y = top; y < height && y <= Math.max(y0, y1) + radius; y++) {
      for (int x = left; x < width && x <= Math.max(x0, x1) + radius; x++) {
        double t = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / length));
        double ex = x - x0 - t * dx;
        double ey = y - y0 - t * dy;
        if (ex * ex + ey * ey <= radius * radius) {
          set(x, y);
        }
      }
    }
  }

  void addTo(RunLengthMask.Builder mask, int plane) {
    for (int y = 0; y < height; y++) {
      for (int x = rows[y].nextSetBit(0); x >= 0; ) {
        int end = rows[y].nextClearBit(x);
        mask.add(plane * height + y, x, end);
        x = rows[y].nextSetBit(end);
      }
    }
  }
}
