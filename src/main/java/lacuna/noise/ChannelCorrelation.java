package lacuna.noise;

import lacuna.core.Cholesky;

/**
 * Measures how strongly the noise of different channels is correlated in a window, as it is in a
 * colour camera. It compares their second differences along x, from which smooth structure drops
 * out.
 */
final class ChannelCorrelation {
  /** Channels less correlated than this get independent noise. */
  private static final double UNRELATED = 0.05;

  /** Channels that are all this correlated share most of their noise, as a colour camera's do. */
  private static final double ALIKE = 0.6;

  private final double[][][] known;

  /** Takes each channel's rows, with NaN where they are not data. */
  ChannelCorrelation(double[][][] known) {
    this.known = known;
  }

  /** Returns the mean of some channels' rows. */
  static double[][] mean(double[][][] channels) {
    double[][] mean = new double[channels[0].length][channels[0][0].length];
    for (double[][] channel : channels) {
      for (int y = 0; y < mean.length; y++) {
        for (int x = 0; x < mean[y].length; x++) {
          mean[y][x] += channel[y][x] / channels.length;
        }
      }
    }
    return mean;
  }

  /** Returns whether there are several channels, and all share most of their noise. */
  boolean areAlike() {
    for (int c = 1; c < known.length; c++) {
      for (int other = 0; other < c; other++) {
        if (Math.max(correlation(c, other, 1), correlation(c, other, 3)) < ALIKE) {
          return false;
        }
      }
    }
    return known.length > 1;
  }

  /**
   * Returns the weights of independent fields, one for each channel up to this one, that give it
   * its correlation with each of them at a lag: a row of the Cholesky factor.
   */
  double[] weights(int channel, int lag) {
    double[][] factor = new double[channel + 1][channel + 1];
    for (int c = 0; c <= channel; c++) {
      double left = 1;
      for (int other = 0; other < c; other++) {
        double unexplained =
            correlation(c, other, lag) - Cholesky.dot(factor[c], factor[other], other);
        // Correlations that are estimated pair by pair can contradict each other a little.
        double limit = Math.sqrt(left);
        double weight = factor[other][other] > UNRELATED ? unexplained / factor[other][other] : 0;
        factor[c][other] = Math.max(-limit, Math.min(limit, weight));
        left = Math.max(0, left - factor[c][other] * factor[c][other]);
      }
      factor[c][c] = Math.sqrt(left);
    }
    return factor[channel];
  }

  /** Returns how strong a channel's noise is, relative to that of some other rows. */
  double strength(int channel, double[][] reference) {
    double[] sums = new double[2];
    forEachPair(
        known[channel],
        reference,
        2,
        (a, b) -> {
          sums[0] += Math.abs(a);
          sums[1] += Math.abs(b);
        });
    return sums[1] > 0 ? sums[0] / sums[1] : 1;
  }

  /** Returns a correlation from the signs of the differences, on which edges have little hold. */
  private double correlation(int first, int second, int lag) {
    double[] sums = new double[2];
    forEachPair(
        known[first],
        known[second],
        lag,
        (a, b) -> {
          sums[0] += Math.signum(a * b);
          sums[1] += a * b == 0 ? 0 : 1;
        });
    double correlation = sums[1] == 0 ? 0 : Math.sin(Math.PI / 2 * sums[0] / sums[1]);
    return Math.abs(correlation) < UNRELATED ? 0 : correlation;
  }

  private interface PairConsumer {
    void accept(double first, double second);
  }

  private static void forEachPair(
      double[][] first, double[][] second, int lag, PairConsumer pairs) {
    for (int y = 0; y < first.length; y++) {
      for (int x = 2 * lag; x < first[y].length; x++) {
        double a = first[y][x - 2 * lag] - 2 * first[y][x - lag] + first[y][x];
        double b = second[y][x - 2 * lag] - 2 * second[y][x - lag] + second[y][x];
        if (!Double.isNaN(a * b)) {
          pairs.accept(a, b);
        }
      }
    }
  }
}
