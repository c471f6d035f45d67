package lacuna.detect.spots;

import java.util.Arrays;

/**
 * What the network sees of one pixel: its surroundings, the adjacent planes and the {@linkplain
 * PeakCensus census} of its block. Values are divided by the pixel's height, so that the camera's
 * gain does not matter. The surroundings are turned and mirrored to a standard orientation, so that
 * the image's does not matter either.
 *
 * <p>After any change here, the weights must be trained again: see docs/detection.md.
 */
final class PixelFeatures {
  /** Pixels are seen one by one up to this distance. */
  private static final int NEAR = 4;

  /** Farther out they are seen in cells of 3 × 3, up to this many cells away. */
  private static final int FAR = 3;

  private static final int PIXELS = (2 * NEAR + 1) * (2 * NEAR + 1);
  private static final int CELLS = (2 * FAR + 1) * (2 * FAR + 1) - 9;
  private static final int LOCAL = 24;

  /** Ridges are sought in so many directions, from the near pixels out to the block's border. */
  private static final int RAYS = 24;

  private static final int RAY_START = 3;
  private static final int RAY_END = SpotBlock.BORDER - 1;
  private static final int RIDGES = 12;

  /** A grainy ridge is 10 times the noise high, and changes by 1.7 times from pixel to pixel. */
  private static final float PLAIN_RIDGE = log(10);

  private static final float GRAINY = log(1.7f);

  /** By ray, the x and y of each of its points, and last those of a step across it. */
  private static final int[][] RAY_POINTS = new int[RAYS][2 * (RAY_END - RAY_START + 2)];

  static {
    for (int ray = 0; ray < RAYS; ray++) {
      double cos = Math.cos(2 * Math.PI * ray / RAYS);
      double sin = Math.sin(2 * Math.PI * ray / RAYS);
      int[] points = RAY_POINTS[ray];
      for (int k = 0; k < points.length - 2; k += 2) {
        int distance = RAY_START + k / 2;
        points[k] = (int) Math.rint(distance * cos);
        points[k + 1] = (int) Math.rint(distance * sin);
      }
      points[points.length - (Math.abs(sin) > Math.abs(cos) ? 2 : 1)] = 1;
    }
  }

  private static final int ADJACENT = 29;
  static final int COUNT = PIXELS + CELLS + LOCAL + RIDGES + ADJACENT + PeakCensus.FEATURES;

  private final SpotBlock block;
  private final PeakCensus census;
  private final float[] features = new float[COUNT];
  private final float[] highs = new float[CELLS];
  private final float[] lows = new float[CELLS];
  private final float[] rays = new float[RAYS];
  private final float[] roughness = new float[RAYS];

  /** Whether the pixel that was described last lies on a grainy ridge, such as a powder ring. */
  boolean onGrainyRidge;

  // The pixel that is being described, and the number of features that have been written.
  private int x;
  private int y;
  private float rise;
  private float ground;
  private int count;

  // The steps in the block for one step to the right, and one down, in the standard orientation.
  private int rightX;
  private int rightY;
  private int downX;
  private int downY;

  /** Prepares for a block, given its notable pixels. */
  PixelFeatures(SpotBlock block, int[] notable) {
    this.block = block;
    census = new PeakCensus(block, notable);
  }

  /** Returns a quarter of the binary logarithm, interpolated between the powers of 2, within ±4. */
  static float log(float value) {
    int bits = Float.floatToRawIntBits(value) - (127 << 23);
    return Math.max(-(16 << 23), Math.min(16 << 23, bits)) * 0x1p-25f;
  }

  /** Compresses a ratio as the inverse hyperbolic sine does, keeping small ones apart. */
  static float squash(float ratio) {
    return Math.copySign(log(1 + 16 * Math.abs(ratio)), ratio);
  }

  /** Returns the features of a notable pixel, in an array that the next call overwrites. */
  float[] of(int column, int row) {
    x = column;
    y = row;
    rise = block.height(x, y);
    ground = block.values[y][x] - rise;
    count = 0;
    orient();
    addPixels();
    addCells();
    addScales();
    addRidges();
    Arrays.fill(features, count, count + ADJACENT, 0);
    if (block.adjacent.length > 0) {
      addAdjacentPlanes();
    }
    census.describe(x, y, rise, features, COUNT - PeakCensus.FEATURES);
    return features;
  }

