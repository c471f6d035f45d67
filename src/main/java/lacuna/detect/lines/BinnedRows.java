package lacuna.detect.lines;

import java.util.Arrays;

/**
 * The rows of a plane, averaged along their length in bins, and the measures of a box-shaped
 * profile across them. Each measure is made of the steps from one row to the next.
 */
final class BinnedRows {
  /** About the number of pixels in a bin. */
  static final int BIN = 8;

  /** The noise is measured in cells of so many rows. */
  private static final int CELL = 8;

  /** The rows that each array of steps has before the first and after the last. */
  static final int PAD = 3;

  final int bins;
  final int rows;
  final int length;

  /** By bin and row, the mean. */
  final float[][] levels;

  /** By bin and padded row, the level less that of the row before. */
  final float[][] steps;

  /** By bin and row, the standard deviation of {@link #height} on the sound rows nearby. */
  final float[][] noise;

  /** Takes the transposed plane: an array for each position along the rows. */
  BinnedRows(float[][] across, float leastNoise) {
    length = across.length;
    rows = across[0].length;
    bins = Math.max(1, length / BIN);
    levels = new float[bins][rows];
    steps = new float[bins][];
    noise = new float[bins][];
    for (int bin = 0; bin < bins; bin++) {
      for (int x = start(bin); x < start(bin + 1); x++) {
        add(across[x], 1f / (start(bin + 1) - start(bin)), levels[bin]);
      }
      steps[bin] = steps(levels[bin]);
      noise[bin] = noise(steps[bin], leastNoise);
    }
  }

  /** Returns the first pixel of a bin. */
  int start(int bin) {
    return length * bin / bins;
  }

  private static void add(float[] values, float weight, float[] sums) {
    for (int y = 0; y < sums.length; y++) {
      sums[y] += weight * values[y];
    }
  }

  private static float[] steps(float[] levels) {
    float[] steps = new float[levels.length + 2 * PAD];
    Arrays.fill(steps, Float.NaN);
    for (int y = 1; y < levels.length; y++) {
      steps[y + PAD] = levels[y] - levels[y - 1];
    }
    return steps;
  }

  /** Takes the median of five cells' mean absolute heights, so that a line does not raise it. */
  private float[] noise(float[] own, float least) {
    float[] cells = new float[(rows + CELL - 1) / CELL];
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] = meanHeight(own, PAD + Math.max(0, Math.min(cell * CELL, rows - CELL)));
    }
    float[] result = new float[rows];
    for (int cell = 0; cell < cells.length; cell++) {
      int first = Math.max(0, Math.min(cell - 2, cells.length - 5));
      // A normal variable's standard deviation is 1.3 times the median of such means.
      float sigma = Math.max(least, 1.3f * median(cells, first, Math.min(cells.length, first + 5)));
      Arrays.fill(result, cell * CELL, Math.min(rows, (cell + 1) * CELL), sigma);
    }
    return result;
  }

  private static float meanHeight(float[] steps, int first) {
    float sum = 0;
    int count = 0;
    for (int y = first; y < Math.min(first + CELL, steps.length - 1); y++) {
      float size = Math.abs(steps[y] - steps[y + 1]);
      if (size >= 0) {
        sum += size;
        count++;
      }
    }
    return count == 0 ? Float.MAX_VALUE / 2 : sum / (2 * count);
  }

  private static float median(float[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      int rank = 0;
      for (int j = from; j < to; j++) {
        rank += values[j] < values[i] || (values[j] == values[i] && j < i) ? 1 : 0;
      }
      if (rank == (to - from - 1) / 2) {
        return values[i];
      }
    }
    return values[from];
  }

  private float step(int bin, int y) {
    return y < 0 || y >= rows ? Float.NaN : steps[bin][y + PAD];
  }

  /**
   * Returns how far some rows lie above their sides.
   *
   * @param side 0 to use both sides, or 1 or -1 to use only the rows after or before
   */
  float height(int bin, int top, int end, int side) {
    int edge = side > 0 ? end : top;
    return side == 0
        ? (step(bin, top) - step(bin, end)) / 2
        : side * ((step(bin, edge + side) + step(bin, edge + 2 * side)) / 2 - step(bin, edge));
  }

  /** Returns how far the sides lie above the rows beyond them. Optics give every real line some. */
  float skirt(int bin, int top, int end, int side) {
    int edge = side > 0 ? end : top;
    return side == 0
        ? (outerStep(bin, top, end, -1) - outerStep(bin, top, end, 1)) / 2
        : side * (step(bin, edge + 2 * side) - step(bin, edge + side));
  }

  /**
   * Returns the step just before a line's sides, or just after. Where that is missing, a single row
   * is taken to be symmetric about the slope on its other side.
   */
  private float outerStep(int bin, int top, int end, int side) {
    float step = step(bin, side < 0 ? top - 1 : end + 1);
    int other = side < 0 ? end + 1 : top - 1;
    return Float.isNaN(step) && end - top == 1
        ? 2 * step(bin, other - side) - step(bin, other)
        : step;
  }

  private float slope(int bin, int top, int end) {
    return (outerStep(bin, top, end, -1) + outerStep(bin, top, end, 1)) / 2;
  }

  /** Returns by how much the step up and the step down differ, as they do at an edge. */
  float tilt(int bin, int top, int end) {
    return (step(bin, top) + step(bin, end)) / 2 - slope(bin, top, end);
  }

  /** Returns the step to a row within a line, less the slope around the line. */
  float innerStep(int bin, int top, int end, int y) {
    return step(bin, y) - slope(bin, top, end);
  }
}
