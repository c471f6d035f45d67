package lacuna.stripes;

import java.util.Arrays;

/**
 * The Gaussian prior on one field of stripes, learned from the image (empirical Bayes). Each mode
 * is shrunk as in a Wiener filter, by the ratio of the specimen's power to the stripes'.
 */
final class StripePrior {
  /** Power beyond so many times the expected is a peak of the specimen's. */
  private static final float PEAK = 8;

  /** Below this frequency across, in cycles a pixel, a specimen may have any power on the ridge. */
  private static final double LOWEST_FITTED = 0.05;

  /** So there, less makes a peak. */
  private static final float LOW_PEAK = 4;

  /** Nearby modes may exceed the wedge's prediction by this factor by chance. */
  private static final float CHANCE = 1.2f;

  /** The weight of the wedge's prediction, where nearby modes without stripes would have 1. */
  private static final float WEIGHT_OF_THE_WEDGE = 0.2f;

  /** A mode along the stripes is solved for if the Wiener filter passes this share of it. */
  private static final double USEFUL = 0.02;

  private final TileBasis basis;
  private final SpecimenSpectrum specimenSpectrum;
  private final StripeSpectrum stripeSpectrum;

  /** A more cautious fit, to frequencies twice as high, which the specimen hardly disturbs. */
  private final StripeSpectrum finestStripes;

  /** The number of first modes across that are too low to be fitted. */
  private final int lowModes;

  private final int modes;
  private final double widest;

  /** For each mode, the specimen's power over the stripes'. */
  private float[][] ratios = {};

  /** For each mode, the stripes' power. */
  private float[][] stripes = {};

  /**
   * Creates the prior of a field with so many modes along the stripes.
   *
   * @param widest the frequency across below which the stripes are increasingly left alone
   * @param coarseness how many times wider than usual the stripes are
   */
  StripePrior(
      TileBasis basis, SpecimenSpectrum specimen, int modes, double widest, int coarseness) {
    this.basis = basis;
    this.specimenSpectrum = specimen;
    this.stripeSpectrum = new StripeSpectrum(basis, modes, LOWEST_FITTED / coarseness);
    this.finestStripes = new StripeSpectrum(basis, modes, 2 * LOWEST_FITTED / coarseness);
    this.lowModes = stripeSpectrum.firstMode;
    this.modes = modes;
    this.widest = widest / coarseness;
  }

  /** Learns from the spectrum of the field that least squares would give without a prior. */
  void learn(float[][] unshrunk) {
    float[][] power = FloatRows.product(unshrunk, unshrunk);
    float[][] specimen = specimenSpectrum.predict(power, modes);
    float[] caution = new float[basis.width];
    float[] floor = new float[basis.width];
    for (int k = 0; k < caution.length; k++) {
      double ratio = widest / (basis.frequencyAcross(k) + 1e-5);
      caution[k] = (float) (1 + ratio * ratio * ratio);
      floor[k] = 1e-24f;
    }
    for (float[] row : specimen) {
      FloatRows.multiply(row, row, caution);
      FloatRows.add(row, 1, floor);
    }
    float[][] own = Arrays.copyOf(power, modes);
    raiseLocally(specimen, finestStripes.fit(power, specimen), own);
    float[][] stripes = stripeSpectrum.fit(power, specimen);
    this.stripes = stripes;

    for (int m = 0; m < modes; m++) {
      float[] total = new float[basis.width];
      FloatRows.combine(total, 1, stripes[m], 1e-6, specimen[m]);
      FloatRows.divide(specimen[m], total, 0);
    }
    ratios = specimen;
  }

  /**
   * Shrinks those parts of a field's spectrum that have far more power than stripes should, and so
   * are the specimen's. A tighter prior there would not do, since other modes would make up for it.
   */
  void shrinkPeaks(float[][] spectrum) {
    float[][] power = FloatRows.smoothAcross(FloatRows.product(spectrum, spectrum), 1, 2);
    for (int m = 0; m < spectrum.length; m++) {
      for (int k = 0; k < basis.width; k++) {
        float most = (k < lowModes ? LOW_PEAK : PEAK) * stripes[m][k];
        spectrum[m][k] *= power[m][k] > most ? most / power[m][k] : 1;
      }
    }
  }

  /**
   * Raises the specimen's power to that of nearby modes in which the stripes are weak. A specimen
   * that is drawn out along the stripes, as a sinogram is, has more there than the wedge predicts.
   */
  private static void raiseLocally(float[][] specimen, float[][] stripes, float[][] power) {
    float[][] weights = new float[power.length][power[0].length];
    float[][] excess = new float[power.length][power[0].length];
    for (int m = 0; m < power.length; m++) {
      weigh(specimen[m], stripes[m], power[m], weights[m], excess[m]);
    }
    FloatRows.smoothAlong(FloatRows.smoothAcross(weights, 1, 1), 1, 2);
    FloatRows.smoothAlong(FloatRows.smoothAcross(excess, 1, 1), 1, 2);
    for (int m = 0; m < power.length; m++) {
      RowKernel.DIVIDE.run(
          excess[m], excess[m], weights[m], WEIGHT_OF_THE_WEDGE, WEIGHT_OF_THE_WEDGE);
      for (int k = 0; k < excess[m].length; k++) {
        specimen[m][k] *= Math.max(1, excess[m][k] / CHANCE);
      }
    }
  }

  private static void weigh(
      float[] specimen, float[] stripes, float[] power, float[] weights, float[] excess) {
    for (int k = 0; k < power.length; k++) {
      float inverse = 1 / (specimen[k] + stripes[k]);
      float share = specimen[k] * inverse;
      weights[k] = share * share;
      excess[k] = share * share * power[k] * inverse;
    }
  }

  /** Returns, for one mode along the stripes, the specimen's power over the stripes'. */
  float[] ratios(int mode) {
    return ratios[mode];
  }

  /** Returns the number of first modes along the stripes in which they can be told at all. */
  int usefulModes() {
    for (int m = modes - 1; m > 0; m--) {
      double share = 0;
      for (float ratio : ratios[m]) {
        share += 1 / (1 + ratio);
      }
      if (share > USEFUL * basis.width) {
        return m + 1;
      }
    }
    return 1;
  }
}
