package lacuna.detect;

import java.util.Arrays;
import lacuna.core.WorkerPool;

/** The level and roughness of each row of a plane, the latter in four parts of the row. */
final class RowStatistics {
  static final int PARTS = 4;

  private static final int BAND = 128;

  /** The mean absolute step to the pixel on the left, by part and row. */
  final float[][] along;

  /** The mean absolute step to the pixel above, by part and row. */
  final float[][] across;

  final double[] mean;

  /** The mean absolute deviation of each row from its mean. */
  final float[] deviation;

  /** The mean absolute deviation from the plane's mean, which a few hot pixels hardly change. */
  final double contrast;

  RowStatistics(WindowSource image, int plane, boolean withContrast, WorkerPool pool) {
    along = new float[PARTS][image.height];
    across = new float[PARTS][image.height];
    mean = new double[image.height];
    deviation = new float[image.height];
    double[] total = new double[2];
    double[] above = null;
    for (int top = 0; top < image.height; top += BAND) {
      pool.checkpoint();
      int y = top;
      for (double[] row :
          image.read(plane, 0, top, image.width, Math.min(image.height, top + BAND))) {
        for (int k = 0; k < PARTS; k++) {
          int from = Math.max(1, (int) ((long) row.length * k / PARTS));
          int to = (int) (row.length * (k + 1L) / PARTS);
          along[k][y] = meanStep(row, row, 1, from, to);
          across[k][y] = above == null ? Float.NaN : meanStep(row, above, 0, from, to);
        }
        double[] sums = sums(row, Double.NaN);
        mean[y] = sums[0] / sums[1];
        deviation[y] = (float) (sums(row, mean[y])[0] / sums[1]);
        total[0] += sums[0];
        total[1] += sums[1];
        above = row;
        y++;
      }
    }
    contrast = withContrast ? contrast(image, plane, total[0] / total[1]) : Double.NaN;
  }

  private static double contrast(WindowSource image, int plane, double centre) {
    double sum = 0;
    double count = 0;
    for (int y = 0; y < image.height; y++) {
      double[] sums = sums(image.read(plane, 0, y, image.width, y + 1)[0], centre);
      sum += sums[0];
      count += sums[1];
    }
    return sum / count > 1e-9 * Math.abs(centre) ? sum / count : 0;
  }

  /** Returns the sum of the finite values, or of their distances from a centre, and their count. */
  private static double[] sums(double[] row, double centre) {
    double sum = 0;
    int count = 0;
    for (double value : row) {
      if (Double.isFinite(value)) {
        sum += Double.isNaN(centre) ? value : Math.abs(value - centre);
        count++;
      }
    }
    return new double[] {sum, count};
  }

  /** Returns the mean of |a[x] − b[x − shift]| over a range of x. */
  static float meanStep(double[] a, double[] b, int shift, int from, int to) {
    double sum = 0;
    int count = 0;
    for (int x = from; x < to; x++) {
      double step = Math.abs(a[x] - b[x - shift]);
      if (step < Double.POSITIVE_INFINITY) {
        sum += step;
        count++;
      }
    }
    return (float) (sum / count);
  }

  /** Returns the mean over the parts of a row. */
  static double whole(float[][] parts, int y) {
    return y < 0 || y >= parts[0].length
        ? Double.NaN
        : Arrays.stream(parts).mapToDouble(part -> part[y]).sum() / PARTS;
  }
}
