package lacuna.solver.epll;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.linear.ConjugateGradient;

/**
 * The normal equations for the change of a block's unknowns, summed from the quadratic energies of
 * overlapping patches. Each unknown has a row with a place for every pixel that a patch can share
 * with it. Not thread-safe.
 */
final class EpllNormalEquations implements ConjugateGradient.LinearSystem {
  private static final int ITERATIONS = 20;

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

  private int[] samples = new int[256];
  private int count;
  private float[] rows = new float[0];
  private int[] columns = new int[0];
  private float[] rhs = new float[0];

  // The state of a solve.
  private int[] ends = new int[0];
  private float[] inverse = new float[0];
  private float[] solution = new float[0];
  private float[] direction = new float[0];
  private float[] product = new float[0];

  EpllNormalEquations(ArrayShape window, ArrayShape shape, int channels) {
    pixels = window.count;
    ArrayShape lags = ArrayShape.of(shape.size.length, a -> 2 * shape.size[a] - 1);
    rowLength = lags.count * channels;
    centre = lags.count / 2;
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
    for (int i = 0; i < n; i++) {
      float[] source = precision[elements[i]];
      rhs[unknowns[i]] -=
          weight * (float) VectorKernels.dot(source, deviation, 0, deviation.length);
      int origin = unknowns[i] * rowLength + centre - places[elements[i]];
      for (int j = 0; j < n; j++) {
        rows[origin + channelPlaces[elements[j]]] += weight * source[elements[j]];
      }
    }
  }

  /** Returns each unknown's change, by conjugate gradients with a diagonal preconditioner. */
  float[] solve() {
    inverse = new float[count];
    ends = compress(inverse);
    solution = new float[count];
    direction = new float[count];
    product = new float[count];
    ConjugateGradient solver = new ConjugateGradient();
    double largest = 0;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double residualProduct = 0;
      for (int i = 0; i < count; i++) {
        residualProduct += rhs[i] * inverse[i] * rhs[i];
      }
      largest = Math.max(largest, residualProduct);
      if (residualProduct <= 1e-5 * largest || !solver.step(this, residualProduct)) {
        break;
      }
    }
    return solution;
  }

  @Override
  public void updateDirection(float beta) {
    for (int i = 0; i < count; i++) {
      direction[i] = rhs[i] * inverse[i] + beta * direction[i];
    }
  }

  @Override
  public void advance(float alpha) {
    VectorKernels.addScaled(solution, alpha, direction, count);
    VectorKernels.addScaled(rhs, -alpha, product, count);
  }

  /** Packs the rows' non-zero entries, in place; returns where each row ends. */
  private int[] compress(float[] inverseDiagonal) {
    int[] ends = new int[count];
    int used = 0;
    int lagCount = 2 * centre + 1;
    for (int i = 0; i < count; i++) {
      int diagonal = i * rowLength + samples[i] / pixels * lagCount + centre;
      rows[diagonal] *= 1 + ANCHORING;
      inverseDiagonal[i] = rows[diagonal] > 0 ? 1 / rows[diagonal] : 0;
      int pixel = samples[i] % pixels;
      for (int k = 0; k < rowLength; k++) {
        float entry = rows[i * rowLength + k];
        if (entry != 0) {
          rows[used] = entry;
          columns[used++] = unknownAt[pixel + reaches[k]];
        }
      }
      ends[i] = used;
    }
    return ends;
  }

  @Override
  public double multiplyDirection() {
    float[] x = direction;
    double curvature = 0;
    for (int i = 0, k = 0; i < count; i++) {
      float even = 0;
      float odd = 0;
      for (; k + 1 < ends[i]; k += 2) {
        even += rows[k] * x[columns[k]];
        odd += rows[k + 1] * x[columns[k + 1]];
      }
      if (k < ends[i]) {
        even += rows[k] * x[columns[k]];
        k++;
      }
      product[i] = even + odd;
      curvature += x[i] * product[i];
    }
    return curvature;
  }
}
