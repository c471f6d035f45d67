package lacuna.solver.auto;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import lacuna.solver.MaskedVolume;

/** How much an image's known pixels vary, overall and at each distance. */
final class KnownPixelVariogram implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The distances are 4, 8, 16, 32 and 64 pixels. */
  private static final int SHORTEST = 4;

  private static final int DISTANCES = 5;
  private static final int FEWEST_SAMPLES = 100;

  /** The variance about each channel's mean. */
  final double variance;

  /**
   * The share of neighbouring known pixels that are equal, to a thousandth of the standard
   * deviation.
   */
  final double flatShare;

  /** The variance about the midpoint of the pixels at a distance to the left and right. */
  private final double[] around = new double[DISTANCES];

  KnownPixelVariogram(List<? extends MaskedVolume> volumes) {
    int channels = volumes.isEmpty() ? 0 : volumes.get(0).channels();
    double[] counts = new double[DISTANCES];
    double sum = 0;
    for (int c = 0; c < channels; c++) {
      double[] moments = new double[3];
      for (MaskedVolume volume : volumes) {
        volume.forEachKnownRow(c, 1, line -> add(line, moments, counts));
      }
      sum += moments[2] / Math.max(1, moments[0]) / channels;
    }
    variance = sum;
    double[] pairs = new double[2];
    for (MaskedVolume volume : volumes) {
      for (int c = 0; c < channels; c++) {
        volume.forEachKnownRow(c, 3, line -> countFlat(line, 1e-3 * Math.sqrt(variance), pairs));
      }
    }
    flatShare = pairs[1] / Math.max(1, pairs[0]);
    Arrays.setAll(
        around,
        k -> counts[k] < FEWEST_SAMPLES ? variance : Math.min(variance, around[k] / counts[k]));
  }

  /** Counts a row's pairs of neighbours, and those that differ by no more than a tolerance. */
  private static void countFlat(double[] line, double tolerance, double[] pairs) {
    for (int x = 1; x < line.length; x++) {
      double step = Math.abs(line[x] - line[x - 1]);
      pairs[0] += Double.isNaN(step) ? 0 : 1;
      pairs[1] += step <= tolerance ? 1 : 0;
    }
  }

  /** Adds a row to the count, the mean and the sum of squares, and to the sums by distance. */
  private void add(double[] line, double[] moments, double[] counts) {
    for (int x = 0; x < line.length; x++) {
      if (!Double.isNaN(line[x]) && (x % 4 == 0 || moments[0] < FEWEST_SAMPLES)) {
        double step = line[x] - moments[1];
        moments[1] += step / ++moments[0];
        moments[2] += step * (line[x] - moments[1]);
        for (int k = 0, lag = SHORTEST;
            k < DISTANCES && lag <= x && x + lag < line.length;
            k++, lag *= 2) {
          double error = line[x] - (line[x - lag] + line[x + lag]) / 2;
          if (!Double.isNaN(error)) {
            // For unrelated pixels, this error has 1.5 times their variance.
            around[k] += error * error / 1.5;
            counts[k]++;
          }
        }
      }
    }
  }

  /** Returns the squared error to expect of a smooth fill, where the gap has some width. */
  double across(double width) {
    double position = Math.max(0, Math.log(width / 2 / SHORTEST) / Math.log(2));
    int below = (int) position;
    return at(below) + (position - below) * (at(below + 1) - at(below));
  }

  private double at(int distance) {
    return distance < DISTANCES ? around[distance] : variance;
  }
}
