package lacuna.stripes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What the differences between neighbouring columns say of the stripes, at one scale.
 *
 * <p>At each pixel, c is the difference across the stripes, less the part that the specimen's local
 * orientation predicts from the difference d along them, which stripes hardly affect. Its weight w
 * is the inverse of its local variance, so the specimen's edges count little, as in total variation
 * by iteratively reweighted least squares. With a the local brightness, each cell of {@link
 * StripeField} gets the means of w, wa, wa², wc and wca.
 */
final class DifferenceMoments {
  /** A local variance counts as at least this share of the median, and at least as a tiny one. */
  private static final float FLOOR = 0.005f;

  private static final float TINY = 1e-10f;

  /** The power of their ratio to the mean by which the columns' total weights are evened out. */
  private static final double EVENING = 0.2;

  final DifferenceScale scale;
  final float[][] w;
  final float[][] wa;
  final float[][] waa;
  final float[][] wc;
  final float[][] wca;

  /** For each column, how many of its pixels have had a weight. */
  private final float[] counts;

  /** The means of w, wa and wa² over the whole tile. */
  private final double[] means = new double[3];

  /** Four planes of the tile's size to work in, which all scales may share. */
  private final float[][][] workspace;

  /** Returns empty moments for so many finest scales. */
  static List<DifferenceMoments> forScales(int count, TileBasis basis) {
    float[][][] workspace = new float[4][basis.cells * StripeField.CELL][basis.width];
    return DifferenceScale.ALL.stream()
        .limit(count)
        .map(scale -> new DifferenceMoments(scale, basis.cells, basis.width, workspace))
        .collect(Collectors.toList());
  }

  private DifferenceMoments(DifferenceScale scale, int cells, int width, float[][][] workspace) {
    this.workspace = workspace;
    this.scale = scale;
    w = new float[cells][width];
    wa = new float[cells][width];
    waa = new float[cells][width];
    wc = new float[cells][width];
    wca = new float[cells][width];
    counts = new float[width];
  }

  /** Forgets all planes that were added. */
  void clear() {
    Arrays.fill(counts, 0);
    for (float[][] moment : new float[][][] {w, wa, waa, wc, wca}) {
      for (float[] row : moment) {
        Arrays.fill(row, 0);
      }
    }
  }

  /** Returns one of the planes to work in, with this scale's number of rows. */
  private float[][] room(int plane) {
    return Arrays.copyOf(workspace[plane], workspace[plane].length / scale.rowStep);
  }

  /**
   * Adds one plane.
   *
   * @param values the plane at this scale
   * @param brightness the same, smoothed
   * @param known the known pixels at full resolution
   */
  void add(float[][] values, float[][] brightness, float[][] known) {
    int height = values.length;
    int width = counts.length;
    float[][] usable = new float[height][];
    for (int y = 0; y < height; y++) {
      usable[y] = known[y * scale.rowStep + scale.rowStep / 2];
    }
    float[][] across = FloatRows.differences(values, room(0));
    float[][] variance = subtractEdges(across, differencesAlong(values), usable);
    float floor = FLOOR * FloatRows.median(variance, usable) + TINY;
    float[] weights = new float[width];
    float[] level = new float[width];
    for (int y = 0; y < height; y++) {
      FloatRows.shift(weights, usable[y], 1);
      FloatRows.multiply(weights, weights, usable[y]);
      weights[width - 1] = 0;
      FloatRows.add(counts, 1, weights);
      FloatRows.divide(weights, variance[y], floor);
      FloatRows.shift(level, brightness[y], 1);
      meanAboveZero(level, brightness[y]);
      accumulate(y * scale.rowStep / StripeField.CELL, weights, level, across[y]);
    }
  }

  /** Returns central differences along the stripes, halfway between neighbouring columns. */
  private float[][] differencesAlong(float[][] values) {
    float[][] along = room(1);
    float[] right = new float[counts.length];
    for (int y = 0; y < values.length; y++) {
      int above = Math.max(0, y - 1);
      int below = Math.min(values.length - 1, y + 1);
      double factor = 0.5 / (scale.rowStep * (below - above));
      FloatRows.combine(along[y], factor, values[below], -factor, values[above]);
      FloatRows.shift(right, along[y], 1);
      FloatRows.add(along[y], 1, right);
    }
    return along;
  }

