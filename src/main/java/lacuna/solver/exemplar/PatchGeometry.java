package lacuna.solver.exemplar;

import java.util.Arrays;
import lacuna.core.ArrayShape;

/** The extent of the patches, which is the same at every level of the pyramid. */
final class PatchGeometry {
  static final int RADIUS = 7;

  /** Arrays have a border of this width in x and y, so that no patch or neighbour leaves them. */
  static final int BORDER = RADIUS + 2;

  private PatchGeometry() {}

  static int radius(int axis) {
    return axis < 2 ? RADIUS : 1;
  }

  static int border(int axis) {
    return axis < 2 ? BORDER : 2;
  }

  static ArrayShape patch(int axes) {
    return ArrayShape.of(axes, axis -> 2 * radius(axis) + 1);
  }

  /** Returns how far each pixel of a patch lies from its centre in an array. */
  static int[] offsets(ArrayShape array) {
    int[] offsets = patch(array.size.length).offsetsIn(array);
    int centre = offsets[offsets.length / 2];
    Arrays.setAll(offsets, k -> offsets[k] - centre);
    return offsets;
  }

  /** Returns a Gaussian over a patch, with a standard deviation of so many radii. */
  static float[] window(int axes, double deviation) {
    double[] weights =
        patch(axes)
            .product(
                (axis, position) -> {
                  double distance = (position - radius(axis)) / (deviation * radius(axis));
                  return Math.exp(-distance * distance / 2);
                });
    float[] window = new float[weights.length];
    for (int k = 0; k < window.length; k++) {
      window[k] = (float) weights[k];
    }
    return window;
  }

  /** Returns the offsets to an element's neighbours along the axes, in opposite pairs. */
  static int[] neighbours(ArrayShape array) {
    return ArrayShape.vector(2 * array.size.length, k -> (1 - k % 2 * 2) * array.stride[k / 2]);
  }
}
