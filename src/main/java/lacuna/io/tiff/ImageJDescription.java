package lacuna.io.tiff;

import ij.ImageJ;
import ij.measure.Calibration;
import ij.util.Tools;
import java.io.IOException;
import java.io.StringReader;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.ImageJSettings;
import lacuna.io.StoredSamples;
import lacuna.io.TimeUnits;
import org.jspecify.annotations.Nullable;

/** The description of an ImageJ TIFF: its axes, units and display settings, as keys and values. */
final class ImageJDescription {
  private static final List<String> MODES = Arrays.asList("", "composite", "color", "grayscale");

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

  String text(String key, String absent) {
    return keys.getProperty(key, absent);
  }

  double number(String key, double absent) {
    return Tools.parseDouble(text(key, ""), absent);
  }

  boolean flag(String key) {
    return text(key, "").equals("true");
  }

  /** Describes an image that has its pixel width and height from the TIFF's resolution. */
  void describe(LazyImage image, ImageJSettings settings, boolean perCentimetre) {
    if (!isPresent()) {
      return;
    }
    ImageMetadata metadata = image.metadata;
    String unit = text("unit", "");
    double factor = perCentimetre && unit.equals("um") ? 1e4 : 1;
    LengthUnits.setLength(metadata, 0, unit, factor * metadata.voxelSize[0]);
    LengthUnits.setLength(metadata, 1, text("yunit", unit), factor * metadata.voxelSize[1]);
    LengthUnits.setLength(metadata, 2, text("zunit", unit), Math.abs(number("spacing", 1)));
    TimeUnits.setInterval(metadata, number("finterval", 0), text("tunit", "sec"));
    Arrays.setAll(metadata.origin, axis -> number("xyz".charAt(axis) + "origin", 0));
    settings.framesPerSecond = number("fps", 0);
    settings.ownUnits = true;
    settings.loop = flag("loop");
    settings.invertY = flag("inverty");
    settings.calibrationInfo = keys.getProperty("info");
    settings.hyperstack = flag("hyperstack");
    settings.mode =
        Math.max(0, MODES.indexOf(text("mode", "").replaceFirst("^gray$", "grayscale")));
    int shift = image.type == SampleType.INT16 ? StoredSamples.SIGNED_SHIFT : 0;
    if (settings.ranges.length == 0 && (number("min", 0) != 0 || number("max", 0) != 0)) {
      settings.ranges = new double[] {number("min", 0) - shift, number("max", 0) - shift};
    }
    readFunction(image, settings);
    // ImageJ applies a function to the numbers that it holds, which for signed samples are too
    // high.
    metadata.valueOffset += metadata.hasValueScale() ? shift * metadata.valueScale : 0;
  }

  private void readFunction(LazyImage image, ImageJSettings settings) {
    String unit = text("vunit", "");
    int function = (int) number("cf", Calibration.NONE);
    double[] terms =
        IntStream.range(0, 6)
            .mapToDouble(i -> number("c" + i, Double.NaN))
            .filter(term -> !Double.isNaN(term))
            .toArray();
    boolean density = function == Calibration.UNCALIBRATED_OD;
    Calibration calibration = new Calibration();
    if (!unit.isEmpty() && image.type.bytes() <= 2 && (density || terms.length >= 2)) {
      calibration.setFunction(function, density ? null : terms, unit, flag("zeroclip"));
      calibration.getCValue(
          1.0); // A function that lacks terms fails now, rather than after the work.
    } else if (!unit.isEmpty()) {
      calibration.setValueUnit(unit);
    }
    settings.takeFunction(calibration, image.metadata);
  }

