package lacuna.solver.motion;

import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/**
 * Presents one plane of floats as a {@link MaskedVolume}, so that an ordinary solver can fill it.
 * {@link HolePredictor} uses it to interpolate the difference between a frame and its prediction,
 * which is known around a hole, into the hole.
 */
final class DensePlaneVolume implements MaskedVolume, MaskedVolume.Access {
  private static final IntensityRange ANY = new IntensityRange(-Float.MAX_VALUE, Float.MAX_VALUE);

  final float[] values;
  private final RunLengthMask missing;

  /**
   * Copies a plane. Each pixel has a weight from 0 (unknown) to 1 (known), and those with a weight
   * under one half are to be filled.
   */
  DensePlaneVolume(float[] values, float[] weights, int width, int height) {
    this.values = values.clone();
    boolean[] unknown = new boolean[weights.length];
    for (int i = 0; i < unknown.length; i++) {
      unknown[i] = weights[i] < 0.5f;
    }
    missing = RunLengthMask.of(unknown, width, height);
  }

  @Override
  public int channels() {
    return 1;
  }

  @Override
  public double[] spacing() {
    return new double[] {1, 1};
  }

  @Override
  public RunLengthMask wanted(int channel) {
    return missing;
  }

  @Override
  public RunLengthMask missing(int channel) {
    return missing;
  }

  @Override
  public IntensityRange range() {
    return new IntensityRange(0, 1);
  }

  @Override
  public IntensityRange bounds() {
    return ANY;
  }

  @Override
  public IntensityRange knownRange(int channel) {
    return ANY;
  }

  @Override
  public IntensityRange inliers(int channel) {
    return ANY;
  }

  @Override
  public Access access() {
    return this;
  }

  @Override
  public void read(int channel, int row, int x, int length, double[] target) {
    for (int i = 0, at = row * missing.size(0) + x; i < length; i++) {
      target[i] = values[at + i];
    }
  }

  @Override
  public void write(int channel, int row, int x, int length, double[] source) {
    for (int i = 0, at = row * missing.size(0) + x; i < length; i++) {
      values[at + i] = (float) source[i];
    }
  }
}
