package lacuna.solver.epll;

import java.io.Serializable;
import lacuna.core.Cholesky;
import lacuna.solver.grid.VectorKernels;
import org.jspecify.annotations.Nullable;

/** One component of a {@link PatchMixtureModel}. */
final class GaussianComponent implements Serializable {
  private static final long serialVersionUID = 1L;

  final float[] mean;
  final float[][] precision;

  /** The log of the component's share, less half that of its covariance's determinant. */
  final double logWeight;

  /** The inverse of the Cholesky factor of the leading coefficients' covariance. */
  private final float[][] whitening;

  private final float[] whiteMean;
  private final float[] tailPrecisions;

  private GaussianComponent(
      PatchCluster cluster,
      CosineBasis basis,
      double[][] whole,
      double[][] cosines,
      double[][] leading) {
    int n = basis.length;
    mean = new float[n];
    precision = new float[n][n];
    double[][] columns = new double[n][n];
    for (int i = 0; i < n; i++) {
      Cholesky.column(whole, n + i, n, columns[i]);
      mean[i] = (float) cluster.mean[i];
      for (int j = 0; j <= i; j++) {
        precision[i][j] = (float) Cholesky.dot(columns[i], columns[j], n);
        precision[j][i] = precision[i][j];
      }
    }
    int d = basis.leading;
    double[] centre = basis.transform(cluster.mean);
    double logDeviation = 0;
    tailPrecisions = PatchBatch.coefficients(n - d);
    for (int i = d; i < n; i++) {
      double meanSquare = cosines[i][i] + centre[i] * centre[i];
      tailPrecisions[i - d] = (float) (1 / meanSquare);
      logDeviation += 0.5 * StrictMath.log(meanSquare);
    }
    whitening = new float[d][];
    whiteMean = new float[d];
    for (int i = 0; i < d; i++) {
      logDeviation += StrictMath.log(leading[i][i]);
      whitening[i] = PatchBatch.coefficients(i + 1);
      double white = 0;
      for (int j = 0; j <= i; j++) {
        whitening[i][j] = (float) leading[i][d + j];
        white += whitening[i][j] * centre[j];
      }
      whiteMean[i] = (float) white;
    }
    logWeight = StrictMath.log(cluster.share) - logDeviation;
  }

  /** Returns a cluster's Gaussian, or null if its covariance is singular. */
  static @Nullable GaussianComponent of(PatchCluster cluster, CosineBasis basis) {
    double[][] whole = withInverseFactor(cluster.covariance, basis.length);
    double[][] cosines = basis.transform(cluster.covariance);
    double[][] leading = withInverseFactor(cosines, basis.leading);
    return whole == null || leading == null
        ? null
        : new GaussianComponent(cluster, basis, whole, cosines, leading);
  }

  /**
   * Returns [U | U⁻ᵀ] for the Cholesky factor U of the first n rows, read from the lower triangle.
   */
  private static double @Nullable [][] withInverseFactor(double[][] covariance, int n) {
    double[][] matrix = new double[n][2 * n];
    for (int i = 0; i < n; i++) {
      Cholesky.column(covariance, i, n, matrix[i]);
      matrix[i][n + i] = 1;
    }
    return Cholesky.factor(matrix, n, 2 * n) ? matrix : null;
  }

  /** Finds the squared Mahalanobis distances of patches, from {@link CosineBasis#transform}. */
  void distances(
      PatchBatch coefficients, PatchBatch tail, int count, float[] work, float[] distances) {
    tail.combine(0, tailPrecisions, count, distances);
    for (int i = 0; i < whitening.length; i++) {
      coefficients.combine(-whiteMean[i], whitening[i], count, work);
      VectorKernels.addProduct(distances, 1, work, work, count);
    }
  }
}
