package lacuna.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.CounterRandom;
import lacuna.core.OrderStatistics;
import lacuna.core.RunLengthMask;

/**
 * Measures how many photons the dim parts of a channel have counted, and what value one photon has.
 * At a few counts a pixel the noise is skewed, so rounding, a median or a non-linear scale of
 * intensity would make a fill too dark. Fills ask this class when to avoid them.
 *
 * <p>It is measured in a bounded sample of small tiles. Under Poisson noise the variance is the
 * mean times the size of one count (the photon transfer method), whatever the gain and the offset.
 */
public final class PhotonStatistics {
  private static final int TILE = 8;
  private static final int MOST_TILES = 512;

  /** Noise is white if neighbours have at least this share of a tile's variance between them. */
  private static final double WHITE = 0.6;

  /** The background is photon-limited below so many counts. Gaussian noise alone gives about 6. */
  private static final double FEW_COUNTS = 4;

  /**
   * Counts have a third moment of their variance times their size. This share of that must be
   * found.
   */
  private static final double LEAST_SKEW = 0.4;

  /** A tile holds more than noise if its variance over its mean is so many times the usual. */
  private static final double SPOT_DISPERSION = 10;

  /** The value of no counts: nearly the lowest that occurs. */
  public final double floor;

  /** The size of one count in the dim parts, or 0 if they have no white noise. */
  public final double quantum;

  /** The mean of the dim parts, in counts. */
  private final double backgroundCounts;

  /**
   * Whether all values are whole steps above the floor, and that is not far above 0 or is common.
   */
  private final boolean discrete;

  /** The step from the floor to the next value that occurs. */
  private final double firstStep;

