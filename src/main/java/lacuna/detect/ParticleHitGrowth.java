package lacuna.detect;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import lacuna.core.OrderStatistics;

/** Grows a {@link ParticleHit} from a seed or a core, and takes its pixels. */
final class ParticleHitGrowth {
  /** The most blur of a stretch of a track that is sharp on the whole. */
  private static final double ALONG_TRACK = 0.25;

  /** A pixel belongs to the core if it has this share of the seed from which it was reached. */
  private static final double CORE = 0.3;

  // A hit grows from a seed until its steps, on the core and on the rim, have used up the reach.
  private static final int REACH = 4;
  private static final int RIM_STEP = 2;

  private final SearchBand band;
  private final FreePixels free;
  private final ParticleHitSeeds seeds;
  private final double fullScale;

  ParticleHitGrowth(SearchBand band, FreePixels free, ParticleHitSeeds seeds, double fullScale) {
    this.band = band;
    this.free = free;
    this.seeds = seeds;
    this.fullScale = fullScale;
  }

  /** Returns the hit of a seed, with its blur. */
  ParticleHit fromSeed(ParticleHitSeeds.Candidate seed, double noise) {
    ParticleHit hit = new ParticleHit();
    hit.noise = noise;
    Deque<Front> queue = new ArrayDeque<>();
    take(hit, new Front(seed.x, seed.y, seed.height, REACH), true, queue);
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

  /** Returns the hit of a core that is complete: only a rim is added. */
  ParticleHit fromCore(List<int[]> core) {
    Deque<Front> queue = new ArrayDeque<>();
    ParticleHit hit = new ParticleHit();
    int[] peak = core.get(0);
    hit.noise = seeds.noiseAround(peak[0], peak[1]);
    double level = free.background(peak[0], peak[1]);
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

  private void spread(ParticleHit hit, Deque<Front> queue, boolean reseed) {
    while (!queue.isEmpty()) {
      Front from = queue.poll();
      for (int k = 0; k < 9; k++) {
        int x = from.x + k % 3 - 1;
        int y = from.y + k / 3 - 1;
        double value = free.at(x, y);
        if (Double.isNaN(value)) {
          continue;
        }
        double excess = value - free.background(x, y);
        double own =
            reseed && excess > seeds.threshold * hit.noise
                ? seeds.sharpHeight(
                    x,
                    y,
                    hit.noise,
                    Math.max(seeds.mostBlur, hit.core.size() > 3 ? ALONG_TRACK : 0))
                : 0;
        // Beside a high core, a faint rim is no matter, and may well be chance.
        double rim = Math.max(3 * hit.noise, Math.min(0.01 * from.seed, 8 * hit.noise));
        if (own > seeds.threshold * hit.noise && own > 0.05 * from.seed) {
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
      free.release(rim);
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
      double level = free.background(pixel[0], pixel[1]);
      for (int k = 1; k < 9 && band.values[pixel[1]][pixel[0]] > level + 12 * hit.noise; k += 2) {
        int x = pixel[0] + k % 3 - 1;
        int y = pixel[1] + k / 3 - 1;
        if (free.at(x, y) > level && free.at(x, y) < level + CORE * hit.height) {
          free.take(x, y);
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
    int higher = free.at(x + dx, y + dy) > limit ? 1 : 0;
    for (int turn = -1; turn <= 1; turn += 2) {
      higher +=
          free.at(x + Integer.signum(dx - turn * dy), y + Integer.signum(dy + turn * dx)) > limit
              ? 1
              : 0;
    }
    return higher < 2;
  }

  private void take(ParticleHit hit, Front pixel, boolean core, Deque<Front> queue) {
    int[] position = {pixel.x, pixel.y};
    free.take(pixel.x, pixel.y);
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
