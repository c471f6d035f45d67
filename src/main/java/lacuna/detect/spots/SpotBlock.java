package lacuna.detect.spots;

import java.util.Arrays;
import lacuna.detect.GreyLevels;

/**
 * A block of a plane, split into a smooth ground and the detail on it, with the same block of the
 * planes before and after. All arrays have a border of {@link #BORDER} pixels, which positions
 * include. A pixel's index is {@code y * width + x}.
 *
 * <p>A pixel's <em>height</em> is its distance from the ground or, where that says more, from the
 * mean of the adjacent planes. Its <em>significance</em> is that height over the local noise or, in
 * a smooth texture where that says more, its {@linkplain #prominence prominence} over the noise of
 * that.
 */
final class SpotBlock {
  static final int BORDER = 12;

  /** The least significance of a pixel that is judged, and of one that can start a spot. */
  static final float NOTABLE = 3;

  static final float SEED = 5.2f;

  /**
   * A seed's second difference in some direction is at least this share of its height. Optics that
   * blur by more than about one pixel give nothing so sharp, so most of a scene is never judged.
   */
  private static final float SHARP = 0.65f;

  /** The significance that is modest. */
  private static final float MODEST = 16;

  /** The standard deviations that noise often reaches, and those that it hardly ever does. */
  static final float OFTEN = 3.7f;

  static final float HARDLY_EVER = 6;

  final int width;
  final int height;
  final float[][] values;
  final float[][] ground;
  final float[][] detail;
  final LocalNoise noise;
  final GreyLevels levels;

  /** Each pixel's prominence, and the noise of that. */
  final float[][] fine;

  final LocalNoise fineNoise;

  /** The planes before and after, or none. */
  final float[][][] adjacent;

  /** The values less the mean of the adjacent planes. Without those, it is the detail. */
  final float[][] change;

  final LocalNoise changeNoise;

  /** The values as they were given, with NaN where there is no data. */
  private final float[][] given;

  /** Takes blocks that include the border, with NaN where there is no data. */
  SpotBlock(float[][] rows, float[][]... adjacentRows) {
    given = rows;
    width = rows[0].length;
    height = rows.length;
    levels = new GreyLevels(rows);
    values = MirroredBlock.filled(rows);
    ground = SeparableMedian.of(values);
    detail = lessMean(values, ground, ground);
    noise = new LocalNoise(detail, levels.leastNoise);
    fine = new float[height][];
    for (int y = 0; y < height; y++) {
      fine[y] =
          prominences(values[Math.abs(y - 1)], values[y], values[y + 1 < height ? y + 1 : y - 1]);
    }
    fineNoise = new LocalNoise(fine, 1.5f * levels.leastNoise);
    adjacent = new float[adjacentRows.length][][];
    for (int k = 0; k < adjacent.length; k++) {
      adjacent[k] = MirroredBlock.filled(adjacentRows[k]);
    }
    change = adjacent.length == 0 ? detail : lessMean(values, adjacent[0], adjacent[1]);
    changeNoise = adjacent.length == 0 ? noise : new LocalNoise(change, levels.leastNoise);
  }

  private static float[] prominences(float[] above, float[] row, float[] below) {
    float[] result = new float[row.length];
    for (int x = 1; x < row.length - 1; x++) {
      float own = row[x];
      result[x] =
          0.25f * (own - row[x - 1] + (own - row[x + 1]) + (own - above[x] + (own - below[x])));
    }
    return result;
  }

  private static float[][] lessMean(float[][] rows, float[][] first, float[][] second) {
    float[][] result = new float[rows.length][];
    for (int y = 0; y < rows.length; y++) {
      result[y] = lessMean(rows[y], first[y], second[y]);
    }
    return result;
  }

  private static float[] lessMean(float[] row, float[] first, float[] second) {
    float[] result = new float[row.length];
    for (int x = 0; x < result.length; x++) {
      result[x] = row[x] - 0.5f * (first[x] + second[x]);
    }
    return result;
  }

  /** Returns how far a pixel lies above the mean of its four nearest neighbours. */
  static float prominence(float[][] plane, int x, int y) {
    float own = plane[y][x];
    return (own - plane[y][x - 1] + (own - plane[y][x + 1])) / 4
        + (own - plane[y - 1][x] + (own - plane[y + 1][x])) / 4;
  }

