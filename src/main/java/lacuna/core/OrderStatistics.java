package lacuna.core;

import java.util.Arrays;

/** Collects numbers, ignoring NaN, and gives their median or any other quantile. */
public final class OrderStatistics {
  private double[] values = new double[32];
  private int count;
  private boolean sorted;

  public void add(double value) {
    if (!Double.isNaN(value)) {
      if (count == values.length) {
        values = Arrays.copyOf(values, 2 * count);
      }
      values[count++] = value;
      sorted = false;
    }
  }

  public int count() {
    return count;
  }

  /** Returns the value below which a share of the numbers lie, or NaN if there are none. */
  public double at(double share) {
    if (count == 0) {
      return Double.NaN;
    }
    if (!sorted) {
      Arrays.sort(values, 0, count);
      sorted = true;
    }
    double rank = share * (count - 1);
    int below = (int) rank;
    return values[below]
        + (rank - below) * (values[Math.min(below + 1, count - 1)] - values[below]);
  }

  public double median() {
    return at(0.5);
  }
}
