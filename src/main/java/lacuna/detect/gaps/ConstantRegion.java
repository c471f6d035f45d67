package lacuna.detect.gaps;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectWindow;

/** A connected region of one value, and the shape of its outline. */
final class ConstantRegion {
  /** An edge is straight where it keeps its row or column for this many pixels. */
  private static final int STRAIGHT = 8;

  private static final int SAMPLES = 128;

  final RunLengthMask pixels;
  final double value;

  /** The outline within the image: x and y of the pixel outside, and the step that led there. */
  private final List<int[]> outline = new ArrayList<>();

  private int straight;
  private int left = Integer.MAX_VALUE;
  private int right;

  /** How many different values the data just outside has. */
  int valuesOutside;

  /**
   * Its median distance from the region's value, and its median step to the next pixel outwards.
   */
  double jump;

  double slopeOutside;

  ConstantRegion(RunLengthMask pixels, double value) {
    this.pixels = pixels;
    this.value = value;
    for (int run = 0; run < pixels.count(); run++) {
      int y = pixels.row(run);
      left = Math.min(left, pixels.start(run));
      right = Math.max(right, pixels.end(run));
      traceEnd(pixels.start(run) - 1, y, -1);
      traceEnd(pixels.end(run), y, 1);
      traceSide(run, -1);
      traceSide(run, 1);
    }
  }

  private void traceEnd(int x, int y, int step) {
    if (x >= 0 && x < pixels.size(0)) {
      outline.add(new int[] {x, y, step, 0});
      straight += endsAt(x, y - STRAIGHT / 2, step) || endsAt(x, y + STRAIGHT / 2, step) ? 1 : 0;
    }
  }

  private boolean endsAt(int x, int y, int step) {
    return pixels.contains(y, x - step) && !pixels.contains(y, x);
  }

  private void traceSide(int run, int step) {
    int y = pixels.row(run) + step;
    int x = pixels.start(run);
    for (int other = pixels.seek(y, x);
        y >= 0 && y < pixels.size(1) && x < pixels.end(run);
        other++) {
      boolean covered = pixels.startsBefore(other, y, pixels.end(run));
      int stop = covered ? pixels.start(other) : pixels.end(run);
      straight += stop - x >= STRAIGHT ? stop - x : 0;
      for (; x < stop; x++) {
        outline.add(new int[] {x, y, 0, step});
      }
      x = covered ? pixels.end(other) : x;
    }
  }

  /** Returns the share of the outline that runs straight along rows and columns. */
  double straightness() {
    return straight / (double) outline.size();
  }

  /** Returns whether it runs from one border to the opposite one, with data on both sides. */
  boolean dividesImage() {
    int width = pixels.size(0);
    int height = pixels.size(1);
    int across = 0;
    int down = 0;
    for (int[] edge : outline) {
      // Each count is of the places where the region has data behind it, as well as ahead.
      if (edge[2] == 1) {
        across += pixels.start(pixels.seek(edge[1], edge[0] - 1)) > 0 ? 1 : 0;
      } else if (edge[3] == 1) {
        down += pixels.contains(0, edge[0]) && pixels.contains((edge[1] - 1) / 2, edge[0]) ? 0 : 1;
      }
    }
    boolean tall = pixels.row(0) == 0 && pixels.row(pixels.count() - 1) == height - 1;
    return (tall && 2 * across > height) || (left == 0 && right == width && 2 * down > width);
  }

  /** Measures the data just outside. */
  void measureSurroundings(DefectWindow image) {
    Set<Double> distinct = new HashSet<>();
    OrderStatistics jumps = new OrderStatistics();
    OrderStatistics slopes = new OrderStatistics();
    for (int i = 0; i < outline.size(); i += 1 + outline.size() / SAMPLES) {
      int[] edge = outline.get(i);
      double first = image.at(edge[0], edge[1]);
      distinct.add(first);
      jumps.add(Math.abs(first - value));
      slopes.add(Math.abs(image.at(edge[0] + edge[2], edge[1] + edge[3]) - first));
    }
    valuesOutside = distinct.size();
    jump = jumps.median();
    slopeOutside = slopes.median();
  }
}
