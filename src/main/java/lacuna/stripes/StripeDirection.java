package lacuna.stripes;

import java.io.Serializable;

/** The direction of stripes, and the image's axes that lie most nearly along and across them. */
final class StripeDirection implements Serializable {
  static final StripeDirection VERTICAL = new StripeDirection(0);
  static final StripeDirection HORIZONTAL = new StripeDirection(90);

  private static final long serialVersionUID = 1;

  /** Degrees anticlockwise from the vertical, with y running down: above -90, and up to 90. */
  final double angle;

  /** Whether the stripes run more nearly along x than along y. */
  final boolean transposed;

  /** The pixels that a stripe moves across for each pixel along, from -1 to 1. */
  final double slope;

  StripeDirection(double degrees) {
    angle = degrees - 180 * Math.ceil((degrees - 90) / 180);
    transposed = Math.abs(angle) > 45;
    slope = StrictMath.tan(Math.toRadians(transposed ? Math.copySign(90, angle) - angle : angle));
  }

  /** Returns the angle to another direction, from 0 to 90 degrees. */
  double degreesTo(double other) {
    return Math.abs(Math.IEEEremainder(angle - other, 180));
  }
}
