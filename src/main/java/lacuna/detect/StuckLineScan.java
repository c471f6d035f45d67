package lacuna.detect;

import java.util.Arrays;

/** Finds stretches of rows that hold one value while the rows on both sides are alive. */
final class StuckLineScan {
  /** After a crossing defect, a line goes on if this many pixels hold its value again. */
  private static final int RESUMED = 6;

  private final SearchBand band;
  private final SearchedImage image;
  private final int length;
  private final double quantum;

  StuckLineScan(SearchBand band, SearchedImage image, double quantum) {
    this.quantum = quantum;
    this.band = band;
    this.image = image;
    // Equal values are strong evidence, so a shorter stretch will do than for an offset.
    length = image.criteria.shortestLine * 3 / 4;
  }

  void find() {
    for (int y = 0; y < band.height; y++) {
      double[] row = band.values[y];
      int start = 0;
      for (int x = 1; x <= row.length; x++) {
        if (x == row.length || row[x] != row[start]) {
          if (x - start >= length && !band.found[y][start] && isStuck(y, start, x)) {
            Arrays.fill(band.found[y], follow(y, start, -1), follow(y, x - 1, 1) + 1, true);
          }
          start = x;
        }
      }
    }
  }

  private boolean isStuck(int y, int start, int end) {
    for (int x = start; x < end - length; x += length / 4) {
      if (hasLiveSides(y, x)) {
        return true;
      }
    }
    return hasLiveSides(y, end - length);
  }

  private boolean hasLiveSides(int y, int x) {
    double value = band.values[y][x];
    int above = side(y, x, -1);
    int below = side(y, x, 1);
    return below - above - 1 <= BadLineDetector.WIDEST
        && (above >= 0 || below < band.height)
        && isAlive(above, x, value)
        && isAlive(below, x, value);
  }

  /** Returns the nearest row in one direction that is not stuck at the same value. */
  private int side(int y, int x, int step) {
    int other = y + step;
    while (Math.abs(other - y) <= BadLineDetector.WIDEST
        && other >= 0
        && other < band.height
        && differing(other, x, band.values[y][x]) <= length / 8) {
      other += step;
    }
    return other;
  }

  private int differing(int y, int x, double value) {
    int count = 0;
    for (int i = x; i < x + length; i++) {
      count += Math.abs(band.values[y][i] - value) > 0 ? 1 : 0;
    }
    return count;
  }

  /** Returns whether a row varies so much that its neighbour cannot be constant by chance. */
  private boolean isAlive(int y, int x, double value) {
    if (y < 0 || y >= band.height) {
      return true;
    }
    int changes = 0;
    for (int i = x + 1; i < x + length; i++) {
      changes += Math.abs(band.values[y][i] - band.values[y][i - 1]) > 0 ? 1 : 0;
    }
    int differing = differing(y, x, value);
    double distance =
        PlaneOperations.over(x, x + length, i -> Math.abs(value - band.values[y][i])).median();
    // Near saturation, a row that is a little brighter than the next is clipped by chance.
    if (distance < 5 * quantum && (value == image.limits.high() || changes == 0)) {
      return false;
    }
    return image.isAtLimit(value)
        ? differing >= 0.9 * length || (differing >= 0.5 * length && changes >= 0.4 * length)
        : differing >= 0.75 * length && changes >= 0.6 * length;
  }

  /** Returns a line's last pixel in one direction, stepping over other defects. */
  private int follow(int y, int from, int step) {
    double value = band.values[y][from];
    int last = from;
    int streak = RESUMED;
    int others = 0;
    for (int x = from + step; x >= 0 && x < band.width; x += step) {
      streak = band.values[y][x] == value ? streak + 1 : 0;
      others += streak == 0 ? 1 : 0;
      if (others > BadLineDetector.WIDEST) {
        break;
      }
      if (streak >= RESUMED) {
        last = x;
        others = 0;
      }
    }
    return last;
  }
}
