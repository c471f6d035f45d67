package lacuna.job.mask;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Operations on masks that cover only an interval (a box) of an XYCZT image. Such a mask has the
 * size of its interval and coordinates that start at 0, so methods that need its position take the
 * interval too.
 */
public final class IntervalMasks {
  private IntervalMasks() {}

  public static Mask none(Interval interval) {
    return Mask.builder(interval.dimensionsAsLongArray()).build();
  }

  /** Returns the mask of one interval as it lies in another, which may be smaller or larger. */
  public static Mask reframe(Mask mask, Interval from, Interval to) {
    return mask.crop(Intervals.translateInverse(to, from.minAsLongArray()));
  }

  /** Adds the mask of one interval to that of another, where they overlap. */
  public static void add(Mask mask, Interval from, Mask.Builder target, Interval to) {
    Interval both = Intervals.intersect(from, to);
    if (Intervals.isEmpty(both) || mask.count() == 0) {
      return;
    }
    int dx = (int) (both.min(X) - to.min(X));
    int dy = (int) (both.min(Y) - to.min(Y));
    int[] planes = new int[Xyczt.planeCount(both)];
    Arrays.setAll(planes, plane -> Xyczt.planeNumber(to, Xyczt.plane(both, plane)));
    reframe(mask, from, both)
        .forEachRun((plane, y, x, length) -> target.add(planes[plane], y + dy, x + dx, length));
  }

  /** Returns a mask of size 1 along C, Z or T, with the pixels that are set anywhere along it. */
  public static Mask flatten(Mask mask, int axis) {
    return merge(mask, axis, (int) mask.dimensions()[axis]);
  }

  /** Returns a mask in which each group of so many planes along an axis has become one. */
  public static Mask merge(Mask mask, int axis, int group) {
    if (group == 1) {
      return mask;
    }
    long[] size = mask.dimensions();
    int stride = (int) Arrays.stream(size, C, axis).reduce(1, Math::multiplyExact);
    size[axis] /= group;
    Mask.Builder merged = Mask.builder(size);
    mask.forEachRun(
        (plane, y, x, length) ->
            merged.add(plane / stride / group * stride + plane % stride, y, x, length));
    return merged.build();
  }

  /** Returns the same planes, in the same order, along other axes. */
  public static Mask reshape(Mask mask, long... size) {
    if (Arrays.equals(size, mask.dimensions())) {
      return mask;
    }
    Mask.Builder reshaped = Mask.builder(size);
    mask.forEachRun(reshaped::add);
    return reshaped.build();
  }

  /** Returns the samples of a block whose values pass a test. */
  public static Mask where(SampleBlock block, DoublePredicate test) {
    Mask.Builder mask = Mask.builder(block.dimensionsAsLongArray());
    int width = (int) block.dimension(X);
    for (int plane = 0; plane < Xyczt.planeCount(block); plane++) {
      for (int y = 0; y < block.dimension(Y); y++) {
        int row = block.row(plane, y);
        for (int x = 0; x < width; x++) {
          int start = x;
          while (x < width && test.test(block.get(row + x))) {
            x++;
          }
          if (x > start) {
            mask.add(plane, y, start, x - start);
          }
        }
      }
    }
    return mask.build();
  }
}