  /** Turns the nearest pixels' centre of mass into the octant between right and down right. */
  private void orient() {
    float alongX = 0;
    float alongY = 0;
    for (int k = -1; k <= 1; k++) {
      float weight = (k == 0 ? 2 : 1) / rise;
      alongX += weight * (block.values[y + k][x + 1] - block.values[y + k][x - 1]);
      alongY += weight * (block.values[y + 1][x + k] - block.values[y - 1][x + k]);
    }
    boolean transposed = Math.abs(alongY) > Math.abs(alongX);
    int signX = alongX < 0 ? -1 : 1;
    int signY = alongY < 0 ? -1 : 1;
    rightX = transposed ? 0 : signX;
    rightY = transposed ? signY : 0;
    downX = transposed ? signX : 0;
    downY = transposed ? 0 : signY;
  }

  private float at(float[][] plane, int right, int down) {
    return plane[y + right * rightY + down * downY][x + right * rightX + down * downX];
  }

  private void addPixels() {
    for (int down = -NEAR; down <= NEAR; down++) {
      for (int right = -NEAR; right <= NEAR; right++) {
        features[count++] = squash((at(block.values, right, down) - ground) / rise);
      }
    }
  }

  /** Adds the mean of each cell, and notes the extremes of its detail. */
  private void addCells() {
    int cell = 0;
    for (int down = -FAR; down <= FAR; down++) {
      for (int right = -FAR; right <= FAR; right++) {
        if (Math.abs(right) > 1 || Math.abs(down) > 1) {
          addCell(
              x + 3 * (right * rightX + down * downX),
              y + 3 * (right * rightY + down * downY),
              cell++);
        }
      }
    }
  }

  private void addCell(int u, int v, int cell) {
    float sum = 0;
    float high = 0;
    float low = 0;
    for (int j = v - 1; j <= v + 1; j++) {
      float[] values = block.values[j];
      float[] detail = block.detail[j];
      sum += values[u - 1] - ground + (values[u] - ground) + (values[u + 1] - ground);
      high = Math.max(Math.max(high, detail[u]), Math.max(detail[u - 1], detail[u + 1]));
      low = Math.min(Math.min(low, detail[u]), Math.min(detail[u - 1], detail[u + 1]));
    }
    features[count++] = squash(sum / 9 / rise);
    highs[cell] = (rise > 0 ? high : low) / rise;
    lows[cell] = -(rise > 0 ? low : high) / rise;
  }

  /** Adds how the pixel compares with the noise, and with the tallest detail around it. */
  private void addScales() {
    Arrays.sort(highs);
    Arrays.sort(lows);
    for (int rank : new int[] {1, 2, 4, 8, CELLS / 2}) {
      features[count++] = squash(highs[CELLS - rank]);
    }
    for (int rank : new int[] {1, 4, CELLS / 2}) {
      features[count++] = squash(lows[CELLS - rank]);
    }
    float noise = block.noise.at(x, y);
    float prominence = SpotBlock.prominence(block.values, x, y);
    features[count++] = Math.signum(rise);
    features[count++] = 2 * log(Math.abs(rise) / noise) - 1.5f;
    features[count++] = squash(block.levels.step / Math.abs(rise));
    features[count++] = squash(block.detail[y][x] / rise);
    features[count++] = squash(prominence / rise);
    features[count++] = squash((rise - prominence) * Math.signum(rise) / (8 * noise));
    float fineNoise = block.fineNoise.at(x, y);
    features[count++] = 3 * log(fineNoise / noise);
    for (int k = 0; k < 9; k++) {
      features[count++] =
          squash(at(block.fine, k % 3 - 1, k / 3 - 1) * Math.signum(rise) / (32 * fineNoise));
    }
  }

