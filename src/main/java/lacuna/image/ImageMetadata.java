package lacuna.image;

import java.awt.image.IndexColorModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is known about an image apart from its pixel values: its title, calibration,
 * colours, labels and properties. A file's reader sets the fields that its format has. Code that
 * derives a new image must change a {@link #copy}, and never the original.
 *
 * <p>Information that belongs to one format is stored as a <em>kept header</em> (see {@link
 * #keep}), so that the same format can write it into the result.
 */
public final class ImageMetadata implements Cloneable {
  /** A kept header that says how an image is stored, which its masks and maps follow. */
  public interface StorageLayout {}

  public String title = "";

  /** The file or folder that the image was read from, if it was. */
  public @Nullable Path file;

  /** The size of a voxel along x, y and z, in {@link #units}. */
  public double[] voxelSize = {1, 1, 1};

  /** The units of x, y and z as the source spells them. They are empty if there is no scale. */
  public String[] units = {"", "", ""};

  /** The position of the coordinates' origin along x, y and z, in pixels. */
  public double[] origin = {0, 0, 0};

  /** The time between frames in {@link #timeUnit}, or 0 if it is unknown. */
  public double frameInterval;

  public String timeUnit = "sec";

  /** A sample v stands for valueOffset + valueScale * v, in {@link #valueUnit}. */
  public double valueOffset;

  public double valueScale = 1;
  public String valueUnit = "";

  /** The bits that integer samples are declared to use, such as 12; or 0 if nothing is declared. */
  public int significantBits;

  /** The value that marks missing pixels, or NaN. */
  public double noData = Double.NaN;

  /** Whether the first three channels are red, green and blue. */
  public boolean colour;

  /** Whether all channels come in threes of red, green and blue. */
  public boolean rgb;

  /** Whether the last channel is an opacity. */
  public boolean transparent;

  /** The lookup table of a grey image, or the colours of an indexed one. */
  public @Nullable IndexColorModel palette;

  /** Whether the values are indices of colours rather than intensities. */
  public boolean indexed;

  /** Which values show as black, if the file's author may have gone by its looks. */
  public @Nullable IntPredicate showsBlack;

  /** Whether Fiji and other programs show the first stored row at the bottom. */
  public boolean bottomUp;

  /** Whether this is a mask or a map of another image. Its coarser levels then show maxima. */
  public boolean annotation;

  /** A name for each channel, or no names. */
  public List<String> channelNames = new ArrayList<>();

  /** A colour for each channel as 0xRRGGBB, or no colours. */
  public List<Integer> channelColours = new ArrayList<>();

  /** A label for each plane, which may be empty; or no labels. */
  public List<String> planeLabels = new ArrayList<>();

  /** For a sequence of files, the name of the file that holds each plane. Otherwise no names. */
  public List<String> planeFiles = new ArrayList<>();

  /** The free text that ImageJ shows with Show Info. */
  public String info = "";

  /** ImageJ's properties. Those whose keys start with "Lacuna." are the record of what was done. */
  public SortedMap<String, String> properties = new TreeMap<>();

  /** What the user should know. A reader leaves out the title that each sentence starts with. */
  public List<String> notes = new ArrayList<>();

  private Map<Class<?>, Object> headers = new HashMap<>();

  /** Returns a copy that shares only the kept headers, which nobody changes after reading. */
  public ImageMetadata copy() {
    ImageMetadata copy;
    try {
      copy = (ImageMetadata) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
    copy.takeScale(this);
    copy.channelNames = new ArrayList<>(channelNames);
    copy.channelColours = new ArrayList<>(channelColours);
    copy.planeLabels = new ArrayList<>(planeLabels);
    copy.planeFiles = new ArrayList<>(planeFiles);
    copy.properties = new TreeMap<>(properties);
    copy.notes = new ArrayList<>(notes);
    copy.headers = new HashMap<>(headers);
    return copy;
  }

  /** Returns the metadata of a mask or a map of this image, which has only its geometry. */
  public ImageMetadata forAnnotation(String annotationTitle) {
    ImageMetadata other = new ImageMetadata();
    other.title = annotationTitle;
    other.takeScale(this);
    other.bottomUp = bottomUp;
    other.annotation = true;
    headers(StorageLayout.class).forEach(other::keep);
    return other;
  }

  /** Takes another image's scale in space and time. */
  public void takeScale(ImageMetadata other) {
    voxelSize = other.voxelSize.clone();
    units = other.units.clone();
    origin = other.origin.clone();
    frameInterval = other.frameInterval;
    timeUnit = other.timeUnit;
  }

  /** Gives x, y and z one unit. */
  public void setUnit(String unit) {
    Arrays.fill(units, unit);
  }

  /** Returns whether the samples stand for other values than their own. */
  public boolean hasValueScale() {
    return valueOffset != 0 || valueScale != 1;
  }

  /** Adds a line or a paragraph to the info text. */
  public void addInfo(String text) {
    info += text + "\n";
  }

  /** Keeps a format's own header, for that format to write again. */
  public void keep(Object header) {
    headers.put(header.getClass(), header);
  }

  /** Returns the header of some format that the image came with, if it did. */
  public <T> @Nullable T header(Class<T> type) {
    return type.cast(headers.get(type));
  }

  /** Returns the kept headers that implement an interface. */
  <T> List<T> headers(Class<T> type) {
    return headers.values().stream()
        .filter(type::isInstance)
        .map(type::cast)
        .collect(Collectors.toList());
  }
}
