package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.OrderStatistics;
import lacuna.core.WorkerPool;

/**
 * Finds the hits of cosmic rays, X-rays and gamma rays. As in L.A.Cosmic (van Dokkum 2001, PASP
 * 113, 1420), pixels that are sharper than optics allow and far above the noise are the seeds,
 * their neighbours join at a second, lower threshold, and the search is repeated without what was
 * found. Sharpness is measured here by {@link PeakProfile#blur}, which needs neither gain nor PSF.
 */
final class ParticleHitScan {
  /** The most blur of what can be told from a real point or line. */
  static final double SHARP = 0.12;

  private static final int PASSES = 3;

  /** A seed lies this many standard deviations above its surroundings, per unit of threshold. */
  private static final double SEED = 0.7;

  private final SearchBand band;
  private final PeakCensus census;
  private final boolean named;
  private final FreePixels free;
  private final ParticleHitSeeds seeds;
  private final ParticleHitGrowth growth;

  /**
   * Prepares a scan.
   *
   * @param named whether the user has said that there are hits
   * @param leniency a factor on the threshold
   */
  ParticleHitScan(
      SearchBand band, PeakCensus census, DefectCriteria criteria, boolean named, double leniency) {
    this.band = band;
    this.named = named;
    this.census = census;
    free = new FreePixels(band);
    seeds = new ParticleHitSeeds(band, free, census, SEED * criteria.threshold * leniency, named);
    growth = new ParticleHitGrowth(band, free, seeds, census.fullScale);
  }

  List<ParticleHit> find(WorkerPool pool) {
    List<ParticleHitSeeds.Candidate> candidates = seeds.candidates(pool);
    // These are left to the test for outliers, so that no highlight beside one joins it as its rim.
    candidates.stream()
        .filter(this::isStuckAtFullScale)
        .forEach(pixel -> free.take(pixel.x, pixel.y));
    List<ParticleHit> hits = new ArrayList<>();
    List<int[]> rejected = new ArrayList<>();
    for (int pass = 0, before = -1; pass < PASSES && hits.size() > before; pass++) {
      before = hits.size();
      for (ParticleHitSeeds.Candidate pixel : candidates) {
        pool.checkpoint();
        if (!free.isTaken(pixel.x, pixel.y)) {
          double noise = seeds.seedNoise(pixel);
          if (noise >= 0) {
            ParticleHit hit = growth.fromSeed(pixel, noise);
            if (hit.blur < seeds.mostBlur) {
              hits.add(hit);
            } else {
              rejected.addAll(hit.pixels);
            }
          }
        }
      }
    }
    free.release(rejected);
    hits.forEach(hit -> hit.attached |= liesAmongItsLike(hit));
    return hits;
  }

  /** Returns whether the picture is as bright right beside a spot, or anywhere near a track. */
  private boolean liesAmongItsLike(ParticleHit hit) {
    if (hit.length() < ParticleHit.SHORTEST_TRACK) {
      OrderStatistics around =
          PlaneOperations.over(0, 25, k -> free.at(hit.peakX + k % 5 - 2, hit.peakY + k / 5 - 2));
      return around.at(0.9) > band.values[hit.peakY][hit.peakX] - 0.3 * hit.height;
    }
    int[] middle = hit.core.get(hit.core.size() / 2);
    OrderStatistics around =
        PlaneOperations.over(
            0, 169, k -> free.at(middle[0] + 2 * (k % 13 - 6), middle[1] + 2 * (k / 13 - 6)));
    double crest =
        PlaneOperations.over(
                0, hit.core.size(), k -> band.values[hit.core.get(k)[1]][hit.core.get(k)[0]])
            .median();
    return around.at(0.97) - around.median() > 0.6 * (crest - around.median());
  }

  /** Returns whether a lone pixel is at full scale, in a range that the picture itself fills. */
  private boolean isStuckAtFullScale(ParticleHitSeeds.Candidate pixel) {
    if (named || band.values[pixel.y][pixel.x] != census.fullScale) {
      return false;
    }
    PeakProfile across = new PeakProfile(band, pixel.x, pixel.y, 0);
    return across.height < 256 * census.quantum
        && across.skirt() + new PeakProfile(band, pixel.x, pixel.y, 1).skirt() < 0.2;
  }

  /** Returns a hit with a given core, which another test has found, and adds its rim. */
  ParticleHit withRim(List<int[]> core) {
    return growth.fromCore(core);
  }

  /** Returns whether an outlier lies above its surroundings. */
  boolean isBright(int[] pixel) {
    return !(band.values[pixel[1]][pixel[0]] < free.background(pixel[0], pixel[1]));
  }

  /** Returns whether a pixel lies in a corner of a hit, beside which it only seems dark. */
  boolean isBetweenHits(int[] pixel) {
    int bright = 0;
    for (int k = 1; k < 9; k += 2) {
      int[] other = {pixel[0] + k % 3 - 1, pixel[1] + k / 3 - 1};
      bright += !Double.isNaN(band.at(other[0], other[1])) && isTaken(other) ? 1 : 0;
    }
    return bright >= 2 && !isBright(pixel);
  }

  boolean isTaken(int[] pixel) {
    return free.isTaken(pixel[0], pixel[1]);
  }
}
