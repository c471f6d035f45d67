package lacuna.job.plate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * The pixels of an image that stand out most from their neighbours. Two images of different scenes
 * share many of them only if one camera took both.
 */
final class OutlierPattern {
  /** Only the middle of a larger plane is looked at. */
  private static final int SIDE = 1024;

  /** One pixel in so many is kept. */
  private static final int RARITY = 1000;

  private static final int FEWEST = 100;

  /** Sharing counts as more than chance from this many standard deviations of a Poisson count. */
  private static final double SIGMAS = 4;

  private final int area;
  private final BitSet pixels = new BitSet();

  /** Looks at the first channel of an image of one slice and frame. */
  OutlierPattern(LazyImage image) {
    int width = Math.min(SIDE, image.width());
    int height = Math.min(SIDE, image.height());
    Interval middle =
        Intervals.createMinSize(
            (image.width() - width) / 2,
            (image.height() - height) / 2,
            0,
            0,
            0,
            width,
            height,
            1,
            1,
            1);
    float[] values = (float[]) image.read(middle).as(SampleType.FLOAT32).array;
    area = values.length;
    float[] excess = new float[area];
    for (int y = 1; y < height - 1; y++) {
      for (int i = y * width + 1; i < (y + 1) * width - 1; i++) {
        float low =
            Math.min(
                Math.min(values[i - 1], values[i + 1]),
                Math.min(values[i - width], values[i + width]));
        float high =
            Math.max(
                Math.max(values[i - 1], values[i + 1]),
                Math.max(values[i - width], values[i + width]));
        // How far the pixel lies outside the range of its four neighbours.
        float beyond = Math.max(values[i] - high, low - values[i]);
        excess[i] = beyond > 0 ? beyond : 0;
      }
    }
    float[] peaks = new float[area];
    int count = 0;
    for (float each : excess) {
      peaks[count] = each;
      count += each > 0 ? 1 : 0;
    }
    Arrays.sort(peaks, 0, count);
    int kept = Math.min(area / 50, Math.max(FEWEST, area / RARITY));
    float cut = count > kept ? peaks[count - kept - 1] : 0;
    for (int i = 0; i < area; i++) {
      pixels.set(i, excess[i] > cut);
    }
  }

  /** Returns whether two patterns share more pixels than chance explains. */
  boolean resembles(OutlierPattern other) {
    BitSet shared = (BitSet) pixels.clone();
    shared.and(other.pixels);
    double chance = (double) pixels.cardinality() * other.pixels.cardinality() / area;
    // The square root gives a Poisson count a standard deviation of one half (Anscombe 1948).
    return 2 * (Math.sqrt(shared.cardinality() + 0.375) - Math.sqrt(chance + 0.375)) > SIGMAS;
  }

  /**
   * Splits some images by their cameras, and returns the numbers of each one's images. They stay
   * together unless there are two sets of enough images that resemble each other but not the rest.
   */
  static List<List<Integer>> byCamera(List<OutlierPattern> patterns, int fewest) {
    int[] set = IntStream.range(0, patterns.size()).toArray();
    for (int a = 0; a < set.length; a++) {
      for (int b = 0; b < a; b++) {
        int from = set[a];
        int to = set[b];
        if (from != to && patterns.get(a).resembles(patterns.get(b))) {
          Arrays.setAll(set, i -> set[i] == from ? to : set[i]);
        }
      }
    }
    List<Integer> all = IntStream.range(0, set.length).boxed().collect(Collectors.toList());
    List<List<Integer>> cameras =
        all.stream()
            .collect(Collectors.groupingBy(i -> set[i], TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .filter(images -> images.size() >= fewest)
            .collect(Collectors.toCollection(ArrayList::new));
    List<Integer> rest =
        all.stream()
            .filter(i -> cameras.stream().noneMatch(images -> images.contains(i)))
            .collect(Collectors.toList());
    if (rest.size() >= fewest) {
      cameras.add(rest);
    }
    return cameras.size() > 1 ? cameras : Collections.singletonList(all);
  }
}
