package lacuna.detect;

import java.util.Arrays;
import lacuna.core.WorkerPool;
import lacuna.region.PlaneSource;

/**
 * The mean over each of some groups of planes. Noise and moving objects fade in it, and what is
 * fixed on the sensor stays. From three planes on, each pixel's highest and lowest values are left
 * out, and with them cosmic rays.
 */
public final class TrimmedMeanProjection implements PlaneSource {
  private final PlaneSource source;
  private final int[][] groups;
  private final WorkerPool team;

  public TrimmedMeanProjection(PlaneSource source, int[][] groups, WorkerPool team) {
    this.source = source;
    this.groups = groups.clone();
    this.team = team;
  }

  @Override
  public int width() {
    return source.width();
  }

  @Override
  public int height() {
    return source.height();
  }

  @Override
  public int count() {
    return groups.length;
  }

  @Override
  public double[][] rows(int plane, int top, int bottom) {
    double[][] sum = new double[bottom - top][width()];
    double[][] low = new double[sum.length][width()];
    double[][] high = new double[sum.length][width()];
    int[][] count = new int[sum.length][width()];
    for (int y = 0; y < sum.length; y++) {
      Arrays.fill(low[y], Double.POSITIVE_INFINITY);
      Arrays.fill(high[y], Double.NEGATIVE_INFINITY);
    }
    for (int member : groups[plane]) {
      team.checkpoint();
      double[][] rows = source.rows(member, top, bottom);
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
