package lacuna.solver.kriging;

import lacuna.core.ArrayShape;
import lacuna.solver.adaptive.BlockWindow;
import lacuna.solver.adaptive.LocalPowerSpectrum;

/**
 * The covariance between any two pixels of a window, fitted to the image around one place.
 *
 * <p>The spectrum of a narrow taper follows the nearest edges but is noisy. It is steadied by the
 * smoothed spectrum of the whole block, and by a trace of white noise. Not thread-safe.
 */
final class LocalCovariogram {
  private static final double REGIONAL_SHARE = 0.5;
  private static final double NUGGET = 0.005;
  private static final double BLUR = 0.12;
  private static final int REGIONAL_PASSES = 4;

  private final LocalPowerSpectrum spectrum;
  private final double[] localTaper;
  private final double[] wideTaper;
  private final double[] regional;
  private final double[] power;

  /** A pixel's coordinates within the period, each with a spare bit for a subtraction's borrow. */
  private final int[] code;

  private final int borrow;
  private final int wrap;
  private final int[] places;
  private final double[] table;
  private double energy;

  /** Creates a covariogram whose local taper is a share of the period wide. */
  LocalCovariogram(BlockWindow window, ArrayShape period, double share) {
    spectrum = new LocalPowerSpectrum(window, period);
    localTaper = spectrum.taper(share);
    wideTaper = spectrum.taper(0.3);
    regional = new double[period.count];
    power = new double[period.count];
    ArrayShape box = window.box;
    ArrayShape coded = ArrayShape.of(box.size.length, axis -> 2 * period.size[axis]);
    code = new int[box.count];
    for (int axis = 0; axis < box.size.length; axis++) {
      int stride = box.stride[axis];
      for (int position = 1; position < box.size[axis]; position++) {
        int part = position % period.size[axis] * coded.stride[axis];
        for (int i = 0; i < stride; i++) {
          code[position * stride + i] = code[i] + part;
        }
      }
    }
    borrow = coded.index(axis -> period.size[axis]);
    wrap = coded.index(axis -> period.size[axis] - 1);
    places = period.rowsIn(coded);
    table = new double[wrap + 1];
  }

  /** Measures the block's spectrum, around its central pixel. */
  void prepareBlock(int pixel, int firstChannel, int channels) {
    spectrum.measure(pixel, firstChannel, channels, wideTaper, regional);
    for (int pass = 0; pass < REGIONAL_PASSES; pass++) {
      spectrum.smooth(regional, 0.25);
    }
  }

  /** Fits the covariance around a pixel of the block that was measured last. */
  void fit(int pixel, int firstChannel, int channels) {
    energy = spectrum.measure(pixel, firstChannel, channels, localTaper, power);
    spectrum.smooth(power, BLUR);
    for (int i = 0; i < power.length; i++) {
      power[i] += REGIONAL_SHARE * regional[i] + NUGGET * spectrum.symbol[i];
    }
    double[] covariance = spectrum.covariance(power);
    int width = spectrum.period.size[0];
    for (int row = 0; row < places.length; row++) {
      System.arraycopy(covariance, row * width, table, places[row], width);
    }
  }

  /** Returns the factor that puts the covariance on the window's scale. */
  double energy() {
    return energy;
  }

  double variance() {
    return table[0];
  }

  int code(int pixel) {
    return code[pixel];
  }

  /**
   * Fills part of a row with the covariances between one pixel and others, given by their codes.
   */
  void row(int pixel, int[] others, int from, int to, double[] row) {
    int lifted = pixel + borrow;
    for (int j = from; j < to; j++) {
      row[j] = table[(lifted - others[j]) & wrap];
    }
  }
}
