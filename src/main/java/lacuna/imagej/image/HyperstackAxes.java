package lacuna.imagej.image;

import ij.ImagePlus;
import ij.measure.Calibration;
import lacuna.image.LengthUnits;
import lacuna.ops.Channels;
import lacuna.ops.InpaintOptions;

/**
 * An ImagePlus's axes as the Ops see them: XYCZT, where C holds red, green and blue for a colour
 * image. A colour image that has channels as well is XYC-ZT.
 */
public final class HyperstackAxes {
  public final int width;
  public final int height;
  public final int channels;
  public final int slices;
  public final int frames;
  public final boolean colour;
  private final Calibration calibration;

  private HyperstackAxes(ImagePlus image) {
    width = image.getWidth();
    height = image.getHeight();
    channels = image.getNChannels();
    slices = image.getNSlices();
    frames = image.getNFrames();
    colour = image.getType() == ImagePlus.COLOR_RGB || image.getType() == ImagePlus.COLOR_256;
    calibration = image.getCalibration();
  }

  /** Describes a grey image without a scale that is not in memory. */
  public HyperstackAxes(int width, int height, int channels, int slices, int frames) {
    this.width = width;
    this.height = height;
    this.channels = channels;
    this.slices = slices;
    this.frames = frames;
    colour = false;
    calibration = new Calibration();
  }

  public static HyperstackAxes of(ImagePlus image) {
    return new HyperstackAxes(image);
  }

  /**
   * Returns the current channel, slice and frame, from 1. {@code getZ} can lag if there is no
   * window.
   */
  public static int[] position(ImagePlus image) {
    return image.convertIndexToPosition(Math.max(1, image.getCurrentSlice()));
  }

  /** Returns whether the image is RGB or indexed colour. */
  public boolean isColour() {
    return colour;
  }

  private boolean hasSixAxes() {
    return colour && channels > 1;
  }

  public String layout() {
    return hasSixAxes() ? "XYC-ZT" : "XYCZT";
  }

  public long[] dimensions() {
    long[] dimensions = dimensions(channels, slices, frames);
    dimensions[2] = colour ? 3 : channels;
    return dimensions;
  }

  /** Returns the size of a grey companion, such as a mask, with so many of ImageJ's planes. */
  public long[] dimensions(int c, int z, int t) {
    return hasSixAxes()
        ? new long[] {width, height, 1, c, z, t}
        : new long[] {width, height, c, z, t};
  }

  public int planes() {
    return channels * slices * frames;
  }

  /** Returns options with this layout and voxel spacing, and with colours taken together. */
  public InpaintOptions options() {
    double x = size(calibration.pixelWidth, 1);
    double y = size(calibration.pixelHeight * ratio(calibration.getYUnit()), x);
    double z = size(calibration.pixelDepth * ratio(calibration.getZUnit()), x);
    return InpaintOptions.defaults()
        .withLayout(layout())
        .withSpacing(hasSixAxes() ? new double[] {x, y, x, x, z} : new double[] {x, y, x, z})
        .withChannels(colour ? Channels.VECTORIAL : Channels.SEPARATE);
  }

  private static double size(double value, double fallback) {
    return value != 0 && Double.isFinite(value) ? Math.abs(value) : fallback;
  }

  /** Returns a unit in units of x. It is NaN if they differ and cannot be compared. */
  private double ratio(String unit) {
    String base = calibration.getXUnit();
    return unit.equals(base) ? 1 : LengthUnits.metres(unit) / LengthUnits.metres(base);
  }

  /** Describes the size as a user would, such as "512x512, 2 channels, 30 slices". */
  @Override
  public String toString() {
    return width
        + "x"
        + height
        + (channels > 1 ? ", " + channels + " channels" : "")
        + (slices > 1 ? ", " + slices + " slices" : "")
        + (frames > 1 ? ", " + frames + " frames" : "");
  }
}
