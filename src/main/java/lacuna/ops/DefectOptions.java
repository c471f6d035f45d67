package lacuna.ops;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.detect.Finding;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * What {@link Defects} looks for. Immutable: each {@code with} method returns a changed copy. A
 * value that is out of range throws {@link BadInputException} at once.
 *
 * <p>By default it finds what can be told from signal without help.
 */
public final class DefectOptions {
  private static final DefectOptions DEFAULTS = new DefectOptions();

  // Set only on a fresh copy, before it is returned.
  /** The layout, the channels, the threads and the monitor. */
  InpaintOptions common = InpaintOptions.defaults();

  DefectCriteria criteria = new DefectCriteria();

  private DefectOptions() {}

  public static DefectOptions defaults() {
    return DEFAULTS;
  }

  private DefectOptions with(Consumer<DefectCriteria> change) {
    DefectOptions copy = with(common);
    change.accept(copy.criteria);
    return copy;
  }

  /**
   * Sets the kinds of defect to find, apart by commas: {@code spots}, {@code tracks}, {@code
   * lines}, {@code gaps}, {@code corrupt}, {@code dust}, {@code scratches}, {@code beads}, {@code
   * ink}, {@code saturated} or, the default, {@code auto}. That takes only what can be told from
   * signal, and reports the rest. A kind that is named is taken even where it could be signal.
   */
  public DefectOptions withFind(String kinds) {
    return RefusalTranslator.call(() -> with(changed -> changed.find(kinds)));
  }

  /** Sets the diameter of beads, from 3 to 500 pixels. There is no default. */
  public DefectOptions withDiameter(double pixels) {
    if (!(pixels >= 3 && pixels <= 500)) {
      throw new BadInputException(
          "diameter must come to between 3 and 500 pixels, not " + (float) pixels + ".");
    }
    return with(changed -> changed.diameter = pixels);
  }

  /** Sets the {@linkplain #withSensitivity sensitivity} on another scale: 10 is 50, and 5 is 75. */
  public DefectOptions withThreshold(double threshold) {
    if (!(threshold >= 1) || Double.isInfinite(threshold)) {
      throw new BadInputException("threshold must be a number from 1 up, not " + threshold + ".");
    }
    return withSensitivity(DefectCriteria.sensitivity(50, threshold));
  }

  /**
   * Sets the sensitivity, from 0 to 100. The default is 50. It sets the least score of a finding
   * that is taken, so a higher sensitivity takes all that a lower one does.
   */
  public DefectOptions withSensitivity(double sensitivity) {
    if (!(sensitivity >= 0 && sensitivity <= 100)) {
      throw new BadInputException("sensitivity must be from 0 to 100, not " + sensitivity + ".");
    }
    return with(changed -> changed.sensitivity = sensitivity);
  }

  /** Sets whether the image is a raw colour mosaic, with a period of 2 in x and y. */
  public DefectOptions withBayer(boolean bayer) {
    return with(changed -> changed.bayer = bayer);
  }

  /** Adds the flaws that Lacuna's own jobs found in other images. It may change in any release. */
  public DefectOptions withCamera(List<Finding> flaws) {
    return with(changed -> changed.camera = new ArrayList<>(flaws));
  }

  /** Returns these options in the form that Lacuna's own jobs use. It may change in any release. */
  public DefectCriteria criteria() {
    return criteria.copy();
  }

  /** Sets whether {@code auto} includes spots, tracks, dust and ink. */
  public DefectOptions withSpots(boolean spots) {
    return with(
        changed ->
            changed.includeInAuto(
                spots, DefectKind.SPOTS, DefectKind.TRACKS, DefectKind.DUST, DefectKind.INK));
  }

  /** Sets whether {@code auto} includes lines and gaps. */
  public DefectOptions withLines(boolean lines) {
    return with(changed -> changed.includeInAuto(lines, DefectKind.LINES, DefectKind.GAPS));
  }

  /** Sets the least length of a bad line, from 16 to 500 pixels. The default is 32. */
  public DefectOptions withLineLength(int pixels) {
    return with(changed -> changed.shortestLine = within("The line length", pixels, 16, 500));
  }

  /**
   * Sets whether {@code auto} includes slices and frames, or bands of them, that are blank or
   * corrupt.
   */
  public DefectOptions withDroppedFrames(boolean droppedFrames) {
    return with(changed -> changed.includeInAuto(droppedFrames, DefectKind.CORRUPT));
  }

  /** Sets whether to flag every pixel at or above {@linkplain #withFullScale full scale}. */
  public DefectOptions withSaturated(boolean saturated) {
    return with(changed -> changed.saturated = saturated);
  }

  /**
   * Sets the highest value that the camera gives, such as 4095. Pixels from there on are saturated.
   * The default is {@link Defects#fullScale}.
   */
  public DefectOptions withFullScale(double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException("The full scale must be a number, not " + value + ".");
    }
    return with(changed -> changed.fullScale = value);
  }

  /** Flags every pixel with a value that marks missing data. NaN flags all that is not finite. */
  public DefectOptions withNoData(double value) {
    return with(changed -> changed.noData = value);
  }

  /**
   * Sets whether to seek only the spots and lines that are fixed on the sensor. They are sought in
   * the mean of each channel's planes and flagged in all of them. The default does so too for a
   * stack, but then leaves those that are fainter than twice the noise of one plane.
   */
  public DefectOptions withFixed(boolean fixed) {
    return with(changed -> changed.fixed = fixed);
  }

  /**
   * Seeks spots and lines in a dark frame as well as in the image, and flags them in every plane.
   * It has the image's width and height; all of its planes are averaged.
   */
  public DefectOptions withDark(RandomAccessibleInterval<? extends RealType<?>> dark) {
    return with(changed -> changed.dark = dark);
  }

  /**
   * Sets whether a repair divides out shadows and wrong gains, as by default, or fills them too.
   */
  public DefectOptions withCorrection(boolean corrects) {
    return with(changed -> changed.corrects = corrects);
  }

  /**
   * Says that the image is a block of a larger one. Only the kinds that are local are sought, and
   * only those within a rectangle are reported. The rest of the block is its {@link #margin}.
   */
  public DefectOptions withBlock(int left, int top, int width, int height) {
    return with(changed -> changed.core = new int[] {left, top, left + width, top + height});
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
    DefectOptions copy = new DefectOptions();
    copy.common = changed;
    copy.criteria = criteria.copy();
    return copy;
  }

  /** Returns how many pixels of surroundings in the plane a block of a larger image needs. */
  public int margin() {
    return criteria.margin();
  }

  private static int within(String name, int value, int low, int high) {
    if (value < low || value > high) {
      throw new BadInputException(
          name + " must be from " + low + " to " + high + " pixels, not " + value + ".");
    }
    return value;
  }
}
