package lacuna.solver.epll;

import java.io.Serializable;
import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.core.Cholesky;

/**
 * The statistics of an image's patches: a mixture of heavy-tailed (Student) Gaussians. A patch is a
 * vector of each channel's pixels in turn, less {@link #offset} and divided by {@link #span}.
 */
public final class PatchMixtureModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Degrees of freedom of the tails. They let a component serve patches of other contrast. */
  private static final double TAILS = 20;

  final int[] shape;
  final int length;
  final double offset;
  final double span;
  final Component[] components;

  PatchMixtureModel(
      int[] shape, int channels, double offset, double span, Component... components) {
    this.shape = shape.clone();
    this.length = new ArrayShape(shape).count * channels;
    this.offset = offset;
    this.span = span;
    this.components = components.clone();
  }

  /** Returns whether the patches have so many axes and channels. */
  public boolean suits(int axes, int channels) {
    return shape.length == axes && length == new ArrayShape(shape).count * channels;
  }

  /** Returns the log likelihood of a patch at a squared Mahalanobis distance from a component. */
  double logLikelihood(int component, double distance) {
    return components[component].logWeight
        - 0.5 * (TAILS + length) * Math.log(1 + distance / TAILS);
  }

  /** Returns by how much the tails scale a component's precision at a squared distance. */
  double tightness(double distance) {
    return (TAILS + length) / (TAILS + distance);
  }

  /** One Gaussian. */
  static final class Component implements Serializable {
    private static final long serialVersionUID = 1L;

    final float[] mean;
    final float[][] precision;
    private final double logWeight;

    /** The inverse of the covariance's Cholesky factor, in rows padded to a multiple of four. */
    private final float[][] whitening;

    private final float[] whiteMean;

    /** Creates a component from the matrix that {@link Cholesky#factor} made of [covariance; I]. */
    Component(double share, double[] centre, double[][] factored) {
      int n = centre.length;
      mean = new float[n];
      whiteMean = new float[n];
      precision = new float[n][n];
      whitening = new float[n][];
      double logDeterminant = 0;
      for (int i = 0; i < n; i++) {
        mean[i] = (float) centre[i];
        logDeterminant += StrictMath.log(factored[i][i]);
        whitening[i] = new float[i / 4 * 4 + 4];
        double white = 0;
        for (int j = 0; j <= i; j++) {
          whitening[i][j] = (float) factored[n + j][i];
          white += whitening[i][j] * centre[j];
          precision[i][j] = (float) Cholesky.dot(factored[n + i], factored[n + j], n);
          precision[j][i] = precision[i][j];
        }
        whiteMean[i] = (float) white;
      }
      logWeight = StrictMath.log(share) - logDeterminant;
    }

    /**
     * Finds the squared Mahalanobis distances of many patches at once.
     *
     * @param lanes one row for each element of a patch, and three spare; one column for each patch
     */
    void distances(float[][] lanes, int count, float[] work, float[] distances) {
      Arrays.fill(distances, 0);
      for (int i = 0; i < whitening.length; i++) {
        float[] row = whitening[i];
        Arrays.fill(work, -whiteMean[i]);
        for (int j = 0; j < row.length; j += 4) {
          addFour(work, row, j, lanes, count);
        }
        addSquares(distances, work, count);
      }
    }

    private static void addFour(float[] sum, float[] row, int j, float[][] lanes, int count) {
      float a = row[j];
      float b = row[j + 1];
      float c = row[j + 2];
      float d = row[j + 3];
      float[] p = lanes[j];
      float[] q = lanes[j + 1];
      float[] r = lanes[j + 2];
      float[] s = lanes[j + 3];
      for (int i = 0; i < count; i++) {
        sum[i] += (a * p[i] + b * q[i]) + (c * r[i] + d * s[i]);
      }
    }

    private static void addSquares(float[] sum, float[] values, int count) {
      for (int i = 0; i < count; i++) {
        sum[i] += values[i] * values[i];
      }
    }
  }
}
