package lacuna.detect;

import java.util.Arrays;
import lacuna.core.OrderStatistics;

/**
 * Finds stretches of rows that lie above or below the rows on both sides, such as a column with the
 * wrong gain or a scan scar. Across such a line the profile is a box, where a real fibre's is a
 * bell.
 */
final class OffsetLineScan {
  /** Every row of a band, seen from either side, has at least this share of its full height. */
  private static final double FLATNESS = 0.8;

  /** Along a line, the height varies by at most this share. */
  private static final double STEADINESS = 0.3;

  /** A faint line must be this many times as long as a strong one. */
  static final int LONG = 4;

  /** The standard deviation of a normal variable, in median absolute deviations. */
  private static final double MAD_TO_SIGMA = 1.4826;

  private final SearchBand band;
  private final DefectCriteria criteria;
  private final double quantum;

  // The least and the greatest value across the line under test, and its running sum of votes.
  private final double[] low;
  private final double[] high;
  private final int[] votes;
  private boolean[] marked = {};
  private boolean any;

  OffsetLineScan(SearchBand band, DefectCriteria criteria, double quantum) {
    this.band = band;
    this.criteria = criteria;
    this.quantum = quantum;
    low = new double[band.width];
    high = new double[band.width];
    votes = new int[band.width + 1];
  }

  /**
   * Marks where the rows from {@code top} up to {@code end} are offset, and says if anywhere. For
   * each top, it must be called with one end after the other.
   */
  boolean find(int top, int end, boolean[] marks) {
    marked = marks;
    any = false;
    if (end == top + 1) {
      System.arraycopy(band.values[top], 0, low, 0, band.width);
      System.arraycopy(band.values[top], 0, high, 0, band.width);
    } else {
      widen(low, high, band.values[end - 1]);
    }
    vote(low, high, band.values[top - 1], band.values[end], votes);
    scan(top, end, criteria.shortestLine, criteria.threshold / 2);
    int longer = LONG * criteria.shortestLine;
    scan(top, end, longer, criteria.threshold / Math.sqrt(longer));
    return any;
  }

  private static void widen(double[] low, double[] high, double[] row) {
    for (int x = 0; x < row.length; x++) {
      low[x] = Math.min(low[x], row[x]);
      high[x] = Math.max(high[x], row[x]);
    }
  }

  /**
   * Counts, up to each x, the places where the band is above both sides, less those where it is
   * below both.
   */
  private static void vote(double[] low, double[] high, double[] a, double[] b, int[] votes) {
    int sum = 0;
    for (int x = 0; x < low.length; x++) {
      sum += (low[x] > Math.max(a[x], b[x]) ? 1 : 0) - (high[x] < Math.min(a[x], b[x]) ? 1 : 0);
      votes[x + 1] = sum;
    }
  }

  /** Examines the windows of a length in which most votes agree, for a height in noise units. */
  private void scan(int top, int end, int length, double height) {
    double majority = Math.min(0.7 * length, 3.4 * Math.sqrt(length));
    int last = band.width - length;
    for (int x = 0; x <= last; x++) {
      int sum = votes[x + length] - votes[x];
      if (sum >= majority || -sum >= majority) {
        examine(top, end, x, length, Integer.signum(sum), height);
        x = Math.max(x, Math.min(x + length / 8, last) - 1);
      }
    }
  }

  private void examine(int top, int end, int start, int length, int sign, double needed) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int y = top; y < end; y++) {
      for (int side : new int[] {top - 1, end}) {
        double height = sign * medianDifference(y, side, start, length);
        least = Math.min(least, height);
        most = Math.max(most, height);
      }
    }
    if (!(least >= FLATNESS * most)) {
      return;
    }
    double[] excess = new double[length];
    Arrays.setAll(excess, i -> sign * excess(top, end, start + i));
    double height = (least + most) / 2;
    OrderStatistics scatter = new OrderStatistics();
    for (double value : excess) {
      scatter.add(Math.abs(value - height));
    }
    double noise = Math.max(quantum, MAD_TO_SIGMA * scatter.median());
    boolean sharp =
        skirt(top, end, start, length)
            <= Math.max(DefectCriteria.SKIRT * most, 4 * noise / Math.sqrt(length));
    if (least > needed * noise && least > 2 * quantum && sharp && isSteady(excess, height)) {
      int slack = length / 4;
      mark(
          top,
          end,
          Math.max(0, start - slack),
          Math.min(band.width, start + length + slack),
          sign * height);
    }
  }

  /**
   * Returns whether the height holds in each quarter of a window. A real fibre drifts and fades.
   */
  private static boolean isSteady(double[] excess, double height) {
    for (int quarter = 0; quarter < 4; quarter++) {
      OrderStatistics part = new OrderStatistics();
      for (int i = quarter * excess.length / 4; i < (quarter + 1) * excess.length / 4; i++) {
        part.add(excess[i]);
      }
      if (Math.abs(part.median() - height) > STEADINESS * height) {
        return false;
      }
    }
    return true;
  }

  /** Returns how much the sides differ from the rows beyond them. Sharpening makes a dark skirt. */
  private double skirt(int top, int end, int start, int length) {
    OrderStatistics sides = new OrderStatistics();
    sides.add(0);
    sides.add(Math.abs(medianDifference(top - 1, top - 2, start, length)));
    sides.add(Math.abs(medianDifference(end, end + 1, start, length)));
    // An image that was enlarged by repeating rows has its skirt one row farther out.
    sides.add(
        Math.abs(
                medianDifference(top - 1, top - 3, start, length)
                    + medianDifference(end, end + 2, start, length))
            / 2);
    return sides.at(1);
  }

  private double medianDifference(int y, int other, int start, int length) {
    OrderStatistics differences = new OrderStatistics();
    for (int x = start; x < start + length; x++) {
      differences.add(band.at(x, y) - band.at(x, other));
    }
    return differences.median();
  }

  /** Returns the band's mean less that of its sides. */
  private double excess(int top, int end, int x) {
    double sum = 0;
    for (int y = top; y < end; y++) {
      sum += band.values[y][x];
    }
    return sum / (end - top) - (band.values[top - 1][x] + band.values[end][x]) / 2;
  }

  /** Marks the part of a stretch that fits the line best, which finds the ends of a partial one. */
  private void mark(int top, int end, int left, int right, double height) {
    double sum = 0;
    double best = 0;
    int open = left;
    int from = left;
    int to = left;
    for (int x = left; x < right; x++) {
      double fit = 2 * excess(top, end, x) / height - 1;
      sum += Double.isNaN(fit) ? 0 : Math.max(-1, Math.min(1, fit));
      if (sum < 0) {
        sum = 0;
        open = x + 1;
      } else if (sum >= best) {
        best = sum;
        from = open;
        to = x + 1;
      }
    }
    if (to - from >= criteria.shortestLine) {
      Arrays.fill(marked, from, to, true);
      any = true;
    }
  }
}
