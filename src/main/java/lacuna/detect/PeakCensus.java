package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.OrderStatistics;

/** The local maxima of a band: how many are single counts, and which look like real points. */
final class PeakCensus {
  /** A real point with more {@linkplain PeakProfile#blur blur} than this is never mistaken. */
  private static final double WELL_SAMPLED = 0.4;

  /** From this many standard deviations on, a peak's shape can be measured. */
  private static final double STRONG = 40;

  final TileNoise tiles;
  final double fullScale;

  /** The least step between values, below which noise cannot be measured. */
  final double quantum;

  /** The height of one count, where lone counts lie on a dark ground; else 0. */
  final double countSize;

  /** The heights of the peaks that are only a little wider than hits. */
  final List<Double> points = new ArrayList<>();

  private final SearchBand band;
  private final OrderStatistics lone = new OrderStatistics();
  private final OrderStatistics noiseThere = new OrderStatistics();

  // The strong peaks that are sharp but have a skirt, and those of them that are round.
  private int sharp;
  private int round;

  /** Surveys a band. If the user has named the kind, a noisy ground is never taken for counts. */
  PeakCensus(SearchBand band, SearchedImage image, boolean named) {
    this.band = band;
    tiles = new TileNoise(band);
    fullScale = image.limits.high();
    double step = band.quantum(image.step);
    for (int y = 1; y < band.height - 1; y++) {
      survey(y, step);
    }
    double share = lone.count() / ((double) band.width * band.height);
    double height = lone.median();
    boolean noiseless = noiseThere.median() == 0;
    countSize =
        (noiseless ? lone.count() >= 8 : areCounts(share, height / noiseThere.median()))
            ? height
            : 0;
    quantum =
        share > 0.005 && (noiseless || (!named && countSize > 0 && areAlike()))
            ? Math.max(step, height)
            : step;
  }

  /**
   * Counts are many, and either alike or, after amplification, an exponential tail of the noise.
   */
  private boolean areCounts(double share, double significance) {
    boolean shortTail = lone.at(0.95) < 3 * lone.median();
    return (share > 0.005 && significance < 15)
        || (areAlike() && significance < 50 && share > (tiles.flat ? 0.003 : 0.01))
        || (tiles.flat && shortTail && share > 0.001 && significance < 10);
  }

  private boolean areAlike() {
    return lone.at(0.6) - lone.at(0.1) < 0.25 * lone.median();
  }

  /**
   * Returns whether most sharp peaks are round, as a PSF is, where a hit's charge spreads unevenly.
   */
  boolean isUndersampled() {
    return round >= 2 && round > 0.6 * sharp;
  }

  private void survey(int y, double step) {
    double[] above = band.values[y - 1];
    double[] row = band.values[y];
    double[] below = band.values[y + 1];
    for (int x = 1; x < band.width - 1; x++) {
      double noise = tiles.at(x, y);
      double rise = 4 * noise > 0.9 * step ? 4 * noise : 0.9 * step;
      double least = row[x] - rise;
      if ((row[x - 1] < least || row[x + 1] < least || above[x] < least || below[x] < least)
          && row[x] != fullScale) {
        double excess =
            row[x] - Math.max(Math.max(row[x - 1], row[x + 1]), Math.max(above[x], below[x]));
        if (excess > rise) {
          lone.add(excess);
          noiseThere.add(noise);
        }
        if (excess >= 0) {
          measure(x, y, Math.max(step, noise));
        }
      }
    }
  }

  private void measure(int x, int y, double noise) {
    PeakProfile across = new PeakProfile(band, x, y, 0);
    PeakProfile down = new PeakProfile(band, x, y, 1);
    double height = Math.max(across.height, down.height);
    double least = Math.min(across.blur(0), down.blur(0));
    double most = Math.max(across.blur(0), down.blur(0));
    if (height > 6 * noise && most < 1 && least > ParticleHitScan.SHARP && least < WELL_SAMPLED) {
      points.add(height);
    }
    if (height > STRONG * noise
        && least < 1.5 * ParticleHitScan.SHARP
        && across.skirt() + down.skirt() > 0.15) {
      sharp++;
      round += least > 0.005 && most < 1.8 * least ? 1 : 0;
    }
  }
}
