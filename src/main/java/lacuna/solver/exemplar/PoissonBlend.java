package lacuna.solver.exemplar;

import java.util.Arrays;
import lacuna.core.WorkerPool;
import lacuna.solver.linear.ConjugateGradient;

/**
 * Hides the remaining seams: finds the fill whose gradients are those of the copied patches, and
 * which meets the data at the rim (Pérez et al. 2003, doi:10.1145/882262.882269). A screening term
 * keeps it near the patches' own brightness, so that a mismatch does not bleed far.
 */
final class PoissonBlend {
  private static final float SCREENING = 0.05f;
  private static final double TOLERANCE = 1e-6;

  /** The screening bounds the condition number, and so the steps of conjugate gradients. */
  private static final int ITERATIONS = 60;

  private final PatchField field;
  private final PyramidLevel target;
  private final SeamLabelling seams;
  private final int[] pixels;
  private final int[] steps;

  /** For each pixel and step, the number of the neighbour, or that of the pixels if it has none. */
  private final int[] links;

  /** The matrix's diagonal, and then a 0 that pins the neighbour which stands for none. */
  private final float[] diagonal;

  PoissonBlend(PatchField field, SeamLabelling seams) {
    this.field = field;
    this.seams = seams;
    target = field.target;
    pixels = PyramidLevel.indicesOf(target.hole);
    // Only seams within a plane can be seen.
    steps = Arrays.copyOf(PatchGeometry.neighbours(target.shape), 4);
    int[] numbers = new int[target.shape.count];
    Arrays.fill(numbers, pixels.length);
    for (int i = 0; i < pixels.length; i++) {
      numbers[pixels[i]] = i;
    }
    links = new int[pixels.length * steps.length];
    diagonal = new float[pixels.length + 1];
    for (int i = 0; i < pixels.length; i++) {
      diagonal[i] = SCREENING;
      for (int k = 0; k < steps.length; k++) {
        int next = pixels[i] + steps[k];
        links[i * steps.length + k] = numbers[next];
        diagonal[i] += target.hole[next] + target.known[next];
      }
    }
  }

  /** Replaces the vote in a channel of the target by the blended copy. */
  void blend(int channel, WorkerPool pool) {
    float[] plane = target.planes[channel];
    for (int pixel : pixels) {
      int patch = seams.label(pixel);
      if (patch >= 0) {
        plane[pixel] = seams.copy(patch, pixel, channel) + field.biases[patch][channel];
      }
    }
    float[] residual = new float[diagonal.length];
    for (int i = 0; i < pixels.length; i++) {
      for (int step : steps) {
        residual[i] += mismatch(pixels[i], pixels[i] + step, channel);
      }
    }
    float[] correction =
        ConjugateGradient.solve(
            (x, y) -> multiply(x, y, pool), diagonal, residual, TOLERANCE, ITERATIONS);
    for (int i = 0; i < pixels.length; i++) {
      plane[pixels[i]] += correction[i];
    }
  }

  /**
   * Returns how far the step to a neighbour exceeds that in the patches on its two sides. It is at
   * most the step itself: to force an edge that the seam has cut away would leave a halo.
   */
  private float mismatch(int pixel, int next, int channel) {
    float wanted = 0;
    int sides = 0;
    for (int side = 0; side < 2; side++) {
      int patch = seams.label(side == 0 ? pixel : next);
      if (seams.offers(patch, pixel) && seams.offers(patch, next)) {
        wanted += seams.copy(patch, next, channel) - seams.copy(patch, pixel, channel);
        sides++;
      }
    }
    float[] plane = target.planes[channel];
    float step = plane[next] - plane[pixel];
    float excess = step - wanted / Math.max(1, sides);
    float limit = Math.abs(step);
    return (target.hole[next] + target.known[next]) * Math.max(-limit, Math.min(limit, excess));
  }

  private void multiply(float[] x, float[] product, WorkerPool pool) {
    pool.checkpoint();
    for (int i = 0, k = 0; i < pixels.length; i++, k += 4) {
      product[i] =
          diagonal[i] * x[i] - x[links[k]] - x[links[k + 1]] - x[links[k + 2]] - x[links[k + 3]];
    }
  }
}
