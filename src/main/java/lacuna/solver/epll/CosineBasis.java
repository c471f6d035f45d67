package lacuna.solver.epll;

import java.io.Serializable;
import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.core.Cholesky;

/**
 * The discrete cosine basis for patches, over their axes and channels, ordered by how much each
 * coefficient varies in the image. It makes classifying a patch cheap: only the leading
 * coefficients need a full covariance matrix, and the rest, which are hardly correlated, need only
 * their variances. The idea follows the "flat tail" of Parameswaran et al. 2019
 * (doi:10.1109/TIP.2018.2866691), but all components share one basis here.
 */
final class CosineBasis implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The number of leading vectors. */
  final int leading;

  final int length;
  private final double[][] vectors;

  /** The same, as {@link PatchBatch#combine} takes them. */
  private final float[][] padded;

  /** Orders the basis by a symmetric matrix of second moments. */
  CosineBasis(ArrayShape patch, int channels, double[][] moments) {
    int axes = patch.size.length;
    ArrayShape shape = ArrayShape.of(axes + 1, a -> a < axes ? patch.size[a] : channels);
    length = shape.count;
    leading = Math.min(length, 16 + length / 6);
    double[][] cosines = new double[length][];
    double[] variances = new double[length];
    Integer[] order = new Integer[length];
    for (int k = 0; k < length; k++) {
      cosines[k] = cosine(shape, k);
      variances[k] = Cholesky.dot(times(moments, cosines[k]), cosines[k], length);
      order[k] = k;
    }
    Arrays.sort(order, (i, j) -> Double.compare(variances[j], variances[i]));
    vectors = new double[length][];
    padded = new float[length][];
    for (int k = 0; k < length; k++) {
      vectors[k] = cosines[order[k]];
      padded[k] = PatchBatch.coefficients(length);
      for (int i = 0; i < length; i++) {
        padded[k][i] = (float) vectors[k][i];
      }
    }
  }

  private static double[] cosine(ArrayShape shape, int index) {
    return shape.product(
        (axis, position) -> {
          int frequency = shape.coordinate(index, axis);
          return Math.sqrt((frequency == 0 ? 1.0 : 2.0) / shape.size[axis])
              * StrictMath.cos(Math.PI * frequency * (position + 0.5) / shape.size[axis]);
        });
  }

  private static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = Cholesky.dot(matrix[i], vector, vector.length);
    }
    return product;
  }

  /** Returns a patch's coefficients. */
  double[] transform(double[] patch) {
    return times(vectors, patch);
  }

  /**
   * Returns the lower triangle of the coefficients' covariance, given that of the pixels. In the
   * tail only the diagonal is set.
   */
  double[][] transform(double[][] covariance) {
    double[][] result = new double[length][length];
    for (int k = 0; k < length; k++) {
      double[] half = times(covariance, vectors[k]);
      for (int j = k < leading ? 0 : k; j <= k; j++) {
        result[k][j] = Cholesky.dot(half, vectors[j], length);
      }
    }
    return result;
  }

  /** Finds the leading coefficients of some patches, and the squares of those in the tail. */
  void transform(PatchBatch patches, int count, PatchBatch coefficients, PatchBatch tail) {
    for (int k = 0; k < length; k++) {
      float[] row = k < leading ? coefficients.rows[k] : tail.rows[k - leading];
      patches.combine(0, padded[k], count, row);
      if (k >= leading) {
        square(row, count);
      }
    }
  }

  private static void square(float[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] *= values[i];
    }
  }
}
