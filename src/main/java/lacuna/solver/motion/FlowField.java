package lacuna.solver.motion;

import java.util.Arrays;

/**
 * An optical flow field over a window. It stores one displacement, in pixels, for each square of
 * 4×4 pixels, and interpolates linearly between them.
 */
final class FlowField {
  /** The side of a cell. */
  static final int CELL = 4;

  final int width;
  final int height;
  final int columns;
  final int rows;

  /** The components along x and y. */
  final float[][] flow;

  /** Creates a field of no motion. */
  FlowField(int width, int height) {
    this.width = width;
    this.height = height;
    columns = (width + CELL - 1) / CELL;
    rows = (height + CELL - 1) / CELL;
    flow = new float[2][columns * rows];
  }

  FlowField times(double factor) {
    FlowField scaled = new FlowField(width, height);
    Arrays.setAll(scaled.flow, axis -> PyramidFilters.combine(factor, flow[axis], 0, flow[axis]));
    return scaled;
  }

  /** Adds a multiple of another field, and returns this one. */
  FlowField add(double factor, FlowField other) {
    Arrays.setAll(flow, axis -> PyramidFilters.combine(1, flow[axis], factor, other.flow[axis]));
    return this;
  }

  /** Adds a translation along x and y, and returns this field. */
  FlowField shift(double... translation) {
    for (int axis = 0; axis < 2; axis++) {
      for (int i = 0; i < flow[axis].length; i++) {
        flow[axis][i] += (float) translation[axis];
      }
    }
    return this;
  }

  /** Returns the same motion on the next smaller level of a pyramid. */
  FlowField halve() {
    FlowField half = new FlowField((width + 1) / 2, (height + 1) / 2);
    Arrays.setAll(half.flow, axis -> PyramidFilters.halve(flow[axis], columns, rows));
    return half.times(0.5);
  }

  /** Returns the same motion on the next larger level of a pyramid. */
  FlowField enlarge(int largerWidth, int largerHeight) {
    FlowField large = new FlowField(largerWidth, largerHeight);
    Arrays.setAll(
        large.flow,
        axis -> PyramidFilters.enlarge(flow[axis], columns, 2, large.columns, large.rows));
    return large.times(2);
  }

  /** Returns a plane as sampled at each pixel plus its displacement. */
  MaskedPlane warp(MaskedPlane plane, boolean cubic) {
    return plane.warp(
        PyramidFilters.enlarge(flow[0], columns, CELL, width, height),
        PyramidFilters.enlarge(flow[1], columns, CELL, width, height),
        cubic);
  }
}
