package lacuna.solver.exemplar;

import java.util.Arrays;
import java.util.stream.IntStream;
import lacuna.core.ArrayShape;

/**
 * The nearest-neighbour field at one resolution. Overlapping patches lie on a grid over the hole,
 * and for each this holds the position in the source that it is copied from, and an offset of
 * brightness.
 */
final class PatchField {
  private static final float PASTED_CONFIDENCE = 0.3f;
  private static final float VOTED_CONFIDENCE = 0.15f;

  /** A patch is pasted where its window exceeds this. */
  private static final float PASTED = 0.45f;

  /** How fast a patch's say falls with its depth, so that structure spreads from the rim. */
  private static final double TRUST_DECAY = 0.2;

  /** The say of a gap in the source, which matters only where no patch has data. */
  private static final float GAP_VOTE = 1e-4f;

  final PyramidLevel target;
  final PyramidLevel source;

  /** Each patch's centre in the target, in raster order. */
  final int[] centres;

  /** The centre in the source of each patch's match. A search leaves it on data. */
  final int[] matches;

  /** What each patch adds to each channel. */
  final float[][] biases;

  /** How far each pixel of the target counts in a comparison: data fully, synthesis less. */
  final float[] confidence;

  final int[] targetOffsets;
  final int[] sourceOffsets;

  /** The distance between the patches' centres along each axis. */
  final int[] spacing;

  private final ArrayShape grid;

  /** The patch in each cell of the grid, or -1. */
  private final int[] patchOfCell;

  private final int[] holePixels;
  private final int[] depths;
  private final float[] window;

  PatchField(PyramidLevel target, PyramidLevel source, int step) {
    this.target = target;
    this.source = source;
    ArrayShape shape = target.shape;
    int axes = shape.size.length;
    spacing = ArrayShape.vector(axes, axis -> axis < 2 ? step : 1);
    grid = ArrayShape.of(axes, axis -> shape.size[axis] / spacing[axis] + 1);
    holePixels = PyramidLevel.indicesOf(target.hole);
    patchOfCell = new int[grid.count];
    Arrays.fill(patchOfCell, -1);
    for (int pixel : holePixels) {
      patchOfCell[cellOf(pixel)] = 0;
    }
    int[] cells = IntStream.range(0, grid.count).filter(cell -> patchOfCell[cell] == 0).toArray();
    centres = new int[cells.length];
    for (int patch = 0; patch < cells.length; patch++) {
      patchOfCell[cells[patch]] = patch;
      centres[patch] = centreOf(cells[patch]);
    }
    matches = new int[centres.length];
    biases = new float[centres.length][target.channels];
    confidence = target.known.clone();
    depths = target.depths();
    targetOffsets = PatchGeometry.offsets(shape);
    sourceOffsets = PatchGeometry.offsets(source.shape);
    window = PatchGeometry.window(axes, 0.4);
  }

  private int cellOf(int pixel) {
    int cell = 0;
    for (int axis = 0; axis < spacing.length; axis++) {
      cell += target.shape.coordinate(pixel, axis) / spacing[axis] * grid.stride[axis];
    }
    return cell;
  }

  private int centreOf(int cell) {
    return target.shape.index(
        axis -> {
          int border = PatchGeometry.border(axis);
          int middle = grid.coordinate(cell, axis) * spacing[axis] + spacing[axis] / 2;
          return Math.max(border, Math.min(target.shape.size[axis] - border - 1, middle));
        });
  }

  /** Returns the patch whose cell holds a pixel, or -1. */
  int patchAt(int pixel) {
    return pixel < 0 || pixel >= target.shape.count ? -1 : patchOfCell[cellOf(pixel)];
  }

  /** Returns how far a patch's centre lies inside the hole. */
  int depth(int patch) {
    return depths[centres[patch]];
  }

  /** Returns the place in the source that goes with a pixel, if a patch has some match. */
  int translate(int pixel, int patch, int match) {
    int index = match;
    for (int axis = 0; axis < spacing.length; axis++) {
      int distance =
          target.shape.coordinate(pixel, axis) - target.shape.coordinate(centres[patch], axis);
      index += distance * source.shape.stride[axis];
    }
    return index;
  }

  boolean isData(int match) {
    return match >= 0 && match < source.known.length && source.known[match] > 0;
  }

  /** Gives a patch the match of the coarser level's patch there, if it has one. */
  void inherit(int patch, PatchField coarse) {
    int border = PatchGeometry.BORDER;
    int[] position =
        ArrayShape.vector(spacing.length, a -> target.shape.coordinate(centres[patch], a));
    int below = coarse.target.shape.index(a -> a < 2 ? (position[a] + border) / 2 : position[a]);
    int parent = coarse.patchAt(below);
    if (parent < 0) {
      return;
    }
    int match = coarse.translate(below, parent, coarse.matches[parent]);
    matches[patch] =
        source.shape.index(
            axis -> {
              int at = coarse.source.shape.coordinate(match, axis);
              return axis < 2 ? 2 * at - border + (position[axis] + border) % 2 : at;
            });
    biases[patch] = coarse.biases[parent].clone();
  }

  /** Copies a patch's match to the hole's pixels near its centre that have no value yet. */
  void paste(int patch) {
    for (int k = 0; k < window.length; k++) {
      int pixel = centres[patch] + targetOffsets[k];
      int from = matches[patch] + sourceOffsets[k];
      if (window[k] > PASTED && target.hole[pixel] > 0 && confidence[pixel] == 0 && isData(from)) {
        confidence[pixel] = PASTED_CONFIDENCE;
        for (int p = 0; p < target.planes.length; p++) {
          target.planes[p][pixel] = source.planes[p][from] + bias(patch, p);
        }
      }
    }
  }

  private float bias(int patch, int plane) {
    return plane < target.channels ? biases[patch][plane] : 0;
  }

  /**
   * Sets each pixel of the hole to the weighted mean of what the patches over it copy (Wexler et
   * al. 2007, doi:10.1109/TPAMI.2007.60). A patch without a match has no say.
   */
  void vote() {
    float[] totals = new float[target.shape.count];
    float[] weights = new float[window.length];
    for (float[] plane : target.planes) {
      for (int pixel : holePixels) {
        plane[pixel] = 0;
      }
    }
    for (int patch = 0; patch < centres.length; patch++) {
      if (isData(matches[patch])) {
        float trust = (float) Math.exp(-TRUST_DECAY * Math.min(20, depth(patch)));
        for (int k = 0; k < weights.length; k++) {
          int pixel = centres[patch] + targetOffsets[k];
          weights[k] =
              trust
                  * window[k]
                  * target.hole[pixel]
                  * (GAP_VOTE + source.known[matches[patch] + sourceOffsets[k]]);
          totals[pixel] += weights[k];
        }
        for (int p = 0; p < target.planes.length; p++) {
          addVotes(patch, p, weights);
        }
      }
    }
    for (int pixel : holePixels) {
      confidence[pixel] = totals[pixel] > 0 ? VOTED_CONFIDENCE : 0;
      for (float[] plane : target.planes) {
        plane[pixel] = totals[pixel] > 0 ? plane[pixel] / totals[pixel] : 0;
      }
    }
  }

  private void addVotes(int patch, int plane, float[] weights) {
    float[] to = target.planes[plane];
    float[] from = source.planes[plane];
    float bias = bias(patch, plane);
    int centre = centres[patch];
    int match = matches[patch];
    for (int k = 0; k < weights.length; k++) {
      to[centre + targetOffsets[k]] += weights[k] * (from[match + sourceOffsets[k]] + bias);
    }
  }
}
