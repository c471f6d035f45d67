package lacuna.io.ome;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import lacuna.image.ImageMetadata;
import lacuna.image.LengthUnits;
import lacuna.io.StackExtent;
import lacuna.io.TimeUnits;
import lacuna.io.UnreadableFileException;

/** An Image element of OME-XML: its axes, pixel size and channels. */
public final class OmeImageMetadata {
  private static final Pattern ROOT = Pattern.compile("<(\\w{1,20}:)?OME[\\s>]");

  public final XmlElement pixels;
  final XmlElement root;
  final XmlElement image;

  private OmeImageMetadata(XmlElement root, XmlElement image, XmlElement pixels) {
    this.root = root;
    this.image = image;
    this.pixels = pixels;
  }

  /** Returns whether a text starts as OME-XML does, perhaps after a byte order mark or space. */
  public static boolean isOme(String start) {
    return start.replaceFirst("^(\ufeff|\u00ef\u00bb\u00bf)", "").trim().startsWith("<")
        && ROOT.matcher(start).find();
  }

  /** Returns the images of a document. */
  public static List<OmeImageMetadata> all(XmlElement root) {
    List<OmeImageMetadata> images = new ArrayList<>();
    for (XmlElement image : root.children("Image")) {
      image
          .children("Pixels")
          .forEach(pixels -> images.add(new OmeImageMetadata(root, image, pixels)));
    }
    return images;
  }

  /** Returns whether the image's name is one that slide scanners give to a picture of the slide. */
  public boolean isOverview() {
    return image.attribute("Name").matches("(?i)(thumbnail|label|macro|overview)( image)?");
  }

  /** Returns the axes of pages of some size, each of which holds so many channels. */
  public StackExtent extent(int width, int height, int perPage) throws UnreadableFileException {
    String order = pixels.attribute("DimensionOrder");
    if (!order.matches("XY(CZT|CTZ|ZCT|ZTC|TCZ|TZC)")
        || pixels.number("SizeX", 0) != width
        || pixels.number("SizeY", 0) != height) {
      throw UnreadableFileException.corrupt("its OME-XML does not describe its pages");
    }
    return StackExtent.ordered(
        order.substring(2),
        Math.max(1, (long) pixels.number("SizeC", 1) / perPage),
        (long) pixels.number("SizeZ", 1),
        (long) pixels.number("SizeT", 1));
  }

  /** Sets the scale and the channels' names and colours, and keeps the XML for an output. */
  public void describe(ImageMetadata metadata) throws UnreadableFileException {
    metadata.keep(this);
    for (int axis = 0; axis < 3; axis++) {
      String key = "PhysicalSize" + "XYZ".charAt(axis);
      // An absent height is taken to be the width.
      key = axis == 1 && pixels.attribute(key).isEmpty() ? "PhysicalSizeX" : key;
      LengthUnits.setLength(
          metadata, axis, unit(pixels, key, LengthUnits.MICROMETRE), pixels.number(key, 0));
    }
    TimeUnits.setInterval(metadata, secondsBetweenFrames(), "s");
    TimeUnits.setInterval(
        metadata, pixels.number("TimeIncrement", 0), unit(pixels, "TimeIncrement", "s"));
    String type = pixels.attribute("Type");
    int bits = (int) pixels.number("SignificantBits", 0);
    if (type.matches("u?int\\d\\d?")
        && bits > 1
        && bits < Integer.parseInt(type.replaceAll("\\D", ""))) {
      metadata.significantBits = bits;
    }
    metadata.channelNames.clear();
    metadata.channelColours.clear();
    for (XmlElement channel : pixels.children("Channel")) {
      metadata.channelNames.add(channel.attribute("Name"));
      metadata.channelColours.add((int) (long) channel.number("Color", -1) >>> 8);
    }
  }

  /** Returns the unit of an attribute, or the schema's default. */
  private static String unit(XmlElement element, String key, String usual) {
    String unit = element.attribute(key + "Unit");
    return unit.isEmpty() ? usual : unit;
  }

  /**
   * Returns the median step between the times of each frame's first plane, or NaN if it has none.
   */
  private double secondsBetweenFrames() throws UnreadableFileException {
    NavigableMap<Double, Double> times = new TreeMap<>();
    for (XmlElement plane : pixels.children("Plane")) {
      double time =
          plane.number("DeltaT", Double.NaN) * TimeUnits.seconds(unit(plane, "DeltaT", "s"));
      if (plane.number("TheC", 0) == 0 && plane.number("TheZ", 0) == 0 && !Double.isNaN(time)) {
        times.put(plane.number("TheT", 0), time);
      }
    }
    List<Double> steps = new ArrayList<>();
    times.forEach(
        (frame, time) -> {
          Map.Entry<Double, Double> before = times.lowerEntry(frame);
          if (before != null) {
            steps.add((time - before.getValue()) / (frame - before.getKey()));
          }
        });
    Collections.sort(steps);
    return steps.isEmpty() ? Double.NaN : steps.get((steps.size() - 1) / 2);
  }
}
