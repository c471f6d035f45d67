package lacuna.solver.epll;

import java.util.Arrays;

/**
 * Many patches side by side: one row for each coordinate, and one column for each patch. A product
 * with a matrix is then a few long loops, which the JIT vectorises.
 */
final class PatchBatch {
  static final int CAPACITY = 512;

  /** The rows, and three spare ones. */
  final float[][] rows;

  PatchBatch(int coordinates) {
    rows = new float[coordinates + 3][CAPACITY];
  }

  /** Returns room for so many coefficients, padded with zeros as {@link #combine} needs them. */
  static float[] coefficients(int count) {
    return new float[(count + 3) & -4];
  }

  /** Sets each of the first patches' result to a constant plus a combination of its coordinates. */
  void combine(float constant, float[] coefficients, int count, float[] result) {
    Arrays.fill(result, 0, count, constant);
    for (int j = 0; j < coefficients.length; j += 4) {
      addFour(coefficients, j, count, result);
    }
  }

  private void addFour(float[] coefficients, int j, int count, float[] sum) {
    float a = coefficients[j];
    float b = coefficients[j + 1];
    float c = coefficients[j + 2];
    float d = coefficients[j + 3];
    float[] p = rows[j];
    float[] q = rows[j + 1];
    float[] r = rows[j + 2];
    float[] s = rows[j + 3];
    for (int i = 0; i < count; i++) {
      sum[i] += (a * p[i] + b * q[i]) + (c * r[i] + d * s[i]);
    }
  }
}
