package lacuna.engine;

import java.io.Serializable;
import lacuna.core.RunContext;
import lacuna.region.MaskedImage;
import lacuna.solver.motion.DriftTrack;
import lacuna.solver.motion.Film;
import lacuna.solver.motion.FrameValidation;

/**
 * The decision how {@code auto} and {@code adaptive} use the other frames of a film, or the other
 * slices of a stack: whether the planes are filled together as one volume, whether the motion
 * between them is followed, or both. Immutable.
 */
final class SequenceRoute implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Neighbouring planes that correlate less where they lie are not filled as one volume. */
  private static final double LEAST_CORRELATION = 0.25;

  /**
   * Factors by which following the motion lowers the squared error between slices. Below the first,
   * a stack is a volume and no more. From the second, it is a film that was stored as slices.
   */
  private static final double SECTIONS = 1.15;

  private static final double FILM = 3;

  /** The letter of the axis along which motion is followed. */
  final char axis;

  /** The letters of the axes beyond the plane that the spatial estimators link. */
  final String spatialAxes;

  final boolean followsMotion;

  /**
   * Whether lost planes get a spatial estimate too. It is slow, and of use only in a real volume.
   */
  final boolean fillsLostSpatially;

  /** The number of kinds of frame that take turns, which is 1 in an ordinary film. */
  final int cycle;

  private SequenceRoute(
      char axis, String spatialAxes, boolean followsMotion, boolean fillsLostSpatially) {
    this(axis, spatialAxes, followsMotion, fillsLostSpatially, 1);
  }

  private SequenceRoute(
      char axis, String spatialAxes, boolean followsMotion, boolean fillsLostSpatially, int cycle) {
    this.cycle = cycle;
    this.axis = axis;
    this.spatialAxes = spatialAxes;
    this.followsMotion = followsMotion;
    this.fillsLostSpatially = fillsLostSpatially;
  }

  /**
   * Returns the axis along which an image may move, or 0 if it has none that the request allows.
   */
  static char axisOf(MaskedImage image, FillRequest request) {
    for (char letter : new char[] {'T', 'Z'}) {
      if (image.size(letter) > 1 && (request.axes == null || request.axes.indexOf(letter) >= 0)) {
        return Film.suits(image.size('X'), image.size('Y')) ? letter : 0;
      }
    }
    return 0;
  }

  /**
   * Returns the route for a film whose neighbouring frames are of different kinds, and so never
   * linked.
   */
  static SequenceRoute cycling(char axis, String linked, int cycle) {
    return new SequenceRoute(axis, linked.replace(String.valueOf(axis), ""), true, false, cycle);
  }

  /** Returns the route that looks for no motion, as suits a model that was learned without any. */
  static SequenceRoute still(char axis, String linked) {
    return new SequenceRoute(axis, linked, false, true);
  }

  /**
   * Decides from a few of a film's frames.
   *
   * @param linked the axes that the mask or the user links
   * @param chosen whether it was the user
   */
  static SequenceRoute of(
      char axis, String linked, boolean chosen, Film film, DriftTrack track, RunContext run) {
    String apart = linked.replace(String.valueOf(axis), "");
    if (apart.equals(linked)) {
      return new SequenceRoute(axis, linked, true, false);
    }
    boolean alike = track.correlationInPlace() >= LEAST_CORRELATION;
    if (axis == 'Z' && (alike || chosen)) {
      double gain = new FrameValidation(film, track).gainOfMotion(run);
      if (!(gain >= FILM)) {
        return new SequenceRoute(axis, linked, gain >= SECTIONS, true);
      }
    }
    return new SequenceRoute(axis, alike && film.holesVary() ? linked : apart, true, false);
  }
}
