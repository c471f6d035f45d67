package lacuna.stripes;

/**
 * The hot loops of this package. Each has one index for all its arrays, so that the JIT vectorises
 * it. All are called from one place, so that each is compiled once and not anew in every caller.
 */
final class RowKernel {
  /** Sets r to p a + q b. */
  static final RowKernel COMBINE =
      new RowKernel(
          (r, a, b, p, q) -> {
            for (int x = 0; x < r.length; x++) {
              r[x] = p * a[x] + q * b[x];
            }
          });

  /** Sets r to a b. */
  static final RowKernel MULTIPLY =
      new RowKernel(
          (r, a, b, p, q) -> {
            for (int x = 0; x < r.length; x++) {
              r[x] = a[x] * b[x];
            }
          });

  /** Adds a b to r. */
  static final RowKernel ADD_PRODUCT =
      new RowKernel(
          (r, a, b, p, q) -> {
            for (int x = 0; x < r.length; x++) {
              r[x] += a[x] * b[x];
            }
          });

  /** Sets r to (a + p) / (b + q). */
  static final RowKernel DIVIDE =
      new RowKernel(
          (r, a, b, p, q) -> {
            for (int x = 0; x < r.length; x++) {
              r[x] = (a[x] + p) / (b[x] + q);
            }
          });

  /** Sets r to p r + q (a + b). */
  static final RowKernel SMOOTH =
      new RowKernel(
          (r, a, b, p, q) -> {
            for (int x = 0; x < r.length; x++) {
              r[x] = p * r[x] + q * (a[x] + b[x]);
            }
          });

  /** Sets r to r + p a and, at once, a to q (r - p a). */
  static final RowKernel BUTTERFLY =
      new RowKernel(
          (r, a, b, p, q) -> {
            for (int x = 0; x < r.length; x++) {
              float upper = r[x];
              float lower = p * a[x];
              r[x] = upper + lower;
              a[x] = q * (upper - lower);
            }
          });

  private interface Loop {
    void run(float[] r, float[] a, float[] b, float p, float q);
  }

  private final Loop loop;

  private RowKernel(Loop loop) {
    this.loop = loop;
  }

  void run(float[] r, float[] a, float[] b, double p, double q) {
    loop.run(r, a, b, (float) p, (float) q);
  }
}
