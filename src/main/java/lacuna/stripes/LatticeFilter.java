package lacuna.stripes;

import java.util.Arrays;
import java.util.Optional;

/**
 * The periodic part of a specimen, such as a crystal or a grating, found as the peaks of its
 * spectrum. Those peaks that lie on the stripes' ridge would otherwise be taken for stripes.
 */
final class LatticeFilter {
  /** The background is the median of so many modes across. */
  private static final int BACKGROUND_MODES = 48;

  /** The slowest modes across are a peak in any image. */
  private static final int FIRST_MODE = 6;

  /** A peak has so many times the background's power. */
  private static final float PEAK = 5;

  /**
   * Peaks of twice that height must hold this share of the power, weighted by the frequency across.
   */
  private static final double LEAST_SHARE = 0.08;

  /** In a long tile, so many rows are tried first. */
  private static final int TRIAL_ROWS = 192;

  /** The periodic part of the tile. */
  final float[][] lattice;

  /** The share of each mode that belongs to it. */
  private final float[][] shares;

  private LatticeFilter(float[][] lattice, float[][] shares) {
    this.lattice = lattice;
    this.shares = shares;
  }

  /** Returns a tile's periodic part, if that makes up much of its detail. */
  static Optional<LatticeFilter> find(ShearedTile tile) {
    int top = (tile.height() - TRIAL_ROWS) / 2;
    if (top >= TRIAL_ROWS / 2
        && !find(Arrays.copyOfRange(tile.values, top, top + TRIAL_ROWS)).isPresent()) {
      return Optional.empty();
    }
    return find(tile.values);
  }

  private static Optional<LatticeFilter> find(float[][] values) {
    CosineTransform along = new CosineTransform(values.length);
    CosineTransform across = new CosineTransform(values[0].length);
    float[][] spectrum = across.forwardAcross(along.forward(FloatRows.copy(values)));
    float[][] power = FloatRows.product(spectrum, spectrum);
    float[][] ratios = FloatRows.smooth(FloatRows.copy(power), 1, 2);
    float[] background = {};
    double[] sums = new double[2];
    for (int m = 0; m < ratios.length; m++) {
      // Smoothing has made neighbouring rows alike.
      background = m % 2 == 0 ? runningMedian(ratios[m]) : background;
      FloatRows.divide(ratios[m], background, Float.MIN_NORMAL);
      addPower(power[m], ratios[m], sums);
    }
    if (!(sums[0] > LEAST_SHARE * sums[1])) {
      return Optional.empty();
    }
    float[][] shares = shares(ratios);
    return Optional.of(
        new LatticeFilter(
            along.inverse(across.inverseAcross(FloatRows.product(spectrum, shares))), shares));
  }

  /**
   * Adds the weighted power of a row's high peaks to the first sum, and all of it to the second.
   */
  private static void addPower(float[] power, float[] ratios, double[] sums) {
    for (int k = 0; k < power.length; k++) {
      sums[0] += k >= FIRST_MODE && ratios[k] > 2 * PEAK ? power[k] * k : 0;
      sums[1] += power[k] * k;
    }
  }

  /** Returns a Wiener filter that is confined to the peaks and their surroundings. */
  private static float[][] shares(float[][] ratios) {
    float[][] shares = new float[ratios.length][ratios[0].length];
    for (int m = 0; m < shares.length; m++) {
      for (int k = FIRST_MODE; k < shares[m].length; k++) {
        shares[m][k] = ratios[m][k] > PEAK ? 1 : 0;
      }
    }
    // Smoothing, and then amplifying, widens each peak's pass band and softens its edge.
    FloatRows.smooth(shares, 1, 2);
    for (int m = 0; m < shares.length; m++) {
      for (int k = 0; k < shares[m].length; k++) {
        shares[m][k] = Math.min(1, 8 * shares[m][k]) * Math.max(0, 1 - 1.5f / ratios[m][k]);
      }
    }
    return shares;
  }

  /**
   * Takes medians of every fourth mode, at places up to a third of a window apart, and joins them.
   */
  private static float[] runningMedian(float[] row) {
    float[] medians = new float[row.length];
    Arrays.fill(medians, Float.NaN);
    float[] window = new float[BACKGROUND_MODES / 4 + 1];
    for (int k = 0; k < row.length; k += k < BACKGROUND_MODES ? 2 : BACKGROUND_MODES / 3) {
      // Near mode 0 the window narrows, so that a spectrum that only falls has no peak.
      int reach = Math.min(k, BACKGROUND_MODES / 2);
      for (int n = 0; n < window.length; n++) {
        window[n] =
            row[FloatRows.mirror(k - reach + 2 * reach * n / (window.length - 1), row.length)];
      }
      Arrays.sort(window);
      medians[k] = window[window.length / 2];
    }
    RowGaps.interpolate(medians);
    return medians;
  }

  /**
   * Takes the lattice's modes out of a spectrum of stripes, since nothing is known of those there.
   */
  void spare(float[][] spectrum) {
    for (int m = 0; m < spectrum.length; m++) {
      for (int k = 0; k < spectrum[m].length; k++) {
        spectrum[m][k] *= 1 - shares[m][k];
      }
    }
  }
}
