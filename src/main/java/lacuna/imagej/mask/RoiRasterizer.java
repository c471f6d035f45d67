package lacuna.imagej.mask;

import ij.gui.Line;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.process.FloatPolygon;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.util.Arrays;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;

/** The pixels of a plane that a ROI covers, as runs. The ROI is only read. */
final class RoiRasterizer {
  private final int width;
  private final int height;
  private int[] runs = new int[48];
  private int used;

  RoiRasterizer(int width, int height) {
    this.width = width;
    this.height = height;
  }

  boolean isEmpty() {
    return used == 0;
  }

  /** Returns the rectangle around the pixels, of which there is at least one. */
  Rectangle bounds() {
    Rectangle bounds = new Rectangle(0, 0, -1, -1);
    for (int i = 0; i < used; i += 3) {
      bounds.add(new Rectangle(runs[i + 1], runs[i], runs[i + 2], 1));
    }
    return bounds;
  }

  /** Adds another's pixels, moved and stretched so that they span a rectangle. */
  RoiRasterizer addStretched(RoiRasterizer other, Rectangle target) {
    Rectangle from = other.bounds();
    double scaleX = target.getWidth() / from.width;
    double scaleY = target.getHeight() / from.height;
    for (int i = 0; i < other.used; i += 3) {
      int y = other.runs[i] - from.y;
      int x = other.runs[i + 1] - from.x;
      int left = (int) (scaleX * x);
      int right = Math.min(target.width, (int) Math.ceil(scaleX * (x + other.runs[i + 2])));
      for (int row = (int) (scaleY * y); row < Math.min(target.height, scaleY * (y + 1)); row++) {
        add(target.y + row, target.x + left, target.x + right);
      }
    }
    return this;
  }

  void addTo(Mask.Builder mask, int plane) {
    for (int i = 0; i < used; i += 3) {
      mask.add(plane, runs[i], runs[i + 1], runs[i + 2]);
    }
  }

  /** Adds the pixels of a row from {@code start} up to {@code end} that lie in the plane. */
  RoiRasterizer add(int y, int start, int end) {
    int from = Math.max(0, start);
    int to = Math.min(width, end);
    if (y >= 0 && y < height && from < to) {
      runs = used == runs.length ? Arrays.copyOf(runs, 2 * used) : runs;
      runs[used++] = y;
      runs[used++] = from;
      runs[used++] = to - from;
    }
    return this;
  }

  /** Adds an area, or a line at its stroke width. */
  RoiRasterizer add(Roi roi) {
    if (roi.isArea()) {
      addArea(roi);
      return this;
    }
    FloatPolygon path = roi instanceof Line ? ((Line) roi).getFloatPoints() : roi.getFloatPolygon();
    double stroke = roi.getStrokeWidth();
    path = withoutRepeats(path);
    if (stroke > 1 && path.npoints > 1) {
      // The conversion alters its argument and knows no angles, so it gets a line of its own.
      addWide(new PolygonRoi(path, Roi.POLYLINE), stroke);
    }
    for (int i = 0; i < path.npoints; i++) {
      int before = Math.max(0, i - 1);
      addThin(path.xpoints[before], path.ypoints[before], path.xpoints[i], path.ypoints[i]);
    }
    return this;
  }

  /** ImageJ draws a polyline on a canvas that starts at the origin, so it is moved there first. */
  private void addWide(Roi line, double stroke) {
    Rectangle bounds = line.getBounds();
    int margin = (int) Math.ceil(stroke) + 1;
    int dx = bounds.x - margin;
    int dy = bounds.y - margin;
    line.setLocation(line.getXBase() - dx, line.getYBase() - dy);
    line.setStrokeWidth(stroke);
    Roi area = Roi.convertLineToArea(line);
    if (area != null) {
      addMask(area.getMask(), area.getBounds(), dx, dy);
    }
  }

  /** Adds the pixels along a segment, whose ends are pixel centres as in ImageJ's lines. */
  private void addThin(double x0, double y0, double x1, double y1) {
    int steps = (int) Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)));
    for (int k = 0; k <= steps; k++) {
      double along = steps == 0 ? 0 : (double) k / steps;
      int x = (int) Math.round(x0 + along * (x1 - x0));
      add((int) Math.round(y0 + along * (y1 - y0)), x, x + 1);
    }
  }

  private static FloatPolygon withoutRepeats(FloatPolygon path) {
    FloatPolygon distinct = new FloatPolygon();
    for (int i = 0; i < path.npoints; i++) {
      if (i == 0
          || path.xpoints[i] != path.xpoints[i - 1]
          || path.ypoints[i] != path.ypoints[i - 1]) {
        distinct.addPoint(path.xpoints[i], path.ypoints[i]);
      }
    }
    return distinct;
  }

  private void addArea(Roi roi) {
    Rectangle bounds = roi.getBounds();
    if (bounds.intersects(0, 0, width, height)) {
      // A ROI keeps the mask that it hands out, and a thousand of those would stay in memory.
      addMask(((Roi) roi.clone()).getMask(), bounds, 0, 0);
    }
  }

  private void addMask(@Nullable ImageProcessor mask, Rectangle bounds, int dx, int dy) {
    int left = bounds.x + dx;
    int top = bounds.y + dy;
    int rows = mask == null ? bounds.height : mask.getHeight();
    for (int y = Math.max(0, -top); y < rows && top + y < height; y++) {
      if (mask == null) {
        add(top + y, left, left + bounds.width);
      } else {
        addRow((byte[]) mask.getPixels(), y * mask.getWidth(), mask.getWidth(), left, top + y);
      }
    }
  }

  private void addRow(byte[] mask, int offset, int length, int left, int y) {
    for (int x = 0; x < length; x++) {
      int start = x;
      while (x < length && mask[offset + x] != 0) {
        x++;
      }
      if (x > start) {
        add(y, left + start, left + x);
      }
    }
  }
}
