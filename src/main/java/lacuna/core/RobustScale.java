package lacuna.core;

import java.util.Arrays;

/**
 * An invertible scaling of intensities that limits the effect of outliers. The central 96% of the
 * values are mapped linearly to about [-0.5, 0.5], and values far outside that range are compressed
 * logarithmically. So every finite value fits in a float, and no outlier dominates a sum of
 * squares.
 */
public final class RobustScale {
  /** The share of values at each end that does not count as the bulk. */
  private static final double TAIL = 0.02;

  /** The map is linear up to this many times the bulk's width from its middle. */
  private static final double LINEAR = 2;

  private final double middle;
  private final double width;

  /** Fits the scale to a sample that is not empty, and sorts the sample. */
  public RobustScale(double[] sample) {
    Arrays.sort(sample);
    int tail = (int) (TAIL * sample.length);
    while (tail > 0 && sample[tail] == sample[sample.length - 1 - tail]) {
      tail /= 2;
    }
    double low = sample[tail];
    double high = sample[sample.length - 1 - tail];
    middle = low / 2 + high / 2;
    width = high > low ? high - low : low == 0 ? 1 : Math.abs(low);
  }

  public float apply(double value) {
    double scaled = (value - middle) / width;
    double excess = Math.abs(scaled) - LINEAR;
    return (float) (excess > 0 ? Math.copySign(LINEAR + Math.log1p(excess), scaled) : scaled);
  }

  /** Returns the derivative of {@link #undo}. */
  public double slope(double scaled) {
    double excess = Math.abs(scaled) - LINEAR;
    return excess > 0 ? width * Math.exp(excess) : width;
  }

  public double undo(double scaled) {
    double excess = Math.abs(scaled) - LINEAR;
    return middle
        + width * (excess > 0 ? Math.copySign(LINEAR + Math.expm1(excess), scaled) : scaled);
  }
}
