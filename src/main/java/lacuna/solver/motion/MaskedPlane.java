package lacuna.solver.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A dense copy of a window's channels, with a weight for each value: 1 if it is known, 0 if not.
 */
final class MaskedPlane {
  final int width;
  final int height;
  final float[][] values;
  final float[][] weights;

  MaskedPlane(int width, int height, int channels) {
    this.width = width;
    this.height = height;
    values = new float[channels][width * height];
    weights = new float[channels][width * height];
  }

  MaskedPlane copy() {
    MaskedPlane copy = new MaskedPlane(width, height, values.length);
    Arrays.setAll(copy.values, c -> values[c].clone());
    Arrays.setAll(copy.weights, c -> weights[c].clone());
    return copy;
  }

  /**
   * Returns the mean and the mean square of a channel's difference from another plane's, over the
   * pixels known in both. They are NaN if there are none.
   */
  double[] differenceFrom(MaskedPlane other, int c) {
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < values[c].length; i++) {
      if (weights[c][i] * other.weights[c][i] > 0.99f) {
        double difference = values[c][i] - other.values[c][i];
        count++;
        sum += difference;
        squares += difference * difference;
      }
    }
    return new double[] {sum / count, squares / count};
  }

  /** Gives each missing value the mean of those nearby, so that interpolation may touch it. */
  MaskedPlane bridgeHoles() {
    for (int c = 0; c < values.length; c++) {
      values[c] = PyramidFilters.pushPull(values[c], weights[c], width, height);
    }
    return this;
  }

  /**
   * Returns the plane blurred by [1 2 1] / 4, in which a value counts only if all that it mixes do.
   */
  MaskedPlane smooth() {
    MaskedPlane smooth = new MaskedPlane(width, height, values.length);
    for (int c = 0; c < values.length; c++) {
      smooth.values[c] = PyramidFilters.blur(values[c], width, height, 1);
      float[] share = PyramidFilters.blur(weights[c], width, height, 1);
      for (int i = 0; i < share.length; i++) {
        // Isolated missing pixels cost little weight, and the rim of a hole most of it.
        smooth.weights[c][i] = Math.min(weights[c][i], share[i] * share[i] * share[i]);
      }
    }
    return smooth;
  }

  MaskedPlane halve() {
    MaskedPlane half = new MaskedPlane((width + 1) / 2, (height + 1) / 2, values.length);
    for (int c = 0; c < values.length; c++) {
      half.values[c] = PyramidFilters.halve(values[c], width, height);
      half.weights[c] = PyramidFilters.halve(weights[c], width, height);
    }
    return half;
  }

  /**
   * Returns ever smaller smoothed copies of a plane whose holes are bridged, from full size down.
   */
  List<MaskedPlane> pyramid() {
    List<MaskedPlane> levels = new ArrayList<>();
    levels.add(smooth());
    for (MaskedPlane level = levels.get(0);
        levels.size() < 4 && Math.min(level.width, level.height) >= 40; ) {
      level = level.halve();
      levels.add(level.smooth());
    }
    return levels;
  }

  /**
   * Returns the plane as sampled at x + dx and y + dy.
   *
   * @param cubic whether to use Keys's cubic convolution, which blurs less than linear
   *     interpolation
   */
  MaskedPlane warp(float[] dx, float[] dy, boolean cubic) {
    MaskedPlane warped = new MaskedPlane(width, height, values.length);
    for (int c = 0; c < values.length; c++) {
      for (int y = 0; y < height; y++) {
        warpRow(c, y, dx, dy, cubic, warped);
      }
    }
    return warped;
  }

  private void warpRow(int c, int y, float[] dx, float[] dy, boolean cubic, MaskedPlane warped) {
    float[] source = values[c];
    float[] weight = weights[c];
    for (int x = 0, i = y * width; x < width; x++, i++) {
      float u = x + dx[i];
      float v = y + dy[i];
      boolean inside = u > -0.5f && v > -0.5f && u < width - 0.5f && v < height - 0.5f;
      u = u < 0 ? 0 : u > width - 1 ? width - 1 : u;
      v = v < 0 ? 0 : v > height - 1 ? height - 1 : v;
      int left = Math.min(width - 2, (int) u);
      int top = Math.min(height - 2, (int) v);
      int at = top * width + left;
      float s = u - left;
      float t = v - top;
      boolean room = cubic && left > 0 && top > 0 && left < width - 2 && top < height - 2;
      warped.values[c][i] = room ? bicubic(source, at, s, t) : bilinear(source, at, s, t);
      warped.weights[c][i] = inside ? bilinear(weight, at, s, t) : 0;
    }
  }

  private float bilinear(float[] field, int at, float s, float t) {
    float upper = field[at] + s * (field[at + 1] - field[at]);
    return upper
        + t * (field[at + width] + s * (field[at + width + 1] - field[at + width]) - upper);
  }

  private float bicubic(float[] field, int at, float s, float t) {
    return cubic(
        row(field, at - width, s),
        row(field, at, s),
        row(field, at + width, s),
        row(field, at + 2 * width, s),
        t);
  }

  private static float row(float[] field, int at, float s) {
    return cubic(field[at - 1], field[at], field[at + 1], field[at + 2], s);
  }

  private static float cubic(float a, float b, float c, float d, float t) {
    return b + 0.5f * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  }

  /**
   * Gives each channel the gain and offset of another plane's, over the pixels known in both, which
   * undoes bleaching and flicker. The gain comes from means over blocks, in which noise is small.
   */
  void matchIntensity(MaskedPlane target) {
    int side = Math.min(width, height) >= 64 ? 8 : 4;
    int columns = (width + side - 1) / side;
    for (int c = 0; c < values.length; c++) {
      double[] blocks = new double[3 * columns * ((height + side - 1) / side)];
      for (int y = 0; y < height; y += 2) {
        for (int x = 0, i = y * width, first = y / side * columns; x < width; x++, i++) {
          float weight = weights[c][i] * target.weights[c][i];
          int at = 3 * (first + x / side);
          blocks[at] += weight;
          blocks[at + 1] += weight * values[c][i];
          blocks[at + 2] += weight * target.values[c][i];
        }
      }
      double[] line = reducedMajorAxis(blocks);
      for (int i = 0; i < values[c].length; i++) {
        values[c][i] = (float) (line[0] + line[1] * values[c][i]);
      }
    }
  }

  /**
   * Returns the offset and gain that equate the blocks' means and spreads, as far as they
   * correlate.
   */
  private static double[] reducedMajorAxis(double[] blocks) {
    double[] sums = new double[6];
    for (int at = 0; at < blocks.length; at += 3) {
      if (blocks[at] > 0) {
        sums[0] += blocks[at];
        sums[1] += blocks[at + 1];
        sums[2] += blocks[at + 2];
        sums[3] += blocks[at + 1] * blocks[at + 1] / blocks[at];
        sums[4] += blocks[at + 2] * blocks[at + 2] / blocks[at];
        sums[5] += blocks[at + 1] * blocks[at + 2] / blocks[at];
      }
    }
    if (sums[0] < 1) {
      return new double[] {0, 1};
    }
    double own = sums[3] - sums[1] * sums[1] / sums[0];
    double other = sums[4] - sums[2] * sums[2] / sums[0];
    double joint = sums[5] - sums[1] * sums[2] / sums[0];
    double gain =
        own > 1e-12 && other > 1e-12 && joint > 0
            ? Math.pow(other / own, 0.5 * Math.min(1, joint * joint / (own * other) / 0.8))
            : 1;
    return new double[] {(sums[2] - gain * sums[1]) / sums[0], gain};
  }
}
