package lacuna.stripes;

import java.util.Arrays;
import java.util.List;
import lacuna.core.OrderStatistics;

/**
 * Sums along parallel lines of the differences across them. Each difference is divided by its local
 * variance, so that calm places decide and a specimen's edges hardly count.
 */
final class LineProfile {
  /** Lines at these other slopes, of 4 and 6 degrees, show what the specimen alone gives. */
  private static final double[] DECOYS = {-0.105, -0.07, 0.07, 0.105};

  /** At shifts up to this, a profile resembles itself merely because stripes have a width. */
  private static final int SHORTEST_REPEAT = 6;

  private final float[][] scores;
  private final float[][] known;
  private final double slope;

  /** The sum of each line that is long enough, over the square root of its length; else NaN. */
  private final float[] sums;

  /** Takes the profile of tiles of one size together, along lines of some slope. */
  LineProfile(List<ShearedTile> tiles, double slope) {
    this.slope = slope;
    scores = new float[tiles.get(0).height()][tiles.get(0).width()];
    known = new float[scores.length][scores[0].length];
    tiles.forEach(this::add);
    sums = sums(scores, known, slope);
  }

  private void add(ShearedTile tile) {
    float[][] steps = FloatRows.differences(tile.values);
    float[][] power = FloatRows.smooth(FloatRows.product(steps, steps), 1, 1);
    float floor = 0.3f * FloatRows.median(power, tile.known) + 1e-10f;
    for (int y = 0; y < steps.length; y++) {
      FloatRows.divide(steps[y], power[y], floor);
      FloatRows.addProduct(scores[y], steps[y], tile.known[y]);
      FloatRows.add(known[y], 1, tile.known[y]);
    }
  }

  static float[] sums(float[][] values, float[][] known, double slope) {
    int drift = (int) Math.ceil(Math.abs(slope) * values.length);
    float[] sums = new float[values[0].length + drift];
    float[] counts = new float[sums.length];
    float[] shifted = new float[sums.length];
    for (int y = 0; y < values.length; y++) {
      int at = (slope > 0 ? drift : 0) - (int) Math.round(slope * y);
      Arrays.fill(shifted, 0);
      System.arraycopy(values[y], 0, shifted, at, values[y].length);
      FloatRows.add(sums, 1, shifted);
      System.arraycopy(known[y], 0, shifted, at, known[y].length);
      FloatRows.add(counts, 1, shifted);
    }
    float longest = 0;
    for (float count : counts) {
      longest = Math.max(longest, count);
    }
    for (int x = 0; x < sums.length; x++) {
      sums[x] = counts[x] > longest / 2 ? sums[x] / (float) Math.sqrt(counts[x]) : Float.NaN;
    }
    return sums;
  }

  /**
   * Returns the logarithm of how many times larger a typical line's sum is than a decoy's. It is
   * about 0 without stripes, and also where only a few lines stand out, as at a specimen's edges.
   */
  double excess() {

    OrderStatistics own = new OrderStatistics();
    OrderStatistics decoys = new OrderStatistics();
    addMagnitudes(sums, own);
    for (double decoy : DECOYS) {
      addMagnitudes(sums(scores, known, slope + decoy * (1 + slope * slope)), decoys);
    }
    double ratio = own.median() / (decoys.median() + 1e-9);
    return own.count() >= 16 && ratio > 1 ? StrictMath.log(ratio) : 0;
  }

  private static void addMagnitudes(float[] sums, OrderStatistics magnitudes) {
    for (float sum : sums) {
      magnitudes.add(Math.abs(sum));
    }
  }

  /** Returns a profile's highest correlation with itself at any shift: near 1 for a grating. */
  static double repetition(float[] sums) {
    float[] profile = centred(sums);
    float[] smooth = FloatRows.smoothAcross(new float[][] {profile.clone()}, 1, 1)[0];
    double highest = 0;
    for (int shift = SHORTEST_REPEAT; shift < profile.length / 2; shift++) {
      double exact = 0;
      double rough = 0;
      for (int x = shift; x < profile.length; x++) {
        exact += profile[x] * profile[x - shift];
        rough += profile[x] * smooth[x - shift];
      }
      highest = Math.max(highest, Math.max(exact, rough));
    }
    return highest / (FloatRows.dot(profile, profile) + Double.MIN_NORMAL);
  }

  /** Returns how far below 0 a profile's correlation with itself falls at any short shift. */
  static double alternation(float[] sums) {
    float[] profile = centred(sums);
    float[] shifted = new float[profile.length];
    double lowest = 0;
    for (int shift = 2; shift < profile.length / 8; shift++) {
      FloatRows.shift(shifted, profile, shift);
      lowest = Math.min(lowest, FloatRows.dot(profile, shifted));
    }
    return -lowest / (FloatRows.dot(profile, profile) + Double.MIN_NORMAL);
  }

  /** Returns the mean correlation between the profiles of any two of some tiles of one size. */
  static double likeness(List<ShearedTile> tiles) {
    float[] total = new float[tiles.get(0).width()];
    double own = Double.MIN_NORMAL;
    for (ShearedTile tile : tiles) {
      float[] profile = centred(sums(SpectralRidge.detail(tile), tile.known, 0));
      own += FloatRows.dot(profile, profile);
      FloatRows.add(total, 1, profile);
    }
    return (FloatRows.dot(total, total) / own - 1) / (tiles.size() - 1);
  }

  private static float[] centred(float[] sums) {
    double total = 0;
    int count = 0;
    for (float sum : sums) {
      total += Float.isNaN(sum) ? 0 : sum;
      count += Float.isNaN(sum) ? 0 : 1;
    }
    float[] profile = new float[sums.length];
    for (int x = 0; x < sums.length; x++) {
      profile[x] = Float.isNaN(sums[x]) ? 0 : (float) (sums[x] - total / count);
    }
    return profile;
  }
}
