package lacuna.stripes;

import java.io.Serializable;

/** What {@link StripeSurvey} has found: the little that all tiles of an image must agree on. */
public final class StripeModel implements Serializable {
  private static final long serialVersionUID = 1;

  final StripeDirection direction;

  /** The strength of the evidence, which is 0 if there are no stripes. */
  final double evidence;

  /** The lines after which the stripes repeat, as those of a camera's amplifiers do; or 0. */
  final int period;

  /** The side of the squares whose means showed the stripes: above 1 if they are all wide. */
  final int binning;

  /** The scale of each channel. */
  final IntensityScale[] scales;

  StripeModel(
      StripeDirection direction,
      double evidence,
      int period,
      int binning,
      IntensityScale[] scales) {
    this.direction = direction;
    this.evidence = evidence;
    this.period = period;
    this.binning = binning;
    this.scales = scales;
  }

  public boolean isStriped() {
    return evidence > 0;
  }

  /** Returns the degrees anticlockwise from the vertical, above -90 and up to 90. */
  public double angle() {
    return direction.angle;
  }
}
