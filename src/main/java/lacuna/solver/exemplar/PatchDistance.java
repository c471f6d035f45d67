package lacuna.solver.exemplar;

/**
 * Measures how badly a patch of the source would fit a patch over the hole: the weighted squared
 * difference of their values, their contrast and their texture features. Each thread needs its own.
 */
final class PatchDistance {
  /** The share of a squared difference in mean brightness that does not count. */
  private static final float FREE_BRIGHTNESS = 0.6f;

  /** The share of a difference in mean brightness that is added to the copy. */
  private static final float BIAS_GAIN = 0.5f;

  private static final float TEXTURE_WEIGHT = 25;
  private static final float CONTRAST_WEIGHT = 3;

  /** Voting and least squares both favour faint patches, so a little more contrast is sought. */
  private static final float CONTRAST_GAIN = 1.1f;

  /** What a match costs more for lacking data all over the patch, or all over its hole. */
  private static final float GAP_PENALTY = 1.5f;

  /** Makes gaps count where all matches are perfect. */
  private static final float LEAST_COST = 1e-5f;

  private final PatchField field;
  private final int channels;
  private final float[] gaps;
  private final float[] window;

  // The pixels of the loaded patch that have a value, and those in the hole.
  private final float[][] values;
  private final float[] weights;
  private final int[] offsets;
  private final int[] holeOffsets;
  private int count;
  private int holeCount;
  private final float[] means;
  private final float[] contrasts;

  /** The mean difference in the plane that was compared last. */
  private float meanDifference;

  /** Takes for each place in the source the share of its patch that is not data. */
  PatchDistance(PatchField field, float[] gaps) {
    this.field = field;
    this.gaps = gaps;
    channels = field.target.channels;
    window = PatchGeometry.window(field.spacing.length, 1);
    values = new float[field.target.planes.length][window.length];
    weights = new float[window.length];
    offsets = new int[window.length];
    holeOffsets = new int[window.length];
    means = new float[channels];
    contrasts = new float[channels];
  }

  /** Takes the target's present values around a patch. */
  void load(int patch) {
    count = 0;
    holeCount = 0;
    float total = 0;
    for (int k = 0; k < window.length; k++) {
      int pixel = field.centres[patch] + field.targetOffsets[k];
      if (field.target.hole[pixel] > 0) {
        holeOffsets[holeCount++] = field.sourceOffsets[k];
      }
      if (field.confidence[pixel] > 0) {
        weights[count] = window[k] * field.confidence[pixel];
        total += weights[count];
        offsets[count] = field.sourceOffsets[k];
        for (int p = 0; p < values.length; p++) {
          values[p][count] = field.target.planes[p][pixel];
        }
        count++;
      }
    }
    for (int k = 0; k < count; k++) {
      weights[k] /= total;
    }
    for (int c = 0; c < channels; c++) {
      float sum = 0;
      float squares = 0;
      for (int k = 0; k < count; k++) {
        sum += weights[k] * values[c][k];
        squares += weights[k] * values[c][k] * values[c][k];
      }
      means[c] = sum;
      contrasts[c] = CONTRAST_GAIN * deviation(sum, squares);
    }
  }

  private static float deviation(float mean, float meanSquare) {
    return (float) Math.sqrt(Math.max(0, meanSquare - mean * mean));
  }

  /** Returns the cost of a match, or any number from a limit up if it reaches that. */
  float to(int match, float limit) {
    float factor = 1 + GAP_PENALTY * gaps[match];
    float cost = LEAST_COST * factor;
    for (int p = 0; p < values.length && cost < limit; p++) {
      cost += factor * compare(p, match);
    }
    return cost < limit ? cost * (1 + GAP_PENALTY * uncovered(match)) : cost;
  }

  /** Returns the share of the patch's hole for which a match has no data. */
  private float uncovered(int match) {
    float covered = 0;
    for (int k = 0; k < holeCount; k++) {
      covered += field.source.known[match + holeOffsets[k]];
    }
    return 1 - covered / Math.max(1, holeCount);
  }

  private float compare(int plane, int match) {
    float[] own = values[plane];
    float[] other = field.source.planes[plane];
    float sum = 0;
    float squares = 0;
    float power = 0;
    for (int k = 0; k < count; k++) {
      float value = other[match + offsets[k]];
      float difference = own[k] - value;
      float weighted = weights[k] * difference;
      sum += weighted;
      squares += weighted * difference;
      power += weights[k] * value * value;
    }
    meanDifference = sum;
    if (plane >= channels) {
      return TEXTURE_WEIGHT * squares;
    }
    float contrast = deviation(means[plane] - sum, power) - contrasts[plane];
    return (squares - FREE_BRIGHTNESS * sum * sum + CONTRAST_WEIGHT * contrast * contrast)
        / channels;
  }

  /** Makes a place the match of the patch that was loaded, with the brightness that suits it. */
  void assign(int patch, int match) {
    field.matches[patch] = match;
    for (int c = 0; c < channels; c++) {
      compare(c, match);
      field.biases[patch][c] = BIAS_GAIN * meanDifference;
    }
  }
}
