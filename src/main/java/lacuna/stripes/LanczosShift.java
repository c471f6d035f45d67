package lacuna.stripes;

/** Resamples rows at a shift of any fraction of a pixel, by a windowed sinc (Lanczos) kernel. */
final class LanczosShift {
  /** The kernel's reach, which is long enough to keep stripes that are one pixel wide. */
  static final int RADIUS = 6;

  private final int whole;
  private final double[] taps;

  LanczosShift(double shift) {
    int below = (int) Math.floor(shift);
    double fraction = shift - below;
    whole = fraction == 0 ? below : below - RADIUS + 1;
    taps = fraction == 0 ? new double[] {1} : kernel(fraction);
  }

  private static double[] kernel(double fraction) {
    double[] taps = new double[2 * RADIUS];
    double sum = 0;
    for (int n = 0; n < taps.length; n++) {
      // The sine of the sinc differs from tap to tap only in its sign, and the sum divides it out.
      double x = n - RADIUS + 1 - fraction;
      double window = StrictMath.sin(Math.PI * x / RADIUS);
      taps[n] = x == 0 ? 0 : (n % 2 == 0 ? window : -window) / (x * x);
      sum += taps[n];
    }
    for (int n = 0; n < taps.length; n++) {
      taps[n] /= sum;
    }
    return taps;
  }

  /** Returns so many values of a row, from the shift on. The row is mirrored at its ends. */
  float[] apply(float[] row, int length) {
    float[] result = new float[length];
    float[] shifted = new float[length];
    for (int n = 0; n < taps.length; n++) {
      FloatRows.shift(shifted, row, whole + n);
      FloatRows.add(result, taps[n], shifted);
    }
    return result;
  }
}
