package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.WorkerPool;

/**
 * Finds the pixels from which a {@link ParticleHit} may grow: those that are sharper than optics
 * allow, and far above the noise and the texture around them.
 */
final class ParticleHitSeeds {
  /** A pixel that may be a seed. */
  static final class Candidate {
    final int x;
    final int y;

    /** Its sharp height, with no allowance for noise. */
    final double height;

    Candidate(int x, int y, double height) {
      this.x = x;
      this.y = y;
      this.height = height;
    }
  }

  /** The most blur of a hit, once the user has said that there are hits. */
  private static final double FAIRLY_SHARP = 0.2;

  private static final int WINDOW = 7;

  /** Texture raises the noise by at most this factor, however many other hits are near. */
  private static final double CROWDED = 4;

  /** The standard deviations by which a seed lies above its surroundings. */
  final double threshold;

  /** The most blur of a seed. */
  final double mostBlur;

  private final SearchBand band;
  private final FreePixels free;
  private final TileNoise tiles;
  private final double quantum;
  private final boolean named;

  /** The candidates that are high enough to be a part of a hit, rather than of texture. */
  private final boolean[][] prominent;

  /**
   * Prepares a search.
   *
   * @param named whether the user has said that there are hits
   */
  ParticleHitSeeds(
      SearchBand band, FreePixels free, PeakCensus census, double threshold, boolean named) {
    this.band = band;
    this.free = free;
    this.threshold = threshold;
    this.named = named;
    mostBlur = named ? FAIRLY_SHARP : ParticleHitScan.SHARP;
    tiles = census.tiles;
    quantum = census.quantum;
    prominent = new boolean[band.height][band.width];
  }

  /** Lists the pixels that may be seeds, by a test that is quick and lenient. */
  List<Candidate> candidates(WorkerPool pool) {
    List<Candidate> candidates = new ArrayList<>();
    for (int y = 0; y < band.height; y++) {
      pool.checkpoint();
      collect(y, candidates);
    }
    return candidates;
  }

  private void collect(int y, List<Candidate> candidates) {
    double[] row = band.values[y];
    double[] above = band.values[Math.max(0, y - 1)];
    double[] below = band.values[Math.min(band.height - 1, y + 1)];
    int last = band.width - 1;
    for (int x = 0; x <= last; x++) {
      double least = row[x] - 0.5 * threshold * Math.max(quantum, tiles.at(x, y));
      if (row[Math.max(0, x - 1)] < least
          || row[Math.min(last, x + 1)] < least
          || above[x] < least
          || below[x] < least) {
        double height = sharpHeight(x, y, 0, mostBlur);
        if (height > row[x] - least) {
          candidates.add(new Candidate(x, y, height));
          prominent[y][x] = height > 1.5 * threshold * tiles.at(x, y);
        }
      }
    }
  }

  /** Returns the greatest height of a pixel along the directions in which it is sharp, or 0. */
  double sharpHeight(int x, int y, double noise, double limit) {
    double height = 0;
    for (int direction = 0; direction < PeakProfile.DIRECTIONS; direction++) {
      if (PeakProfile.isCrest(band, x, y, direction)
          && (named || PeakProfile.fits(band, x, y, direction))) {
        PeakProfile profile = new PeakProfile(band, x, y, direction);
        if (profile.blur(noise) < limit && (named || profile.isThin())) {
          height = Math.max(height, profile.height);
        }
      }
    }
    return height;
  }

  /** Returns the noise around a pixel if that pixel is a seed, and else -1. */
  double seedNoise(Candidate pixel) {
    int x = pixel.x;
    int y = pixel.y;
    if (!(pixel.height > threshold * quantum) || isRougherThan(pixel.height / threshold, x, y)) {
      return -1;
    }
    OrderStatistics residuals = residuals(x, y, false);
    double noise = noise(residuals);
    // The tail of the residuals is longer in texture, whose highlights are no hits.
    // Where hits are known to be, the rest of a track is not taken for texture.
    OrderStatistics rest = named ? residuals(x, y, true) : residuals;
    double tail = (2 * rest.count() > residuals.count() ? rest : residuals).at(0.95);
    double texture = Math.max(noise, Math.min(tail / 1.96, CROWDED * noise));
    return sharpHeight(x, y, noise, mostBlur) > threshold * texture ? noise : -1;
  }

  /** Returns the noise around a pixel, whether or not it is a seed. */
  double noiseAround(int x, int y) {
    return noise(residuals(x, y, false));
  }

  /** Returns whether half of 16 places around a pixel show that the noise is above a level. */
  private boolean isRougherThan(double level, int x, int y) {
    int rough = 0;
    for (int k = 0; k < 16; k++) {
      rough += residual(x + 4 * (k % 4) - 6, y + 4 * (k / 4) - 6) > 1.15 * level ? 1 : 0;
    }
    return rough >= 8;
  }

  private OrderStatistics residuals(int x, int y, boolean withoutHits) {
    OrderStatistics residuals = new OrderStatistics();
    for (int dy = -WINDOW; dy <= WINDOW; dy++) {
      for (int dx = -WINDOW + (dy & 1); dx <= WINDOW; dx += 2) {
        if ((Math.abs(dx) > 1 || Math.abs(dy) > 1)
            && !(withoutHits && isBesideProminent(x + dx, y + dy))) {
          residuals.add(residual(x + dx, y + dy));
        }
      }
    }
    return residuals;
  }

  private boolean isBesideProminent(int x, int y) {
    boolean beside = false;
    for (int k = 0; k < 9; k++) {
      int u = x + k % 3 - 1;
      int v = y + k / 3 - 1;
      beside |= !Double.isNaN(band.at(u, v)) && prominent[v][u];
    }
    return beside;
  }

  private double noise(OrderStatistics residuals) {
    return residuals.count() < 6
        ? Double.POSITIVE_INFINITY
        : Math.max(quantum, residuals.at(0.75) / 1.15);
  }

  /** Returns a pixel's distance from the median of the four that lie two pixels away. */
  private double residual(int x, int y) {
    double value = free.at(x, y);
    double a = free.at(x - 2, y);
    double b = free.at(x + 2, y);
    double c = free.at(x, y - 2);
    double d = free.at(x, y + 2);
    a = Double.isNaN(a) ? b : a;
    b = Double.isNaN(b) ? a : b;
    c = Double.isNaN(c) ? d : c;
    d = Double.isNaN(d) ? c : d;
    double lower = Math.max(Math.min(a, b), Math.min(c, d));
    double upper = Math.min(Math.max(a, b), Math.max(c, d));
    // The median of four adds 0.3 to the variance.
    return Math.abs(value - (lower + upper) / 2) / 1.14;
  }
}
