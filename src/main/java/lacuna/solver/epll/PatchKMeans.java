package lacuna.solver.epll;

import java.util.Arrays;
import java.util.Random;
import lacuna.core.WorkerPool;

/**
 * Clusters patches by k-means on their {@link PatchFeatures}. For filling, that serves as well as
 * expectation–maximisation on the patches, at a fiftieth of the cost.
 */
final class PatchKMeans {
  private static final int SAMPLE = 4000;
  private static final int ROUNDS = 8;

  /** One row for each feature and one column for each point, so that the loops vectorise. */
  private final float[][] points;

  private final float[] distances;

  /** Each point's squared distance to the nearest centre that was offered, and that centre. */
  private final float[] gaps;

  private final int[] labels;

  private PatchKMeans(float[][] features) {
    points = new float[features[0].length][features.length];
    for (int k = 0; k < points.length; k++) {
      copyFeature(features, k, points[k]);
    }
    distances = new float[features.length];
    gaps = new float[features.length];
    labels = new int[features.length];
  }

  private static void copyFeature(float[][] features, int k, float[] row) {
    for (int i = 0; i < row.length; i++) {
      row[i] = features[i][k];
    }
  }

  /** Returns the cluster of each vector of features, from 0 to {@code clusterCount - 1}. */
  static int[] of(float[][] features, int clusterCount, WorkerPool pool) {
    Random random = new Random(2);
    float[][] sample = new float[Math.min(SAMPLE, features.length)][];
    Arrays.setAll(sample, i -> features[random.nextInt(features.length)]);
    PatchKMeans fit = new PatchKMeans(sample);
    float[][] centres = fit.seed(sample, clusterCount, random);
    for (int round = 0; round < ROUNDS; round++) {
      moveToMeans(sample, fit.assign(centres), centres);
    }
    int[] labels = new int[features.length];
    pool.each(
        (features.length + SAMPLE - 1) / SAMPLE,
        (part, worker) -> {
          int from = part * SAMPLE;
          float[][] some =
              Arrays.copyOfRange(features, from, Math.min(features.length, from + SAMPLE));
          System.arraycopy(new PatchKMeans(some).assign(centres), 0, labels, from, some.length);
        });
    return labels;
  }

  private static void moveToMeans(float[][] sample, int[] labels, float[][] centres) {
    float[][] means = new float[centres.length][centres[0].length];
    int[] counts = new int[centres.length];
    for (int i = 0; i < sample.length; i++) {
      int cluster = labels[i];
      counts[cluster]++;
      for (int k = 0; k < sample[i].length; k++) {
        means[cluster][k] += (sample[i][k] - means[cluster][k]) / counts[cluster];
      }
    }
    Arrays.setAll(centres, cluster -> counts[cluster] > 0 ? means[cluster] : centres[cluster]);
  }

  /**
   * Picks centres that lie far apart (k-means++: Arthur and Vassilvitskii 2007), so that rare
   * strong edges get their own.
   */
  private float[][] seed(float[][] sample, int clusterCount, Random random) {
    float[][] centres = new float[clusterCount][];
    Arrays.fill(gaps, 1e6f);
    for (int cluster = 0; cluster < clusterCount; cluster++) {
      centres[cluster] = sample[drawByGap(random)];
      offer(centres[cluster], cluster);
    }
    return centres;
  }

  private int drawByGap(Random random) {
    double total = 0;
    for (float gap : gaps) {
      total += gap;
    }
    int pick = 0;
    for (double left = random.nextDouble() * total;
        pick < gaps.length - 1 && left > gaps[pick];
        pick++) {
      left -= gaps[pick];
    }
    return pick;
  }

  private int[] assign(float[][] centres) {
    Arrays.fill(gaps, Float.POSITIVE_INFINITY);
    for (int cluster = 0; cluster < centres.length; cluster++) {
      offer(centres[cluster], cluster);
    }
    return labels;
  }

  /** Gives a centre the points to which it is the nearest so far. */
  private void offer(float[] centre, int cluster) {
    Arrays.fill(distances, 0);
    for (int k = 0; k < centre.length; k++) {
      addSquares(points[k], centre[k], distances);
    }
    for (int i = 0; i < gaps.length; i++) {
      if (distances[i] < gaps[i]) {
        gaps[i] = distances[i];
        labels[i] = cluster;
      }
    }
  }

  private static void addSquares(float[] values, float centre, float[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += (values[i] - centre) * (values[i] - centre);
    }
  }
}
