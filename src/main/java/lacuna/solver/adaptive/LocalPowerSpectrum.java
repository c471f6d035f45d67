package lacuna.solver.adaptive;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.core.Fft;

/**
 * Estimates the local power spectrum in a window, and turns a spectrum into a covariance.
 *
 * <p>The periodogram is taken of the gradient, whose spectrum is nearly flat, so that strong low
 * frequencies do not leak into weak high ones. Not thread-safe.
 */
public final class LocalPowerSpectrum {
  /** The period of the transform along each axis. */
  public final ArrayShape period;

  private final BlockWindow window;
  private final Fft fourier;
  private final int[] rows;
  private final int centre;
  private final double[] real;
  private final double[] imaginary;

  /** How much a difference counts if it involves an estimated pixel. */
  private static final double MISSING_WEIGHT = 0.75;

  /** The symbol of −Δ, which is what the gradient multiplies a spectrum by. */
  public final double[] symbol;

  public LocalPowerSpectrum(BlockWindow window, ArrayShape period) {
    this.window = window;
    this.period = period;
    fourier = new Fft(period);
    rows = period.rowsIn(window.box);
    centre = window.box.index(axis -> period.size[axis] / 2);
    real = new double[period.count];
    imaginary = new double[period.count];
    symbol = new double[period.count];
    for (int axis = 0; axis < period.size.length; axis++) {
      int along = axis;
      double[] term =
          period.product(
              (a, k) -> a == along ? 2 - 2 * StrictMath.cos(2 * Math.PI * k / period.size[a]) : 1);
      Arrays.setAll(symbol, i -> symbol[i] + term[i]);
    }
  }

  /** Returns a Gaussian taper whose width is a share of the period along each axis. */
  public double[] taper(double share) {
    return period.product(
        (axis, k) -> {
          double distance = (k + 1.0) / period.size[axis] - 0.5;
          return StrictMath.exp(-distance * distance / (2 * share * share));
        });
  }

  /**
   * Sets {@code power} to the periodogram of the gradient of some channels around a pixel, scaled
   * to a mean of 1.
   *
   * @return the mean squared gradient under the taper
   */
  public double measure(int pixel, int firstChannel, int channels, double[] taper, double[] power) {
    Arrays.fill(power, 0);
    boolean pending = false;
    for (int c = firstChannel; c < firstChannel + channels; c++) {
      for (int axis = 0; axis < period.size.length; axis++) {
        if (period.size[axis] > 1) {
          // Two real fields share a transform: their cross term is odd, and cancels in a
          // covariance.
          differences(
              c, pixel - centre, window.box.stride[axis], taper, pending ? imaginary : real);
          if (pending) {
            accumulate(power);
          }
          pending = !pending;
        }
      }
    }
    if (pending) {
      Arrays.fill(imaginary, 0);
      accumulate(power);
    }
    double total = 0;
    double weight = 0;
    for (int i = 0; i < power.length; i++) {
      total += power[i];
      weight += taper[i] * taper[i];
    }
    double scale = total > 0 ? power.length / total : 0;
    for (int i = 0; i < power.length; i++) {
      power[i] *= scale;
    }
    return total / power.length / weight / channels;
  }

  private void differences(int channel, int corner, int step, double[] taper, double[] target) {
    float[] values = window.values[channel];
    byte[] state = window.state[channel];
    double[] trust = {1, MISSING_WEIGHT, 0, 0};
    int width = period.size[0];
    for (int r = 0; r < rows.length; r++) {
      for (int i = r * width, at = corner + rows[r], end = i + width; i < end; i++, at++) {
        target[i] =
            taper[i] * trust[state[at] | state[at + step]] * (values[at + step] - values[at]);
      }
    }
  }

  private void accumulate(double[] power) {
    fourier.transform(real, imaginary);
    for (int i = 0; i < power.length; i++) {
      power[i] += real[i] * real[i] + imaginary[i] * imaginary[i];
    }
  }

  /**
   * Blurs a spectrum by [a, 1 − 2a, a] along each axis, which fades the covariance at long lags.
   */
  public void smooth(double[] power, double a) {
    for (int axis = 0; axis < period.size.length; axis++) {
      int stride = period.stride[axis];
      int ring = stride * period.size[axis];
      for (int start = 0; period.size[axis] > 1 && start < power.length; start += ring) {
        System.arraycopy(power, start + stride, real, start, ring - stride);
        System.arraycopy(power, start, real, start + ring - stride, stride);
        System.arraycopy(power, start, imaginary, start + stride, ring - stride);
        System.arraycopy(power, start + ring - stride, imaginary, start, stride);
      }
      for (int i = 0; period.size[axis] > 1 && i < power.length; i++) {
        power[i] += a * (real[i] + imaginary[i] - 2 * power[i]);
      }
    }
  }

  /**
   * Returns the covariance at each lag, wrapped around the period, of an image whose gradient has a
   * given spectrum. It is defined up to a constant. The array is reused by the next call.
   */
  public double[] covariance(double[] power) {
    real[0] = 0;
    for (int i = 1; i < power.length; i++) {
      real[i] = power[i] / (symbol[i] * power.length);
    }
    Arrays.fill(imaginary, 0);
    fourier.transform(real, imaginary);
    return real;
  }
}
