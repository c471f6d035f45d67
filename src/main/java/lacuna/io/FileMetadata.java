package lacuna.io;

import ij.io.FileInfo;
import ij.measure.Calibration;
import java.awt.image.IndexColorModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** All that a file says of an image besides its samples. A reader sets what it knows. */
public final class FileMetadata {
  private static final String PROVENANCE = "Lacuna.";

  public String title = "";

  /** The size of a voxel and the time between frames. */
  public Calibration calibration = new Calibration();

  /** What ImageJ keeps in a TIFF: description, info, properties, labels, LUTs and ROIs. */
  public FileInfo imagej = new FileInfo();

  /** Whether the first three channels are red, green and blue. */
  public boolean colour;

  /** Whether all channels come in threes of red, green and blue. */
  public boolean rgb;

  /** Whether the last channel is an opacity that varies. */
  public boolean transparent;

  /** The lookup table of a grey image, or the colours of an indexed one. */
  public @Nullable IndexColorModel palette;

  /** Whether the values are indices of colours rather than intensities. */
  public boolean indexed;

  /** Which values show as black, if the file's author may have gone by its looks. */
  public @Nullable IntPredicate showsBlack;

  /** A name for each channel, or no names. */
  public List<String> channelNames = new ArrayList<>();

  /** A colour for each channel as 0xRRGGBB, or no colours. */
  public List<Integer> channelColours = new ArrayList<>();

  /** The value that marks missing pixels, or NaN. */
  public double noData = Double.NaN;

  /** Whether 64-bit samples lose nothing as 32-bit floats. */
  public boolean fitsFloat;

  /** Whether other programs show the first stored row at the bottom. */
  public boolean bottomUp;

  /** What the user should know. A reader leaves out the title that each sentence starts with. */
  public final List<String> notes = new ArrayList<>();

  private final Map<Class<?>, Object> headers = new HashMap<>();

  /** Keeps a format's own header, for that format to write again. */
  public void keep(Object header) {
    headers.put(header.getClass(), header);
  }

  /** Returns the header of some format that the image came with, if it did. */
  public <T> @Nullable T header(Class<T> type) {
    return type.cast(headers.get(type));
  }

  /** Takes from the source of a result what an ImagePlus cannot hold. */
  public void inherit(FileMetadata source) {
    headers.putAll(source.headers);
    colour |= source.colour;
    transparent = source.transparent;
    channelNames = source.channelNames;
    fitsFloat = source.fitsFloat;
  }

  /** Adds a line or a paragraph to the info text. */
  public void addInfo(String text) {
    imagej.info = (imagej.info == null ? "" : imagej.info) + text + "\n";
  }

  /** Returns the properties that declare the last fill, without its mask, in order of key. */
  public Map<String, String> provenance() {
    Map<String, String> entries = properties();
    entries.keySet().removeIf(key -> !key.startsWith(PROVENANCE) || key.endsWith("mask"));
    return entries;
  }

  /** Returns ImageJ's properties, in order of key. */
  public Map<String, String> properties() {
    Map<String, String> entries = new TreeMap<>();
    for (int i = 0; imagej.properties != null && i + 1 < imagej.properties.length; i += 2) {
      entries.put(imagej.properties[i], imagej.properties[i + 1]);
    }
    return entries;
  }
}
