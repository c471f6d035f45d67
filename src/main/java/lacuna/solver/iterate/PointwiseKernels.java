package lacuna.solver.iterate;

/** Loops over the first {@code n} elements of buffers, each in the form that the JIT vectorises. */
public final class PointwiseKernels {
  /** Adding and subtracting this flushes steps that would decay into slow denormals. */
  private static final float FLUSH = 1e-6f;

  private PointwiseKernels() {}

  /** y = a (y − x). */
  public static void subtract(float[] y, float[] x, float a, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = a * (y[i] - x[i]);
    }
  }

  /** y += a x². */
  public static void addSquare(float[] y, float a, float[] x, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += a * x[i] * x[i];
    }
  }

  /** y += w (x − z). */
  public static void addFidelityGradient(float[] y, float[] w, float[] x, float[] z, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += w[i] * (x[i] - z[i]);
    }
  }

  /** y = a / √y. */
  public static void inverseRoot(float[] y, float a, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = a / (float) Math.sqrt(y[i]);
    }
  }

  /** y += a x / z. An infinite z leaves y as it is. */
  public static void addQuotient(float[] y, float a, float[] x, float[] z, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += (a * x[i] / z[i] + FLUSH) - FLUSH;
    }
  }

  /** Keeps y between two bounds. */
  public static void clamp(float[] y, float low, float high, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = Math.max(low, Math.min(high, y[i]));
    }
  }

  /** Returns Σ x. Four partial sums hide the latency of an addition. */
  public static double sum(float[] x, int n) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    int i = 0;
    for (; i < n - 3; i += 4) {
      a += x[i];
      b += x[i + 1];
      c += x[i + 2];
      d += x[i + 3];
    }
    for (; i < n; i++) {
      a += x[i];
    }
    return (double) a + b + c + d;
  }
}
