package lacuna.io.zarr;

import static lacuna.image.Xyczt.AXES;

import java.util.Arrays;
import lacuna.image.Xyczt;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/** Which pixels of one level of a pyramid each pixel of the next stands for. */
final class PyramidReduction {
  private final Interval fine;
  private final Interval coarse;
  private final double[] factors = new double[AXES];

  /**
   * Takes a whole factor where the declared scales or the sizes allow it, else the sizes' ratio.
   */
  PyramidReduction(OmeZarr image, int level) {
    fine = image.levels().get(level - 1).bounds();
    coarse = image.levels().get(level).bounds();
    for (int axis = 0; axis < AXES; axis++) {
      double ratio = (double) fine.dimension(axis) / coarse.dimension(axis);
      double declared = image.scale(level, axis) / image.scale(level - 1, axis);
      factors[axis] = ratio;
      for (double whole : new double[] {Math.rint(ratio), Math.rint(declared)}) {
        factors[axis] =
            Math.abs(fine.dimension(axis) / whole - coarse.dimension(axis)) < 1
                ? whole
                : factors[axis];
      }
      // Some writers resample, and say so by a scale that is the sizes' ratio.
      factors[axis] = Math.abs(declared / ratio - 1) < 1e-6 ? ratio : factors[axis];
    }
  }

  /** Returns the fine pixels under a coarse interval. */
  Interval under(Interval part) {
    return Xyczt.interval(
        axis -> Math.min(fine.max(axis), (long) (part.min(axis) * factors[axis])),
        axis ->
            Math.min(
                fine.dimension(axis),
                (long) Math.ceil((part.max(axis) + 1) * factors[axis] - 1e-9)));
  }

  /** Returns the coarse pixels over a fine interval. */
  Interval over(Interval part) {
    return Xyczt.interval(
        axis -> (long) (part.min(axis) / factors[axis]),
        axis -> (long) Math.ceil((part.max(axis) + 1) / factors[axis] - 1e-9));
  }

  /**
   * Returns a coarse interval with the neighbours into which a smoothing kernel would have spread
   * it.
   */
  Interval spread(Interval part) {
    long[] by = new long[AXES];
    Arrays.setAll(by, axis -> factors[axis] > 1 ? 1 : 0);
    return Intervals.intersect(Intervals.expand(part, by), coarse);
  }
}
