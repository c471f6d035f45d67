package lacuna.detect.spots;

import static lacuna.detect.spots.PixelFeatures.log;
import static lacuna.detect.spots.PixelFeatures.squash;

import java.util.Arrays;
import lacuna.detect.PlaneOperations;

/**
 * What a whole block says about each of its peaks: how many others there are, how sharp and how
 * tall, and what the noise is like. A sharp peak is signal where the scene has many like it, as
 * among single counts, speckle or undersampled stars.
 */
final class PeakCensus {
  /** Peaks are counted by their sign, and in so many classes of sharpness and of significance. */
  private static final int SHAPES = 5;

  private static final int GRADES = 3;

  /** They are also counted by height, in bins of a quarter of an octave. */
  private static final int BINS = 128;

  /** The bounds of the classes of heights around that of the peak under test, in bins. */
  private static final int[] RIVALS = {-12, -8, -4, -1, 2, 6, BINS};

  /** Peaks that are at least this sharp are counted apart from the others. */
  private static final float LONE = 0.75f;

  private static final int SAMPLES = 512;
  private static final int SHARED = 2 * SHAPES * GRADES + 11;
  static final int FEATURES = SHARED + 2 * (RIVALS.length - 1) + 8 + PeakShapes.FEATURES;

  /** The features of the block, for a bright pixel and for a dark one. */
  private final float[][] shared = new float[2][SHARED];

  /** By sign and loneness, the number of peaks below each bin of height. */
  private final int[][] lower = new int[4][BINS + 1];

  private final SpotBlock block;
  private final PeakShapes shapes;
  private float noise;
  private float roughest;
  private float darkGround;
  private float range;
  private float least = Float.MAX_VALUE;
  private float most = -Float.MAX_VALUE;

  /** Takes the census of a block, given its notable pixels. */
  PeakCensus(SpotBlock block, int[] notable) {
    this.block = block;
    describeNoise();
    int[][] counts = new int[2][SHAPES * GRADES];
    int[] plain = new int[notable.length];
    int plainCount = 0;
    for (int pixel : notable) {
      int x = pixel % block.width;
      int y = pixel / block.width;
      float rise = block.detail[y][x];
      float significance = rise == 0 ? 0 : block.significance(x, y);
      least = Math.min(least, block.values[y][x]);
      most = Math.max(most, block.values[y][x]);
      if (significance > SpotBlock.NOTABLE && isPeak(x, y)) {
        float sharpness = SpotBlock.prominence(block.values, x, y) / rise;
        int shape = Math.max(0, Math.min(SHAPES - 1, (int) (6 * sharpness) - 1));
        int grade = significance < 5 ? 0 : significance < 12 ? 1 : 2;
        counts[rise > 0 ? 0 : 1][shape * GRADES + grade]++;
        plain[plainCount] = pixel;
        plainCount += rise > 0 && significance > PeakShapes.PLAIN ? 1 : 0;
        lower[(rise > 0 ? 0 : 2) + (sharpness > LONE ? 1 : 0)][bin(rise) + 1]++;
      }
    }
    shapes = new PeakShapes(block, plain, plainCount);
    for (int[] sums : lower) {
      for (int bin = 1; bin <= BINS; bin++) {
        sums[bin] += sums[bin - 1];
      }
    }
    for (int sign = 0; sign < 2; sign++) {
      for (int k = 0; k < SHAPES * GRADES; k++) {
        shared[sign][k] = log(1f + counts[sign][k]);
        shared[1 - sign][SHAPES * GRADES + k] = shared[sign][k];
      }
    }
  }

  /** Returns the median of the local noise. */
  float noise() {
    return noise;
  }

  private boolean isPeak(int x, int y) {
    float rise = block.detail[y][x];
    for (int k = 0; k < 9; k++) {
      if (block.detail[y + k / 3 - 1][x + k % 3 - 1] / rise > 1) {
        return false;
      }
    }
    return true;
  }

  private int bin(float rise) {
    return Math.max(0, Math.min(BINS - 1, (int) (16 * log(Math.abs(rise) / noise)) + 16));
  }

