package lacuna.stripes;

import java.io.Serializable;
import java.util.List;
import lacuna.core.OrderStatistics;

/** Maps the bulk of a channel's values to [0, 1], where 0 is about black. */
final class IntensityScale implements Serializable {
  private static final long serialVersionUID = 1;

  /** The share of the values that falls below 0, and that which falls above 1. */
  private static final double TAIL = 0.005;

  /** A value so far outside [0, 1] marks missing data, or is a defect. */
  private static final double FARTHEST = 1e5;

  private static final int SAMPLES = 1 << 13;

  final double origin;
  final double span;

  /** Fits the scale to some windows, in which NaN is unknown. */
  IntensityScale(List<double[][]> windows) {
    OrderStatistics sample = new OrderStatistics();
    for (double[][] window : windows) {
      int width = window[0].length;
      int size = window.length * width;
      int step = (int) ((long) size * windows.size() / SAMPLES) + 1;
      for (int n = 0; n < size / step; n++) {
        int at = n * step + n * 7 % step;
        sample.add(window[at / width][at % width]);
      }
    }
    origin = sample.count() > 0 ? sample.at(TAIL) : 0;
    double bulk = sample.at(1 - TAIL) - origin;
    span = bulk > 0 ? bulk : 1;
  }

  /** Returns a row on this scale, with NaN where it is unknown or far out of range. */
  float[] apply(double[] row) {
    float[] scaled = new float[row.length];
    double factor = 1 / span;
    for (int x = 0; x < row.length; x++) {
      double value = (row[x] - origin) * factor;
      scaled[x] = Math.abs(value) < FARTHEST ? (float) value : Float.NaN;
    }
    return scaled;
  }
}
