package lacuna.stripes;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The two-dimensional cosine basis on a tile's cells. A spectrum has a row for each mode along the
 * stripes, and a column for each mode across them.
 */
final class TileBasis {
  final int width;
  final int cells;
  final CosineTransform across;
  final CosineTransform along;

  /** For each scale, the power that its differences keep of each mode across. */
  private final Map<DifferenceScale, float[]> responses = new EnumMap<>(DifferenceScale.class);

  private @Nullable SpecimenSpectrum specimenSpectrum;

  TileBasis(int width, int height) {
    this.width = width;
    cells = height / StripeField.CELL;
    across = new CosineTransform(width);
    along = new CosineTransform(cells);
    for (DifferenceScale scale : DifferenceScale.values()) {
      float[] response = new float[width];
      responses.put(scale, response);
      for (int k = 0; k < width; k++) {
        double frequency = frequencyAcross(Math.max(1, k));
        double gain = scale.response(frequency) * 2 * StrictMath.sin(Math.PI * frequency);
        response[k] = (float) (gain * gain);
      }
    }
  }

  /** Returns the predictor of the specimen's power, whose tables all tiles share. */
  synchronized SpecimenSpectrum specimenSpectrum() {
    if (specimenSpectrum == null) {
      specimenSpectrum = new SpecimenSpectrum(this);
    }
    return specimenSpectrum;
  }

  /** Returns the most modes along the stripes that stripes may have. The rest show the specimen. */
  int stripeModes() {
    return Math.max(2, cells / 2);
  }

  /** Returns a mode's frequency in cycles a pixel. */
  double frequencyAcross(int mode) {
    return 0.5 * mode / width;
  }

  double frequencyAlong(int mode) {
    return 0.5 * mode / (cells * StripeField.CELL);
  }

  /** Returns the spectrum of some cells, which it overwrites. */
  float[][] forward(float[][] values) {
    return across.forwardAcross(along.forward(values));
  }

  /** Returns the cells whose spectrum starts with some rows. */
  float[][] inverse(float[][] spectrum) {
    return along.inverse(across.inverseAcross(spectrum));
  }

  /** Returns the diagonal of the normal equations, if each scale had one weight everywhere. */
  float[][] curvature(ToDoubleFunction<DifferenceScale> weights) {
    float[][] diagonal = new float[cells][width];
    for (int m = 0; m < cells; m++) {
      float[] row = diagonal[m];
      double frequency = frequencyAlong(m);
      Arrays.fill(row, 1e-12f);
      responses.forEach(
          (scale, response) ->
              FloatRows.add(
                  row, weights.applyAsDouble(scale) * scale.response(frequency), response));
    }
    return diagonal;
  }
}
