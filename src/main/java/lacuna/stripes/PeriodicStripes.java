package lacuna.stripes;

import java.util.Arrays;
import java.util.List;

/**
 * Estimates offsets and gains that repeat after a known number of columns, as those of a camera's
 * amplifiers do. The weighted differences across are averaged at each phase of the period. Each
 * harmonic is then shrunk by a Wiener filter, whose noise is the power at the frequencies beside
 * it.
 */
final class PeriodicStripes {
  private static final int ROUNDS = 4;

  /** The noise is measured at so many frequencies on each side of a harmonic. */
  private static final int NEIGHBOURS = 5;

  private PeriodicStripes() {}

  static StripeCoefficients estimate(
      List<ShearedTile> tiles, TileBasis basis, int period, Runnable checkpoint) {
    StripeCoefficients found = StripeCoefficients.none(basis.width);
    List<DifferenceMoments> scales = DifferenceMoments.forScales(1, basis);
    DifferenceMoments moments = scales.get(0);
    for (int round = 0; round < ROUNDS; round++) {
      moments.clear();
      StripeField field = found.field(basis);
      for (ShearedTile tile : tiles) {
        checkpoint.run();
        float[][] corrected = field.removeFrom(tile.values);
        moments.add(corrected, DifferenceScale.FINE.reduce(corrected, tile.height()), tile.known);
      }
      moments.finish();

      found.addTo(scales, 1, basis);
      Amplitude main = Amplitude.bestFor(scales);
      Amplitude second = main.complement(scales);
      float[][] mainSpectrum = basis.across.forwardAcross(profile(moments, main, period));
      new StripeCoefficients(main, mainSpectrum, second, new float[basis.width])
          .addTo(scales, -1, basis);
      float[][] secondSpectrum = basis.across.forwardAcross(profile(moments, second, period));
      found = new StripeCoefficients(main, mainSpectrum, second, secondSpectrum[0]);
    }
    return found;
  }

  /** Returns one row of the repeating field of some amplitude. */
  private static float[][] profile(DifferenceMoments moments, Amplitude amplitude, int period) {
    float[] weights = FloatRows.resample(moments.weight(amplitude, amplitude), 1)[0];
    float[] pulls = FloatRows.resample(moments.difference(amplitude), 1)[0];
    int width = weights.length;
    float[] steps = new float[period];
    float[] totals = new float[period];
    for (int x = 0; x < width; x++) {
      steps[x % period] += pulls[x];
      totals[x % period] += Math.max(0, weights[x]);
    }
    FloatRows.divide(steps, totals, Float.MIN_NORMAL);
    float[] residuals = new float[width];
    for (int x = 0; x < width; x++) {
      float total = totals[x % period];
      residuals[x] = total > 0 ? (pulls[x] - weights[x] * steps[x % period]) / total : 0;
    }

    int harmonics = period / 2;
    double[][] waves = new double[harmonics][];
    double[] power = new double[harmonics];
    double[] noise = new double[harmonics];
    for (int h = 0; h < harmonics; h++) {
      double frequency = (h + 1.0) / period;
      // Dividing by the gain of a difference turns steps into levels.
      double gain = 2 * StrictMath.sin(Math.PI * frequency) * period;
      waves[h] = fourier(steps, frequency, 1 / gain);
      power[h] = power(waves[h]);
      for (int n = -NEIGHBOURS; n <= NEIGHBOURS; n++) {
        noise[h] += power(fourier(residuals, frequency + (double) n / width, 1 / gain));
      }
      // The averaging has left the residuals no power at any harmonic.
      noise[h] = noise[h] / (2 * NEIGHBOURS + 1) / (1 - (double) period / width) + 1e-30;
    }
    double usual = whiteLevel(power, noise);
    float[] profile = new float[width];
    for (int h = 0; h < harmonics; h++) {
      double signal = Math.max(usual, power[h] - 4 * noise[h]);
      double factor = (2 * h + 2 == period ? 1 : 2) * signal / (signal + noise[h]);
      for (int x = 0; x < width; x++) {
        double phase = 2 * Math.PI * (h + 1) * (x % period - 0.5) / period;
        profile[x] +=
            (float)
                (factor
                    * (waves[h][0] * StrictMath.sin(phase) - waves[h][1] * StrictMath.cos(phase)));
      }
    }
    return new float[][] {profile};
  }

  /** Returns the likeliest power that all harmonics share, beyond their noise. */
  private static double whiteLevel(double[] power, double[] noise) {
    double level = Arrays.stream(power).average().orElse(0);
    for (int step = 0; step < 8; step++) {
      double excess = 0;
      double total = 0;
      for (int h = 0; h < power.length; h++) {
        double weight = 1 / ((level + noise[h]) * (level + noise[h]));
        excess += weight * (power[h] - noise[h]);
        total += weight;
      }
      level = Math.max(0, excess / total);
    }
    return level;
  }

  /** Returns a multiple of the sums of some values times the cosine and the sine of a frequency. */
  private static double[] fourier(float[] values, double frequency, double factor) {
    double[] sums = new double[2];
    for (int x = 0; x < values.length; x++) {
      sums[0] += factor * values[x] * StrictMath.cos(2 * Math.PI * frequency * x);
      sums[1] += factor * values[x] * StrictMath.sin(2 * Math.PI * frequency * x);
    }
    return sums;
  }

  private static double power(double[] wave) {
    return wave[0] * wave[0] + wave[1] * wave[1];
  }
}
