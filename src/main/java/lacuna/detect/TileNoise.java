package lacuna.detect;

import lacuna.core.OrderStatistics;

/** The noise of a band in square tiles, from the median absolute difference of neighbours. */
final class TileNoise {
  private static final int SIDE = 32;

  /** The standard deviation of a normal variable, in median absolute differences of two. */
  private static final double TO_SIGMA = 1.048;

  private final double[][] sigma;

  /** Whether the variance equals the mean, as on a detector that counts photons. */
  final boolean poisson;

  /** Whether most of the band has one level, within its noise. */
  final boolean flat;

  TileNoise(SearchBand band) {
    sigma = new double[(band.height + SIDE - 1) / SIDE][(band.width + SIDE - 1) / SIDE];
    OrderStatistics fanoFactors = new OrderStatistics();
    for (int j = 0; j < sigma.length; j++) {
      for (int i = 0; i < sigma[j].length; i++) {
        fanoFactors.add(measure(band, i, j));
      }
    }
    OrderStatistics levels = PlaneOperations.statistics(band.values);
    flat = levels.at(0.75) - levels.at(0.25) < 2.5 * PlaneOperations.statistics(sigma).median();
    poisson = Math.abs(Math.log(fanoFactors.median())) < Math.log(1.3);
  }

  /** Measures a tile on every sixteenth pixel, and returns its variance over its mean. */
  private double measure(SearchBand band, int i, int j) {
    OrderStatistics steps = new OrderStatistics();
    double squares = 0;
    double sum = 0;
    for (int y = j * SIDE; y < Math.min(band.height, (j + 1) * SIDE); y += 4) {
      for (int x = i * SIDE + y / 4 % 4; x < Math.min(band.width, (i + 1) * SIDE); x += 4) {
        double a = band.values[y][x];
        double b = band.at(x + 1, y + 1);
        steps.add(Math.abs(a - b));
        // Pairs that are too far apart for Poisson noise hold a peak or an edge.
        if ((a - b) * (a - b) <= 16 * (a + b)) {
          squares += (a - b) * (a - b);
          sum += a + b;
        }
      }
    }
    sigma[j][i] = steps.count() == 0 ? 0 : TO_SIGMA * steps.median();
    return sigma[j][i] * sigma[j][i] > 2 * sum / steps.count() + 2
        ? Double.MAX_VALUE
        : squares / sum;
  }

  double at(int x, int y) {
    return sigma[y / SIDE][x / SIDE];
  }
}
