package lacuna.imagej.image;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.image.LengthUnits;
import lacuna.ops.BadInputException;

/** Reads a length that is given in pixels or with a unit, such as {@code 10nm}. */
public final class PixelLengths {
  private static final Pattern LENGTH =
      Pattern.compile("\\s*(\\d*\\.?\\d+(?:[eE][-+]?\\d+)?)\\s*(\\S*)\\s*");

  private PixelLengths() {}

  /**
   * Returns a length in pixels, or refuses the text.
   *
   * @param pixelMetres the width of a pixel, or NaN if the image is not calibrated
   */
  public static double parse(String key, String text, double pixelMetres) {
    Matcher parts = LENGTH.matcher(text);
    boolean valid = parts.matches();
    if (valid && parts.group(2).matches("(?i)|px|pixels?")) {
      return Double.parseDouble(parts.group(1));
    } else if (!valid || Double.isNaN(LengthUnits.metres(parts.group(2)))) {
      throw new BadInputException(
          key + " must be a number of pixels, or a length such as 10nm, not \"" + text + "\".");
    } else if (Double.isNaN(pixelMetres)) {
      throw new BadInputException(
          ("The image has no pixel size, so " + key + "=" + text.trim() + " cannot be converted.")
              + (" Calibrate the image, or give " + key + " in pixels."));
    }
    return Double.parseDouble(parts.group(1)) * LengthUnits.metres(parts.group(2)) / pixelMetres;
  }
}
