package lacuna.commands;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import lacuna.imagej.MessageNumbers;
import lacuna.ops.Mask;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** Puts the error that a fill expects into words, with its unit and against the image's noise. */
final class ExpectedError {
  private static final int MOST_SAMPLES = 20_000;
  private static final int FEWEST_SAMPLES = 50;

  /** The median of a standard normal value's magnitude. */
  private static final double NORMAL_MEDIAN = 0.6745;

  private ExpectedError() {}

  /** Returns words such as "3.2 grey levels, 1.1 times the noise" for an RMSE in stored values. */
  static String inWords(
      double rmse,
      ImagePlus source,
      RandomAccessibleInterval<? extends RealType<?>> values,
      Mask filled) {
    String unit = source.getCalibration().getValueUnit();
    if (source.getBitDepth() != 32) {
      unit = "grey levels";
    } else if (unit == null || unit.isEmpty() || unit.equals("Gray Value")) {
      unit = "in the image's units";
    }
    double noise = noise(values, filled);
    return MessageNumbers.rounded(rmse)
        + " "
        + unit
        + (noise > 0 ? String.format(Locale.ROOT, ", %.1f times the noise", rmse / noise) : "");
  }

  /**
   * Returns the standard deviation of the noise, or 0 if it cannot be told. It is taken from the
   * median response of known pixels to the 3x3 product of second differences along x and y, whose
   * gain is 6 (Immerkaer's operator).
   */
  static double noise(RandomAccessibleInterval<? extends RealType<?>> values, Mask filled) {
    long[] size = values.dimensionsAsLongArray();
    if (size[0] < 3 || size[1] < 3) {
      return 0;
    }
    RandomAccess<? extends RealType<?>> pixel = values.randomAccess();
    RandomAccess<? extends RealType<?>> unknown = filled.asImage().randomAccess();
    long[] maskSize = filled.dimensions();
    SplittableRandom random = new SplittableRandom(1);
    double[] responses = new double[MOST_SAMPLES];
    int count = 0;
    for (int sample = 0; sample < MOST_SAMPLES; sample++) {
      for (int d = 2; d < size.length; d++) {
        long at = random.nextLong(size[d]);
        pixel.setPosition(at, d);
        unknown.setPosition(Math.min(at, maskSize[d] - 1), d);
      }
      long left = random.nextLong(size[0] - 2);
      long top = random.nextLong(size[1] - 2);
      double response = 0;
      for (int i = 0; i < 9; i++) {
        pixel.setPosition(left + i % 3, 0);
        pixel.setPosition(top + i / 3, 1);
        unknown.setPosition(left + i % 3, 0);
        unknown.setPosition(top + i / 3, 1);
        double weight = (i % 3 == 1 ? -2 : 1) * (i / 3 == 1 ? -2 : 1);
        response +=
            unknown.get().getRealDouble() != 0 ? Double.NaN : weight * pixel.get().getRealDouble();
      }
      if (Double.isFinite(response)) {
        responses[count++] = Math.abs(response);
      }
    }
    Arrays.sort(responses, 0, count);
    return count < FEWEST_SAMPLES ? 0 : responses[count / 2] / (6 * NORMAL_MEDIAN);
  }
}