  /**
   * Returns whether a pixel differs from both adjacent planes more clearly than from the ground.
   */
  private boolean isTransient(int x, int y) {
    if (adjacent.length == 0) {
      return false;
    }
    float size = Math.abs(change[y][x]);
    return Math.abs(adjacent[0][y][x] - adjacent[1][y][x]) < size
        && size / changeNoise.at(x, y) > Math.abs(detail[y][x]) / noise.at(x, y);
  }

  float height(int x, int y) {
    return isTransient(x, y) ? change[y][x] : detail[y][x];
  }

  float significance(int x, int y) {
    if (isTransient(x, y)) {
      return Math.abs(change[y][x]) / changeNoise.at(x, y);
    }
    // A pixel next to a dead one is prominent too, but has no height.
    float size = Math.abs(detail[y][x]);
    float sharp = Math.min(size, Math.signum(detail[y][x]) * fine[y][x]);
    return Math.max(size / noise.at(x, y), sharp / fineNoise.at(x, y));
  }

  /**
   * Returns whether a pixel of modest significance differs from its neighbours, and from the
   * adjacent planes, by less than so many standard deviations. Such are most seeds on the bright
   * tops of a smooth scene.
   */
  boolean isLikeNoise(int x, int y, float deviations) {
    float sign = Math.signum(height(x, y));
    return significance(x, y) < MODEST
        && sign * fine[y][x] < deviations * fineNoise.at(x, y)
        && (adjacent.length == 0 || sign * change[y][x] < deviations * changeNoise.at(x, y));
  }

  boolean hasData(int x, int y) {
    return !Float.isNaN(given[y][x]);
  }

  /** Returns whether a pixel has data, and lies within the border. */
  boolean owns(int x, int y) {
    return x >= BORDER && y >= BORDER && x < width - BORDER && y < height - BORDER && hasData(x, y);
  }

  /** Returns the indices of the block's own pixels that are notable, in rising order. */
  int[] notable() {
    int[] pixels = new int[4 * width];
    int count = 0;
    for (int y = BORDER; y < height - BORDER; y++) {
      pixels = count + width > pixels.length ? Arrays.copyOf(pixels, 2 * pixels.length) : pixels;
      count = addNotable(y, pixels, count);
    }
    return Arrays.copyOf(pixels, count);
  }

  private int addNotable(int y, int[] pixels, int before) {
    int count = before;
    float[] still = detail[y];
    float[] moving = change[y];
    float[] stillNoise = noise.row(y);
    float[] movingNoise = changeNoise.row(y);
    float[] sharpNoise = fineNoise.row(y);
    for (int x = BORDER; x < width - BORDER; x++) {
      int cell = x / LocalNoise.CELL;
      if (Math.abs(still[x])
              > NOTABLE
                  * (stillNoise[cell] < sharpNoise[cell] ? stillNoise[cell] : sharpNoise[cell])
          || Math.abs(moving[x]) > NOTABLE * movingNoise[cell]) {
        pixels[count] = y * width + x;
        count += significance(x, y) > NOTABLE && hasData(x, y) ? 1 : 0;
      }
    }
    return count;
  }

  /** Returns whether a pixel is significant, sharp, and the highest of its own neighbours. */
  boolean isSeed(int x, int y) {
    if (significance(x, y) < SEED) {
      return false;
    }
    float[][] residual = isTransient(x, y) ? change : detail;
    float[][] plane = isTransient(x, y) ? change : values;
    float rise = residual[y][x];
    float sharpest = 0;
    for (int k = 0; k < 9; k++) {
      int dx = k % 3 - 1;
      int dy = k / 3 - 1;
      if (residual[y + dy][x + dx] / rise > 1 && owns(x + dx, y + dy)) {
        return false;
      }
      float bend = plane[y][x] - plane[y + dy][x + dx] + (plane[y][x] - plane[y - dy][x - dx]);
      sharpest = Math.max(sharpest, bend / rise * (dx * dy == 0 ? 1 : 0.55f));
    }
    return sharpest > SHARP;
  }
}
