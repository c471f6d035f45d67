package lacuna.ops;

import java.util.OptionalDouble;

/** What {@link Stripes#inPlace} has found and removed. Immutable. */
public final class StripeReport {
  private final double angle;
  private final int changedPlanes;
  private final double[] rmsChanges;

  StripeReport(double angle, int changedPlanes, double[] rmsChanges) {
    this.angle = angle;
    this.changedPlanes = changedPlanes;
    this.rmsChanges = rmsChanges;
  }

  /** Returns whether stripes were found. If not, the image is as it was, bit for bit. */
  public boolean isStriped() {
    return changedPlanes > 0;
  }

  /**
   * Returns the stripes' direction, as {@link StripeOptions#withAngle} takes it, if there are any.
   */
  public OptionalDouble angle() {
    return isStriped() ? OptionalDouble.of(angle) : OptionalDouble.empty();
  }

  /** Returns the number of planes in which stripes were found. Each channel counts. */
  public int changedPlanes() {
    return changedPlanes;
  }

  /** Returns each channel's root mean square change, in the image's units and before rounding. */
  public double[] rmsChangeByChannel() {
    return rmsChanges.clone();
  }
}
