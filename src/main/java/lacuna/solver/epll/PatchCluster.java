package lacuna.solver.epll;

import java.util.List;
import lacuna.core.Cholesky;

/** The mean and covariance of the training patches of one kind. */
final class PatchCluster {
  private static final int BATCH = 256;

  /** The cluster's share of all patches. */
  final double share;

  final double[] mean;
  final double[][] covariance;

  PatchCluster(List<float[]> members, TrainingPatches patches) {
    int n = members.get(0).length;
    share = (double) members.size() / patches.vectors.length;
    mean = new double[n];
    for (float[] member : members) {
      add(member, 1.0 / members.size(), mean);
    }
    covariance = new double[n][n];
    double[][] batch = new double[n + 4][BATCH];
    double[][] part = new double[n + 4][n + 4];
    for (int from = 0; from < members.size(); from += BATCH) {
      int count = Math.min(BATCH, members.size() - from);
      for (int k = 0; k < count; k++) {
        centre(members.get(from + k), batch, k);
      }
      Cholesky.gram(batch, count, n, n, part);
      addLowerTriangle(part, 1.0 / members.size());
    }
    regularise(covariance, n, patches);
  }

  private static void add(float[] member, double weight, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * member[i];
    }
  }

  private void centre(float[] member, double[][] batch, int column) {
    for (int i = 0; i < mean.length; i++) {
      batch[i][column] = member[i] - mean[i];
    }
  }

  private void addLowerTriangle(double[][] products, double weight) {
    for (int i = 0; i < mean.length; i++) {
      for (int j = 0; j <= i; j++) {
        covariance[i][j] += weight * products[i][j];
        covariance[j][i] = covariance[i][j];
      }
    }
  }

  /** Returns the clusters' second moments, each scaled by the variance between neighbours. */
  static double[][] pooledMoments(List<PatchCluster> clusters) {
    int n = clusters.get(0).mean.length;
    double[][] pooled = new double[n][n];
    for (PatchCluster cluster : clusters) {
      double[][] own = cluster.covariance;
      double weight = cluster.share / (own[0][0] + own[1][1] - 2 * own[1][0]);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          pooled[i][j] += weight * (own[i][j] + cluster.mean[i] * cluster.mean[j]);
        }
      }
    }
    return pooled;
  }

  /**
   * Adds white noise in proportion to the mean squared second difference along rows. It makes up
   * for the noise that estimated pixels lack.
   */
  private static void regularise(double[][] covariance, int n, TrainingPatches patches) {
    int width = patches.shape.size[patches.shape.size[0] > 1 ? 0 : 1];
    double rough = 0;
    int count = 0;
    for (int i = 0; i < n; i++) {
      if (i % width >= 2) {
        rough += covariance[i][i] + 4 * covariance[i - 1][i - 1] + covariance[i - 2][i - 2];
        rough -= 4 * (covariance[i][i - 1] + covariance[i - 1][i - 2]) - 2 * covariance[i][i - 2];
        count++;
      }
    }
    double noise = (0.002 + 0.1 * patches.estimated) * rough / Math.max(1, count) + 1e-9;
    for (int i = 0; i < n; i++) {
      covariance[i][i] += noise;
    }
  }
}
