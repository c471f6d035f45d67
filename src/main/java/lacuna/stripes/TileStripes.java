package lacuna.stripes;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The result of one task of a {@link StripeCorrection}, which a job may store and send. */
public final class TileStripes implements Serializable {
  private static final long serialVersionUID = 1;

  /** The stripes that the task has found, if any. */
  final @Nullable StripeCoefficients coefficients;

  /** Whether these stripes, or those that the planes share, change the tile. */
  final boolean changes;

  /** The number of known pixels, and the sum of their squared changes, as weighted in the blend. */
  final double pixels;

  final double squaredChange;

  TileStripes(
      @Nullable StripeCoefficients coefficients,
      boolean changes,
      double pixels,
      double squaredChange) {
    this.coefficients = coefficients;
    this.changes = changes;
    this.pixels = pixels;
    this.squaredChange = squaredChange;
  }
}
