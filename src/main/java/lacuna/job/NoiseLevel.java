package lacuna.job;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.job.mask.LazyMask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Estimates the noise and the range of intensities of one channel from nine small patches. Messages
 * use it to give the expected error as a multiple of the noise.
 */
public final class NoiseLevel {
  private static final int PATCHES = 9;
  private static final int SIDE = 32;
  private static final int FEWEST_SAMPLES = 50;

  /** The median of a standard normal value's magnitude. */
  private static final double NORMAL_MEDIAN = 0.6745;

  /** The standard deviation of the noise, or 0 if it cannot be told. */
  public final double deviation;

  /** The highest value less the lowest. */
  public final double range;

  /**
   * Measures the known pixels of a channel in its middle plane. The noise is taken from the median
   * response to the 3×3 product of second differences along x and y, whose gain is 6 (Immerkær
   * 1996).
   */
  public NoiseLevel(LazyImage image, LazyMask unknown, int channel) {
    DoubleStream.Builder responses = DoubleStream.builder();
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    int width = Math.min(SIDE, image.width());
    int height = Math.min(SIDE, image.height());
    for (int n = 0; n < PATCHES; n++) {
      long left = (image.width() - width) * (1 + 2L * (n % 3)) / 6;
      long top = (image.height() - height) * (1 + 2L * (n / 3)) / 6;
      Interval box =
          Intervals.createMinSize(
              left, top, channel, image.slices() / 2, image.frames() / 2, width, height, 1, 1, 1);
      double[] patch = (double[]) image.read(box).as(SampleType.FLOAT64).array;
      unknown
          .in(box)
          .forEachRun(
              (plane, y, x, length) ->
                  Arrays.fill(patch, y * width + x, y * width + x + length, Double.NaN));
      Arrays.stream(patch).filter(Double::isFinite).forEach(values);
      for (int y = 0; y + 2 < height; y++) {
        for (int x = 0; x + 2 < width; x++) {
          double response = 0;
          for (int i = 0; i < 9; i++) {
            response +=
                (i % 3 == 1 ? -2 : 1)
                    * (i / 3 == 1 ? -2 : 1)
                    * patch[(y + i / 3) * width + x + i % 3];
          }
          responses.add(Math.abs(response));
        }
      }
    }
    double[] sorted = responses.build().filter(Double::isFinite).toArray();
    Arrays.sort(sorted);
    deviation =
        sorted.length < FEWEST_SAMPLES ? 0 : sorted[sorted.length / 2] / (6 * NORMAL_MEDIAN);
    range = values.getMax() - values.getMin();
  }
}
