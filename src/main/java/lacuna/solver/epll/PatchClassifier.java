package lacuna.solver.epll;

import java.util.Arrays;

/**
 * Assigns patches to their likeliest component of a {@link PatchMixtureModel}, a batch at a time.
 * Not thread-safe.
 */
final class PatchClassifier {
  /**
   * A patch this far from its component, in squared Mahalanobis distance per element, is of another
   * image.
   */
  private static final double FOREIGN = 30;

  /** The patches to classify. */
  final PatchBatch patches;

  /** For each patch, a factor on its distances. */
  final float[] inflations = new float[PatchBatch.CAPACITY];

  private final PatchMixtureModel mixture;
  private final PatchBatch coefficients;
  private final PatchBatch tail;
  private final float[] work = new float[PatchBatch.CAPACITY];
  private final float[] distances = new float[PatchBatch.CAPACITY];

  /** A likelihood is a negative power of the cost, which is (freedom + distance) × this factor. */
  private final float[] factors;

  private final float[] leastCosts = new float[PatchBatch.CAPACITY];
  private final int[] labels = new int[PatchBatch.CAPACITY];

  PatchClassifier(PatchMixtureModel mixture) {
    this.mixture = mixture;
    patches = new PatchBatch(mixture.length);
    coefficients = new PatchBatch(mixture.basis.leading);
    tail = new PatchBatch(mixture.length - mixture.basis.leading);
    factors = new float[mixture.components.length];
    double exponent = 0.5 * (PatchMixtureModel.FREEDOM + mixture.length);
    for (int m = 0; m < factors.length; m++) {
      factors[m] = (float) StrictMath.exp(-mixture.components[m].logWeight / exponent);
    }
  }

  /** Classifies the first patches. */
  void classify(int count) {
    mixture.basis.transform(patches, count, coefficients, tail);
    Arrays.fill(leastCosts, Float.POSITIVE_INFINITY);
    for (int m = 0; m < factors.length; m++) {
      mixture.components[m].distances(coefficients, tail, count, work, distances);
      keepCheaper(m, count);
    }
  }

  private void keepCheaper(int component, int count) {
    float factor = factors[component];
    for (int k = 0; k < count; k++) {
      float cost = factor * (PatchMixtureModel.FREEDOM + inflations[k] * distances[k]);
      if (cost < leastCosts[k]) {
        leastCosts[k] = cost;
        labels[k] = component;
      }
    }
  }

  GaussianComponent component(int patch) {
    return mixture.components[labels[patch]];
  }

  /**
   * Returns the factor by which the heavy tails scale the precision of a patch's component. It is 0
   * if the model has nothing like the patch.
   */
  float weight(int patch) {
    float widened = leastCosts[patch] / factors[labels[patch]];
    return widened - PatchMixtureModel.FREEDOM < inflations[patch] * FOREIGN * mixture.length
        ? (PatchMixtureModel.FREEDOM + mixture.length) / widened
        : 0;
  }
}
