package lacuna.detect;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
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

  /** The most blur of a hit, once the user has said that there are hits. */
  private static final double FAIRLY_SHARP = 0.2;

  /** The most blur of a stretch of a track that is sharp on the whole. */
  private static final double ALONG_TRACK = 0.25;

  private static final int PASSES = 3;
  private static final int WINDOW = 7;

  /** A seed lies this many standard deviations above its surroundings, per unit of threshold. */
  private static final double SEED = 0.7;

  /** Texture raises the noise by at most this factor, however many other hits are near. */
  private static final double CROWDED = 4;

  /** A pixel belongs to the core if it has this share of the seed from which it was reached. */
  private static final double CORE = 0.3;

  // A hit grows from a seed until its steps, on the core and on the rim, have used up the reach.
  private static final int REACH = 4;
  private static final int RIM_STEP = 2;

  private final SearchBand band;
  private final TileNoise tiles;
  private final double quantum;
  private final double fullScale;
  private final double threshold;
  private final boolean named;

  /** The pixels that belong to a hit. */
  private final boolean[][] taken;

  /** The pixels that may be seeds. */
  private final boolean[][] candidate;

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
    tiles = census.tiles;
    quantum = census.quantum;
    fullScale = census.fullScale;
    candidate = new boolean[band.height][band.width];
    threshold = SEED * criteria.threshold * leniency;
    taken = new boolean[band.height][band.width];
  }

  List<ParticleHit> find(WorkerPool pool) {
    List<int[]> candidates = new ArrayList<>();
    for (int y = 0; y < band.height; y++) {
      pool.checkpoint();
      collect(y, candidates);
    }
    // These are left to the test for outliers, so that no highlight beside one joins it as its rim.
    candidates.stream()
        .filter(this::isStuckAtFullScale)
        .forEach(pixel -> taken[pixel[1]][pixel[0]] = true);
    List<ParticleHit> hits = new ArrayList<>();
    List<int[]> rejected = new ArrayList<>();
    for (int pass = 0, before = -1; pass < PASSES && hits.size() > before; pass++) {
      before = hits.size();
      for (int[] pixel : candidates) {
        pool.checkpoint();
        if (!isTaken(pixel)) {
          double noise = seedNoise(pixel[0], pixel[1]);
          if (noise >= 0) {
            ParticleHit hit = grow(pixel[0], pixel[1], noise);
            if (hit.blur < limit()) {
              hits.add(hit);
            } else {
              rejected.addAll(hit.pixels);
            }
          }
        }
      }
    }
    rejected.forEach(pixel -> taken[pixel[1]][pixel[0]] = false);
    hits.forEach(hit -> hit.attached |= liesAmongItsLike(hit));
    return hits;
  }

  /** Returns whether the picture is as bright right beside a spot, or anywhere near a track. */
  private boolean liesAmongItsLike(ParticleHit hit) {
    if (hit.length() < ParticleHit.SHORTEST_TRACK) {
      OrderStatistics around =
          PlaneOperations.over(0, 25, k -> free(hit.peakX + k % 5 - 2, hit.peakY + k / 5 - 2));
      return around.at(0.9) > band.values[hit.peakY][hit.peakX] - 0.3 * hit.height;
    }
    int[] middle = hit.core.get(hit.core.size() / 2);
    OrderStatistics around =
        PlaneOperations.over(
            0, 169, k -> free(middle[0] + 2 * (k % 13 - 6), middle[1] + 2 * (k / 13 - 6)));
    double crest =
        PlaneOperations.over(
                0, hit.core.size(), k -> band.values[hit.core.get(k)[1]][hit.core.get(k)[0]])
            .median();
    return around.at(0.97) - around.median() > 0.6 * (crest - around.median());
  }

  /** Returns whether a lone pixel is at full scale, in a range that the picture itself fills. */
  private boolean isStuckAtFullScale(int[] pixel) {
    if (named || band.values[pixel[1]][pixel[0]] != fullScale) {
      return false;
    }
    PeakProfile across = new PeakProfile(band, pixel[0], pixel[1], 0);
    return across.height < 256 * quantum
        && across.skirt() + new PeakProfile(band, pixel[0], pixel[1], 1).skirt() < 0.2;
  }

  private double limit() {
    return named ? FAIRLY_SHARP : SHARP;
  }

  /** Lists the pixels of a row that may be seeds, by a test that is quick and lenient. */
  private void collect(int y, List<int[]> candidates) {
    double[] row = band.values[y];
    double[] above = band.values[Math.max(0, y - 1)];
    double[] below = band.values[Math.min(band.height - 1, y + 1)];
    int last = band.width - 1;
    for (int x = 0; x <= last; x++) {
      double least = row[x] - 0.5 * threshold * Math.max(quantum, tiles.at(x, y));
      if ((row[Math.max(0, x - 1)] < least
              || row[Math.min(last, x + 1)] < least
              || above[x] < least
              || below[x] < least)
          && sharpHeight(x, y, 0) > row[x] - least) {
        candidates.add(new int[] {x, y});
        candidate[y][x] = true;
      }
    }
  }

  /** Returns the greatest height of a pixel along the directions in which it is sharp, or 0. */
  private double sharpHeight(int x, int y, double noise) {
    return sharpHeight(x, y, noise, limit());
  }

  private double sharpHeight(int x, int y, double noise, double limit) {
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
  private double seedNoise(int x, int y) {
    double height = sharpHeight(x, y, 0);
    if (!(height > threshold * quantum) || isRougherThan(height / threshold, x, y)) {
      return -1;
    }
    OrderStatistics residuals = residuals(x, y, false);
    double noise = noise(residuals);
    // The tail of the residuals is longer in texture, whose highlights are no hits.
    // Where hits are known to be, the rest of a track is not taken for texture.
    OrderStatistics rest = named ? residuals(x, y, true) : residuals;
    double tail = (2 * rest.count() > residuals.count() ? rest : residuals).at(0.95);
    double texture = Math.max(noise, Math.min(tail / 1.96, CROWDED * noise));
    return sharpHeight(x, y, noise) > threshold * texture ? noise : -1;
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
            && !(withoutHits && isBesideCandidate(x + dx, y + dy))) {
          residuals.add(residual(x + dx, y + dy));
        }
      }
    }
    return residuals;
  }

  private boolean isBesideCandidate(int x, int y) {
    boolean beside = false;
    for (int k = 0; k < 9; k++) {
      int u = x + k % 3 - 1;
      int v = y + k / 3 - 1;
      beside |=
          !Double.isNaN(band.at(u, v))
              && candidate[v][u]
              && sharpHeight(u, v, 0) > 1.5 * threshold * tiles.at(u, v);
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
    double value = free(x, y);
    double a = free(x - 2, y);
    double b = free(x + 2, y);
    double c = free(x, y - 2);
    double d = free(x, y + 2);
    a = Double.isNaN(a) ? b : a;
    b = Double.isNaN(b) ? a : b;
    c = Double.isNaN(c) ? d : c;
    d = Double.isNaN(d) ? c : d;
    double lower = Math.max(Math.min(a, b), Math.min(c, d));
    double upper = Math.min(Math.max(a, b), Math.max(c, d));
    // The median of four adds 0.3 to the variance.
    return Math.abs(value - (lower + upper) / 2) / 1.14;
  }

  /** Returns a value, or NaN if a hit has taken the pixel. */
  private double free(int x, int y) {
    double value = band.at(x, y);
    return Double.isNaN(value) || taken[y][x] ? Double.NaN : value;
  }

  /** Returns the level beneath a pixel: the median of the free pixels around it. */
  private double background(int x, int y) {
    OrderStatistics around = new OrderStatistics();
    for (int dy = -3; dy <= 3; dy++) {
      for (int dx = -3; dx <= 3; dx++) {
        around.add(free(x + dx, y + dy));
      }
    }
    return around.median();
  }

  /** Returns a hit with a given core, which another test has found, and adds its rim. */
  ParticleHit withRim(List<int[]> core) {
    Deque<Front> queue = new ArrayDeque<>();
    ParticleHit hit = new ParticleHit();
    int[] peak = core.get(0);
    hit.noise = noise(residuals(peak[0], peak[1], false));
    double level = background(peak[0], peak[1]);
    for (int[] pixel : core) {
      take(
          hit,
          new Front(pixel[0], pixel[1], band.values[pixel[1]][pixel[0]] - level, REACH),
          true,
          queue);
    }
    spread(hit, queue, false);
    return hit;
  }

  /** Returns whether an outlier lies above its surroundings. */
  boolean isBright(int[] pixel) {
    return !(band.values[pixel[1]][pixel[0]] < background(pixel[0], pixel[1]));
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
    return taken[pixel[1]][pixel[0]];
  }

  private ParticleHit grow(int x, int y, double noise) {
    ParticleHit hit = new ParticleHit();
    hit.noise = noise;
    Deque<Front> queue = new ArrayDeque<>();
    take(hit, new Front(x, y, sharpHeight(x, y, 0), REACH), true, queue);
    spread(hit, queue, true);
    OrderStatistics blurs = new OrderStatistics();
    for (int[] pixel : hit.core) {
      double least = 1;
      for (int direction = 0; direction < PeakProfile.DIRECTIONS; direction++) {
        least = Math.min(least, new PeakProfile(band, pixel[0], pixel[1], direction).blur(noise));
      }
      blurs.add(least < 1 ? least : Double.NaN);
    }
    hit.blur = blurs.median();
    return hit;
  }

  private void spread(ParticleHit hit, Deque<Front> queue, boolean reseed) {
    while (!queue.isEmpty()) {
      Front from = queue.poll();
      for (int k = 0; k < 9; k++) {
        int x = from.x + k % 3 - 1;
        int y = from.y + k / 3 - 1;
        double value = free(x, y);
        if (Double.isNaN(value)) {
          continue;
        }
        double excess = value - background(x, y);
        double own =
            reseed && excess > threshold * hit.noise
                ? sharpHeight(
                    x, y, hit.noise, Math.max(limit(), hit.core.size() > 3 ? ALONG_TRACK : 0))
                : 0;
        // Beside a high core, a faint rim is no matter, and may well be chance.
        double rim = Math.max(3 * hit.noise, Math.min(0.01 * from.seed, 8 * hit.noise));
        if (own > threshold * hit.noise && own > 0.05 * from.seed) {
          take(hit, new Front(x, y, own, REACH), true, queue);
        } else if (excess > rim
            && excess > CORE * from.seed
            && (hit.core.size() > 1 || fallsAway(from, x, y, excess / 2))) {
          take(hit, new Front(x, y, from.seed, from.reach - 1), true, queue);
        } else if (excess > rim
            && from.reach >= RIM_STEP
            && value < band.values[from.y][from.x]
            && fallsAway(from, x, y, 0.6 * excess)) {
          take(hit, new Front(x, y, from.seed, from.reach - RIM_STEP), false, queue);
        }
      }
    }
    // Charge spreads to the nearest pixels. If it has not, what lies around a pixel is the picture.
    if (hit.core.size() == 1 && hit.pixels.size() > 1 && !bleeds(hit)) {
      List<int[]> rim = hit.pixels.subList(1, hit.pixels.size());
      rim.forEach(pixel -> taken[pixel[1]][pixel[0]] = false);
      rim.clear();
    } else if (hit.pixels.size() - hit.core.size() >= 2 && hit.height > 20 * hit.noise) {
      addTail(hit);
    }
  }

  /**
   * Adds the pixels next to the high ones of a hit that bleeds. They hold too little to be seen.
   */
  private void addTail(ParticleHit hit) {
    for (int[] pixel : new ArrayList<>(hit.pixels)) {
      double level = background(pixel[0], pixel[1]);
      for (int k = 1; k < 9 && band.values[pixel[1]][pixel[0]] > level + 12 * hit.noise; k += 2) {
        int x = pixel[0] + k % 3 - 1;
        int y = pixel[1] + k / 3 - 1;
        if (free(x, y) > level && free(x, y) < level + CORE * hit.height) {
          taken[y][x] = true;
          hit.pixels.add(new int[] {x, y});
        }
      }
    }
  }

  private boolean bleeds(ParticleHit hit) {
    // A pixel at full scale is mostly just hot, and has neighbours that are bright by chance.
    int needed = band.values[hit.peakY][hit.peakX] == fullScale ? 4 : 2;
    return hit.pixels.stream()
            .filter(pixel -> Math.abs(pixel[0] - hit.peakX) + Math.abs(pixel[1] - hit.peakY) == 1)
            .count()
        >= needed;
  }

  /** Returns whether the picture falls by some amount beyond a pixel, as no real structure does. */
  private boolean fallsAway(Front from, int x, int y, double amount) {
    int dx = x - from.x;
    int dy = y - from.y;
    double limit = band.values[y][x] - amount;
    int higher = free(x + dx, y + dy) > limit ? 1 : 0;
    for (int turn = -1; turn <= 1; turn += 2) {
      higher +=
          free(x + Integer.signum(dx - turn * dy), y + Integer.signum(dy + turn * dx)) > limit
              ? 1
              : 0;
    }
    return higher < 2;
  }

  private void take(ParticleHit hit, Front pixel, boolean core, Deque<Front> queue) {
    int[] position = {pixel.x, pixel.y};
    taken[pixel.y][pixel.x] = true;
    hit.pixels.add(position);
    if (core) {
      if (hit.core.isEmpty() || band.values[pixel.y][pixel.x] > band.values[hit.peakY][hit.peakX]) {
        hit.peakX = pixel.x;
        hit.peakY = pixel.y;
      }
      hit.core.add(position);
      hit.attached |= pixel.reach == 0;
      hit.height = Math.max(hit.height, pixel.seed);
    }
    if (pixel.reach == REACH) {
      queue.addFirst(pixel);
    } else if (pixel.reach > 0) {
      queue.addLast(pixel);
    }
  }

  /** A pixel from which a hit may still grow. */
  private static final class Front {
    final int x;
    final int y;

    /** The height of the seed from which it was reached. */
    final double seed;

    final int reach;

    Front(int x, int y, double seed, int reach) {
      this.x = x;
      this.y = y;
      this.seed = seed;
      this.reach = reach;
    }
  }
}
