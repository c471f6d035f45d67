package lacuna.solver.motion;

import lacuna.core.RunContext;
import lacuna.solver.MaskedVolume;

/**
 * Fills known pixels that were hidden for cross-validation, without following any motion. It uses
 * the same method that gave the real holes their first fill, so that this fill can be compared with
 * the prediction from other frames.
 */
public interface SpatialEstimator {
  /**
   * Estimates the wanted pixels of a film's volume, all of which lie in a window of one plane.
   *
   * @param values receives the estimates, by channel and by {@link PlaneWindow#index}
   * @param deviations receives their expected errors in the image's units, in the same way
   */
  void estimate(
      MaskedVolume volume,
      int t,
      int z,
      PlaneWindow window,
      double[][] values,
      double[][] deviations,
      RunContext run);
}
