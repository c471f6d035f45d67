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
   * Returns whether the scale is logarithmic all over the image, whose peaks dwarf its background.
   * Otherwise the values that are left alone span several times the knee.
   */
  public boolean hasHighDynamicRange() {
    return high - low < 2 * knee;
  }

  public double apply(double value) {
    double y = logarithm(value);
    return bend != 0 ? root(y, floor, bend, 1 / bend) : y;
  }

  private double logarithm(double value) {
    if (value > high) {
      return high + knee * StrictMath.log1p((value - high) / knee);
    }
    return value < low ? low - knee * StrictMath.log1p((low - value) / knee) : value;
  }

  /** It has no branch, so that a loop over it vectorises. */
  private static double root(double value, double floor, double bend, double reach) {
    double x = (value - floor) * bend;
    double bent = x + Math.abs(x);
    return value + (Math.sqrt(4 + 2 * bent) - 2 - 0.5 * bent) * reach;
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
      if (values[i] > high || values[i] < low) {
        values[i] = logarithm(values[i]);
      }
    }
    if (bend != 0) {
      root(values, count, floor, bend);
    }
  }

  private static void root(double[] values, int count, double floor, double bend) {
    double reach = 1 / bend;
    for (int i = 0; i < count; i++) {
      values[i] = root(values[i], floor, bend, reach);
    }
  }
}
