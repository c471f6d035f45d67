package lacuna.detect;

import java.util.Arrays;
import lacuna.core.OrderStatistics;
import org.jspecify.annotations.Nullable;

/**
 * The gain and offset of a stretch of a miscalibrated row, fitted to the interpolation between the
 * sound rows on both sides.
 */
final class LineResponse {
  /** A gain beyond this factor leaves too little of the data, or too much noise. */
  private static final double MOST_GAIN = 3;

  final double gain;
  final double offset;

  /** For each pixel of the stretch, whether the fit explains it. */
  final boolean[] explained;

  private LineResponse(double gain, double offset, int length) {
    this.gain = gain;
    this.offset = offset;
    explained = new boolean[length];
  }

  /** Returns the response of a stretch, or null if no gain and offset make it like its sides. */
  static @Nullable LineResponse fit(SearchBand band, SearchedImage image, int y, int from, int to) {
    int n = to - from;
    double[] measured = Arrays.copyOfRange(band.values[y], from, to);
    double[] expected = new double[n];
    double[] control = new double[n];
    for (int i = 0; i < n; i++) {
      int x = from + i;
      int up = side(band, x, y, -1);
      int down = side(band, x, y, 1);
      expected[i] = between(band, x, up, y, down);
      // The same interpolation, on sound rows, shows how well a sound row can agree.
      int shift = i % 2 == 0 ? up - down : down - up;
      control[i] = band.at(x, y + shift) - between(band, x, up + shift, y + shift, down + shift);
      measured[i] = image.isAtLimit(measured[i]) ? Double.NaN : measured[i];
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
    double usual = Math.max(spread(control, 0.75), image.step / 2);
    if (best == null || !(error < 1.4 * usual) || !varies(measured)) {
      return null;
    }
    double[] residuals = best.residuals(measured, expected);
    double most = Math.max(4 * usual, 1.5 * spread(control, 0.99));
    for (int i = 0; i < n; i++) {
      best.explained[i] = !Double.isNaN(measured[i]) && !(Math.abs(residuals[i]) > most);
    }
    return best;
  }

  private static int side(SearchBand band, int x, int y, int step) {
    int row = y + step;
    while (row >= 0 && row < band.height && band.found[row][x]) {
      row += step;
    }
    return row;
  }

  private static double between(SearchBand band, int x, int up, int y, int down) {
    return (band.at(x, up) * (down - y) + band.at(x, down) * (y - up)) / (down - up);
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
    OrderStatistics levels = new OrderStatistics();
    Arrays.stream(expected).forEach(levels::add);
    double[] all = centre(measured, expected, levels.at(0), levels.at(1));
    double[] dark = centre(measured, expected, levels.at(0), levels.at(1 / 3.0));
    double[] bright = centre(measured, expected, levels.at(2 / 3.0), levels.at(1));
    double slope = (bright[1] - dark[1]) / (bright[0] - dark[0]);
    int n = measured.length;
    return new LineResponse[] {
      new LineResponse(1, all[1], n),
      new LineResponse(1 + all[1] / all[0], 0, n),
      new LineResponse(1 + slope, dark[1] - slope * dark[0], n)
    };
  }

  /** Returns the mean expected value, and the mean excess over it, within a range of levels. */
  private static double[] centre(double[] measured, double[] expected, double low, double high) {
    OrderStatistics excesses = new OrderStatistics();
    for (int i = 0; i < measured.length; i++) {
      excesses.add(
          expected[i] >= low && expected[i] <= high ? measured[i] - expected[i] : Double.NaN);
    }
    // The highest and lowest tenths of the excesses are left out, and with them edges and spots.
    double least = excesses.at(0.1);
    double most = excesses.at(0.9);
    double[] sums = new double[3];
    for (int i = 0; i < measured.length; i++) {
      double excess = measured[i] - expected[i];
      if (expected[i] >= low && expected[i] <= high && excess >= least && excess <= most) {
        sums[0] += expected[i];
        sums[1] += excess;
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
    OrderStatistics sizes = new OrderStatistics();
    Arrays.stream(values).forEach(value -> sizes.add(Math.abs(value)));
    return sizes.at(quantile);
  }
}
