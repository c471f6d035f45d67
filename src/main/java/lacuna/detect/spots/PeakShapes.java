package lacuna.detect.spots;

import static lacuna.detect.spots.PixelFeatures.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The second moments of a block's plainest peaks. Optics give all point sources one shape, wherever
 * in a pixel they fall, while each hit of a particle has its own.
 */
final class PeakShapes {
  /** From this significance on, noise does not hide a peak's shape. */
  static final float PLAIN = 9;

  /** At most so many peaks are kept. */
  private static final int MOST = 64;

  /** Other peaks are counted whose moments differ by less than these, in square pixels. */
  private static final float[] DISTANCES = {0.04f, 0.09f, 0.2f, Float.MAX_VALUE};

  static final int FEATURES = 6 + DISTANCES.length;

  private final SpotBlock block;

  /** Each peak's variance along x and along y, their covariance, and its x and y. */
  private final List<float[]> shapes = new ArrayList<>();

  /** The quartiles of the sum of the two variances. */
  private final float[] sizes = new float[3];

  /** Measures some of the bright peaks, which are given by their indices. */
  PeakShapes(SpotBlock block, int[] peaks, int count) {
    this.block = block;
    float[] all = new float[Math.min(MOST, count)];
    for (int k = 0; k < all.length; k++) {
      int pixel = peaks[k * count / all.length];
      shapes.add(moments(pixel % block.width, pixel / block.width));
      all[k] = shapes.get(k)[0] + shapes.get(k)[1];
    }
    Arrays.sort(all);
    for (int k = 0; k < sizes.length && all.length > 0; k++) {
      sizes[k] = all[(k + 1) * all.length / 4];
    }
  }

  private float[] moments(int x, int y) {
    float rise = block.height(x, y);
    float ground = block.values[y][x] - rise;
    float[] sums = new float[6];
    for (int k = 0; k < 9; k++) {
      int dx = k % 3 - 1;
      int dy = k / 3 - 1;
      float share = (block.values[y + dy][x + dx] - ground) / rise;
      share = share > 2 ? 2 : share > 0 ? share : 0;
      sums[0] += share;
      sums[1] += share * dx;
      sums[2] += share * dy;
      sums[3] += share * dx * dx;
      sums[4] += share * dy * dy;
      sums[5] += share * dx * dy;
    }
    float total = sums[0] + 1e-6f;
    float u = sums[1] / total;
    float v = sums[2] / total;
    return new float[] {
      sums[3] / total - u * u, sums[4] / total - v * v, sums[5] / total - u * v, x, y
    };
  }

  /** Writes {@link #FEATURES} numbers for a pixel, from an index on. */
  void describe(int x, int y, float[] features, int from) {
    float[] own = moments(x, y);
    int[] alike = new int[DISTANCES.length];
    for (float[] other : shapes) {
      float distance =
          Math.abs(own[0] - other[0]) + Math.abs(own[1] - other[1]) + Math.abs(own[2] - other[2]);
      for (int k = 0; k < alike.length; k++) {
        alike[k] += distance < DISTANCES[k] && (other[3] != x || other[4] != y) ? 1 : 0;
      }
    }
    int at = from;
    features[at++] = 2 * (own[0] + own[1]) - 1;
    features[at++] = 4 * Math.abs(own[0] - own[1]);
    features[at++] = 6 * Math.abs(own[2]);
    for (float size : sizes) {
      features[at++] = 2 * size - 1;
    }
    for (int k = 0; k < alike.length - 1; k++) {
      features[at++] = 3 * alike[k] / (2f + alike[alike.length - 1]);
    }
    features[at] = log(1f + alike[alike.length - 1]);
  }
}