  /** Subtracts from c its local regression on d, and returns the local variance of the rest. */
  private float[][] subtractEdges(float[][] c, float[][] d, float[][] usable) {
    float[][] dd = FloatRows.smoothAlong(scale.meanAcross(FloatRows.product(d, d, room(2))), 1, 2);
    float[][] cd = FloatRows.smoothAlong(scale.meanAcross(FloatRows.product(c, d, room(3))), 1, 2);
    float ridge = FLOOR * FloatRows.median(dd, usable) + TINY;
    for (int y = 0; y < c.length; y++) {
      FloatRows.divide(cd[y], dd[y], ridge);
      FloatRows.multiply(cd[y], cd[y], d[y]);
      FloatRows.add(c[y], -1, cd[y]);
      FloatRows.multiply(dd[y], c[y], c[y]);
    }
    return FloatRows.smoothAlong(scale.meanAcross(dd), 1);
  }

  private static void meanAboveZero(float[] row, float[] other) {
    for (int x = 0; x < row.length; x++) {
      float sum = row[x] + other[x];
      row[x] = 0.25f * (sum + Math.abs(sum));
    }
  }

  private void accumulate(int cell, float[] weights, float[] level, float[] difference) {
    FloatRows.add(w[cell], 1, weights);
    FloatRows.addProduct(wc[cell], weights, difference);
    FloatRows.multiply(weights, weights, level);
    FloatRows.add(wa[cell], 1, weights);
    FloatRows.addProduct(wca[cell], weights, difference);
    FloatRows.addProduct(waa[cell], weights, level);
  }

  /**
   * Turns the sums into means, once all planes are added. The columns' total weights are partly
   * evened out, or else a strong stripe would pass for an edge and be spared.
   */
  void finish() {
    float[] factors = FloatRows.resample(w, 1)[0];
    double usual = FloatRows.mean(factors) / (FloatRows.mean(counts) + TINY);
    double share = scale.weight * scale.rowStep / StripeField.CELL;
    for (int x = 0; x < factors.length; x++) {
      double ratio = factors[x] > 0 ? usual * counts[x] / factors[x] : 0;
      factors[x] = (float) (share * StrictMath.pow(ratio, EVENING));
    }
    for (float[][] moment : new float[][][] {w, wa, waa, wc, wca}) {
      for (float[] row : moment) {
        FloatRows.multiply(row, row, factors);
      }
    }
    means[0] = FloatRows.mean(w);
    means[1] = FloatRows.mean(wa);
    means[2] = FloatRows.mean(waa);
  }

  /** Adds to c, with a sign, the differences that fields of offset and slope make at this scale. */
  void addStripes(double sign, float[][] offsetSteps, float[][] slopeSteps) {
    float[] offsets = new float[counts.length];
    float[] slopes = new float[counts.length];
    for (int y = 0; y < w.length; y++) {
      FloatRows.combine(offsets, sign, offsetSteps[y], 0, offsetSteps[y]);
      FloatRows.combine(slopes, sign, slopeSteps[y], 0, slopeSteps[y]);
      FloatRows.addProduct(wc[y], w[y], offsets);
      FloatRows.addProduct(wc[y], wa[y], slopes);
      FloatRows.addProduct(wca[y], wa[y], offsets);
      FloatRows.addProduct(wca[y], waa[y], slopes);
    }
  }

  /** Returns the means of w p q. */
  float[][] weight(Amplitude p, Amplitude q) {
    float[][] sum = FloatRows.combine(p.constant * q.constant, w, p.linear * q.linear, waa);
    for (int y = 0; y < sum.length; y++) {
      FloatRows.add(sum[y], p.constant * q.linear + p.linear * q.constant, wa[y]);
    }
    return sum;
  }

  /** Returns the mean of w p q over the whole tile. */
  double meanWeight(Amplitude p, Amplitude q) {
    double mixed = p.constant * q.linear + p.linear * q.constant;
    return Math.max(
        0, p.constant * q.constant * means[0] + mixed * means[1] + p.linear * q.linear * means[2]);
  }

  /** Returns the means of w c p. */
  float[][] difference(Amplitude p) {
    return FloatRows.combine(p.constant, wc, p.linear, wca);
  }
}
