package lacuna.solver.longrange;

import java.util.Arrays;
import lacuna.core.ArrayShape;

/** A weighted sample of the known pixels around a tile, by which its matches are judged. */
final class TileContext {
  private static final int LARGEST_RADIUS = 112;

  final Weights around;
  final int count;

  /** Each pixel's position relative to the tile's centre. */
  final int[] dx;

  final int[] dy;

  /** The weights, which add up to 1. */
  final float[] weights;

  /** A Gaussian on the known pixels around a tile. It is the wider, the deeper the tile lies. */
  static final class Weights {
    /** The tile's centre in the window. */
    final int x;

    final int y;
    final double deviation;
    final int radius;
    private final float[] values;
    private double total;

    Weights(SearchWindow window, int x, int y, int largestRadius) {
      this.x = x;
      this.y = y;
      int width = window.shape.size[0];
      double depth = window.depth[y * width + x];
      deviation = deviation(depth);
      radius = Math.min(largestRadius, radius(depth));
      int side = 2 * radius + 1;
      double[] profile = new double[side];
      Arrays.setAll(profile, i -> Math.exp(-Math.pow((i - radius) / deviation, 2) / 2));
      values = new float[side * side];
      for (int v = y - radius, k = 0; v <= y + radius; v++) {
        for (int u = x - radius; u <= x + radius; u++, k++) {
          if (window.depth[v * width + u] == 0 && window.isInImage(u, v)) {
            values[k] = (float) (profile[u - x + radius] * profile[v - y + radius]);
            total += values[k];
          }
        }
      }
    }
  }

  private static double deviation(double depth) {
    return 4 + 0.55 * depth;
  }

  /** Returns how far the context of a tile at some depth reaches. */
  static int radius(double depth) {
    return (int) Math.min(LARGEST_RADIUS, Math.hypot(depth, 2.5 * deviation(depth)));
  }

  /** Takes up to about so many pixels, by importance sampling. */
  TileContext(Weights around, int most) {
    this.around = around;
    int side = 2 * around.radius + 1;
    float[] all = around.values;
    // A pixel lighter than the threshold is taken by chance, and then weighs as much as that.
    float threshold = (float) (around.total / most);
    int[] taken = new int[all.length];
    int found = 0;
    double sum = 0;
    for (int j = 0, k = 0; j < side; j++) {
      for (int i = 0; i < side; i++, k++) {
        if (all[k] > threshold * dither(i, j)) {
          taken[found++] = k;
          sum += Math.max(all[k], threshold);
        }
      }
    }
    count = found;
    dx = ArrayShape.vector(count, k -> taken[k] % side - around.radius);
    dy = ArrayShape.vector(count, k -> taken[k] / side - around.radius);
    weights = new float[count];
    for (int k = 0; k < count; k++) {
      weights[k] = (float) (Math.max(all[taken[k]], threshold) / sum);
    }
  }

  /** Returns a number from 0 to 1 whose low values are evenly spread: a rank-1 lattice sequence. */
  private static float dither(int i, int j) {
    return ((i * 0xC13FA9A9 + j * 0x91E10DA6 + 0x80000000) >>> 8) * 0x1p-24f;
  }

  /** Returns for each orientation the pixels' offsets in an array of some width. */
  int[][] offsets(int width) {
    int[][] offsets = new int[TileMatch.ORIENTATIONS][count];
    for (int orientation = 0; orientation < offsets.length; orientation++) {
      int alongX = TileMatch.offset(orientation, 1, 0, width);
      int alongY = TileMatch.offset(orientation, 0, 1, width);
      for (int k = 0; k < count; k++) {
        offsets[orientation][k] = dx[k] * alongX + dy[k] * alongY;
      }
    }
    return offsets;
  }
}