  /** Returns the description of an image whose pages have so many samples in each pixel. */
  static String of(LazyImage image, int perPixel) {
    ImageMetadata metadata = image.metadata;
    ImageJSettings settings = ImageJSettings.of(metadata);
    int channels = image.channels() / (ImageJSettings.isPacked(image) ? 3 : 1);
    int axes =
        (int)
            IntStream.of(channels, image.slices(), image.frames()).filter(size -> size > 1).count();
    Map<String, @Nullable Object> lines = new LinkedHashMap<>();
    lines.put("ImageJ", ImageJ.VERSION);
    lines.put("images", unless(1, image.planeCount() / perPixel));
    lines.put("channels", unless(1, channels));
    lines.put("slices", unless(1, image.slices()));
    lines.put("frames", unless(1, image.frames()));
    lines.put("hyperstack", unless(false, axes > 1 || (axes > 0 && settings.hyperstack)));
    lines.put(
        "mode",
        channels > 1 && !ImageJSettings.isPacked(image)
            ? MODES.get(ImageJSettings.mode(metadata))
            : null);
    describeScale(metadata, lines);
    describeFunction(metadata, lines);
    lines.put("fps", unless(0.0, settings.framesPerSecond));
    lines.put("loop", axes > 0 ? settings.loop : null);
    if (settings.ranges.length >= 2) {
      int shift = image.type == SampleType.INT16 ? StoredSamples.SIGNED_SHIFT : 0;
      lines.put("min", settings.ranges[0] + shift);
      lines.put("max", settings.ranges[1] + shift);
    }
    lines.put("info", settings.calibrationInfo);
    lines.put("inverty", unless(false, settings.invertY));
    lines.put("8bitcolor", unless(false, metadata.indexed));
    StringBuilder text = new StringBuilder();
    lines.forEach(
        (key, value) ->
            text.append(value == null ? "" : key + "=" + escape(value.toString()) + "\n"));
    return text.toString();
  }

  private static <T> @Nullable T unless(T usual, T value) {
    return value.equals(usual) ? null : value;
  }

  private static void describeScale(ImageMetadata metadata, Map<String, @Nullable Object> lines) {
    String unit = metadata.units[0];
    if (!unit.isEmpty() || Arrays.stream(metadata.voxelSize).anyMatch(size -> size != 1)) {
      lines.put("unit", unit.isEmpty() ? "pixel" : unit);
      lines.put("yunit", unless(unit, metadata.units[1].isEmpty() ? unit : metadata.units[1]));
      lines.put("zunit", unless(unit, metadata.units[2].isEmpty() ? unit : metadata.units[2]));
      lines.put(
          "spacing",
          metadata.units[2].isEmpty() && metadata.voxelSize[2] == 1 ? null : metadata.voxelSize[2]);
    }
    // Bio-Formats takes the interval as seconds, whatever its unit.
    double seconds = TimeUnits.frameSeconds(metadata);
    lines.put("finterval", unless(0.0, seconds > 0 ? seconds : metadata.frameInterval));
    lines.put("tunit", unless("sec", seconds > 0 ? "sec" : metadata.timeUnit));
    for (int axis = 0; axis < 3; axis++) {
      lines.put("xyz".charAt(axis) + "origin", unless(0.0, metadata.origin[axis]));
    }
  }

  private static void describeFunction(
      ImageMetadata metadata, Map<String, @Nullable Object> lines) {
    Calibration curve = ImageJSettings.of(metadata).curve;
    lines.put("vunit", unless("", metadata.valueUnit));
    if (StoredSamples.isCalibrated(metadata)) {
      double[] terms =
          curve == null
              ? new double[] {metadata.valueOffset, metadata.valueScale}
              : curve.getCoefficients();
      lines.put("cf", curve == null ? Calibration.STRAIGHT_LINE : curve.getFunction());
      for (int i = 0; terms != null && i < terms.length; i++) {
        lines.put("c" + i, terms[i]);
      }
      lines.put(
          "vunit",
          metadata.valueUnit.isEmpty() ? Calibration.DEFAULT_VALUE_UNIT : metadata.valueUnit);
      lines.put("zeroclip", unless(false, curve != null && curve.zeroClip()));
    }
  }

  /** Escapes all but printable ASCII, as in a properties file. */
  private static String escape(String value) {
    return value
        .chars()
        .mapToObj(
            c ->
                c >= ' ' && c <= '~' && c != '\\'
                    ? String.valueOf((char) c)
                    : String.format(Locale.ROOT, "\\u%04X", c))
        .collect(Collectors.joining());
  }
}
