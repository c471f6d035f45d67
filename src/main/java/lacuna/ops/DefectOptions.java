package lacuna.ops;

import java.util.OptionalDouble;
import lacuna.detect.DefectCriteria;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Defects} looks for. Immutable: each {@code with} method returns a changed copy. A
 * value that is out of range throws {@link BadInputException} at once.
 *
 * <p>By default it finds spots, lines and dropped frames, in each plane by itself.
 */
public final class DefectOptions {
  private static final DefectOptions DEFAULTS = new DefectOptions();

  // Set only on a fresh copy, before it is returned.
  /** The layout, the channels, the threads and the monitor. */
  InpaintOptions common = InpaintOptions.defaults();

  double threshold = 10;
  boolean spots = true;
  int clusterSize = 9;
  boolean lines = true;
  int lineLength = 32;
  boolean droppedFrames = true;
  boolean saturated;
  OptionalDouble fullScale = OptionalDouble.empty();
  OptionalDouble noData = OptionalDouble.empty();
  boolean fixed;
  @Nullable RandomAccessibleInterval<? extends RealType<?>> dark;

  private DefectOptions() {}

  public static DefectOptions defaults() {
    return DEFAULTS;
  }

  private DefectOptions copy() {
    DefectOptions copy = new DefectOptions();
    copy.common = common;
    copy.threshold = threshold;
    copy.spots = spots;
    copy.clusterSize = clusterSize;
    copy.lines = lines;
    copy.lineLength = lineLength;
    copy.droppedFrames = droppedFrames;
    copy.saturated = saturated;
    copy.fullScale = fullScale;
    copy.noData = noData;
    copy.fixed = fixed;
    copy.dark = dark;
    return copy;
  }

  /** Sets how many times the local noise a defect must stand out: 10. Lower values find more. */
  public DefectOptions withThreshold(double threshold) {
    if (!(threshold >= 1) || Double.isInfinite(threshold)) {
      throw new BadInputException("threshold must be a number from 1 up, not " + threshold + ".");
    }
    DefectOptions copy = copy();
    copy.threshold = threshold;
    return copy;
  }

  /** Sets whether to find hot and dead pixels and small clusters of them. */
  public DefectOptions withSpots(boolean spots) {
    DefectOptions copy = copy();
    copy.spots = spots;
    return copy;
  }

  /** Sets the most pixels in a cluster, from 1 to 25. The default is 9. */
  public DefectOptions withClusterSize(int pixels) {
    DefectOptions copy = copy();
    copy.clusterSize = within("The cluster size", pixels, 1, 25);
    return copy;
  }

  /** Sets whether to find bad rows and columns, whole or partial, up to 4 pixels thick. */
  public DefectOptions withLines(boolean lines) {
    DefectOptions copy = copy();
    copy.lines = lines;
    return copy;
  }

  /** Sets the least length of a bad line, from 16 to 500 pixels. The default is 32. */
  public DefectOptions withLineLength(int pixels) {
    DefectOptions copy = copy();
    copy.lineLength = within("The line length", pixels, 16, 500);
    return copy;
  }

  /** Sets whether to find slices and frames in which the picture has vanished. */
  public DefectOptions withDroppedFrames(boolean droppedFrames) {
    DefectOptions copy = copy();
    copy.droppedFrames = droppedFrames;
    return copy;
  }

  /** Sets whether to flag every pixel at or above {@linkplain #withFullScale full scale}. */
  public DefectOptions withSaturated(boolean saturated) {
    DefectOptions copy = copy();
    copy.saturated = saturated;
    return copy;
  }

  /**
   * Sets the highest value that the camera gives, such as 4095. A lone pixel at that value is a
   * defect on less evidence than others. The default is the top of the pixel type; when saturated
   * pixels are wanted, it is {@link Defects#fullScale}.
   */
  public DefectOptions withFullScale(double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException("The full scale must be a number, not " + value + ".");
    }
    DefectOptions copy = copy();
    copy.fullScale = OptionalDouble.of(value);
    return copy;
  }

  /** Flags every pixel with a value that marks missing data. NaN flags all that is not finite. */
  public DefectOptions withNoData(double value) {
    DefectOptions copy = copy();
    copy.noData = OptionalDouble.of(value);
    return copy;
  }

  /**
   * Sets whether spots and lines are fixed on the sensor. They are then sought in the mean of each
   * channel's planes, where fainter ones show, and flagged in all of those planes.
   */
  public DefectOptions withFixed(boolean fixed) {
    DefectOptions copy = copy();
    copy.fixed = fixed;
    return copy;
  }

  /**
   * Seeks spots and lines in a dark frame in place of the image, and flags them in every plane. It
   * has the image's width and height; all of its planes are averaged.
   */
  public DefectOptions withDark(RandomAccessibleInterval<? extends RealType<?>> dark) {
    DefectOptions copy = copy();
    copy.dark = dark;
    return copy;
  }

  /** Names the image's axes, as {@link InpaintOptions#withLayout} does. */
  public DefectOptions withLayout(String letters) {
    return with(common.withLayout(letters));
  }

  /** With {@link Channels#VECTORIAL}, as suits RGB, a defect in one channel is flagged in all. */
  public DefectOptions withChannels(Channels channels) {
    return with(common.withChannels(channels));
  }

  /** Sets the number of threads, which never changes the result. */
  public DefectOptions withThreads(int threads) {
    return with(common.withThreads(threads));
  }

  public DefectOptions withMonitor(Monitor monitor) {
    return with(common.withMonitor(monitor));
  }

  private DefectOptions with(InpaintOptions changed) {
    DefectOptions copy = copy();
    copy.common = changed;
    return copy;
  }

  /**
   * Returns how many pixels of surroundings in the plane a block of a larger image needs. See
   * {@link Defects} for what else blocks must agree on.
   */
  public int margin() {
    return DefectCriteria.margin(spots ? clusterSize : 0, lines ? lineLength : 0);
  }

  private static int within(String name, int value, int low, int high) {
    if (value < low || value > high) {
      throw new BadInputException(
          name + " must be from " + low + " to " + high + " pixels, not " + value + ".");
    }
    return value;
  }
}
