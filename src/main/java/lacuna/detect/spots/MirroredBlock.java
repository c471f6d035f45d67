package lacuna.detect.spots;

import java.util.Arrays;

/**
 * Copies a block of a plane, and extends it beyond the plane's edges and over its missing pixels by
 * mirroring. Unlike a constant, that keeps the level and the noise of the data nearby.
 */
final class MirroredBlock {
  /** A hole up to this wide is interpolated instead. */
  private static final int NARROW = 4;

  private MirroredBlock() {}

  /** Returns a copy of a rectangle, which is NaN where it reaches beyond the plane. */
  static float[][] cut(float[][] plane, int left, int top, int width, int height) {
    float[][] block = new float[height][width];
    int from = Math.max(0, left);
    int to = Math.min(plane[0].length, left + width);
    for (int y = 0; y < height; y++) {
      boolean inside = top + y >= 0 && top + y < plane.length;
      if (!inside || to - from < width) {
        Arrays.fill(block[y], Float.NaN);
      }
      if (inside) {
        System.arraycopy(plane[top + y], from, block[y], from - left, to - from);
      }
    }
    return block;
  }

  /** Returns a block without NaN. It shares the rows that had none. */
  static float[][] filled(float[][] rows) {
    float[][] block = new float[rows.length][];
    int[] sound = new int[rows.length];
    int count = 0;
    for (int y = 0; y < rows.length; y++) {
      float[] row = rows[y];
      int first = nextHole(row, 0);
      if (first < row.length) {
        row = row.clone();
        bridge(rows, y, first, row);
        for (int x = nextHole(row, first); x < row.length; x = nextHole(row, x)) {
          x = fillHole(row, x);
        }
      }
      if (!Float.isNaN(row[0])) {
        block[y] = row;
        sound[count++] = y;
      }
    }
    for (int y = 0, next = 0; y < rows.length; y++) {
      next += next < count && sound[next] < y ? 1 : 0;
      if (block[y] == null) {
        boolean up = next == count || (next > 0 && y - sound[next - 1] <= sound[next] - y);
        int nearest = up ? next - 1 : next;
        block[y] =
            count == 0
                ? new float[rows[0].length]
                : block[sound[mirror(nearest + sound[nearest] - y, count)]];
      }
    }
    return block;
  }

  private static int nextHole(float[] row, int from) {
    int x = from;
    while (x < row.length && !Float.isNaN(row[x])) {
      x++;
    }
    return x;
  }

  /** Interpolates the pixels of a row that have data just above and just below. */
  private static void bridge(float[][] rows, int y, int first, float[] row) {
    for (int x = first; x < row.length; x = nextHole(row, x + 1)) {
      for (int k = 1; k <= Math.min(NARROW, Math.min(y, rows.length - 1 - y)); k++) {
        row[x] = Float.isNaN(row[x]) ? (rows[y - k][x] + rows[y + k][x]) / 2 : row[x];
      }
    }
  }

  /** Reflects an index into a range from 0, about the first and the last index. */
  private static int mirror(int index, int count) {
    int period = Math.max(1, 2 * count - 2);
    int within = Math.floorMod(index, period);
    return within < count ? within : period - within;
  }

  /** Fills the hole that starts at a pixel, unless it is the whole row, and returns its end. */
  private static int fillHole(float[] row, int start) {
    int end = start;
    while (end < row.length && Float.isNaN(row[end])) {
      end++;
    }
    int after = 0;
    while (end + after < row.length && after <= end - start && !Float.isNaN(row[end + after])) {
      after++;
    }
    for (int x = start; x < end && (start > 0 || after > 0); x++) {
      if (start > 0 && after > 0 && end - start <= NARROW) {
        row[x] = row[start - 1] + (row[end] - row[start - 1]) * (x - start + 1) / (end - start + 1);
      } else if (after == 0 || (start > 0 && x - start < end - x)) {
        row[x] = row[start - 1 - mirror(x - start + 1, start)];
      } else {
        row[x] = row[end + mirror(end - x, after)];
      }
    }
    return end;
  }
}
