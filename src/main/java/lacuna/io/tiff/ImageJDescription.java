package lacuna.io.tiff;

import ij.measure.Calibration;
import ij.util.Tools;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The description of an ImageJ TIFF: its axes, units and display settings, as keys and values. */
public final class ImageJDescription {
  private final Properties keys = new Properties();

  /** Parses a description. That of any other program gives no keys. */
  public ImageJDescription(@Nullable String description) {
    if (description != null
        && (description.startsWith("ImageJ=") || description.startsWith("SCIFIO="))) {
      try {
        keys.load(new StringReader(description));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  public boolean isPresent() {
    return !keys.isEmpty();
  }

  public String text(String key, String absent) {
    return keys.getProperty(key, absent);
  }

  public double number(String key, double absent) {
    return Tools.parseDouble(text(key, ""), absent);
  }

  public boolean flag(String key) {
    return text(key, "").equals("true");
  }

  /** Completes a calibration that has its pixel width and height from the TIFF's resolution. */
  void calibrate(Calibration calibration, boolean perCentimetre) {
    String unit = text("unit", "pixel");
    if (perCentimetre && unit.equals("um")) {
      calibration.pixelWidth *= 1e4;
      calibration.pixelHeight *= 1e4;
    }
    calibration.setUnit(unit);
    calibration.setYUnit(keys.getProperty("yunit"));
    calibration.setZUnit(keys.getProperty("zunit"));
    calibration.setTimeUnit(text("tunit", "sec"));
    calibration.pixelDepth = Math.abs(number("spacing", 1));
    calibration.frameInterval = number("finterval", 0);
    calibration.fps = number("fps", 0);
    calibration.loop = flag("loop");
    calibration.xOrigin = number("xorigin", 0);
    calibration.yOrigin = number("yorigin", 0);
    calibration.zOrigin = number("zorigin", 0);
    calibration.setInvertY(flag("inverty"));
    calibration.info = keys.getProperty("info");
  }
}
