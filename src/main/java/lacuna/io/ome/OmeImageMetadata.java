package lacuna.io.ome;

import ij.measure.Calibration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import lacuna.io.FileMetadata;
import lacuna.io.LengthUnits;
import lacuna.io.StackExtent;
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
  public void describe(FileMetadata metadata) throws UnreadableFileException {
    metadata.keep(this);
    Calibration calibration = metadata.calibration;
    LengthUnits.setVoxel(calibration, unit("X"), size("X"), size("Y"), size("Z"));
    calibration.frameInterval = pixels.number("TimeIncrement", 0);
    String time = pixels.attribute("TimeIncrementUnit");
    calibration.setTimeUnit(time.isEmpty() || time.equals("s") ? "sec" : time);
    for (XmlElement channel : pixels.children("Channel")) {
      metadata.channelNames.add(channel.attribute("Name"));
      metadata.channelColours.add((int) (long) channel.number("Color", -1) >>> 8);
    }
  }

  private String unit(String axis) {
    String unit = pixels.attribute("PhysicalSize" + axis + "Unit");
    return unit.isEmpty() ? LengthUnits.MICROMETRE : unit;
  }

  /** Returns a voxel's size in the unit of x, or NaN if the two cannot be compared. */
  private double size(String axis) throws UnreadableFileException {
    double factor =
        unit(axis).equals(unit("X"))
            ? 1
            : LengthUnits.metres(unit(axis)) / LengthUnits.metres(unit("X"));
    return factor * pixels.number("PhysicalSize" + axis, 0);
  }
}
