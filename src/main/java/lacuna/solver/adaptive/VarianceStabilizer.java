package lacuna.solver.adaptive;

import java.io.Serializable;

/**
 * A variance-stabilising transform, for images that vary more where they are far from their
 * background, as fluorescence does. On its scale the image is nearer to stationary, so bright
 * objects keep their outlines and do not bleed into the dark.
 *
 * <p>It has two steps. The first is logarithmic beyond a range of ordinary values, so that a peak a
 * thousand times the background does not ring. The second is a square root like Anscombe's (1948),
 * which is linear on the background's other side.
 */
public final class VarianceStabilizer implements Serializable {
  private static final long serialVersionUID = 2L;

  /** The image's own scale. */
  public static final VarianceStabilizer NONE =
      logarithmic(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1);

  /** The values that the first step leaves alone, and the distance over which its slope halves. */
  private final double low;

  private final double high;
  private final double knee;

  private final double floor;

  /**
   * The reciprocal of the distance from the floor at which the root's slope has fallen to 1 / √2.
   */
  private final double bend;

  private VarianceStabilizer(double low, double high, double knee, double floor, double bend) {
    this.low = low;
    this.high = high;
    this.knee = knee;
    this.floor = floor;
    this.bend = bend;
  }

  /** Returns the transform that has only the first step. */
  static VarianceStabilizer logarithmic(double low, double high, double knee) {
    return new VarianceStabilizer(low, high, knee, 0, 0);
  }

  /**
   * Returns this transform with a square root above a floor, or below it if the bend is negative.
   */
  VarianceStabilizer withRoot(double floor, double bend) {
    return new VarianceStabilizer(low, high, knee, floor, bend);
  }

  public VarianceStabilizer withoutRoot() {
    return withRoot(0, 0);
  }

  /**
   * Returns whether the scale is logarithmic at a value, as it is all over an image of high dynamic
   * range.
   */
  public boolean isLogarithmicAt(double value) {
    return value > high;
  }

  public boolean hasRoot() {
    return bend != 0;
  }

  public double apply(double value) {
    double y = value;
    if (value > high) {
      y = high + knee * StrictMath.log1p((value - high) / knee);
    } else if (value < low) {
      y = low - knee * StrictMath.log1p((low - value) / knee);
    }
    double x = (y - floor) * bend;
    return x > 0 ? floor + 2 * (Math.sqrt(1 + x) - 1) / bend : y;
  }

  private double undoRoot(double stabilized) {
    double y = (stabilized - floor) * bend;
    return y > 0 ? stabilized + 0.25 * y * (stabilized - floor) : stabilized;
  }

  public double undo(double stabilized) {
    double y = undoRoot(stabilized);
    if (y > high || y < low) {
      return y > high
          ? high + knee * StrictMath.expm1(kneesBeyond(y))
          : low - knee * StrictMath.expm1(kneesBeyond(y));
    }
    return y;
  }

  /** Returns how far a value is into the logarithmic part, short of where its inverse overflows. */
  private double kneesBeyond(double y) {
    return Math.min(100, Math.max(y - high, low - y) / knee);
  }

  /** Returns the slope of the inverse transform at a stabilised value. */
  public double stretch(double stabilized) {
    double y = undoRoot(stabilized);
    double root = 1 + 0.5 * Math.max(0, (stabilized - floor) * bend);
    return y > high || y < low ? root * StrictMath.exp(kneesBeyond(y)) : root;
  }

  /** Transforms the first values of an array in place. */
  public void apply(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      if (bend != 0 || values[i] > high || values[i] < low) {
        values[i] = apply(values[i]);
      }
    }
  }
}
