package lacuna.detect.lines;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.OrderStatistics;

/**
 * Finds stretches of rows that hold one value between live rows: dead and stuck lines, and the gaps
 * between a detector's modules.
 *
 * <p>The statistic is the chance that a sound row is as constant. If a share q of the pixels beside
 * it differ from the value, that is (1 − q) to the power of the length. So a long run of zeros
 * counts even among few photons, where a short one does not.
 */
final class ConstantRunScan {
  /** Minus the logarithm of the chance that is needed. A large image has about e^16 stretches. */
  private static final double NEEDED = 27;

  /** The most that one pixel adds to that, and what a stray pixel within the run takes away. */
  private static final double MOST_PER_PIXEL = 1.6;

  private static final double STRAY = 6;

  /** The share q is measured over so many pixels at a time. */
  private static final int CHUNK = 32;

  /** After a crossing defect, a line goes on if this many pixels hold its value again. */
  private static final int RESUMED = 6;

  /**
   * Clipped data nears its limit gradually: its sides are this much nearer than the rows beyond.
   */
  private static final double GRADUAL = 0.7;

  /** How many rows on each side show how much rows differ. */
  private static final int NEARBY = 8;

  private final float[][] rows;
  private final int length;
  private final int shortest;
  private final float step;

  /** Prepares for some rows, whose grey levels lie a step apart. */
  ConstantRunScan(float[][] rows, int shortestLine, float step) {
    this.rows = rows;
    this.step = step;
    length = rows[0].length;
    // Equal values are strong evidence, so a shorter stretch will do than for an offset.
    shortest = shortestLine * 3 / 4;
  }

  List<BadLine> find() {
    List<BadLine> lines = new ArrayList<>();
    for (int y = 0; y < rows.length; y++) {
      float[] row = rows[y];
      for (int start = nextRun(row, 0); start < length; ) {
        int to = follow(row, start + shortest - 1, 1) + 1;
        examine(y, follow(row, start, -1), to, row[start], lines);
        start = nextRun(row, to);
      }
    }
    return lines;
  }

  /** Returns where the next run of the shortest length starts, or the row's length. */
  private int nextRun(float[] row, int from) {
    for (int last = from + shortest - 1; last < row.length; ) {
      int x = last;
      while (x > last - shortest + 1 && row[x - 1] == row[last]) {
        x--;
      }
      if (x == last - shortest + 1) {
        return x;
      }
      last = x + shortest - 1;
    }
    return row.length;
  }

  /** Returns a run's last pixel in one direction, stepping over other defects. */
  private static int follow(float[] row, int from, int direction) {
    int last = from;
    int streak = RESUMED;
    int strays = 0;
    for (int x = from + direction;
        x >= 0 && x < row.length && strays <= BadLine.WIDEST;
        x += direction) {
      if (row[x] == row[from]) {
        boolean atBorder = x == 0 || x == row.length - 1;
        if (++streak >= RESUMED || (atBorder && strays == 1)) {
          last = x;
          strays = 0;
        }
      } else if (!Float.isNaN(row[x])) {
        streak = 0;
        strays++;
      }
    }
    return last;
  }

  private void examine(int top, int from, int to, float value, List<BadLine> lines) {
    if (holds(top - 1, from, to, value)) {
      return;
    }
    boolean whole = to - from >= length - 2 * BadLine.WIDEST;
    int end = top + 1;
    while ((whole || end - top <= BadLine.WIDEST) && holds(end, from, to, value)) {
      end++;
    }
    // Several constant rows at the border are padding.
    boolean atBorder = top == 0 || end == rows.length;
    if (end - top == rows.length || (end - top > BadLine.WIDEST && (!whole || atBorder))) {
      return;
    }
    double evidence = -STRAY * differing(top, from, to, value);
    for (int x = from; x < to; x += CHUNK) {
      int stop = Math.min(to, x + CHUNK);
      double share = Math.min(liveShare(top - 1, x, stop, value), liveShare(end, x, stop, value));
      evidence += (stop - x) * Math.min(MOST_PER_PIXEL, -Math.log(1 - share));
    }
    if (evidence > NEEDED / 2) {
      evidence = Math.min(evidence, evidenceOfOtherRows(top, end, from, to, value));
    }
    if (evidence > NEEDED / 2 && isAbrupt(top, end, from, to, value)) {
      BadLine line = new BadLine(top, end, from, to);
      line.ratio = evidence / NEEDED;
      line.mayBeSignal = atBorder && end - top > 1;
      lines.add(line);
    }
  }

  /**
   * Returns the same measure for rows that differ in level, some of which are nearly clipped to the
   * value by chance. It goes by the lower quartile of the rows nearby.
   */
  private double evidenceOfOtherRows(int top, int end, int from, int to, float value) {
    OrderStatistics shares = new OrderStatistics();
    for (int k = 1; k <= NEARBY; k++) {
      for (int y : new int[] {top - k, end - 1 + k}) {
        if (y >= 0 && y < rows.length && !holds(y, from, to, value)) {
          shares.add(differing(y, from, to, value) / (to - from + 1.0));
        }
      }
    }
    double low = shares.at(0.25);
    double excessSpread = shares.at(0.75) - low - 2.5 * Math.sqrt(low * (1 - low) / (to - from));
    return -(to - from) * Math.log(1 - Math.max(0, low - 2 * Math.max(0, excessSpread)));
  }

  /** Returns whether a row holds a value all along a stretch, but for a few hot pixels. */
  private boolean holds(int y, int from, int to, float value) {
    return y >= 0
        && y < rows.length
        && (rows[y][from + 2] == value
            || rows[y][to - 3] == value
            || rows[y][(from + to) / 2] == value)
        && differing(y, from, to, value) <= BadLine.WIDEST + (to - from) / 100;
  }

  private int differing(int y, int from, int to, float value) {
    float[] row = rows[y];
    int count = 0;
    for (int x = from; x < to; x++) {
      count += Math.abs(row[x] - value) > 0 ? 1 : 0;
    }
    return count;
  }

  /**
   * Returns the share of a row's pixels that would break a run of some value. In a smooth image
   * with few grey levels, only those count that differ from their own neighbour too.
   */
  private double liveShare(int y, int from, int to, float value) {
    if (y < 0 || y >= rows.length) {
      return 1;
    }
    float[] row = rows[y];
    int count = 0;
    for (int x = from; x < to; x++) {
      float distance = Math.abs(row[x] - value);
      count += distance > 5 * step || (distance > 0 && row[x] != row[Math.max(0, x - 1)]) ? 1 : 0;
    }
    return count / (to - from + 1.0);
  }

  private boolean isAbrupt(int top, int end, int from, int to, float value) {
    double[] sides = new double[2];
    double[] beyond = new double[2];
    for (int k = 0; k < 2; k++) {
      int direction = 2 * k - 1;
      int side = direction < 0 ? top - 1 : end;
      if (side + 3 * direction >= 0 && side + 3 * direction < rows.length) {
        for (int x = from; x < to; x++) {
          float near = Math.abs(rows[side][x] - value);
          float far =
              Math.abs(rows[side + 2 * direction][x] - value)
                  + Math.abs(rows[side + 3 * direction][x] - value);
          sides[k] += Float.isNaN(near + far) ? 0 : near;
          beyond[k] += Float.isNaN(near + far) ? 0 : far / 2;
        }
      }
    }
    return sides[0] + sides[1] >= GRADUAL * (beyond[0] + beyond[1])
        && sides[0] >= beyond[0] / 2
        && sides[1] >= beyond[1] / 2;
  }
}
