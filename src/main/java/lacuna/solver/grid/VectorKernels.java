package lacuna.solver.grid;

import lacuna.core.WorkerPool;

/**
 * Loops over the first {@code n} elements of buffers. Each is a method of its own, with one index
 * for all arrays, so that the JIT compiles it early and vectorises it.
 */
public final class VectorKernels {
  private VectorKernels() {}

  /** y += a x. */
  public static void addScaled(float[] y, float a, float[] x, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += a * x[i];
    }
  }

  /** y = a y + b x, over {@code n} elements from an index on. */
  public static void combine(float a, float[] y, float b, float[] x, int from, int n) {
    for (int i = from, end = from + n; i < end; i++) {
      y[i] = a * y[i] + b * x[i];
    }
  }

  /** y += a (x − z). */
  public static void addDifference(float[] y, float a, float[] x, float[] z, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += a * (x[i] - z[i]);
    }
  }

  /** y += a x z. */
  public static void addProduct(float[] y, float a, float[] x, float[] z, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += a * x[i] * z[i];
    }
  }

  /** y *= x, over {@code n} elements from an index on. */
  public static void multiply(float[] y, float[] x, int from, int n) {
    for (int i = from, end = from + n; i < end; i++) {
      y[i] *= x[i];
    }
  }

  /** y = √y. */
  public static void root(float[] y, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = (float) Math.sqrt(y[i]);
    }
  }

  /** Returns Σ x y from an index on. Four partial sums hide the latency of an addition. */
  public static double dot(float[] x, float[] y, int from, int n) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    int i = from;
    int end = from + n;
    for (; i < end - 3; i += 4) {
      a += x[i] * y[i];
      b += x[i + 1] * y[i + 1];
      c += x[i + 2] * y[i + 2];
      d += x[i + 3] * y[i + 3];
    }
    for (; i < end; i++) {
      a += x[i] * y[i];
    }
    return (double) a + b + c + d;
  }

  /** Returns Σ x y over two whole fields. */
  public static double dot(SparseLattice lattice, float[] x, float[] y, WorkerPool pool) {
    return pool.sum(
        lattice, (chunk, worker) -> dot(x, y, chunk * SparseLattice.CHUNK, lattice.length(chunk)));
  }
}