  /**
   * Adds how plainly a ridge, such as a fibre or a powder ring, leads away from the pixel: on both
   * sides, on one, and in a typical direction. Each is given relative to the noise and to the
   * height.
   */
  private void addRidges() {
    float unit = Math.signum(rise) / census.noise();
    for (int ray = 0; ray < RAYS; ray++) {
      measureRay(ray, unit);
    }
    int through = 0;
    for (int ray = 1; ray < RAYS; ray++) {
      through = bothWays(ray) > bothWays(through) ? ray : through;
    }
    float both = bothWays(through);
    onGrainyRidge = isGrainyRidge(through);
    float along = Math.max(rays[through], rays[(through + RAYS / 2) % RAYS]);
    float across =
        Math.max(rays[(through + RAYS / 4) % RAYS], rays[(through + 3 * RAYS / 4) % RAYS]);
    Arrays.sort(rays);
    float own = log(1 + rise * unit);
    for (float level : new float[] {both, along, across, rays[RAYS - 1], rays[RAYS / 2], rays[2]}) {
      features[count++] = 2 * level - 0.7f;
      features[count++] = 2 * level / (own + 0.1f) - 0.7f;
    }
  }

  /** At the image's edge, a ridge can lead away on one side only. */
  private boolean isGrainyRidge(int through) {
    boolean atEdge = !(block.hasData(x - 2, y - 2) && block.hasData(x + 2, y + 2));
    for (int ray = 0; ray < RAYS; ray++) {
      float level =
          atEdge ? rays[ray] : ray % (RAYS / 2) == through % (RAYS / 2) ? bothWays(ray) : 0;
      if (level > PLAIN_RIDGE
          && roughness[ray] > GRAINY
          && level > 1.5f * bothWays((ray + RAYS / 4) % RAYS)) {
        return true;
      }
    }
    return false;
  }

  private float bothWays(int ray) {
    return Math.min(rays[ray], rays[(ray + RAYS / 2) % RAYS]);
  }

  /**
   * Takes the logarithm of the greatest detail across a ray, and notes its mean and its mean step.
   */
  private void measureRay(int ray, float unit) {
    int[] points = RAY_POINTS[ray];
    float before = 0;
    float steps = 0;
    int dx = points[points.length - 2];
    int dy = points[points.length - 1];
    float sum = 0;
    for (int k = 0; k < points.length - 2; k += 2) {
      float most = 0;
      for (int side = -1; side <= 1; side++) {
        float detail =
            unit * block.detail[y + points[k + 1] + side * dy][x + points[k] + side * dx];
        most = detail > most ? detail : most;
      }
      float level = log(1 + most);
      sum += level;
      steps += k == 0 ? 0 : Math.abs(level - before);
      before = level;
    }
    rays[ray] = sum / (RAY_END - RAY_START + 1);
    roughness[ray] = steps / (RAY_END - RAY_START);
  }

  /** Adds the change to both adjacent planes, in an order that does not depend on theirs. */
  private void addAdjacentPlanes() {
    float[][] before = block.adjacent[0];
    float[][] after = block.adjacent[1];
    for (int k = 0; k < 9; k++) {
      float own = at(block.values, k % 3 - 1, k / 3 - 1);
      addSorted(own - at(before, k % 3 - 1, k / 3 - 1), own - at(after, k % 3 - 1, k / 3 - 1));
    }
    addSorted(SpotBlock.prominence(before, x, y), SpotBlock.prominence(after, x, y));
    addSorted(extreme(before), extreme(after));
    for (int k = 1; k < 9; k += 2) {
      features[count++] = squash(at(block.change, 2 * (k % 3 - 1), 2 * (k / 3 - 1)) / rise);
    }
    features[count++] = 1;
    features[count++] = log(block.changeNoise.at(x, y) / Math.abs(rise));
    features[count++] = 2 * log(block.changeNoise.at(x, y) / block.noise.at(x, y));
  }

  private void addSorted(float first, float second) {
    features[count++] = squash(Math.min(first / rise, second / rise));
    features[count++] = squash(Math.max(first / rise, second / rise));
  }

  /** Returns the greatest height within two pixels, to which a moving point may have gone. */
  private float extreme(float[][] plane) {
    float most = -Float.MAX_VALUE;
    for (int k = 0; k < 25; k++) {
      most = Math.max(most, (plane[y + k / 5 - 2][x + k % 5 - 2] - ground) / rise);
    }
    return most * rise;
  }
}
