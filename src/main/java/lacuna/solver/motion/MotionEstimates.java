package lacuna.solver.motion;

import java.util.List;

/**
 * Several alternative estimates of one channel of a window, all predicted from other frames. The
 * values are on the {@link Film}'s scale of about 0 to 1.
 */
final class MotionEstimates {
  /** Each estimate's value at each pixel. */
  final float[][] values;

  /** How much the other frames disagree at each pixel, as a variance. */
  final float[] mismatch;

  /** From 0 to 1, how far other frames show each pixel. */
  final float[] coverage;

  MotionEstimates(List<float[]> values, float[] mismatch, float[] coverage) {
    this.values = values.toArray(new float[0][]);
    this.mismatch = mismatch;
    this.coverage = coverage;
  }
}
