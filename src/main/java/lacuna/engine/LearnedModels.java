package lacuna.engine;

import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import lacuna.solver.auto.BlendModel;
import lacuna.solver.motion.MotionBlendModel;
import lacuna.solver.motion.MotionFill;
import org.jspecify.annotations.Nullable;

/** What {@code auto} or {@code adaptive} has learned from an image. Immutable. */
public final class LearnedModels implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The spatial model of each channel that had holes, or of the first if they are coupled. */
  final TreeMap<Integer, BlendModel> spatial;

  /** How the sequence of frames or slices is treated, if the image has one. */
  final @Nullable SequenceRoute route;

  /** The blend with other frames, for each channel in which they help. */
  final TreeMap<Integer, MotionBlendModel> motion;

  LearnedModels(
      Map<Integer, BlendModel> spatial,
      @Nullable SequenceRoute route,
      Map<Integer, MotionBlendModel> motion) {
    this.spatial = new TreeMap<>(spatial);
    this.route = route;
    this.motion = new TreeMap<>(motion);
  }

  /** Returns whether a hole is predicted from distant matches in its plane. */
  public boolean looksFar() {
    return spatial.values().stream().anyMatch(BlendModel::looksFar);
  }

  /** Returns how many frames or slices inform a hole on each side. */
  public int frames() {
    return route != null && route.followsMotion && (!motion.isEmpty() || route.cycle > 1)
        ? MotionFill.REACH
        : 0;
  }

  /** Returns the letter of the axis along which {@link #frames} counts. */
  public char sequenceAxis() {
    return route == null ? 'T' : route.axis;
  }
}
