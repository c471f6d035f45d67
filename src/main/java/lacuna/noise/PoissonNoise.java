package lacuna.noise;

import lacuna.solver.PhotonStatistics;

/**
 * Noise for a detector that counts, where its pixels hold only a few counts. Gaussian noise would
 * give fractions and negative values there, and rounding and clamping those would change the mean.
 */
final class PoissonNoise {
  /** From this mean count on, Gaussian noise serves. */
  private static final double MANY_COUNTS = 12;

  /**
   * The rate is the mean of the dim pixels within this distance, since a fill of counts is noisy
   * itself.
   */
  private static final int RADIUS = 3;

  private final double[][] pixels;
  private final PhotonStatistics photons;
  private final double step;

  /** Takes a window's known and filled pixels, with NaN at any others. */
  PoissonNoise(double[][] pixels, PhotonStatistics photons) {
    this.pixels = pixels;
    this.photons = photons;
    step = photons.wholeCount();
  }

  private double counts(int x, int y) {
    return (pixels[y][x] - photons.floor) / step;
  }

  /**
   * Returns a whole number of counts for a filled pixel.
   *
   * @param gaussian the value that it has with Gaussian noise
   * @param uniform a random number from 0 to 1
   */
  double at(int x, int y, double gaussian, double uniform) {
    if (counts(x, y) >= MANY_COUNTS || !photons.isPhotonLimited()) {
      return Math.max(
          Math.min(0, photons.floor),
          photons.floor + step * Math.rint((gaussian - photons.floor) / step));
    }
    double rate = rate(x, y);
    double term = Math.exp(-rate);
    int count = 0;
    for (double below = term; below < uniform && term > 0; below += term) {
      term *= rate / ++count;
    }
    return photons.floor + step * count;
  }

  private double rate(int x, int y) {
    // Pixels that noise cannot explain belong to an object, whose light must not be spread.
    double own = Math.max(0, counts(x, y));
    double limit = own + 5 * Math.sqrt(own + 2);

    double sum = 0;
    int n = 0;
    for (int v = Math.max(0, y - RADIUS); v <= Math.min(pixels.length - 1, y + RADIUS); v++) {
      for (int u = Math.max(0, x - RADIUS); u <= Math.min(pixels[v].length - 1, x + RADIUS); u++) {
        if (counts(u, v) <= limit) {
          sum += counts(u, v);
          n++;
        }
      }
    }
    return Math.max(0, sum / n);
  }
}
