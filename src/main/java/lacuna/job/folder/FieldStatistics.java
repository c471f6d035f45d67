package lacuna.job.folder;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Measures the brightness, the contrast and the share of saturated pixels of an image (one field of
 * view), in the central part of a few planes. {@link Triage} uses them to point out blank and
 * overexposed images.
 */
final class FieldStatistics {
  private static final int SIDE = 1024;
  private static final int MOST_PLANES = 8;

  /** Pixels are averaged in squares of this side, so that noise and hot pixels count for little. */
  private static final int SQUARE = 4;

  /** The share of the squares that the contrast leaves out at each end. */
  private static final double TAIL = 0.01;

  /** The mean of the brightest plane. */
  double mean = Double.NEGATIVE_INFINITY;

  /** The range of the squares' means, without their tails, in the most varied plane. */
  double contrast;

  /**
   * The share of the pixels that have a plane's highest value, in the plane where it is greatest.
   */
  double clipped;

  FieldStatistics(LazyImage image) {
    int width = Math.min(SIDE, image.width());
    int height = Math.min(SIDE, image.height());
    int channels = Math.min(MOST_PLANES, image.channels());
    int positions = Math.min(MOST_PLANES / channels, image.slices() * image.frames());
    for (int n = 0; n < channels * positions; n++) {
      long position =
          (2L * (n / channels) + 1) * image.slices() * image.frames() / (2L * positions);
      Interval middle =
          Intervals.createMinSize(
              (image.width() - width) / 2,
              (image.height() - height) / 2,
              n % channels,
              position % image.slices(),
              position / image.slices(),
              width,
              height,
              1,
              1,
              1);
      add(
          (float[]) image.read(middle).as(SampleType.FLOAT32).array,
          width,
          height,
          image.type.zero().getMaxValue());
    }
  }

  private void add(float[] values, int width, int height, double topOfType) {
    int across = (width + SQUARE - 1) / SQUARE;
    double[] sums = new double[across * ((height + SQUARE - 1) / SQUARE)];
    int[] counts = new int[sums.length];
    float highest = Float.NEGATIVE_INFINITY;
    int atHighest = 0;
    for (int y = 0, i = 0; y < height; y++) {
      for (int x = 0; x < width; x++, i++) {
        if (Float.isFinite(values[i])) {
          int square = y / SQUARE * across + x / SQUARE;
          sums[square] += values[i];
          counts[square]++;
          atHighest = values[i] > highest ? 1 : values[i] == highest ? atHighest + 1 : atHighest;
          highest = Math.max(highest, values[i]);
        }
      }
    }
    double[] means =
        IntStream.range(0, sums.length)
            .filter(i -> counts[i] > 0)
            .mapToDouble(i -> sums[i] / counts[i])
            .toArray();
    if (means.length == 0) {
      return;
    }
    Arrays.sort(means);
    int tail = (int) (TAIL * means.length);
    double range = means[means.length - 1 - tail] - means[tail];
    mean = Math.max(mean, Arrays.stream(means).sum() / means.length);
    // A few objects on a ground of one value are not a blank image.
    contrast = Math.max(contrast, range > 0 ? range : (means[means.length - 1] - means[0]) * TAIL);
    boolean isTop =
        highest >= topOfType || (highest >= 255 && Long.bitCount((long) highest + 1) == 1);
    if (means[0] < highest || isTop) {
      clipped = Math.max(clipped, (double) atHighest / values.length);
    }
  }
}
