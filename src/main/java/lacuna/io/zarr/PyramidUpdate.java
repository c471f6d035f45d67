package lacuna.io.zarr;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * Carries the changes of one level into a chunk of the next. A pixel over a change becomes the mean
 * of the pixels under it, or their maximum in a mask or map. So does its neighbour, if what lay
 * under it does not explain its value: then the pyramid was smoothed, and the damage has bled into
 * it. All other pixels stay as they are.
 */
final class PyramidUpdate {
  private final ZarrArray before;
  private final ZarrArray after;
  private final PyramidReduction reduction;
  private final boolean byMaximum;

  /** The pixels of the chunk that lie over a change, and those that lie over or beside one. */
  private final BitSet over = new BitSet();

  private final BitSet beside = new BitSet();

  /** Prepares the update of one chunk, from the finer level as it was and as it is. */
  PyramidUpdate(ZarrArray before, ZarrArray after, PyramidReduction reduction, boolean byMaximum) {
    this.before = before;
    this.after = after;
    this.reduction = reduction;
    this.byMaximum = byMaximum;
  }

  /**
   * Returns the new samples of a chunk of a level, or null if they are as they were.
   *
   * @param differs whether a chunk of the finer level is stored otherwise than it was
   */
  @Nullable SampleBlock apply(ZarrArray level, Interval chunk, Predicate<Interval> differs) {
    SampleBlock pixels = level.read(chunk).as(after.type());
    Interval reach = reduction.under(reduction.spread(chunk));
    for (Interval fine : Xyczt.cells(after.chunks(), reach)) {
      if (differs.test(fine)) {
        Interval part = Intervals.intersect(fine, reach);
        compare(before.read(part).as(after.type()), after.read(part), pixels);
      }
    }
    boolean rewritten = false;
    // One coarse plane at a time bounds the memory.
    for (int plane = 0; plane < Xyczt.planeCount(chunk); plane++) {
      rewritten |= update(pixels, plane, level.type().isFloat());
    }
    return rewritten ? pixels : null;
  }

  /** Notes the pixels of the chunk that lie over or beside a difference of finer ones. */
  private void compare(SampleBlock old, SampleBlock fresh, SampleBlock pixels) {
    int width = (int) old.dimension(X);
    for (int plane = 0; plane < Xyczt.planeCount(old); plane++) {
      for (int y = 0; y < old.dimension(Y); y++) {
        int row = old.row(plane, y);
        for (int x = next(old, fresh, row, row + width, false); x < row + width; ) {
          int end = next(old, fresh, x, row + width, true);
          Interval line =
              Xyczt.with(Xyczt.plane(old, plane), Y, old.min(Y) + y, old.min(Y) + y + 1);
          Interval covered =
              reduction.over(Xyczt.with(line, X, old.min(X) + x - row, old.min(X) + end - row));
          mark(covered, pixels, over);
          mark(reduction.spread(covered), pixels, beside);
          x = next(old, fresh, end, row + width, false);
        }
      }
    }
  }

  /** Returns the first index of a range where two blocks are the same, or differ; or its end. */
  private static int next(SampleBlock one, SampleBlock other, int from, int to, boolean same) {
    int i = from;
    if (one.array instanceof short[]) {
      short[] ours = (short[]) one.array;
      short[] theirs = (short[]) other.array;
      while (i < to && (ours[i] == theirs[i]) != same) {
        i++;
      }
    }
    while (i < to && (Double.compare(one.get(i), other.get(i)) == 0) != same) {
      i++;
    }
    return i;
  }

  private static void mark(Interval interval, SampleBlock pixels, BitSet flags) {
    Interval part = Intervals.intersect(interval, pixels);
    for (int plane = 0; !Intervals.isEmpty(part) && plane < Xyczt.planeCount(part); plane++) {
      for (int y = 0; y < part.dimension(Y); y++) {
        int first = pixels.corner(part, plane) + y * (int) pixels.dimension(X);
        flags.set(first, first + (int) part.dimension(X));
      }
    }
  }

  /** Updates one plane of the chunk, and returns whether it has set any pixel. */
  private boolean update(SampleBlock pixels, int plane, boolean floats) {
    int start = pixels.row(plane, 0);
    BitSet candidates = beside.get(start, pixels.row(plane + 1, 0));
    if (candidates.isEmpty()) {
      return false;
    }
    Interval coarse = Xyczt.plane(pixels, plane);
    SampleBlock old = before.read(reduction.under(coarse));
    SampleBlock fresh = after.read(old);
    boolean rewritten = false;
    for (int k = candidates.nextSetBit(0); k >= 0; k = candidates.nextSetBit(k + 1)) {
      long x = coarse.min(X) + k % coarse.dimension(X);
      long y = coarse.min(Y) + k / coarse.dimension(X);
      Interval under = reduction.under(Xyczt.with(Xyczt.with(coarse, X, x, x + 1), Y, y, y + 1));
      if (over.get(start + k)
          || (!byMaximum && !isSampleOrMean(values(old, under), pixels.get(start + k), floats))) {
        double[] values = values(fresh, under);
        pixels.set(start + k, byMaximum ? Arrays.stream(values).max().orElse(0) : mean(values));
        rewritten = true;
      }
    }
    return rewritten;
  }

  private static double[] values(SampleBlock block, Interval part) {
    double[] values = new double[(int) Intervals.numElements(part)];
    for (int plane = 0, count = 0; count < values.length; plane++) {
      int corner = block.corner(part, plane);
      for (int y = 0; y < part.dimension(Y); y++) {
        for (int x = 0; x < part.dimension(X); x++) {
          values[count++] = block.get(corner + y * (int) block.dimension(X) + x);
        }
      }
    }
    return values;
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  /** Returns whether a value is one of some, or their mean but for rounding. */
  private static boolean isSampleOrMean(double[] values, double value, boolean floats) {
    return Arrays.stream(values).anyMatch(one -> Double.compare(one, value) == 0)
        || Math.abs(mean(values) - value) <= (floats ? 1e-5 * Math.abs(value) : 1);
  }
}
