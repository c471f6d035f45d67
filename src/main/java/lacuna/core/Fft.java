package lacuna.core;

/**
 * The fast Fourier transform (Cooley and Tukey 1965) of a multi-dimensional array whose sides are
 * powers of two. Not thread-safe.
 *
 * <p>It always transforms along the axis that varies slowest in memory, because each butterfly is
 * then a simple loop over two whole rows. After that it reorders the array so that the next axis is
 * the slowest, until every axis has had its turn.
 */
public final class Fft {
  private static final int STRIP = 16;

  private final ArrayShape box;
  private final double[][][] real;
  private final double[][][] imaginary;
  private final double[][] cosines;
  private final double[][] sines;

  public Fft(ArrayShape box) {
    this.box = box;
    int axes = box.size.length;
    real = new double[axes][][];
    imaginary = new double[axes][][];
    cosines = new double[axes][];
    sines = new double[axes][];
    for (int axis = 0; axis < axes; axis++) {
      int n = box.size[axis];
      real[axis] = new double[n][box.count / n];
      imaginary[axis] = new double[n][box.count / n];
      cosines[axis] = new double[n];
      sines[axis] = new double[n];
      for (int k = 0; k < n; k++) {
        cosines[axis][k] = StrictMath.cos(2 * Math.PI * k / n);
        sines[axis][k] = -StrictMath.sin(2 * Math.PI * k / n);
      }
    }
  }

  /** Transforms in place, without scaling. */
  public void transform(double[] re, double[] im) {
    for (int axis = box.size.length - 1; axis >= 0; axis--) {
      int n = box.size[axis];
      if (n > 1) {
        split(re, real[axis]);
        split(im, imaginary[axis]);
        for (int half = 1; half < n; half *= 2) {
          stage(axis, half);
        }
        rotate(real[axis], re);
        rotate(imaginary[axis], im);
      }
    }
  }

  private static void split(double[] flat, double[][] rows) {
    int shift = Integer.numberOfLeadingZeros(rows.length) + 1;
    for (int k = 0; k < rows.length; k++) {
      double[] row = rows[Integer.reverse(k) >>> shift];
      System.arraycopy(flat, k * row.length, row, 0, row.length);
    }
  }

  private void stage(int axis, int half) {
    double[][] re = real[axis];
    double[][] im = imaginary[axis];
    for (int k = 0; k < re.length; k++) {
      if ((k & half) == 0) {
        int turn = (k & (half - 1)) * (re.length / (2 * half));
        if (turn > 0) {
          applyTwiddle(re[k + half], im[k + half], cosines[axis][turn], sines[axis][turn]);
        }
        butterfly(re[k], re[k + half]);
        butterfly(im[k], im[k + half]);
      }
    }
  }

  private static void applyTwiddle(double[] re, double[] im, double cos, double sin) {
    for (int i = 0; i < re.length; i++) {
      double a = re[i];
      double b = im[i];
      re[i] = cos * a - sin * b;
      im[i] = sin * a + cos * b;
    }
  }

  private static void butterfly(double[] upper, double[] lower) {
    for (int i = 0; i < upper.length; i++) {
      double a = upper[i];
      double b = lower[i];
      upper[i] = a + b;
      lower[i] = a - b;
    }
  }

  private static void rotate(double[][] rows, double[] flat) {
    int n = rows.length;
    // In strips, so that the lines being written stay in the cache.
    for (int from = 0; from < rows[0].length; from += STRIP) {
      for (int k = 0; k < n; k += 2) {
        double[] even = rows[k];
        double[] odd = rows[k + 1];
        for (int i = from, end = Math.min(from + STRIP, even.length); i != end; i++) {
          flat[i * n + k] = even[i];
          flat[i * n + k + 1] = odd[i];
        }
      }
    }
  }
}
