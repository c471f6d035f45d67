package lacuna.solver;

import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;

/** A view of a volume that shows only one of its channels. */
public final class ChannelVolume implements MaskedVolume {
  private final MaskedVolume base;
  private final int chosen;

  public ChannelVolume(MaskedVolume base, int channel) {
    this.base = base;
    chosen = channel;
  }

  @Override
  public int channels() {
    return 1;
  }

  @Override
  public double[] spacing() {
    return base.spacing();
  }

  @Override
  public IntensityRange range() {
    return base.inliers(chosen);
  }

  @Override
  public IntensityRange bounds() {
    return base.bounds();
  }

  @Override
  public RunLengthMask wanted(int channel) {
    return base.wanted(chosen);
  }

  @Override
  public RunLengthMask missing(int channel) {
    return base.missing(chosen);
  }

  @Override
  public PhotonStatistics photons(int channel) {
    return base.photons(chosen);
  }

  @Override
  public IntensityRange knownRange(int channel) {
    return base.knownRange(chosen);
  }

  @Override
  public IntensityRange inliers(int channel) {
    return base.inliers(chosen);
  }

  @Override
  public Access access() {
    Access all = base.access();
    return new Access() {
      @Override
      public void read(int channel, int row, int x, int length, double[] target) {
        all.read(chosen, row, x, length, target);
      }

      @Override
      public void write(int channel, int row, int x, int length, double[] source) {
        all.write(chosen, row, x, length, source);
      }
    };
  }
}
