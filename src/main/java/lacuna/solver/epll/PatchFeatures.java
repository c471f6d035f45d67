package lacuna.solver.epll;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.core.WorkerPool;

/** Describes patches by their contrast, brightness, curvature and orientation, for clustering. */
final class PatchFeatures {
  /** How much each feature counts beside orientation. */
  private static final float CONTRAST_WEIGHT = 0.5f;

  private static final float LEVEL_WEIGHT = 0.3f;
  private static final float CURVATURE_WEIGHT = 0.5f;

  private final TrainingPatches patches;
  private final int[] axes;

  /** The pixels that have a next one along every axis. */
  private final int[] inner;

  private final double[] bump;

  private PatchFeatures(TrainingPatches patches) {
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

  /** Returns the features of each patch. */
  static float[][] of(TrainingPatches patches, WorkerPool pool) {
    PatchFeatures describer = new PatchFeatures(patches);
    float[][] features = new float[patches.vectors.length][];
    TrainingPatches.inParts(
        features.length, pool, i -> features[i] = describer.describe(patches.vectors[i]));
    standardiseLevel(features);
    return features;
  }

  /** Returns the log contrast, the level, the curvature and the structure tensor. */
  private float[] describe(float[] vector) {
    int n = axes.length;
    float[] features = new float[3 + n * (n + 1) / 2];
    float energy = 1e-12f;
    float spread = 1e-12f;
    for (int first = 0; first < vector.length; first += bump.length) {
      for (int a = 0, k = 3; a < n; a++) {
        for (int b = 0; b <= a; b++, k++) {
          float sum = gradientProduct(vector, first, a, b);
          features[k] += a == b ? sum : 1.414f * sum;
          energy += a == b ? sum : 0;
        }
      }
      spread += addLevelAndCurvature(vector, first, features);
    }
    features[0] = CONTRAST_WEIGHT * 0.5f * (float) StrictMath.log(energy + 1e-7);
    features[2] *= CURVATURE_WEIGHT / (float) Math.sqrt(spread * patches.channels);
    for (int k = 3; k < features.length; k++) {
      features[k] /= energy;
    }
    return features;
  }

  /** Returns one channel's entry of the structure tensor. */
  private float gradientProduct(float[] vector, int first, int a, int b) {
    int stepA = patches.shape.stride[axes[a]];
    int stepB = patches.shape.stride[axes[b]];
    int sideA = side(a);
    int sideB = side(b);
    float sum = 0;
    for (int pixel : inner) {
      int at = first + pixel;
      sum +=
          (vector[at + stepA] - vector[at] + vector[at + stepA + sideA] - vector[at + sideA])
              * (vector[at + stepB] - vector[at] + vector[at + stepB + sideB] - vector[at + sideB]);
    }
    return sum;
  }

  /** Returns the step across an axis, over which differences along it are averaged. */
  private int side(int axis) {
    return axes.length > 1 ? patches.shape.stride[axes[axis == 0 ? 1 : 0]] : 0;
  }

  /** Adds one channel's part, and returns its sum of squares about its mean. */
  private float addLevelAndCurvature(float[] vector, int first, float[] features) {
    float sum = 0;
    for (int i = 0; i < bump.length; i++) {
      sum += vector[first + i];
    }
    float mean = sum / bump.length;
    float curvature = 0;
    float spread = 0;
    for (int i = 0; i < bump.length; i++) {
      float deviation = vector[first + i] - mean;
      curvature += (float) bump[i] * deviation;
      spread += deviation * deviation;
    }
    features[1] += mean;
    features[2] += curvature;
    return spread;
  }

  private static void standardiseLevel(float[][] features) {
    double sum = 0;
    double squares = 0;
    for (float[] feature : features) {
      sum += feature[1];
      squares += (double) feature[1] * feature[1];
    }
    double mean = sum / features.length;
    double scale =
        LEVEL_WEIGHT / Math.sqrt(Math.abs(squares / features.length - mean * mean) + 1e-12);
    for (float[] feature : features) {
      feature[1] = (float) (scale * (feature[1] - mean));
    }
  }
}
