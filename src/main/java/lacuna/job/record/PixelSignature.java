package lacuna.job.record;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import lacuna.core.CounterRandom;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Detects whether an image's pixels have been moved since its record was written, in which case the
 * record's masks would mark the wrong pixels.
 *
 * <p>The signature is a copy of a few small patches of the image. A patch is still in place if it
 * correlates with the image at its stored position, and does so better than one pixel or one plane
 * away. So a record stays valid after a change of contrast or type, but not after a flip, a shift
 * or a reordering of the planes.
 *
 * <p>The signature is stored in Base64. Each patch has four 32-bit integers (x, y, the channel, and
 * one index for the slice and frame), and then its values row by row, scaled to 0-255.
 */
final class PixelSignature {
  static final int PATCHES = 12;
  private static final int SIDE = 8;

  /** Places to try in all, since a patch of one value tells nothing and is left out. */
  private static final int MOST_TRIES = 48;

  /** Patches of unrelated noise correlate this well once in a hundred times. */
  private static final double LEAST_CORRELATION = 0.3;

  /** From here on a patch is taken to be unchanged, but for the rounding of its values. */
  private static final double SAME = 0.999;

  /** The share of the patches that must be in place. The others may have been painted over. */
  private static final double QUORUM = 0.75;

  private final LazyImage image;
  private final int width;
  private final int height;
  private final int positions;

  PixelSignature(LazyImage image) {
    this.image = image;
    width = Math.min(SIDE, image.width());
    height = Math.min(SIDE, image.height());
    positions = image.slices() * image.frames();
  }

  /**
   * Returns the signature of the image.
   *
   * @param marks pixels of the record's masks, around which the first patches are taken
   */
  String text(List<long[]> marks) {
    ByteBuffer out = ByteBuffer.allocate(PATCHES * (16 + width * height));
    for (int i = 0; i < MOST_TRIES && out.hasRemaining(); i++) {
      long[] at = i < marks.size() ? marks.get(i) : elsewhere(i, marks);
      int x = (int) Math.max(0, Math.min(image.width() - width, at[X] - width / 2));
      int y = (int) Math.max(0, Math.min(image.height() - height, at[Y] - height / 2));
      int position = (int) (at[T] * image.slices() + at[Z]);
      double[] values = patch(x, y, (int) at[C], position);
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      if (range.getMax() > range.getMin()) {
        out.putInt(x).putInt(y).putInt((int) at[C]).putInt(position);
        for (double value : values) {
          out.put(
              (byte)
                  Math.round(255 * (value - range.getMin()) / (range.getMax() - range.getMin())));
        }
      }
    }
    return Base64.getEncoder().encodeToString(Arrays.copyOf(out.array(), out.position()));
  }

  /** Returns a pseudo-random pixel, in a plane that has been read already if there is one. */
  private long[] elsewhere(int number, List<long[]> marks) {
    long[] at = marks.isEmpty() ? new long[AXES] : marks.get(number % marks.size()).clone();
    at[X] = Math.floorMod(CounterRandom.hash(2L * number), image.dimension(X));
    at[Y] = Math.floorMod(CounterRandom.hash(2L * number + 1), image.dimension(Y));
    return at;
  }

  /** Returns whether the image still has a signature's patches in their places. */
  boolean matches(byte[] signature) {
    ByteBuffer in = ByteBuffer.wrap(signature);
    int patches = in.remaining() / (16 + width * height);
    int inPlace = 0;
    for (int i = 0; i < patches; i++) {
      int[] at = {
        in.getInt(), in.getInt(), Math.min(in.getInt(), image.channels() - 1), in.getInt()
      };
      double[] stored = new double[width * height];
      Arrays.setAll(stored, k -> in.get() & 255);
      inPlace += isInPlace(stored, at[0], at[1], at[2], at[3]) ? 1 : 0;
    }
    return inPlace >= QUORUM * patches;
  }

  private boolean isInPlace(double[] stored, int x, int y, int channel, int position) {
    double own = correlation(stored, patch(x, y, channel, position));
    if (own < LEAST_CORRELATION || own >= SAME) {
      return own >= SAME;
    }
    List<double[]> rivals = new ArrayList<>();
    for (int k = 0; k < 9; k++) {
      rivals.add(patch(x + k % 3 - 1, y + k / 3 - 1, channel, position));
    }
    for (int other : new int[] {position - 1, position + 1, positions - 1 - position}) {
      rivals.add(patch(x, y, channel, other));
    }
    for (int other = Math.max(0, channel - 3);
        other < Math.min(image.channels(), channel + 4);
        other++) {
      rivals.add(patch(x, y, other, position));
    }
    return rivals.stream().allMatch(rival -> correlation(stored, rival) <= own);
  }

  /** Returns a patch's values, with 0 for those that are not finite or lie outside the image. */
  private double[] patch(int x, int y, int channel, int position) {
    double[] values = new double[width * height];
    Interval box =
        Intervals.createMinSize(
            x,
            y,
            channel,
            position % image.slices(),
            position / image.slices(),
            width,
            height,
            1,
            1,
            1);
    if (Intervals.contains(image, box)) {
      SampleBlock block = image.read(box);
      Arrays.setAll(values, i -> Double.isFinite(block.get(i)) ? block.get(i) : 0);
    }
    return values;
  }

  /** Returns Pearson's correlation, or 0 if either patch has one value. */
  private static double correlation(double[] a, double[] b) {
    double meanA = Arrays.stream(a).sum() / a.length;
    double meanB = Arrays.stream(b).sum() / b.length;
    double product = 0;
    double squaresA = 0;
    double squaresB = 0;
    for (int i = 0; i < a.length; i++) {
      product += (a[i] - meanA) * (b[i] - meanB);
      squaresA += (a[i] - meanA) * (a[i] - meanA);
      squaresB += (b[i] - meanB) * (b[i] - meanB);
    }
    return squaresA * squaresB > 0 ? product / Math.sqrt(squaresA * squaresB) : 0;
  }
}
