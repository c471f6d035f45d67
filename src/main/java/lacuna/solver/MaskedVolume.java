package lacuna.solver;

import java.util.function.Consumer;
import lacuna.core.IntensityHistogram;
import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;

/**
 * A part of an image that is filled independently of the rest, with its mask. It is one plane, or a
 * whole stack if neighbouring slices or frames are used for the fill. It includes all channels that
 * are filled together. Values are in the image's own units.
 */
public interface MaskedVolume {
  /** Reads and writes along x. Each thread needs its own. */
  interface Access {
    void read(int channel, int row, int x, int length, double[] target);

    /** Writes values, rounded and clamped to what the pixel type holds. It may spoil the array. */
    void write(int channel, int row, int x, int length, double[] source);
  }

  int channels();

  /** Returns the extent along each axis; the first two are x and y. */
  default int[] size() {
    return wanted(0).size();
  }

  /** Returns the distance between neighbours along each axis, relative to x. */
  double[] spacing();

  /** Returns the pixels to fill. */
  RunLengthMask wanted(int channel);

  /** Returns the pixels that are not data: those to fill, and any that are NaN or infinite. */
  RunLengthMask missing(int channel);

  default RunLengthMask wantedInAnyChannel() {
    RunLengthMask any = wanted(0);
    for (int c = 1; c < channels(); c++) {
      any = any.union(wanted(c));
    }
    return any;
  }

  default RunLengthMask missingInAnyChannel() {
    RunLengthMask any = missing(0);
    for (int c = 1; c < channels(); c++) {
      any = any.union(missing(c));
    }
    return any;
  }

  /** Hands out every so many rows of a channel, with NaN where they have no data. */
  default void forEachKnownRow(int channel, int step, Consumer<double[]> consumer) {
    RunLengthMask missing = missing(channel);
    Access access = access();
    double[] line = new double[missing.size(0)];
    for (int row = 0; row < missing.rows(); row += step) {
      access.read(channel, row, 0, line.length, line);
      missing.blank(row, 0, line.length, line);
      consumer.accept(line);
    }
  }

  /** Returns the range of intensities that parameters treat as [0, 1]. It may cost a full scan. */
  IntensityRange range();

  /** Returns the values that the pixel type can hold. */
  IntensityRange bounds();

  Access access();

  /** Returns how few counts a channel holds. */
  default PhotonStatistics photons(int channel) {
    return PhotonStatistics.of(missing(channel), access(), channel);
  }

  /** Returns the range of a channel's known values in the whole image. It may cost a full scan. */
  IntensityRange knownRange(int channel);

  /** Returns that range without the outliers: see {@link IntensityHistogram#inlierRange}. */
  IntensityRange inliers(int channel);

  /** Returns the value that stands for the image's 0 in a channel. */
  default double zero(int channel) {
    return 0;
  }

  /**
   * Returns the factor by which a channel is amplified here, so as to weigh as much as the others.
   */
  default double gain(int channel) {
    return 1;
  }
}
