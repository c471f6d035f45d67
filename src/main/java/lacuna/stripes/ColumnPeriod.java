package lacuna.stripes;

import java.util.Arrays;
import java.util.List;

/**
 * Tells the pattern of a camera whose amplifiers take turns from a grating in the specimen. The
 * camera's pattern follows the columns exactly, repeats after a whole number of them, changes from
 * one column to the next as no optics could show, and is faint.
 */
final class ColumnPeriod {
  private static final int LONGEST = 64;
  private static final int FEWEST_REPEATS = 3;

  /** Twice the log likelihood that each further phase must gain. Chance gains about 2. */
  private static final double COST_OF_A_PHASE = 5;

  /** The least share of the variance of the columns' mean differences that must repeat. */
  private static final double LEAST_SHARE = 0.5;

  /**
   * Neighbouring differences correlate by -0.5 if the columns are independent, and near 1 if not.
   */
  private static final double SMOOTHEST = 0.3;

  /** The largest standard deviation of the pattern, as a share of the image's level or range. */
  private static final double STRONGEST = 0.12;

  /** The columns after which the pattern repeats. */
  final int period;

  /** Its standard deviation over the usual difference between neighbours, or 0 if there is none. */
  final double visibility;

  /** Looks for such a pattern in windows at one place in some planes. */
  ColumnPeriod(List<ShearedTile> windows, IntensityScale scale) {
    float[] steps = meanSteps(windows);
    float[] best = fold(steps, likeliestPeriod(steps));
    double correlation = 0;
    float[] levels = new float[best.length];
    for (int n = 0; n < best.length; n++) {
      correlation += best[n] * best[(n + 1) % best.length];
      levels[n] = n == 0 ? 0 : levels[n - 1] + best[n - 1];
    }
    double mean = FloatRows.mean(levels);
    double deviation = Math.sqrt(FloatRows.dot(levels, levels) / levels.length - mean * mean);
    double level = Math.max(1, Math.abs(scale.origin / scale.span + 0.5));
    boolean sharp = correlation < SMOOTHEST * FloatRows.dot(best, best);
    ShearedTile turned = windows.get(0).transposed();
    float[][] along = FloatRows.differences(turned.values);
    double noise = Math.sqrt(FloatRows.median(FloatRows.product(along, along), turned.known));
    period = best.length;
    visibility =
        period > 1 && sharp && deviation < STRONGEST * level
            ? deviation / Math.max(noise, 1e-3)
            : 0;
  }

  /** Chooses the period by an information criterion. It is 1 if too little repeats. */
  private static int likeliestPeriod(float[] steps) {
    // Second differences keep little of the specimen, and what they keep is nearly independent.
    float[] curvature =
        Arrays.copyOf(FloatRows.differences(new float[][] {steps})[0], steps.length - 1);
    int n = curvature.length;
    double power = FloatRows.dot(curvature, curvature);
    int best = 1;
    double lowest = 0;
    for (int period = 2; period <= Math.min(LONGEST, (n + 2) / FEWEST_REPEATS); period++) {
      float[] cycle = fold(curvature, period);
      double rest = 1e-4 * power;
      for (int x = 0; x < n; x++) {
        rest += (curvature[x] - cycle[x % period]) * (curvature[x] - cycle[x % period]);
      }
      double criterion = n * StrictMath.log(rest / power) + COST_OF_A_PHASE * period;
      if (criterion < lowest && rest * n / (n - period) < (1 - LEAST_SHARE) * power) {
        best = period;
        lowest = criterion;
      }
    }
    return best;
  }

  /**
   * Returns each column's mean difference from the next, in which the specimen's edges count
   * little.
   */
  private static float[] meanSteps(List<ShearedTile> windows) {
    float[] sums = new float[windows.get(0).width()];
    float[] counts = new float[sums.length];
    for (ShearedTile window : windows) {
      float[][] steps = FloatRows.differences(window.values);
      float[][] power = FloatRows.smooth(FloatRows.product(steps, steps), 1, 2);
      float floor = FloatRows.median(power, window.known) + 1e-10f;
      for (int y = 0; y < steps.length; y++) {
        float[] weights = window.known[y].clone();
        FloatRows.divide(weights, power[y], floor);
        FloatRows.addProduct(sums, steps[y], weights);
        FloatRows.add(counts, 1, weights);
      }
    }
    FloatRows.divide(sums, counts, Float.MIN_NORMAL);
    float[] steps = new float[sums.length - 1];
    float mean = (float) FloatRows.mean(sums);
    for (int x = 0; x < steps.length; x++) {
      steps[x] = sums[x] - mean;
    }
    return steps;
  }

  /** Returns the mean at each phase of a period, less the mean of all phases. */
  private static float[] fold(float[] steps, int period) {
    float[] cycle = new float[period];
    for (int x = 0; x < steps.length; x++) {
      int repeats = (steps.length - x % period + period - 1) / period;
      cycle[x % period] += steps[x] / repeats;
    }
    float mean = (float) FloatRows.mean(cycle);
    for (int n = 0; n < period; n++) {
      cycle[n] -= mean;
    }
    return cycle;
  }
}
