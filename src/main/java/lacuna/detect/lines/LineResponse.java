package lacuna.detect.lines;

import java.util.Arrays;
import lacuna.core.OrderStatistics;
import lacuna.detect.PlaneOperations;
import lacuna.detect.WindowSource;
import org.jspecify.annotations.Nullable;

/**
 * The gain and offset of a stretch of a miscalibrated row, fitted to the interpolation between the
 * sound rows on both sides, in one plane or in several at once.
 */
final class LineResponse {
  /** A gain beyond this factor leaves too little of the data, or too much noise. */
  private static final double MOST_GAIN = 3;

  /** The corrected row may differ from its sides by this many times what a sound row does. */
  private static final double MOST_ERROR = 1.4;

  final double gain;
  final double offset;

  /** For each pixel of the stretch, whether the fit explains it. */
  boolean[] explained = {};

  private LineResponse(double gain, double offset) {
    this.gain = gain;
    this.offset = offset;
  }

  /** Returns the response of a row, or null if no gain and offset make it like its sides. */
  static @Nullable LineResponse fit(LineStrip[] strips, int y, WindowSource source) {
    int length = strips[0].length;
    double[] measured = new double[length * strips.length];
    double[] expected = new double[measured.length];
    double[] control = new double[measured.length];
    boolean[] clipped = new boolean[length];
    for (int k = 0; k < measured.length; k++) {
      LineStrip strip = strips[k / length];
      double value = strip.at(k % length, y);
      boolean atLimit =
          value == 0 || value == source.type.getMinValue() || value == source.type.getMaxValue();
      clipped[k % length] |= atLimit;
      measured[k] = atLimit ? Double.NaN : value;
      expected[k] = strip.expected(k % length, y);
      control[k] = strip.soundError(k % length, y);
    }
    LineResponse best = null;
    double error = Double.POSITIVE_INFINITY;
    for (LineResponse model : models(measured, expected)) {
      double misfit = spread(model.residuals(measured, expected), 0.75);
      // A model with both a gain and an offset comes last, and must be clearly better.
      double penalty = model.gain != 1 && model.offset != 0 ? 1.1 : 1;
      if (model.gain > 1 / MOST_GAIN && model.gain < MOST_GAIN && penalty * misfit < error) {
        best = model;
        error = misfit;
      }
    }
    double usual = Math.max(spread(control, 0.75), source.holdsIntegers() ? 0.5 : 0);
    if (best == null || !(error < MOST_ERROR * usual) || !varies(measured)) {
      return null;
    }
    double[] residuals = best.residuals(measured, expected);
    double most = Math.max(4 * usual, 1.5 * spread(control, 0.99));
    best.explained = new boolean[length];
    for (int i = 0; i < length; i++) {
      int pixel = i;
      double typical =
          PlaneOperations.over(0, strips.length, t -> residuals[t * length + pixel]).median();
      best.explained[i] = !clipped[i] && !Double.isNaN(measured[i]) && !(Math.abs(typical) > most);
    }
    return best;
  }

  private static boolean varies(double[] measured) {
    int changes = 0;
    for (int i = 1; i < measured.length; i++) {
      changes += Math.abs(measured[i] - measured[i - 1]) > 0 ? 1 : 0;
    }
    return 4 * changes > measured.length;
  }

  /**
   * Returns an offset alone, a gain alone, and the line through the darkest and brightest thirds.
   */
  private static LineResponse[] models(double[] measured, double[] expected) {
    OrderStatistics levels = PlaneOperations.over(0, expected.length, i -> expected[i]);
    double[] all = centre(measured, expected, levels.at(0), levels.at(1));
    double[] dark = centre(measured, expected, levels.at(0), levels.at(1 / 3.0));
    double[] bright = centre(measured, expected, levels.at(2 / 3.0), levels.at(1));
    double slope = (bright[1] - dark[1]) / (bright[0] - dark[0]);
    return new LineResponse[] {
      new LineResponse(1, all[1]),
      new LineResponse(1 + all[1] / all[0], 0),
      new LineResponse(1 + slope, dark[1] - slope * dark[0])
    };
  }

  /** Returns the mean expected value, and the mean excess over it, within a range of levels. */
  private static double[] centre(double[] measured, double[] expected, double low, double high) {
    double[] excesses = new double[measured.length];
    Arrays.setAll(
        excesses,
        i -> expected[i] >= low && expected[i] <= high ? measured[i] - expected[i] : Double.NaN);
    // The highest and lowest tenths of the excesses are left out, and with them edges and spots.
    OrderStatistics sorted = PlaneOperations.over(0, excesses.length, i -> excesses[i]);
    double least = sorted.at(0.1);
    double most = sorted.at(0.9);
    double[] sums = new double[3];
    for (int i = 0; i < measured.length; i++) {
      if (excesses[i] >= least && excesses[i] <= most) {
        sums[0] += expected[i];
        sums[1] += excesses[i];
        sums[2]++;
      }
    }
    return new double[] {sums[0] / sums[2], sums[1] / sums[2]};
  }

  private double[] residuals(double[] measured, double[] expected) {
    double[] residuals = new double[measured.length];
    Arrays.setAll(residuals, i -> (measured[i] - offset) / gain - expected[i]);
    return residuals;
  }

  private static double spread(double[] values, double quantile) {
    return PlaneOperations.over(0, values.length, i -> Math.abs(values[i])).at(quantile);
  }
}
