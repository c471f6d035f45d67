package lacuna.detect.spots;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A connected group of pixels that may be one defect, with the lower pixels on its rim. */
final class Spot {
  final List<JudgedPixel> pixels = new ArrayList<>();

  /** The number of pixels before those of the rim. */
  int core;

  /** The tallest pixel. */
  JudgedPixel peak;

  /** The network's outputs, weighted by the pixels' heights. The rim does not count. */
  double meanOutput;

  /**
   * The longer side of the box around the pixels that have at least a fifth of the peak's height.
   */
  int length;

  /** The logarithm of the odds that it is a defect, once the second network has seen it. */
  double logOdds;

  private Spot(JudgedPixel first) {
    peak = first;
    pixels.add(first);
  }

  /**
   * Groups pixels. Those that are more likely defective than not come first, so that a doubtful
   * neighbour does not weaken a clear spot.
   *
   * @param bias is added to each output before it is compared
   */
  static List<Spot> group(List<JudgedPixel> pixels, float bias) {
    Map<Long, JudgedPixel> free = new HashMap<>(2 * pixels.size());
    for (JudgedPixel pixel : pixels) {
      JudgedPixel other = free.put(key(pixel.x, pixel.y), pixel);
      if (other != null && other.output > pixel.output) {
        free.put(key(pixel.x, pixel.y), other);
      }
    }
    List<Spot> spots = new ArrayList<>();
    for (float least : new float[] {-bias, SpotJudge.LEAST_OUTPUT - bias}) {
      int first = spots.size();
      for (JudgedPixel pixel : pixels) {
        if (pixel.output > least && free.remove(key(pixel.x, pixel.y)) != null) {
          Spot spot = new Spot(pixel);
          spot.grow(free, least);
          spot.measure();
          spots.add(spot);
        }
      }
      for (Spot spot : spots.subList(first, spots.size())) {
        spot.addRim(free);
        for (JudgedPixel pixel : spot.pixels) {
          pixel.spot = spot;
        }
      }
    }
    return spots;
  }

  /**
   * Joins scored spots that touch, so that a track is taken to its ends and a fibre is left whole.
   * Their log odds are weighted by the squares of their pixels' heights.
   */
  static List<Spot> joinTouching(List<Spot> spots) {
    Map<Long, JudgedPixel> all = new HashMap<>();
    for (Spot spot : spots) {
      for (JudgedPixel pixel : spot.pixels) {
        all.put(key(pixel.x, pixel.y), pixel);
      }
    }
    for (Spot spot : spots) {
      for (int i = 0; i < 9 * spot.pixels.size(); i++) {
        JudgedPixel pixel = spot.neighbour(all, i);
        if (pixel != null && pixel.spot != null && !pixel.spot.equals(spot)) {
          spot.absorb(pixel.spot);
        }
      }
    }
    List<Spot> remaining = new ArrayList<>(spots);
    remaining.removeIf(spot -> spot.pixels.isEmpty());
    return remaining;
  }

  private void absorb(Spot other) {
    double share = other.energy() / (energy() + other.energy());
    logOdds += share * (other.logOdds - logOdds);
    peak = other.peak.height / peak.height > 1 ? other.peak : peak;
    for (JudgedPixel pixel : other.pixels) {
      pixel.spot = this;
      pixels.add(pixel);
    }
    other.pixels.clear();
    measureLength();
  }

  private double energy() {
    double sum = 0;
    for (JudgedPixel pixel : pixels) {
      sum += (double) pixel.height * pixel.height;
    }
    return sum;
  }

  /** An odd multiplier spreads the positions over the hash table. */
  static long key(int x, int y) {
    return y * 0x1_0000_9E37L + x;
  }

  private void grow(Map<Long, JudgedPixel> free, float least) {
    for (int i = 0; i < 9 * pixels.size(); i++) {
      JudgedPixel other = neighbour(free, i);
      if (other != null && other.output > least) {
        free.remove(key(other.x, other.y));
        pixels.add(other);
      }
    }
  }

  private void addRim(Map<Long, JudgedPixel> free) {
    for (int i = 0, end = 9 * pixels.size(); i < end; i++) {
      JudgedPixel other = neighbour(free, i);
      if (other != null && other.height / peak.height < 1) {
        free.remove(key(other.x, other.y));
        pixels.add(other);
      }
    }
  }

  /** Returns one of the nine neighbours of one of the pixels, if it is free and has their sign. */
  private @Nullable JudgedPixel neighbour(Map<Long, JudgedPixel> free, int index) {
    JudgedPixel pixel = pixels.get(index / 9);
    JudgedPixel other = free.get(key(pixel.x + index % 3 - 1, pixel.y + index % 9 / 3 - 1));
    return other != null && other.height / pixel.height > 0 ? other : null;
  }

  private void measure() {
    core = pixels.size();
    double weight = 0;
    for (JudgedPixel pixel : pixels) {
      meanOutput += pixel.output * (double) pixel.height;
      weight += pixel.height;
      peak = pixel.height / peak.height > 1 ? pixel : peak;
    }
    meanOutput /= weight;
    measureLength();
  }

  private void measureLength() {
    int[] box = {peak.x, peak.y, peak.x, peak.y};
    for (JudgedPixel pixel : pixels) {
      if (pixel.height / peak.height > 0.2) {
        box[0] = Math.min(box[0], pixel.x);
        box[1] = Math.min(box[1], pixel.y);
        box[2] = Math.max(box[2], pixel.x);
        box[3] = Math.max(box[3], pixel.y);
      }
    }
    length = 1 + Math.max(box[2] - box[0], box[3] - box[1]);
  }
}
