package lacuna.detect;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.WorkerPool;

/**
 * The robust mean of some pictures from one camera, in which its fixed flaws stand out and hits of
 * particles do not. It is the mean of the medians of threes, which are spread over the pictures.
 */
final class StackProjection {
  /** The most values that are held at once, in a band of rows of all the pictures. */
  private static final int BAND_VALUES = 6 << 20;

  final WindowSource source;
  final int[][] pictures;
  final float[][] values;

  /** The same mean of each pixel's prominence: its value less the mean of its four neighbours. */
  final float[][] prominence;

  /** The same mean of the prominence's absolute deviation, which is 0.73 standard deviations. */
  final float[][] fluctuation;

  /** The pixels that do not vary from picture to picture as their neighbours do. */
  final List<ErraticPixel> erratic = new ArrayList<>();

  StackProjection(WindowSource source, int[][] pictures, WorkerPool pool) {
    this.source = source;
    this.pictures = pictures;
    values = new float[source.height][];
    prominence = new float[source.height][];
    fluctuation = new float[source.height][];
    int rows = Math.max(16, BAND_VALUES / (source.width * pictures.length));
    for (int top = 0; top < source.height; top += rows) {
      project(top, Math.min(source.height, top + rows), pool);
    }
  }

  private void project(int top, int end, WorkerPool pool) {
    int first = Math.max(0, top - 1);
    int last = Math.min(source.height, end + 1);
    float[][][] frames = new float[pictures.length][][];
    pool.each(frames.length, (t, worker) -> frames[t] = source.readRows(pictures[t], first, last));
    byte[][] jumps = new byte[last - first][source.width];
    pool.each(
        end - top,
        (k, worker) -> projectRow(frames, top + k, top + k - first, jumps[top + k - first]));
    erratic.addAll(ErraticPixel.find(frames, jumps, first, top, end));
  }

  /** Projects a row, and counts for each pixel the pictures in which it jumps out. */
  private void projectRow(float[][][] frames, int y, int index, byte[] jumps) {
    float[][] rows = new float[frames.length][];
    float[][] heights = new float[frames.length][];
    for (int t = 0; t < frames.length; t++) {
      float[][] frame = frames[t];
      rows[t] = frame[index];
      heights[t] =
          heights(
              frame[index > 0 ? index - 1 : Math.min(1, frame.length - 1)],
              frame[index],
              frame[index + 1 < frame.length ? index + 1 : Math.max(0, index - 1)]);
    }
    values[y] = centre(rows);
    prominence[y] = centre(heights);
    for (float[] height : heights) {
      toDeviations(height, prominence[y]);
    }
    fluctuation[y] = centre(heights);
    if (frames.length >= ErraticPixel.FEWEST_TO_FLICKER) {
      float[] limits = ErraticPixel.jumpLimits(fluctuation[y], source.holdsIntegers() ? 1 : 0);
      for (float[] height : heights) {
        countJumps(height, limits, jumps);
      }
    }
  }

  private static float[] heights(float[] above, float[] row, float[] below) {
    float[] heights = new float[row.length];
    float left = row[Math.min(1, row.length - 1)];
    for (int x = 0; x < row.length; x++) {
      float right = row[x + 1 < row.length ? x + 1 : Math.max(0, x - 1)];
      heights[x] = row[x] - 0.25f * (left + right + above[x] + below[x]);
      left = row[x];
    }
    return heights;
  }

  /** Returns the mean of the medians of threes or, of two rows, their mean. */
  private static float[] centre(float[][] rows) {
    int n = rows.length;
    int groups = n < 3 ? n : (n + 2) / 3;
    float[] sum = new float[rows[0].length];
    for (int k = 0; k < groups; k++) {
      int stride = n < 3 ? 0 : n == 4 ? 1 : groups;
      addMedian(rows[k], rows[(k + stride) % n], rows[(k + 2 * stride) % n], sum);
    }
    divide(sum, groups);
    return sum;
  }

  private static void divide(float[] sum, float count) {
    for (int x = 0; x < sum.length; x++) {
      sum[x] /= count;
    }
  }

  private static void addMedian(float[] a, float[] b, float[] c, float[] sum) {
    for (int x = 0; x < sum.length; x++) {
      sum[x] += Math.max(Math.min(a[x], b[x]), Math.min(Math.max(a[x], b[x]), c[x]));
    }
  }

  private static void toDeviations(float[] row, float[] centre) {
    for (int x = 0; x < row.length; x++) {
      row[x] = Math.abs(row[x] - centre[x]);
    }
  }

  private static void countJumps(float[] deviations, float[] limits, byte[] jumps) {
    for (int x = 0; x < jumps.length; x++) {
      if (deviations[x] > limits[x]) {
        jumps[x]++;
      }
    }
  }
}
