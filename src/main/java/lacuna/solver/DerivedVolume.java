package lacuna.solver;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;

/**
 * A view of another volume in which other pixels count as missing and as wanted, such as those that
 * are held out for cross-validation. Subclasses may also change how pixels are read or written.
 */
public class DerivedVolume implements MaskedVolume {
  protected final MaskedVolume base;
  private final RunLengthMask[] wanted;
  private final RunLengthMask[] missing;

  /** Takes the pixels to fill, and those that are not data, from a function of the channel. */
  public DerivedVolume(
      MaskedVolume base, IntFunction<RunLengthMask> wanted, IntFunction<RunLengthMask> missing) {
    this.base = base;
    this.wanted =
        IntStream.range(0, base.channels()).mapToObj(wanted).toArray(RunLengthMask[]::new);
    this.missing =
        IntStream.range(0, base.channels()).mapToObj(missing).toArray(RunLengthMask[]::new);
  }

  @Override
  public int channels() {
    return wanted.length;
  }

  @Override
  public double[] spacing() {
    return base.spacing();
  }

  @Override
  public RunLengthMask wanted(int channel) {
    return wanted[channel];
  }

  @Override
  public RunLengthMask missing(int channel) {
    return missing[channel];
  }

  @Override
  public IntensityRange range() {
    return base.range();
  }

  @Override
  public IntensityRange bounds() {
    return base.bounds();
  }

  @Override
  public Access access() {
    return base.access();
  }

  @Override
  public PhotonStatistics photons(int channel) {
    return base.photons(channel);
  }

  @Override
  public IntensityRange inliers(int channel) {
    return base.inliers(channel);
  }

  @Override
  public double zero(int channel) {
    return base.zero(channel);
  }

  @Override
  public IntensityRange knownRange(int channel) {
    return base.knownRange(channel);
  }

  @Override
  public double gain(int channel) {
    return base.gain(channel);
  }
}
