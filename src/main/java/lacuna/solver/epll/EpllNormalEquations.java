package lacuna.solver.epll;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.solver.linear.ConjugateGradient;

/**
 * The sparse linear system whose solution is the change of a block's missing pixels in one pass of
 * the {@link EpllEstimator}. Each patch adds its quadratic energy to it. The row of an unknown
 * pixel has an entry for every pixel that can lie in one patch with it. Not thread-safe.
 */
final class EpllNormalEquations {
  private static final int ITERATIONS = 20;

  /** The share of the squared, preconditioned residual at which a solve stops. */
  private static final double TOLERANCE = 2e-4;

  /** Ties the solution to the pilot, which knows more about scales larger than a patch. */
  private static final float ANCHORING = 0.003f;

  private final int pixels;
  private final int rowLength;
  private final int centre;

  /** For each element of a patch, its place in a row relative to the first element's. */
  private final int[] places;

  private final int[] channelPlaces;

  /** For each place in a row, its channel's first sample plus its offset from the row's pixel. */
  private final int[] reaches;

  /** The unknown at each sample (channel × pixels + pixel), or −1. */
  private final int[] unknownAt;

  private final float[] gradients = new float[4];
  private int[] samples = new int[256];
  private int count;
  private float[] rows = new float[0];
  private int[] columns = new int[0];
  private float[] rhs = new float[0];

  EpllNormalEquations(ArrayShape window, ArrayShape shape, int channels) {
    pixels = window.count;
    ArrayShape lags = ArrayShape.of(shape.size.length, a -> 2 * shape.size[a] - 1);
    centre = lags.count / 2;
    // Only the lower triangle is kept, so no row goes beyond the last channel's centre.
    rowLength = lags.count * channels - centre;
    int[] inLags = shape.offsetsIn(lags);
    places = ArrayShape.vector(shape.count * channels, i -> inLags[i % shape.count]);
    channelPlaces = ArrayShape.vector(places.length, i -> i / shape.count * lags.count + places[i]);
    int[] inWindow = lags.offsetsIn(window);
    reaches =
        ArrayShape.vector(
            rowLength, k -> k / lags.count * pixels + inWindow[k % lags.count] - inWindow[centre]);
    unknownAt = new int[channels * pixels];
    Arrays.fill(unknownAt, -1);
  }

  /** Forgets the last block's unknowns. */
  void clear() {
    for (int k = 0; k < count; k++) {
      unknownAt[samples[k]] = -1;
    }
    count = 0;
  }

  void declare(int sample) {
    samples = count < samples.length ? samples : Arrays.copyOf(samples, 2 * count);
    unknownAt[sample] = count;
    samples[count++] = sample;
  }

  /** Starts summing, once all unknowns are declared. */
  void begin() {
    if (rows.length < count * rowLength) {
      rows = new float[count * rowLength];
      columns = new int[rows.length];
    }
    Arrays.fill(rows, 0, count * rowLength, 0);
    rhs = new float[count];
  }

  int count() {
    return count;
  }

  int sample(int unknown) {
    return samples[unknown];
  }

  int unknownAt(int sample) {
    return unknownAt[sample];
  }

  /**
   * Adds the energy weight × (x − mean)ᵀ precision (x − mean) of one patch.
   *
   * @param elements the n elements of the patch that are unknown
   * @param unknowns the unknown that each of them is
   */
  void add(
      float weight, float[][] precision, float[] deviation, int[] elements, int[] unknowns, int n) {
    for (int i = 0; i < n; i += 4) {
      subtractGradients(weight, precision, deviation, elements, unknowns, i, n - 1);
    }
    for (int i = 0; i < n; i++) {
      float[] source = precision[elements[i]];
      int origin = unknowns[i] * rowLength + centre - places[elements[i]];
      for (int j = 0; j <= i; j++) {
        rows[origin + channelPlaces[elements[j]]] += weight * source[elements[j]];
      }
    }
  }

  /** Takes four unknowns at once, which share the reads of the deviation. */
  private void subtractGradients(
      float weight,
      float[][] precision,
      float[] deviation,
      int[] elements,
      int[] unknowns,
      int first,
      int last) {
    float[] a = precision[elements[first]];
    float[] b = precision[elements[Math.min(first + 1, last)]];
    float[] c = precision[elements[Math.min(first + 2, last)]];
    float[] d = precision[elements[Math.min(first + 3, last)]];
    float sumA = 0;
    float sumB = 0;
    float sumC = 0;
    float sumD = 0;
    for (int k = 0; k < deviation.length; k++) {
      sumA += a[k] * deviation[k];
      sumB += b[k] * deviation[k];
      sumC += c[k] * deviation[k];
      sumD += d[k] * deviation[k];
    }
    gradients[0] = sumA;
    gradients[1] = sumB;
    gradients[2] = sumC;
    gradients[3] = sumD;
    for (int i = first; i <= Math.min(first + 3, last); i++) {
      rhs[unknowns[i]] -= weight * gradients[i - first];
    }
  }

  /** Returns each unknown's change, by conjugate gradients with a diagonal preconditioner. */
  float[] solve() {
    float[] diagonal = new float[count];
    int[] ends = compress(diagonal);
    return ConjugateGradient.solve(
        (x, y) -> multiply(diagonal, ends, x, y), diagonal, rhs, TOLERANCE, ITERATIONS);
  }

  /** Takes out the diagonal, and packs the non-zero entries left of it. Returns the rows' ends. */
  private int[] compress(float[] diagonal) {
    int[] ends = new int[count];
    int used = 0;
    for (int i = 0; i < count; i++) {
      int own = samples[i] / pixels * (2 * centre + 1) + centre;
      diagonal[i] = (1 + ANCHORING) * rows[i * rowLength + own];
      used = compress(i * rowLength, own, samples[i] % pixels, used);
      ends[i] = used;
    }
    return ends;
  }

  private int compress(int row, int length, int pixel, int used) {
    int end = used;
    for (int k = 0; k < length; k++) {
      float entry = rows[row + k];
      if (entry != 0) {
        rows[end] = entry;
        columns[end++] = unknownAt[pixel + reaches[k]];
      }
    }
    return end;
  }

  private void multiply(float[] diagonal, int[] ends, float[] x, float[] y) {
    for (int i = 0, k = 0; i < count; i++) {
      float own = x[i];
      float sum = diagonal[i] * own;
      for (; k != ends[i]; k++) {
        sum += rows[k] * x[columns[k]];
        y[columns[k]] += rows[k] * own;
      }
      y[i] = sum;
    }
  }
}
