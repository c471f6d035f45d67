package lacuna.io;

import java.util.Locale;
import lacuna.image.ImageMetadata;
import lacuna.image.LengthUnits;

/**
 * Recognises the spellings of units of time in files and in ImageJ's calibrations, and converts
 * them to seconds.
 */
public final class TimeUnits {
  /** The spellings of each unit, in the singular. */
  private static final String[] NAMES = {
    "ps|psec|picosecond",
    "ns|nsec|nanosecond",
    "[u\u00b5\u03bc]s(ec)?|microsecond",
    "ms|msec|millisec(ond)?",
    "s|sec|second",
    "min|minute",
    "h|hr|hour",
    "d|day"
  };

  private static final double[] SECONDS = {1e-12, 1e-9, 1e-6, 1e-3, 1, 60, 3600, 86400};

  private TimeUnits() {}

  /** Returns a unit in seconds, or NaN if it is not a unit of time. */
  public static double seconds(String unit) {
    for (int i = 0; i < NAMES.length; i++) {
      if (unit.trim().toLowerCase(Locale.ROOT).matches("(" + NAMES[i] + ")s?")) {
        return SECONDS[i];
      }
    }
    return Double.NaN;
  }

  /** Returns the time between an image's frames in seconds, or NaN if it is unknown. */
  public static double frameSeconds(ImageMetadata metadata) {
    double seconds = metadata.frameInterval * seconds(metadata.timeUnit);
    return seconds > 0 ? LengthUnits.withoutRoundingError(seconds) : Double.NaN;
  }

  /** Sets the time between frames, if it is known and has a unit. */
  public static void setInterval(ImageMetadata metadata, double interval, String unit) {
    if (interval > 0 && Double.isFinite(interval) && !unit.isEmpty()) {
      metadata.frameInterval = interval;
      metadata.timeUnit = seconds(unit) == 1 ? "sec" : unit;
    }
  }
}
