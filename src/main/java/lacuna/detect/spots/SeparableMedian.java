package lacuna.detect.spots;

/**
 * A median of five pixels along each row, and then along each column. The five are the pixel itself
 * and those two and three steps away, so that it removes whatever is up to three pixels wide.
 */
final class SeparableMedian {
  private static final int[] TAPS = {-3, -2, 2, 3};

  private SeparableMedian() {}

  /** Filters a plane that has no NaN and is at least four pixels wide. */
  static float[][] of(float[][] rows) {
    int width = rows[0].length;
    float[][] along = new float[rows.length][];
    float[][] taps = new float[TAPS.length][width];
    float[][] scratch = new float[2][width];
    for (int y = 0; y < rows.length; y++) {
      // The compiler uses vector instructions only where all arrays have the same index.
      for (int k = 0; k < TAPS.length; k++) {
        int length = width - Math.abs(TAPS[k]);
        System.arraycopy(
            rows[y], TAPS[k] < 0 ? 0 : length, taps[k], TAPS[k] < 0 ? 0 : length, width - length);
        System.arraycopy(rows[y], Math.max(0, TAPS[k]), taps[k], Math.max(0, -TAPS[k]), length);
      }
      along[y] = median(rows[y], taps, scratch);
    }
    float[][] result = new float[rows.length][];
    for (int y = 0; y < rows.length; y++) {
      for (int k = 0; k < TAPS.length; k++) {
        int other = y + TAPS[k];
        taps[k] = along[other < 0 || other >= rows.length ? y : other];
      }
      result[y] = median(along[y], taps, scratch);
    }
    return result;
  }

  /** The median of five is that of one of them and the middle two of the other four. */
  private static float[] median(float[] own, float[][] others, float[][] middle) {
    greaterOfLeast(others[0], others[1], others[2], others[3], middle[0]);
    lesserOfGreatest(others[0], others[1], others[2], others[3], middle[1]);
    float[] result = new float[own.length];
    medianOfThree(own, middle[0], middle[1], result);
    return result;
  }

  private static void greaterOfLeast(float[] a, float[] b, float[] c, float[] d, float[] result) {
    for (int x = 0; x < result.length; x++) {
      result[x] = Math.max(Math.min(a[x], b[x]), Math.min(c[x], d[x]));
    }
  }

  private static void lesserOfGreatest(float[] a, float[] b, float[] c, float[] d, float[] result) {
    for (int x = 0; x < result.length; x++) {
      result[x] = Math.min(Math.max(a[x], b[x]), Math.max(c[x], d[x]));
    }
  }

  private static void medianOfThree(float[] a, float[] b, float[] c, float[] result) {
    for (int x = 0; x < result.length; x++) {
      result[x] = Math.max(Math.min(b[x], c[x]), Math.min(Math.max(b[x], c[x]), a[x]));
    }
  }
}
