package lacuna.core;

import java.io.Serializable;

/**
 * A lowest and a highest intensity. A value v is scaled to [0, 1] by (v − {@link #offset}) / {@link
 * #span}.
 */
public final class IntensityRange implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The range of no values. */
  public static final IntensityRange EMPTY =
      new IntensityRange(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  private final double low;
  private final double high;

  public IntensityRange(double low, double high) {
    this.low = low;
    this.high = high;
  }

  /** Returns the range of the first values of an array, ignoring NaN. */
  public static IntensityRange of(double[] values, int count) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      if (values[i] < low) {
        low = values[i];
      }
      if (values[i] > high) {
        high = values[i];
      }
    }
    return new IntensityRange(low, high);
  }

  public double low() {
    return low;
  }

  public double high() {
    return high;
  }

  /** Returns the value that maps to 0. */
  public double offset() {
    return high >= low ? low : 0;
  }

  /** Returns the difference that maps to 1. It is 1 if the range has no width. */
  public double span() {
    return high > low ? high - low : 1;
  }

  public boolean contains(double value) {
    return value >= low && value <= high;
  }

  public IntensityRange union(IntensityRange other) {
    return new IntensityRange(Math.min(low, other.low), Math.max(high, other.high));
  }
}
