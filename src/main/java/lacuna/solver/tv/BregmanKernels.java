package lacuna.solver.tv;

/** The inner loops of split Bregman, each in the form that the JIT vectorises. */
final class BregmanKernels {
  /** Adding and subtracting this flushes values that would decay into slow denormals. */
  private static final float FLUSH = 1e-12f;

  private BregmanKernels() {}

  /** Adds a forward difference to one component of b, and its square to the squared norm. */
  static void addGradient(
      float[] sum, float weight, float[] next, float[] centre, float[] squaredNorm, int n) {
    for (int i = 0; i < n; i++) {
      float value = sum[i] + weight * (next[i] - centre[i]);
      sum[i] = value;
      squaredNorm[i] += value * value;
    }
  }

  /** Replaces a squared norm by a multiple of the factor that projects onto a ball. */
  static void projection(float[] squaredNorm, float radius, float multiple, int n) {
    float numerator = 2 * multiple * radius;
    for (int i = 0; i < n; i++) {
      float norm = (float) Math.sqrt(squaredNorm[i]);
      // Twice max(norm, radius), without the NaN rules that make Math.max slow.
      squaredNorm[i] = numerator / (norm + radius + Math.abs(norm - radius));
    }
  }

  /** b = keep b + sum scale. */
  static void blend(float[] b, float keep, float[] sum, float[] scale, int n) {
    for (int i = 0; i < n; i++) {
      b[i] = keep * b[i] + sum[i] * scale[i];
    }
  }

  /** Replaces the new divergence by a step beyond it, away from the old. */
  static void extrapolate(float[] current, float[] old, float step, int n) {
    for (int i = 0; i < n; i++) {
      current[i] = (old[i] + step * (current[i] - old[i]) + FLUSH) - FLUSH;
    }
  }

  /** Adds the pull of the data, λ/γ (f − u). */
  static void pull(float[] sum, float[] weight, float[] observed, float[] u) {
    for (int i = 0; i < weight.length; i++) {
      sum[i] += weight[i] * (observed[i] - u[i]);
    }
  }
}
