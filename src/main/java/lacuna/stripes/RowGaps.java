package lacuna.stripes;

import java.util.Arrays;

/** Finds the samples of a row that cannot show stripes, and bridges them. */
final class RowGaps {
  /** So many equal samples in a row are padding, a label or saturation, and not a measurement. */
  static final int FLAT_RUN = 16;

  /** So many samples at each end of such a run still show what lies beside it. */
  private static final int RIM = 2;

  private RowGaps() {}

  /** Replaces runs of equal samples by NaN, wholly or but for their ends. */
  static void dropFlatRuns(double[] row, boolean keepEnds) {
    int rim = keepEnds ? RIM : 0;
    int start = 0;
    for (int x = 1; x <= row.length; x++) {
      if (x == row.length || row[x] != row[start]) {
        if (x - start >= FLAT_RUN) {
          Arrays.fill(row, start + rim, x - rim, Double.NaN);
        }
        start = x;
      }
    }
  }

  static boolean hasGap(double[] row) {
    for (double value : row) {
      if (Double.isNaN(value)) {
        return true;
      }
    }
    return false;
  }

  /** Interpolates a row's gaps, and returns a row that is 0 in them and 1 elsewhere. */
  static float[] bridge(float[] row) {
    float[] known = new float[row.length];
    for (int x = 0; x < row.length; x++) {
      known[x] = Float.isNaN(row[x]) ? 0 : 1;
    }
    interpolate(row);
    return known;
  }

  /** Replaces NaN by linear interpolation, by the nearest number at the ends, or else by 0. */
  static void interpolate(float[] row) {
    int last = -1;
    for (int x = 0; x < row.length; x++) {
      if (!Float.isNaN(row[x])) {
        for (int gap = last + 1; gap < x; gap++) {
          row[gap] =
              last < 0 ? row[x] : row[last] + (row[x] - row[last]) * (gap - last) / (x - last);
        }
        last = x;
      }
    }
    Arrays.fill(row, last + 1, row.length, last < 0 ? 0 : row[last]);
  }
}
