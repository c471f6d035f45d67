package lacuna.io.tiff;

import ij.IJ;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.util.Tools;
import java.io.IOException;
import java.io.StringReader;
import java.util.Properties;
import java.util.stream.IntStream;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;

/** The description of an ImageJ TIFF: its axes, units and display settings, as keys and values. */
final class ImageJDescription {
  private final Properties keys = new Properties();

  /** Parses a description. That of any other program gives no keys. */
  ImageJDescription(String description) throws IOException {
    if (description.startsWith("ImageJ=") || description.startsWith("SCIFIO=")) {
      keys.load(new StringReader(description));
    }
  }

  boolean isPresent() {
    return !keys.isEmpty();
  }

  private double number(String key, double absent) {
    return Tools.parseDouble(keys.getProperty(key, ""), absent);
  }

  private boolean flag(String key) {
    return "true".equals(keys.getProperty(key));
  }

  /** Returns the number of planes that the file claims, or 0. */
  long images() {
    return (long) number("images", 0);
  }

  /** Returns the axes of so many pages. Each counts as {@code perPage} of the channels. */
  StackExtent extent(long pages, int perPage) throws UnreadableFileException {
    long channels = (long) number("channels", 1);
    long slices = (long) number("slices", 1);
    long frames = (long) number("frames", 1);
    if (channels * slices * frames == pages * perPage && channels % perPage == 0) {
      channels /= perPage;
    }
    boolean reordered = "zct".equalsIgnoreCase(keys.getProperty("order"));
    return channels * slices * frames == pages
        ? new StackExtent(channels, slices, frames, reordered ? "ZCT" : "CZT")
        : StackExtent.stack(pages);
  }

  int mode(int absent) {
    String mode = keys.getProperty("mode", "");
    return mode.equals("composite")
        ? IJ.COMPOSITE
        : mode.equals("color") ? IJ.COLOR : mode.startsWith("gray") ? IJ.GRAYSCALE : absent;
  }

  /** Completes a calibration that has its pixel width and height from the TIFF's resolution. */
  void apply(ImagePlus image, boolean perCentimetre) {
    Calibration calibration = image.getLocalCalibration();
    String unit = keys.getProperty("unit", "pixel");
    if (perCentimetre && unit.equals("um")) {
      calibration.pixelWidth *= 1e4;
      calibration.pixelHeight *= 1e4;
    }
    calibration.setUnit(unit);
    calibration.setYUnit(keys.getProperty("yunit"));
    calibration.setZUnit(keys.getProperty("zunit"));
    calibration.setTimeUnit(keys.getProperty("tunit", "sec"));
    calibration.pixelDepth = Math.abs(number("spacing", 1));
    calibration.frameInterval = number("finterval", 0);
    calibration.fps = number("fps", 0);
    calibration.loop = flag("loop");
    calibration.xOrigin = number("xorigin", 0);
    calibration.yOrigin = number("yorigin", 0);
    calibration.zOrigin = number("zorigin", 0);
    calibration.setInvertY(flag("inverty"));
    calibration.info = keys.getProperty("info");
    applyValueFunction(calibration, image.getBitDepth());
    if (number("min", 0) != 0 || number("max", 0) != 0) {
      image.getProcessor().setMinAndMax(number("min", 0), number("max", 0));
    }
    if (flag("8bitcolor")) {
      image.setTypeToColor256();
    }
    if (flag("hyperstack")) {
      image.setOpenAsHyperStack(true);
    }
  }

  private void applyValueFunction(Calibration calibration, int bitDepth) {
    String unit = keys.getProperty("vunit");
    int function = (int) number("cf", Calibration.NONE);
    double[] terms =
        IntStream.range(0, 6)
            .filter(i -> keys.containsKey("c" + i))
            .mapToDouble(i -> number("c" + i, 0))
            .toArray();
    if (unit != null && bitDepth != 32 && function == Calibration.UNCALIBRATED_OD) {
      calibration.setFunction(function, null, unit, flag("zeroclip"));
    } else if (unit != null && bitDepth != 32 && terms.length >= 2) {
      calibration.setFunction(function, terms, unit, flag("zeroclip"));
    } else if (unit != null) {
      calibration.setValueUnit(unit);
    }
  }
}
