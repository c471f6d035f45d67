package lacuna.detect;

import java.util.Arrays;
import lacuna.core.WorkerPool;

/**
 * The mean over each of some groups of planes. Noise and moving objects fade in it, and what is
 * fixed on the sensor stays. From three planes on, each pixel's highest and lowest values are left
 * out, and with them cosmic rays.
 */
final class TrimmedMeanProjection extends WindowSource {
  private final WindowSource source;
  private final int[][] groups;
  private final WorkerPool pool;

  TrimmedMeanProjection(WindowSource source, int[][] groups, WorkerPool pool) {
    super(source.width, source.height, groups.length);
    this.source = source;
    this.groups = groups.clone();
    this.pool = pool;
  }

  @Override
  public double[][] read(int plane, int left, int top, int right, int bottom) {
    double[][] sum = new double[bottom - top][right - left];
    double[][] low = new double[sum.length][right - left];
    double[][] high = new double[sum.length][right - left];
    int[][] count = new int[sum.length][right - left];
    for (int y = 0; y < sum.length; y++) {
      Arrays.fill(low[y], Double.POSITIVE_INFINITY);
      Arrays.fill(high[y], Double.NEGATIVE_INFINITY);
    }
    for (int member : groups[plane]) {
      pool.checkpoint();
      double[][] rows = source.read(member, left, top, right, bottom);
      for (int y = 0; y < sum.length; y++) {
        for (int x = 0; x < rows[y].length; x++) {
          if (Double.isFinite(rows[y][x])) {
            sum[y][x] += rows[y][x];
            low[y][x] = Math.min(low[y][x], rows[y][x]);
            high[y][x] = Math.max(high[y][x], rows[y][x]);
            count[y][x]++;
          }
        }
      }
    }
    for (int y = 0; y < sum.length; y++) {
      for (int x = 0; x < sum[y].length; x++) {
        int n = count[y][x];
        sum[y][x] = n < 3 ? sum[y][x] / n : (sum[y][x] - low[y][x] - high[y][x]) / (n - 2);
      }
    }
    return sum;
  }
}
