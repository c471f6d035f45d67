package lacuna.blockwise;

import java.io.Serializable;
import java.util.Arrays;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.XycztBox;

/** Which pixels of one level of a pyramid each pixel of the next stands for. */
final class PyramidReduction implements Serializable {
  private static final long serialVersionUID = 1L;

  private final XycztBox fine;
  private final XycztBox coarse;
  private final double[] factors = new double[XycztBox.AXES];

  /**
   * Takes a whole factor where the declared scales or the sizes allow it, else the sizes' ratio.
   */
  PyramidReduction(OmeZarr image, int level) {
    fine = image.levels().get(level - 1).bounds();
    coarse = image.levels().get(level).bounds();
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      double ratio = (double) fine.size(axis) / coarse.size(axis);
      double declared = image.scale(level, axis) / image.scale(level - 1, axis);
      factors[axis] = ratio;
      for (double whole : new double[] {Math.rint(ratio), Math.rint(declared)}) {
        factors[axis] =
            Math.abs(fine.size(axis) / whole - coarse.size(axis)) < 1 ? whole : factors[axis];
      }
      // Some writers resample, and say so by a scale that is the sizes' ratio.
      factors[axis] = Math.abs(declared / ratio - 1) < 1e-6 ? ratio : factors[axis];
    }
  }

  /** Returns how many fine pixels make a coarse one. */
  double volume() {
    return Arrays.stream(factors).reduce(1, (a, b) -> a * b);
  }

  long start(long position, int axis) {
    return Math.min(fine.size(axis) - 1, (long) (position * factors[axis]));
  }

  long end(long position, int axis) {
    return Math.min(fine.size(axis), (long) Math.ceil((position + 1) * factors[axis] - 1e-9));
  }

  /** Returns the fine pixels under a coarse box. */
  XycztBox under(XycztBox box) {
    return new XycztBox(axis -> start(box.start(axis), axis), axis -> end(box.end(axis) - 1, axis));
  }

  /** Returns the coarse pixels over a fine box. */
  XycztBox over(XycztBox box) {
    return new XycztBox(
        axis -> (long) (box.start(axis) / factors[axis]),
        axis -> (long) Math.ceil(box.end(axis) / factors[axis] - 1e-9));
  }

  /**
   * Returns a coarse box with the neighbours into which a smoothing kernel would have spread it.
   */
  XycztBox spread(XycztBox box) {
    long[] by = new long[XycztBox.AXES];
    Arrays.setAll(by, axis -> factors[axis] > 1 ? 1 : 0);
    return box.grow(by).intersect(coarse);
  }
}
