package lacuna.detect.frames;

import lacuna.detect.DefectWindow;

/** The level and roughness of each row of a picture, from a sample in four parts of the row. */
final class RowStatistics {
  static final int PARTS = 4;

  /** The most pixels that are read in each part. */
  private static final int SAMPLE = 48;

  /**
   * A step counts as at most this many times the mean, so that a few hits do not make a row rough.
   */
  private static final float CUT_OFF = 4;

  final int[] picture;

  /** The mean absolute step to the pixel on the left, by part and row. */
  final float[][] along;

  /** The mean absolute step to the pixel above, by part and row. */
  final float[][] across;

  final float[] mean;

  /** The mean absolute deviation of each row from its mean. */
  final float[] deviation;

  /** Measures a picture. What the window hides is left out. */
  RowStatistics(DefectWindow window, int[] picture) {
    this.picture = picture;
    along = new float[PARTS][window.height];
    across = new float[PARTS][window.height];
    mean = new float[window.height];
    deviation = new float[window.height];
    int length = Math.min(SAMPLE, window.width / PARTS);
    float[][] rows = new float[window.height][PARTS * length];
    for (int k = 0; k < PARTS; k++) {
      int left = (window.width - length) * k / (PARTS - 1);
      left +=
          (window.width / 2 - length / 2 - left)
              * (window.width - PARTS * length)
              / (PARTS * window.width);
      boolean own = picture[0] == window.picture()[0];
      float[][] part =
          own ? window.values : window.source.read(picture, left, 0, left + length, window.height);
      for (int y = 0; y < window.height; y++) {
        System.arraycopy(part[y], own ? left : 0, rows[y], k * length, length);
        along[k][y] = roughness(rows[y], rows[y], 1, k * length + 1, (k + 1) * length);
        across[k][y] =
            y == 0 ? Float.NaN : roughness(rows[y], rows[y - 1], 0, k * length, (k + 1) * length);
      }
    }
    for (int y = 0; y < window.height; y++) {
      mean[y] = mean(rows[y], Float.NaN);
      deviation[y] = mean(rows[y], mean[y]);
    }
  }

  private static float roughness(float[] a, float[] b, int shift, int from, int to) {
    float first = meanStep(a, b, shift, from, to, Float.MAX_VALUE);
    return meanStep(
        a, b, shift, from, to, CUT_OFF * meanStep(a, b, shift, from, to, CUT_OFF * first));
  }

  /** Returns the mean of some values or, given a centre, of their distances from it. */
  static float mean(float[] row, float centre) {
    double sum = 0;
    int count = 0;
    for (float value : row) {
      if (!Float.isNaN(value)) {
        sum += Float.isNaN(centre) ? value : Math.abs(value - centre);
        count++;
      }
    }
    return (float) (sum / count);
  }

  /** Returns the mean of |a[x] − b[x − shift]| over a range of x, with each cut off at a bound. */
  static float meanStep(float[] a, float[] b, int shift, int from, int to, float most) {
    float sum = 0;
    int count = 0;
    for (int x = from; x < to; x++) {
      float step = Math.abs(a[x] - b[x - shift]);
      if (step >= 0) {
        sum += step > most ? most : step;
        count++;
      }
    }
    return sum / count;
  }

  /** Returns the mean over the parts of a row. */
  static double whole(float[][] parts, int y) {
    return y < 0 || y >= parts[0].length
        ? Double.NaN
        : (parts[0][y] + parts[1][y] + parts[2][y] + parts[3][y]) / PARTS;
  }
}
