package lacuna.solver.tv;

import java.util.Arrays;

/**
 * A penalty γ for each term of the total variation, inverse to the gradient around it. Faint noise
 * and strong edges then converge together, where one γ for all suits only one of them.
 */
final class Penalty {
  /** γ times the local gradient. */
  private static final float STRENGTH = 0.4f;

  /** The share of the mean gradient that is added, so that flat ground is not frozen. */
  private static final float FLOOR = 0.1f;

  private Penalty() {}

  /** Sets γ to 1 where a gradient involves a free cell. The last cell has no gradient. */
  static void mark(boolean[] free, int[] next, float[] gamma) {
    for (int i = 0; i < gamma.length; i++) {
      if ((free[i] || free[next[i]]) && next[i] != i) {
        gamma[i] = 1;
      }
    }
  }

  /**
   * Replaces each mark by a fitted γ.
   *
   * @param magnitudes the gradient's magnitude at marked cells, and 0 elsewhere
   * @param sums a field of zeros to work in, and to leave so; as is {@code counts}
   */
  static void fit(
      float[] gamma, float[] magnitudes, double mean, int[][] next, float[] sums, float[] counts) {
    for (int[] neighbours : next) {
      exchange(magnitudes, neighbours, sums);
      exchange(gamma, neighbours, counts);
    }
    float floor = FLOOR * (float) mean;
    for (int i = 0; i < gamma.length; i++) {
      gamma[i] *= STRENGTH / (floor + (magnitudes[i] + sums[i]) / (1 + counts[i]));
    }
    Arrays.fill(sums, 0);
    Arrays.fill(counts, 0);
  }

  private static void exchange(float[] values, int[] next, float[] sums) {
    for (int i = 0; i < values.length; i++) {
      sums[i] += values[next[i]];
      sums[next[i]] += values[i];
    }
  }
}
