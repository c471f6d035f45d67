package lacuna.solver.epll;

import java.util.Arrays;
import java.util.Random;
import lacuna.core.ArrayShape;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.VectorKernels;

/**
 * Clusters patches by k-means on their contrast, orientation, brightness and curvature. For
 * filling, that serves as well as expectation–maximisation on the patches, at a fiftieth of the
 * cost.
 */
final class PatchKMeans {
  private static final int SAMPLE = 4000;
  private static final int ROUNDS = 8;

  /** How much each feature counts beside orientation. */
  private static final float CONTRAST_WEIGHT = 0.5f;

  private static final float LEVEL_WEIGHT = 0.3f;
  private static final float CURVATURE_WEIGHT = 0.5f;

  private final TrainingPatches patches;
  private final int[] axes;

  /** The pixels that have a next one along every axis. */
  private final int[] inner;

  private final double[] bump;

  private PatchKMeans(TrainingPatches patches) {
    this.patches = patches;
    ArrayShape shape = patches.shape;
    int n = shape.size.length;
    axes = Arrays.stream(ArrayShape.vector(n, a -> a)).filter(a -> shape.size[a] > 1).toArray();
    inner = ArrayShape.of(n, a -> Math.max(1, shape.size[a] - 1)).offsetsIn(shape);
    bump = shape.product((a, k) -> StrictMath.sin(Math.PI * (k + 0.5) / shape.size[a]));
    double mean = Arrays.stream(bump).average().orElse(0);
    Arrays.setAll(bump, i -> bump[i] - mean);
    double norm = Math.sqrt(Arrays.stream(bump).map(v -> v * v).sum());
    Arrays.setAll(bump, i -> norm > 1e-9 ? bump[i] / norm : 0);
  }

  /** Returns each patch's kind, from 0 to {@code kinds - 1}. */
  static int[] of(TrainingPatches patches, int clusterCount, WorkerPool pool) {
    PatchKMeans clusters = new PatchKMeans(patches);
    float[][] features = new float[patches.vectors.length][];
    TrainingPatches.inParts(
        features.length, pool, i -> features[i] = clusters.describe(patches.vectors[i]));
    clusters.standardise(features);
    float[][] centres = fit(features, clusterCount);
    int[] labels = new int[features.length];
    TrainingPatches.inParts(features.length, pool, i -> labels[i] = nearest(centres, features[i]));
    return labels;
  }

  /** Returns the log contrast, the level, the curvature and the structure tensor. */
  private float[] describe(float[] vector) {
    int n = axes.length;
    int[] stride = patches.shape.stride;
    int count = patches.shape.count;
    float[] features = new float[3 + n * (n + 1) / 2];
    float[][] gradient = new float[n][inner.length];
    float energy = 1e-12f;
    float spread = 1e-12f;
    for (int first = 0; first < vector.length; first += count) {
      for (int a = 0; a < n; a++) {
        int step = stride[axes[a]];
        int side = n > 1 ? stride[axes[a == 0 ? 1 : 0]] : 0;
        for (int i = 0; i < inner.length; i++) {
          int at = first + inner[i];
          gradient[a][i] =
              vector[at + step] - vector[at] + vector[at + step + side] - vector[at + side];
        }
      }
      for (int a = 0, k = 3; a < n; a++) {
        for (int b = 0; b <= a; b++, k++) {
          float sum = (float) VectorKernels.dot(gradient[a], gradient[b], 0, inner.length);
          features[k] += a == b ? sum : 1.414f * sum;
          energy += a == b ? sum : 0;
        }
      }
      float mean = 0;
      for (int i = 0; i < count; i++) {
        mean += vector[first + i] / count;
      }
      for (int i = 0; i < count; i++) {
        float deviation = vector[first + i] - mean;
        features[2] += (float) bump[i] * deviation;
        spread += deviation * deviation;
      }
      features[1] += mean;
    }
    features[0] = CONTRAST_WEIGHT * 0.5f * (float) StrictMath.log(energy + 1e-7);
    features[2] *= CURVATURE_WEIGHT / (float) Math.sqrt(spread * patches.channels);
    for (int k = 3; k < features.length; k++) {
      features[k] /= energy;
    }
    return features;
  }

  private void standardise(float[][] features) {
    double mean = Arrays.stream(features).mapToDouble(f -> f[1]).average().orElse(0);
    double variance =
        Arrays.stream(features).mapToDouble(f -> (f[1] - mean) * (f[1] - mean)).average().orElse(0);
    for (float[] feature : features) {
      feature[1] = (float) (LEVEL_WEIGHT * (feature[1] - mean) / Math.sqrt(variance + 1e-12));
    }
  }

  private static float[][] fit(float[][] features, int clusterCount) {
    Random random = new Random(2);
    float[][] sample = new float[Math.min(SAMPLE, features.length)][];
    Arrays.setAll(sample, i -> features[random.nextInt(features.length)]);
    float[][] centres = seed(sample, clusterCount, random);
    for (int round = 0; round < ROUNDS; round++) {
      float[][] sums = new float[clusterCount][centres[0].length];
      int[] counts = new int[clusterCount];
      for (float[] feature : sample) {
        int kind = nearest(centres, feature);
        counts[kind]++;
        for (int k = 0; k < feature.length; k++) {
          sums[kind][k] += (feature[k] - sums[kind][k]) / counts[kind];
        }
      }
      Arrays.setAll(centres, kind -> counts[kind] > 0 ? sums[kind] : centres[kind]);
    }
    return centres;
  }

  /**
   * Picks centres that lie far apart (k-means++: Arthur and Vassilvitskii 2007), so that rare
   * strong edges get their own.
   */
  private static float[][] seed(float[][] sample, int clusterCount, Random random) {
    float[][] centres = new float[clusterCount][];
    double[] gaps = new double[sample.length];
    Arrays.fill(gaps, 1e6);
    for (int kind = 0; kind < clusterCount; kind++) {
      double left = random.nextDouble() * Arrays.stream(gaps).sum();
      int pick = 0;
      for (; pick < gaps.length - 1 && left > gaps[pick]; pick++) {
        left -= gaps[pick];
      }
      float[] centre = sample[pick];
      centres[kind] = centre;
      Arrays.setAll(gaps, i -> Math.min(gaps[i], distance(centre, sample[i])));
    }
    return centres;
  }

  private static int nearest(float[][] centres, float[] feature) {
    int best = 0;
    float least = Float.POSITIVE_INFINITY;
    for (int kind = 0; kind < centres.length; kind++) {
      float distance = distance(centres[kind], feature);
      if (distance < least) {
        least = distance;
        best = kind;
      }
    }
    return best;
  }

  private static float distance(float[] a, float[] b) {
    float sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += (a[k] - b[k]) * (a[k] - b[k]);
    }
    return sum;
  }
}
