package lacuna.stripes;

/**
 * The stripes of one tile, as two fields: of a sample v they make up offset + slope v. The fields
 * are given at the centres of cells, which are one column wide and {@link #CELL} rows long.
 */
final class StripeField {
  static final int CELL = 4;

  /** No gain is taken to lie beyond e to this power, or below its inverse. */
  private static final float LARGEST_LOG_GAIN = 1.5f;

  final float[][] offset;
  final float[][] slope;

  StripeField(float[][] offset, float[][] slope) {
    this.offset = offset;
    this.slope = slope;
  }

  /**
   * Returns the field that follows du/dt = -(offset + logGain u) from t = 0 to 1. A step in either
   * argument then changes the corrected image in proportion to that image itself, as the estimator
   * assumes, and the gain is never negative.
   */
  static StripeField ofLogGain(float[][] offset, float[][] logGain) {
    StripeField field = new StripeField(FloatRows.copy(offset), FloatRows.copy(logGain));
    for (int y = 0; y < offset.length; y++) {
      integrate(field.offset[y], field.slope[y]);
    }
    return field;
  }

  private static void integrate(float[] offset, float[] logGain) {
    for (int x = 0; x < offset.length; x++) {
      float g = logGain[x];
      float limited = LARGEST_LOG_GAIN / Math.max(LARGEST_LOG_GAIN, Math.abs(g));
      g *= limited;
      // The Padé approximation of (1 - exp(-g)) / g.
      float factor = limited / (1 + g * (0.5f + g / 12));
      offset[x] *= factor;
      logGain[x] *= factor;
    }
  }

  /** Writes both fields' values in one row of the tile. */
  void row(int y, float[] offsets, float[] slopes) {
    double at = (y + 0.5) / CELL - 0.5;
    int upper = Math.max(0, Math.min(offset.length - 2, (int) at));
    double share = at - upper;
    FloatRows.combine(offsets, 1 - share, offset[upper], share, offset[upper + 1]);
    FloatRows.combine(slopes, 1 - share, slope[upper], share, slope[upper + 1]);
  }

  /** Returns a tile's values without these stripes. */
  float[][] removeFrom(float[][] values) {
    float[][] result = new float[values.length][values[0].length];
    float[] slopes = new float[values[0].length];
    for (int y = 0; y < values.length; y++) {
      row(y, result[y], slopes);
      FloatRows.addProduct(result[y], slopes, values[y]);
      FloatRows.combine(result[y], 1, values[y], -1, result[y]);
    }
    return result;
  }

  /** Returns the field that removes this one's stripes, and then another's from what is left. */
  StripeField then(StripeField next) {
    return new StripeField(chain(offset, next.offset, next), chain(slope, next.slope, next));
  }

  private static float[][] chain(float[][] first, float[][] second, StripeField next) {
    float[][] sum = FloatRows.combine(1, first, 1, second);
    return FloatRows.combine(1, sum, -1, FloatRows.product(first, next.slope));
  }
}
