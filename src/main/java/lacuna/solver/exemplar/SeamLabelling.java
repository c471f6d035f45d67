package lacuna.solver.exemplar;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.core.WorkerPool;

/**
 * Chooses the one patch that each pixel of the hole is copied from, since a mean of several is
 * blurred. Each patch in turn takes the pixels that a graph cut gives it (Kwatra et al. 2003,
 * doi:10.1145/882262.882264), so that seams run where the patches on both sides agree.
 */
final class SeamLabelling {
  /** The weight of agreement with the patches' vote, beside that of the seams. */
  private static final float FIDELITY = 0.2f;

  private final PatchField field;
  private final PyramidLevel target;

  /** The patch of each pixel, or -1 where none offers data. */
  private final int[] labels;

  /** A pixel's place in the source is its position, in the source's strides, plus a shift. */
  private final int[] positions;

  private final int[] shifts;
  private final int[] steps;
  private final int[] nodes;
  private final MinimumCut cut;

  SeamLabelling(PatchField field, WorkerPool pool) {
    this.field = field;
    target = field.target;
    steps = PatchGeometry.neighbours(target.shape);
    positions = target.shape.offsetsIn(field.source.shape);
    shifts =
        ArrayShape.vector(
            field.centres.length, p -> field.matches[p] - positions[field.centres[p]]);
    labels = new int[target.shape.count];
    nodes = new int[labels.length];
    Arrays.fill(labels, -1);
    Arrays.fill(nodes, -1);
    int size = field.targetOffsets.length;
    cut = new MinimumCut(size, size * steps.length / 2);
    for (int pixel : PyramidLevel.indicesOf(target.hole)) {
      int patch = field.patchAt(pixel);
      labels[pixel] = offers(patch, pixel) ? patch : -1;
    }
    for (int patch = 0; patch < shifts.length; patch++) {
      pool.checkpoint();
      expand(patch);
    }
  }

  /** Returns the patch that a pixel is copied from, or -1. */
  int label(int pixel) {
    return labels[pixel];
  }

  /** Returns whether a patch has data for a pixel in it or next to it. */
  boolean offers(int patch, int pixel) {
    return patch >= 0 && field.source.known[positions[pixel] + shifts[patch]] > 0;
  }

  /** Returns what a patch copies to a pixel, without its bias. */
  float copy(int patch, int pixel, int channel) {
    return field.source.planes[channel][positions[pixel] + shifts[patch]];
  }

  /** Returns how far two patches differ at a pixel. Patch -1 is the target itself. */
  private float difference(int a, int b, int pixel) {
    if (a == b || (a >= 0 && b >= 0 && shifts[a] == shifts[b])) {
      return 0;
    }
    float sum = 0;
    for (int c = 0; c < target.channels; c++) {
      sum += Math.abs(value(a, pixel, c) - value(b, pixel, c));
    }
    return sum;
  }

  private float value(int patch, int pixel, int channel) {
    return patch < 0
        ? target.planes[channel][pixel]
        : copy(patch, pixel, channel) + field.biases[patch][channel];
  }

  private float seam(int a, int b, int pixel, int neighbour) {
    return difference(a, b, pixel) + difference(a, b, neighbour);
  }

  /** Makes an expansion move (Boykov et al. 2001, doi:10.1109/34.969114) within a patch. */
  private void expand(int patch) {
    int[] pixels = new int[field.targetOffsets.length];
    int count = 0;
    for (int offset : field.targetOffsets) {
      int pixel = field.centres[patch] + offset;
      if (target.hole[pixel] > 0 && offers(patch, pixel)) {
        labels[pixel] = labels[pixel] < 0 ? patch : labels[pixel];
        if (shifts[labels[pixel]] != shifts[patch]) {
          nodes[pixel] = count;
          pixels[count++] = pixel;
        }
      }
    }
    cut.reset();
    for (int node = 0; node < count; node++) {
      addTerms(patch, pixels[node]);
    }
    cut.solve();
    for (int node = 0; node < count; node++) {
      labels[pixels[node]] = cut.isWithSource(node) ? patch : labels[pixels[node]];
      nodes[pixels[node]] = -1;
    }
  }

  /** Enters a pixel's terms. On the source's side it takes the patch, on the sink's it stays. */
  private void addTerms(int patch, int pixel) {
    int node = nodes[pixel];
    int own = labels[pixel];
    cut.addCost(node, FIDELITY * (difference(own, -1, pixel) - difference(patch, -1, pixel)));
    for (int step : steps) {
      int next = pixel + step;
      int other = labels[next];
      if (nodes[next] < 0 && (other >= 0 || target.known[next] > 0)) {
        cut.addCost(node, seam(own, other, pixel, next) - seam(patch, other, pixel, next));
      } else if (nodes[next] > node) {
        float neither = seam(own, other, pixel, next) / 2;
        float first = seam(patch, other, pixel, next) - neither;
        float second = seam(own, patch, pixel, next) - neither;
        float excess = Math.min(0, first) - Math.min(0, second);
        cut.addCost(node, neither - excess);
        cut.addCost(nodes[next], neither + excess);
        cut.connect(node, nodes[next], Math.max(0, first - excess), Math.max(0, second + excess));
      }
    }
  }
}
