package lacuna.solver.tv;

/**
 * The loops of {@link ThinHoleBregmanIteration}, each over one chunk. What belongs to a place lies
 * together, to save bounds checks: {@code terms} has γ and t, and a channel's {@code state} has u,
 * and z along x and y. A negative γ marks the image's last column, which has no difference along x.
 */
final class ThinHoleBregmanKernels {
  private static final float OVER_RELAXATION = 1.6f;

  private ThinHoleBregmanKernels() {}

  /** Returns γ for the difference along x. */
  private static float alongX(float gamma) {
    return 0.5f * (gamma + Math.abs(gamma));
  }

  /** The Bregman update of z. It adds |z|² to the squared norms. */
  static void advance(float[] terms, float[] state, int[] down, int from, int n, float[] norm) {
    for (int k = 0; k != n; k++) {
      int i = from + k;
      float t = terms[2 * i + 1];
      float gain = OVER_RELAXATION * terms[2 * i];
      float keep = 1 - OVER_RELAXATION / 2 - OVER_RELAXATION / 2 * t;
      float right = state[3 * i + 3];
      float u = state[3 * i];
      float x = keep * state[3 * i + 1] + alongX(gain) * (right - u);
      float y = keep * state[3 * i + 2] + Math.abs(gain) * (state[3 * down[i]] - u);
      state[3 * i + 1] = x;
      state[3 * i + 2] = y;
      norm[k] += x * x + y * y;
    }
  }

  /** Relaxes some cells on eq. 18. Returns their squared residuals, each over its diagonal. */
  static float relax(float[] terms, float[] state, int[] up, int[] down, int from, char[] cells) {
    float sum = 0;
    for (int k = 0; k != cells.length; k++) {
      int i = from + cells[k];
      // Place 0 has γ = 0 and z = 0, so it stands in for a missing neighbour.
      int j = up[i] == i ? 0 : up[i];
      float left = alongX(terms[2 * i - 2]);
      float t = terms[2 * i + 1];
      float right = alongX(terms[2 * i]);
      float below = Math.abs(terms[2 * i]);
      float above = Math.abs(terms[2 * j]);
      float sides =
          left * (state[3 * i - 3] - state[3 * i]) + right * (state[3 * i + 3] - state[3 * i]);
      float u = state[3 * i];
      float flux = terms[2 * i - 1] * state[3 * i - 2] + terms[2 * j + 1] * state[3 * j + 2];
      float ends = above * (state[3 * j] - u) + below * (state[3 * down[i]] - u);
      float residual = (sides + ends) + (flux - t * (state[3 * i + 1] + state[3 * i + 2]));
      float change = residual / ((left + right) + (above + below));
      state[3 * i] = u + change;
      sum += change * residual;
    }
    return sum;
  }

  /** Adds |∇u|² and z·∇u to two buffers. */
  static void project(
      float[] terms, float[] state, int[] down, int from, int n, float[] norm, float[] along) {
    for (int k = 0; k != n; k++) {
      int i = from + k;
      float u = state[3 * i];
      float x = terms[2 * i] < 0 ? 0 : state[3 * i + 3] - u;
      float y = state[3 * down[i]] - u;
      norm[k] += x * x + y * y;
      along[k] += x * state[3 * i + 1] + y * state[3 * i + 2];
    }
  }

  /** Sums the terms from the buffers of {@link #project}, once the norms are no longer squared. */
  static DualityGap total(float[] terms, int from, int n, float[] norm, float[] along) {
    int count = 0;
    float variation = 0;
    float squares = 0;
    float alignment = 0;
    for (int k = 0; k != n; k++) {
      float gamma = Math.abs(terms[2 * (from + k)]);
      int counts = -Float.floatToRawIntBits(gamma) >>> 31;
      norm[k] *= counts;
      count += counts;
      variation += norm[k];
      squares += gamma * norm[k] * norm[k];
      alignment += (1 - terms[2 * (from + k) + 1]) * along[k];
    }
    DualityGap gap = new DualityGap();
    gap.terms = count;
    gap.variation = variation;
    gap.squares = squares;
    gap.alignment = alignment / 2;
    return gap;
  }

  /** Sets γ to 1 where a gradient involves one of some unknown cells. */
  static void mark(float[] terms, int[] up, int from, char[] cells) {
    for (int k = 0; k != cells.length; k++) {
      int i = from + cells[k];
      terms[2 * i - 2] = 1;
      terms[2 * i] = 1;
      terms[2 * up[i]] = 1;
    }
  }

  /** Finds the mean of the magnitudes that t holds, over the terms at and beside each place. */
  static void average(float[] terms, int[] up, int[] down, int from, int n, float[] means) {
    for (int k = 0; k != n; k++) {
      int i = 2 * (from + k);
      int a = 2 * up[from + k];
      int b = 2 * down[from + k];
      float sum = terms[i - 1] + terms[i + 1] + terms[i + 3] + terms[a + 1] + terms[b + 1];
      float beside =
          Math.abs(terms[i - 2]) + Math.abs(terms[i + 2]) + Math.abs(terms[a]) + Math.abs(terms[b]);
      means[k] = sum / (1 + beside);
    }
  }

  /** Sets γ to a strength over a mean magnitude and a floor, where it is not 0. */
  static void fit(float[] terms, int from, float[] means, float strength, float floor) {
    for (int k = 0; k != means.length; k++) {
      terms[2 * (from + k)] *= strength / (floor + means[k]);
    }
  }

  /** Copies values between arrays, from an index on and with a step in each. */
  static void copy(
      float[] source, int from, int step, float[] target, int to, int targetStep, int n) {
    for (int k = 0; k != n; k++) {
      target[to + k * targetStep] = source[from + k * step];
    }
  }
}