  private PhotonStatistics(List<double[]> tiles) {
    // Every third pixel is enough to find the floor and the step.
    double[] some = new double[tiles.size() * (TILE * TILE / 3 + 1)];
    int count = 0;
    for (double[] tile : tiles) {
      count = takeThird(tile, some, count);
    }
    floor = count == 0 ? 0 : nthLowest(some, count, count / 200);
    int atMostFloor = 0;
    double next = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      atMostFloor += some[i] <= floor ? 1 : 0;
      next = some[i] > floor && some[i] < next ? some[i] : next;
    }
    firstStep = atMostFloor < count ? next - floor : 0;
    boolean whole = atMostFloor > count / 100 || (floor >= 0 && floor <= 20 * firstStep);
    for (int i = 0; whole && i < count; i++) {
      whole = isOnStep(some[i]);
    }
    discrete = whole;
    List<double[]> moments = new ArrayList<>();
    for (double[] tile : tiles) {
      double[] own = moments(tile, floor);
      if (own[0] > 0 && Double.isFinite(own[1] + own[2])) {
        moments.add(own);
      }
    }
    moments.sort((a, b) -> Double.compare(a[0], b[0]));
    List<double[]> dim = withoutSpots(moments.subList(0, (moments.size() + 1) / 2));
    double[] sums = new double[4];
    for (double[] own : dim) {
      for (int k = 0; k < sums.length; k++) {
        sums[k] += own[k];
      }
    }
    quantum = sums[2] > WHITE * sums[1] && sums[1] > 0 ? sums[2] / sums[0] : 0;
    boolean skewed = sums[3] > LEAST_SKEW * quantum * sums[1];
    backgroundCounts =
        quantum > 0 && skewed ? sums[0] / dim.size() / quantum : Double.POSITIVE_INFINITY;
  }

  /** Adds every third known value of a tile to so many others, and returns their new number. */
  private static int takeThird(double[] tile, double[] values, int before) {
    int count = before;
    for (int i = 0; i < tile.length; i += 3) {
      values[count] = tile[i];
      count += Double.isNaN(tile[i]) ? 0 : 1;
    }
    return count;
  }

  /** Returns the value of a low rank, in less time than a cold JVM takes to sort. */
  private static double nthLowest(double[] values, int count, int rank) {
    double[] lowest = new double[rank + 1];
    Arrays.fill(lowest, Double.POSITIVE_INFINITY);
    for (int i = 0; i < count; i++) {
      if (values[i] < lowest[rank]) {
        int at = rank;
        for (; at > 0 && lowest[at - 1] > values[i]; at--) {
          lowest[at] = lowest[at - 1];
        }
        lowest[at] = values[i];
      }
    }
    return lowest[rank];
  }

  /** Among crowded peaks even dim tiles hold a skirt, and one would outweigh all the noise. */
  private static List<double[]> withoutSpots(List<double[]> moments) {
    OrderStatistics dispersions = new OrderStatistics();
    for (double[] own : moments) {
      dispersions.add(own[1] / own[0]);
    }
    double usual = dispersions.median();
    List<double[]> kept = new ArrayList<>();
    for (double[] own : moments) {
      if (usual == 0 || own[1] / own[0] <= SPOT_DISPERSION * usual) {
        kept.add(own);
      }
    }
    return kept;
  }

  private boolean isOnStep(double value) {
    double steps = (value - floor) / firstStep;
    return Math.abs(steps - Math.rint(steps)) < 0.01;
  }

  /** Measures a channel's known pixels, as an access reads them. */
  public static PhotonStatistics of(
      RunLengthMask missing, MaskedVolume.Access access, int channel) {
    int width = Math.min(TILE, missing.size(0));
    int height = Math.min(TILE, missing.size(1));
    long columns = missing.size(0) / width;
    long bands = missing.size(1) / height;
    long count = columns * bands * (missing.rows() / missing.size(1));
    List<double[]> tiles = new ArrayList<>();
    double[] line = new double[width];
    for (int k = 0; k < Math.min(count, MOST_TILES); k++) {
      long index = count <= MOST_TILES ? k : Math.floorMod(CounterRandom.bits(0, k), count);
      int left = (int) (index % columns) * width;
      int top =
          (int) (index / columns % bands * height + index / columns / bands * missing.size(1));
      double[] tile = new double[TILE * TILE];
      Arrays.fill(tile, Double.NaN);
      for (int y = 0; y < height; y++) {
        access.read(channel, top + y, left, width, line);
        missing.blank(top + y, left, width, line);
        System.arraycopy(line, 0, tile, y * TILE, width);
      }
      tiles.add(tile);
    }
    return new PhotonStatistics(tiles);
  }

  /**
   * Returns a tile's mean above the floor, its variance, the variance between neighbours, and its
   * third moment.
   */
  private static double[] moments(double[] tile, double floor) {
    double count = 0;
    double sum = 0;
    double squares = 0;
    double pairs = 0;
    double steps = 0;
    for (int i = 0; i < tile.length; i++) {
      if (!Double.isNaN(tile[i])) {
        count++;
        sum += tile[i] - floor;
        squares += (tile[i] - floor) * (tile[i] - floor);
        // Pairs wrap around at the right, so that a count at the edge weighs as much as any other.
        for (int axis = 0; axis < 2; axis++) {
          int next = axis == 0 ? i - i % TILE + (i + 1) % TILE : (i + TILE) % tile.length;
          if (!Double.isNaN(tile[next])) {
            pairs++;
            steps += (tile[next] - tile[i]) * (tile[next] - tile[i]);
          }
        }
      }
    }
    double mean = floor + sum / count;
    double third = 0;
    for (double value : tile) {
      third += Double.isNaN(value) ? 0 : (value - mean) * (value - mean) * (value - mean) / count;
    }
    return new double[] {
      sum / count, (squares - sum * sum / count) / (count - 1), steps / pairs / 2, third
    };
  }

  /** Returns whether the dim parts hold only a few counts to a pixel. */
  public boolean isPhotonLimited() {
    return backgroundCounts < FEW_COUNTS;
  }

  /** Returns the size of one count if the pixels are whole numbers of few counts, and else 0. */
  public double wholeCount() {
    return discrete && firstStep > quantum / 3 && firstStep < 2 * quantum ? firstStep : 0;
  }

  /** Returns a value in counts. It means something only if the image is photon-limited. */
  public double counts(double value) {
    return (value - floor) / quantum;
  }
}
