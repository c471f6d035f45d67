package lacuna.solver.motion;

import java.util.List;

/**
 * A window of a neighbouring frame, prepared for optical flow. It is shifted by the drift between
 * the frames, rounded to whole pixels, and has a pyramid of smoothed, smaller copies.
 */
final class FrameView {
  final MaskedPlane plane;
  final List<MaskedPlane> pyramid;

  /** The rest of the drift along x and y, which is under a pixel. */
  final double[] remainder;

  FrameView(MaskedPlane plane, double... remainder) {
    this.plane = plane.bridgeHoles();
    this.remainder = remainder;
    pyramid = plane.pyramid();
  }

  /** Returns where a window of a plane has drifted to in another frame. */
  static FrameView of(Film film, int other, int z, PlaneWindow window, double[] drift) {
    int dx = (int) Math.round(drift[0]);
    int dy = (int) Math.round(drift[1]);
    return new FrameView(
        film.readBetween(other, z + drift[2], window.move(dx, dy)), drift[0] - dx, drift[1] - dy);
  }

  /** Returns this frame as seen along some multiple of a flow. */
  MaskedPlane along(FlowField flow, double steps, boolean cubic) {
    return flow.times(steps).shift(remainder).warp(plane, cubic);
  }

  /** The same on a level of the pyramid, for a flow of that level. */
  MaskedPlane along(FlowField flow, double steps, int level) {
    double scale = 1.0 / (1 << level);
    return flow.times(steps)
        .shift(scale * remainder[0], scale * remainder[1])
        .warp(pyramid.get(level), false);
  }
}
