package lacuna.detect;

import java.util.function.IntToDoubleFunction;
import lacuna.core.OrderStatistics;

/**
 * The robust mean step from each row of a band to the next. A whole row that is off by less than
 * the noise shows in it. As in Vo, Atwood and Drakopoulos (2018, Optics Express 26, 28396), such a
 * stripe is judged against the scatter of the rows around it, so that a sensor's usual pattern is
 * spared.
 */
final class StripeProfile {
  /** How many rows on each side give the scatter. */
  static final int NEIGHBOURS = 24;

  private static final int PARTS = 4;

  private final SearchBand band;
  private final int rows;

  /** The mean steps in each quarter of the rows, and last in the whole of them. */
  private final double[][] steps;

  /** The mean absolute step of each row. */
  private final double[] sizes;

  private final double chance;
  private final double quantum;

  StripeProfile(SearchBand band, double quantum) {
    this.quantum = quantum;
    this.band = band;
    rows = band.height;
    steps = new double[PARTS + 1][rows];
    sizes = new double[rows];
    chance = 0.3 / Math.sqrt(band.width);
    for (int y = 1; y < rows; y++) {
      sizes[y] = RowStatistics.meanStep(band.values[y], band.values[y - 1], 0, 0, band.width);
      for (int k = 0; k < PARTS; k++) {
        int from = (int) ((long) band.width * k / PARTS);
        int to = (int) (band.width * (k + 1L) / PARTS);
        steps[k][y] = clippedMean(band.values[y], band.values[y - 1], from, to, 4 * sizes[y]);
        steps[PARTS][y] += steps[k][y] / PARTS;
      }
    }
  }

  private static double clippedMean(double[] a, double[] b, int from, int to, double limit) {
    double sum = 0;
    int count = 0;
    for (int x = from; x < to; x++) {
      double step = a[x] - b[x];
      if (!Double.isNaN(step)) {
        sum += step > limit ? limit : step < -limit ? -limit : step;
        count++;
      }
    }
    return sum / count;
  }

  private double step(int part, int y) {
    return y < 1 || y >= rows ? Double.NaN : steps[part][y];
  }

  /** Returns the mean of the steps up to some rows and down from them. */
  private double rise(int part, int top, int end) {
    return (step(part, top) - step(part, end)) / 2;
  }

  /** Returns the height of some rows over the parabola through the two rows on each side. */
  private double height(int part, int top, int end) {
    double skirt = top < 2 || end > rows - 2 ? 0 : rise(part, top - 1, end + 1);
    return rise(part, top, end) - skirt * (end - top) / (end - top + 2);
  }

  /** Returns how far some rows stand out, in standard deviations of the same measure nearby. */
  double significance(int top, int end) {
    return Math.abs(height(PARTS, top, end))
        / scatter(top, end, y -> height(PARTS, y, y + end - top));
  }

  private double scatter(int top, int end, IntToDoubleFunction measure) {
    int reach = end - top + 2;
    OrderStatistics others =
        PlaneOperations.over(
            top - NEIGHBOURS,
            top + NEIGHBOURS + 1,
            y -> Math.abs(y - top) <= reach ? Double.NaN : Math.abs(measure.applyAsDouble(y)));
    // Few rows may be alike by chance.
    return others.at(0.7) / 1.04 * Math.max(1, NEIGHBOURS / (double) others.count());
  }

  /** Returns whether some rows are off all along, by a significance, with a box for a profile. */
  boolean isStripe(int top, int end, double needed) {
    double height = height(PARTS, top, end);
    double size = Math.abs(height);
    double tilt = step(PARTS, top) + step(PARTS, end) - step(PARTS, top - 1) - step(PARTS, end + 1);
    int parts = 0;
    for (int k = 0; k < PARTS; k++) {
      parts += height(k, top, end) / height > 0.25 ? 1 : 0;
    }
    if (!(size > Math.max(quantum, needed * chance * sizes[top])
        && Math.abs(tilt) < 0.6 * size
        && parts >= PARTS - 1
        && significance(top, end) > needed)) {
      return false;
    }
    double skirt = Math.abs(rise(PARTS, top - 1, end + 1));
    // Within a box the steps follow the slope around it.
    double slope = (step(PARTS, top - 1) + step(PARTS, end + 1)) / 2;
    return !(PlaneOperations.over(top + 1, end, y -> Math.abs(step(PARTS, y) - slope)).at(1)
            > 0.4 * size)
        && agreement(top, end, height) > 3.5 / Math.sqrt(band.width)
        && skirt < 0.35 * size
        && skirt
            < Math.max(
                DefectCriteria.SKIRT * size,
                2.5 * scatter(top, end, y -> rise(PARTS, y - 1, y + end - top + 1)));
  }

  /**
   * Returns the share of a row's pixels that are off to one side, less that of those that differ.
   */
  private double agreement(int top, int end, double side) {
    double sum = 0;
    for (int x = 0; x < band.width; x++) {
      double excess = band.values[top][x] - (band.values[top - 1][x] + band.values[end][x]) / 2;
      sum += Double.isNaN(excess) ? 0 : Math.signum(excess * side);
    }
    return sum / band.width;
  }

  /** Returns whether a stripe is higher than the usual step between two pixels nearby. */
  boolean exceedsNoise(int top, int end) {
    return Math.abs(height(PARTS, top, end)) > sizesAround(top).median();
  }

  /** Returns whether the rows nearby come in equal pairs or more, as after enlarging an image. */
  boolean repeatsRows(int top) {
    OrderStatistics around = sizesAround(top);
    return around.at(0.2) == 0 && around.at(0.85) > 0;
  }

  private OrderStatistics sizesAround(int top) {
    return PlaneOperations.over(
        Math.max(1, top - NEIGHBOURS), Math.min(rows, top + NEIGHBOURS), y -> sizes[y]);
  }
}
