package lacuna.stripes;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The two fields of a tile that {@link StripeEstimator} describes, in the compact form of spectra.
 */
final class StripeCoefficients implements Serializable {
  private static final long serialVersionUID = 1;

  final Amplitude main;
  final Amplitude second;
  final float[][] mainSpectrum;
  final float[] secondSpectrum;

  StripeCoefficients(
      Amplitude main, float[][] mainSpectrum, Amplitude second, float[] secondSpectrum) {
    this.main = main;
    this.mainSpectrum = mainSpectrum;
    this.second = second;
    this.secondSpectrum = secondSpectrum;
  }

  /** Returns fields of some amplitudes that are 0 everywhere. */
  static StripeCoefficients zero(Amplitude main, Amplitude second, int width) {
    return new StripeCoefficients(main, new float[1][width], second, new float[width]);
  }

  static StripeCoefficients none(int width) {
    return zero(new Amplitude(0, 0), new Amplitude(0, 0), width);
  }

  /** Returns the cells' offsets, and the logarithms of their gains. */
  private float[][][] offsetAndLogGain(TileBasis basis) {
    float[][] s = basis.inverse(mainSpectrum);
    float[][] t = new float[basis.cells][];
    Arrays.fill(t, basis.across.inverseAcross(new float[][] {secondSpectrum})[0]);
    return new float[][][] {
      FloatRows.combine(main.constant, s, second.constant, t),
      FloatRows.combine(main.linear, s, second.linear, t)
    };
  }

  StripeField field(TileBasis basis) {
    float[][][] both = offsetAndLogGain(basis);
    return StripeField.ofLogGain(both[0], both[1]);
  }

  /** Adds the differences that these fields make, with a sign, to those of the first few scales. */
  void addTo(List<DifferenceMoments> scales, double sign, TileBasis basis) {
    float[][][] both = offsetAndLogGain(basis);
    for (DifferenceMoments moments : scales) {
      moments.addStripes(
          sign,
          FloatRows.differences(moments.scale.smoothAcross(both[0])),
          FloatRows.differences(moments.scale.smoothAcross(both[1])));
    }
  }
}
