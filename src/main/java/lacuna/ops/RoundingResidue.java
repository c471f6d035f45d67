package lacuna.ops;

import lacuna.engine.FillResult;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;

/**
 * Sets an expected error to exactly 0 if it is no larger than floating-point rounding. Otherwise a
 * perfectly flat image would report an error such as 1e-14.
 */
final class RoundingResidue {
  /** An error below so many steps of a double, at the size of the filled values, is none. */
  private static final double ULPS = 16;

  private RoundingResidue() {}

  /** Sets a fill's expected error, and the map of it, to 0 if it is no more than rounding. */
  static void clear(
      FillResult result, RandomAccessibleInterval<? extends RealType<?>> filled, Mask mask) {
    double expected = result.estimatedRmse();
    if (expected > 0 && expected < ULPS * Math.ulp(magnitude(filled, mask))) {
      result.errors.replaceAll((channel, errors) -> errors.cleared());
      if (result.uncertainty != null) {
        result.uncertainty.forEach(FloatType::setZero);
      }
    }
  }

  /** Returns the greatest finite magnitude among the first pixels of the mask's runs. */
  private static double magnitude(
      RandomAccessibleInterval<? extends RealType<?>> image, Mask mask) {
    RowAccess.Cursor cursor = RowAccess.of(image).cursor();
    double[] value = new double[1];
    double[] most = {0};
    mask.expand(image.dimensionsAsLongArray())
        .forEachRun(
            (plane, y, x, length) -> {
              cursor.read(plane, y, x, 1, value);
              most[0] = Math.max(most[0], Double.isFinite(value[0]) ? Math.abs(value[0]) : 0);
            });
    return most[0];
  }
}
