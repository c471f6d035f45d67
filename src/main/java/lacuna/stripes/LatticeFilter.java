package lacuna.stripes;

import java.util.Arrays;
import java.util.Optional;

/**
 * Finds the periodic part of a specimen, such as a crystal or a grating, as the peaks of its
 * spectrum. Those peaks that lie on the stripes' ridge would otherwise be taken for stripes.
 */
final class LatticeFilter {
  /** The background is the median of so many modes across. */
  private static final int BACKGROUND_MODES = 48;

  /** The slowest modes across are a peak in any image. */
  private static final int FIRST_MODE = 6;

  /** A peak has so many times the background's power. */
  private static final float PEAK = 5;

  /** The peaks must hold this share of the power, weighted by the frequency across. */
  private static final double LEAST_SHARE = 0.2;

  /** In a long tile, so many rows are tried first. */
  private static final int TRIAL_ROWS = 192;

  private LatticeFilter() {}

  /** Returns a tile's periodic part, if that makes up much of its detail. */
  static Optional<float[][]> find(ShearedTile tile) {
    int top = (tile.height() - TRIAL_ROWS) / 2;
    boolean worthIt = top < TRIAL_ROWS / 2 || find(Arrays.copyOfRange(tile.values, top, top + TRIAL_ROWS)).isPresent();
    return worthIt ? find(tile.values) : Optional.empty();
  }

  private static Optional<float[][]> find(float[][] values) {
    CosineTransform along = new CosineTransform(values.length); CosineTransform across = new CosineTransform(values[0].length);
    float[][] spectrum = across.forwardAcross(along.forward(FloatRows.copy(values)));
    float[][] power = FloatRows.smooth(FloatRows.product(spectrum, spectrum), 1, 2);
    float[][] ratios = FloatRows.copy(power);
    float[][] pass = new float[values.length][values[0].length]; float[] background = {};
    for (int m = 0; m < pass.length; m++) {
      // Smoothing has made neighbouring rows alike.
      background = m % 2 == 0 ? runningMedian(power[m]) : background;
      FloatRows.divide(ratios[m], background, Float.MIN_NORMAL);
      for (int k = FIRST_MODE; k < background.length; k++) {
        pass[m][k] = ratios[m][k] > PEAK ? 1 : 0;
      }
    }
    // Smoothing, and then amplifying, widens each peak's pass band and softens its edge.
    FloatRows.smooth(pass, 1, 2);
    double periodic = 0;
    double total = 0;
    for (int m = 0; m < pass.length; m++) {
      for (int k = 0; k < background.length; k++) {
        float energy = spectrum[m][k] * spectrum[m][k] * k;
        float wiener = pass[m][k] > 0 ? Math.max(0, 1 - 1.5f / ratios[m][k]) : 0;
        float share = Math.min(1, 8 * pass[m][k]) * wiener;
        spectrum[m][k] *= share;
        periodic += share * energy;
        total += energy;
      }
    }

    return periodic > LEAST_SHARE * total
        ? Optional.of(along.inverse(across.inverseAcross(spectrum)))
        : Optional.empty();
  }

  /** Takes medians of every fourth mode, at places a third of a window apart, and joins them. */
  private static float[] runningMedian(float[] row) {
    float[] medians = new float[row.length];
    Arrays.fill(medians, Float.NaN);
    float[] window = new float[BACKGROUND_MODES / 4 + 1];
    for (int k = 0; k < row.length; k += k < BACKGROUND_MODES ? 4 : BACKGROUND_MODES / 3) {
      for (int n = 0; n < window.length; n++) {
        window[n] = row[FloatRows.mirror(k + 4 * n - BACKGROUND_MODES / 2, row.length)];
      }
      Arrays.sort(window);
      medians[k] = window[window.length / 2];
    }
    RowGaps.interpolate(medians);
    return medians;
  }
}