  /** Measures the block at points that are spread evenly over it. */
  private void describeNoise() {
    int width = block.width - 2 * SpotBlock.BORDER;
    int height = block.height - 2 * SpotBlock.BORDER;
    float[] noises = new float[SAMPLES];
    float[] grounds = new float[SAMPLES];
    // The second and third moments, the products with the next pixels, and some shares.
    float[] sums = new float[7];
    for (int i = 0; i < SAMPLES; i++) {
      int x = SpotBlock.BORDER + PlaneOperations.scattered(i, 0, width);
      int y = SpotBlock.BORDER + PlaneOperations.scattered(i, 1, height);
      noises[i] = block.noise.at(x, y);
      grounds[i] = block.ground[y][x];
      least = Math.min(least, block.values[y][x]);
      most = Math.max(most, block.values[y][x]);
      float z = clipped(block.detail[y][x] / noises[i]);
      sums[0] += z * z;
      sums[1] += z * z * z;
      sums[2] += z * clipped(block.detail[y][x + 1] / noises[i]);
      sums[3] += z * clipped(block.detail[y + 1][x] / noises[i]);
      sums[4] += block.values[y][x] == block.values[y][x + 1] ? 1 : 0;
      sums[5] += block.values[y][x] == 0 ? 1 : 0;
      sums[6] += Math.abs(z) < 0.25f ? 1 : 0;
    }
    Arrays.sort(noises);
    Arrays.sort(grounds);
    noise = noises[SAMPLES / 2];
    roughest = noises[SAMPLES * 49 / 50];
    darkGround = grounds[SAMPLES / 50];
    range = grounds[SAMPLES * 199 / 200] - grounds[SAMPLES / 200];
    float power = sums[0] + 1;
    for (int sign = 0; sign < 2; sign++) {
      float[] features = {
        (1 - 2 * sign) * sums[1] / power,
        2 * Math.min(sums[2], sums[3]) / power,
        2 * Math.max(sums[2], sums[3]) / power,
        2 * sums[4] / SAMPLES,
        2 * sums[5] / SAMPLES,
        2 * sums[6] / SAMPLES,
        block.levels.step / noise,
        log(roughest / noise),
        log(1 + range / noise),
        likenessToCounts(noise, grounds[SAMPLES / 2]),
        2 * log(width * height / 16_384f)
      };
      System.arraycopy(features, 0, shared[sign], 2 * SHAPES * GRADES, features.length);
    }
  }

  private static float clipped(float z) {
    return Math.max(-3, Math.min(3, z));
  }

  /** Returns about 1 if the variance equals the mean, as in a counting detector, and else 0. */
  private float likenessToCounts(float sigma, float mean) {
    float distance = 4 * log((sigma * sigma + 0.3f) / (Math.abs(mean) + 0.5f));
    return block.levels.whole && block.levels.step == 1
        ? 1 / (1 + distance * distance * distance * distance)
        : 0;
  }

  /** Writes {@link #FEATURES} numbers for a pixel of some height, from an index on. */
  void describe(int x, int y, float rise, float[] features, int from) {
    int sign = rise > 0 ? 0 : 1;
    System.arraycopy(shared[sign], 0, features, from, SHARED);
    int at = from + SHARED;
    int bin = bin(rise);
    for (int lone = 0; lone < 2; lone++) {
      int[] sums = lower[2 * sign + lone];
      for (int k = 1; k < RIVALS.length; k++) {
        int end = Math.max(0, Math.min(BINS, bin + RIVALS[k]));
        features[at++] =
            log(1f + sums[end] - sums[Math.max(0, Math.min(BINS, bin + RIVALS[k - 1]))]);
      }
    }
    float size = Math.abs(rise);
    float value = block.values[y][x];
    features[at++] = log(noise / size);
    features[at++] = log(roughest / size);
    features[at++] = squash(range / size);
    features[at++] = squash((value - rise - darkGround) / size);
    features[at++] = squash((value - rise) / size) / 2;
    features[at++] = squash((rise > 0 ? most - value : value - least) / size);
    features[at++] = value == (rise > 0 ? most : least) ? 1 : 0;
    features[at++] = likenessToCounts(block.noise.at(x, y), block.ground[y][x]);
    shapes.describe(x, y, features, at);
  }
}
