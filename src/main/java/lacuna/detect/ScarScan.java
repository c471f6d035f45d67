package lacuna.detect;

import java.util.Arrays;
import lacuna.core.OrderStatistics;

/**
 * Finds stretches of rows that lie beyond the rows on both sides by an amount that varies and may
 * change its sign: the scars of a scanning probe, as Gwyddion defines them, and the columns whose
 * response is not linear. It also follows every offset line to its ends.
 */
final class ScarScan {
  /** A first look takes every so many pixels. */
  private static final int STRIDE = 4;

  private final SearchBand band;
  private final DefectCriteria criteria;
  private final double quantum;
  private final int top;
  private final int end;
  private final double[] above;
  private final double[] below;

  /** Prepares for the line that fills the rows from {@code top} up to {@code end}. */
  ScarScan(SearchBand band, DefectCriteria criteria, double quantum, int top, int end) {
    this.band = band;
    this.criteria = criteria;
    this.quantum = quantum;
    this.top = top;
    this.end = end;
    above = band.values[top - 1];
    below = band.values[end];
  }

  /** Returns how far all rows of the line lie above both sides, or below them if negative. */
  private double excess(int x) {
    double low = band.values[top][x];
    double high = low;
    for (int y = top + 1; y < end; y++) {
      low = Math.min(low, band.values[y][x]);
      high = Math.max(high, band.values[y][x]);
    }
    return Math.max(0, low - Math.max(above[x], below[x]))
        + Math.min(0, high - Math.min(above[x], below[x]));
  }

  /** Returns how much the picture changes from row to row, within the line and beside it. */
  private double variation(int x) {
    double most = Math.max(quantum, Math.abs(above[x] - below[x]) / 2);
    for (int y = top - 1; y <= end + 1; y++) {
      if (y != top && y != end) {
        double step = Math.abs(band.at(x, y) - band.at(x, y - 1));
        most = step > most ? step : most;
      }
    }
    return most;
  }

  private boolean standsOut(int x, double factor) {
    double size = Math.abs(excess(x));
    return size > factor * Math.abs(above[x] - below[x]) / 2 && size > factor * variation(x);
  }

  /** Adds the scars to the pixels that are marked along the line, and says if there were any. */
  boolean find(boolean[] marked) {
    boolean any = false;
    int length = criteria.shortestLine * 3 / 4;
    int streak = 0;
    int examined = 0;
    for (int x = 0; x < band.width; x += STRIDE) {
      streak = standsOut(x, 2) ? streak + 2 : Math.max(0, Math.min(streak, 8) - 1);
      for (int start = Math.max(examined, x - length); streak >= 5 && start <= x; start += 2) {
        if (start + length <= band.width && isScar(start, start + length)) {
          markCore(marked, start, start + length);
          any = true;
        }
        examined = start + 2;
      }
    }
    return any;
  }

  private boolean isScar(int from, int to) {
    int misses = 0;
    for (int x = from; x < to; x++) {
      if (!standsOut(x, 2) && ++misses > (to - from) / 4) {
        return false;
      }
    }
    OrderStatistics sizes = new OrderStatistics();
    OrderStatistics variations = new OrderStatistics();
    OrderStatistics skirts = new OrderStatistics();
    OrderStatistics steps = new OrderStatistics();
    int flips = 0;
    for (int x = from; x < to; x++) {
      double excess = excess(x);
      sizes.add(Math.abs(excess));
      variations.add(variation(x));
      steps.add(Math.abs(above[x] - below[x]));
      skirts.add((above[x] - band.at(x, top - 2) + below[x] - band.at(x, end + 1)) / (2 * excess));
      flips += x > from && excess * excess(x - 1) < 0 ? 1 : 0;
    }
    // The grains of a ring are as thin as a scar, but vary far more from one pixel to the next.
    return sizes.median() > 0.3 * criteria.threshold * variations.median()
        && sizes.median() > 2 * steps.median()
        && !(Math.abs(skirts.median()) > DefectCriteria.SKIRT)
        && (flips > 2 || sizes.at(0.9) < 2.5 * sizes.median());
  }

  private void markCore(boolean[] marked, int from, int to) {
    int first = from;
    int last = to - 1;
    while (!(standsOut(first, 2) && standsOut(first + 1, 2))) {
      first++;
    }
    while (!(standsOut(last, 2) && standsOut(last - 1, 2))) {
      last--;
    }
    Arrays.fill(marked, first, last + 1, true);
  }

  /** Extends the marks over the stretches where the line is fainter, or cannot show. */
  void complete(boolean[] marked) {
    for (int x = 0; x < band.width; x++) {
      if (marked[x]) {
        follow(marked, x, 1);
        follow(marked, x, -1);
      }
    }
    if (3 * count(marked) >= band.width) {
      for (int[] gap : PlaneOperations.stretches(band.width, x -> !marked[x])) {
        if (!isSound(gap[0], gap[1])) {
          Arrays.fill(marked, gap[0], gap[1], true);
        }
      }
    }
  }

  static int count(boolean[] marked) {
    int count = 0;
    for (boolean mark : marked) {
      count += mark ? 1 : 0;
    }
    return count;
  }

  /** Marks on from the end of a stretch, as far as the evidence for a line keeps growing. */
  private void follow(boolean[] marked, int from, int step) {
    double score = 0;
    double best = 5;
    int last = from;
    int x = from + step;
    for (;
        x >= 0 && x < band.width && !marked[x] && score > -criteria.shortestLine / 2.0;
        x += step) {
      score += Double.isNaN(excess(x)) ? 0 : standsOut(x, 1) ? 1 : -0.5;
      if (score >= best) {
        last = x;
        best = 0;
        score = 0;
      }
    }
    last =
        x >= 0 && x < band.width && marked[x] && Math.abs(x - last) <= criteria.shortestLine
            ? x
            : last;
    Arrays.fill(marked, Math.min(from, last), Math.max(from, last) + 1, true);
  }

  /**
   * Returns whether the line would show in an unmarked stretch if it went on there, and does not.
   */
  private boolean isSound(int from, int to) {
    int near = criteria.shortestLine;
    int start = from > 0 ? Math.max(0, from - near) : to;
    int stop = from > 0 ? from : Math.min(band.width, to + near);
    OrderStatistics beside = offsets(start, stop);
    OrderStatistics within = offsets(from, to);
    double expected = beside.median();
    double error = (within.at(0.75) - within.at(0.25)) / Math.sqrt(within.count());
    boolean dark =
        Math.abs(level(from, to)) < 0.5 * Math.abs(level(start, stop))
            && level(start, stop) > 0
            && level(from, to) >= 0;
    return to - from >= near / 2
        && !dark
        && Math.abs(expected) > 4 * error
        && Math.abs(within.median()) < Math.max(3 * error, Math.abs(expected) / 5);
  }

  private OrderStatistics offsets(int from, int to) {
    OrderStatistics offsets = new OrderStatistics();
    for (int x = from; x < to; x++) {
      offsets.add(band.values[top][x] - (above[x] + below[x]) / 2);
    }
    return offsets;
  }

  private double level(int from, int to) {
    OrderStatistics levels = new OrderStatistics();
    for (int x = from; x < to; x++) {
      levels.add(above[x]);
    }
    return levels.median();
  }
}
