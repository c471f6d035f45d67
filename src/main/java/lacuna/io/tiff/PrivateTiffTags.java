package lacuna.io.tiff;

import ij.util.Tools;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LengthUnits;
import lacuna.io.BinaryFile;

/**
 * The private fields of electron microscopes and of GeoTIFF. They give the pixel size, the info
 * text and the no-data value, and those that hold no offsets are written again unchanged.
 */
final class PrivateTiffTags {
  private static final int[] TEXTS = {
    TiffTag.ZEISS_SEM, TiffTag.FEI_SFEG, TiffTag.FEI_HELIOS, TiffTag.FEI_TITAN
  };

  private static final int ZEISS_UTF16 = 34119;

  /** DigitalMicrograph's unit, origin and scale each have a field for x, for y and for z. */
  private static final int GATAN_UNIT = 65003;

  private static final int GATAN_SCALE = 65009;

  /**
   * GeoTIFF's scale, tie points, matrix and keys, GDAL's fields, Tescan's and DigitalMicrograph's.
   */
  private static final int[] OTHERS = {
    ZEISS_UTF16,
    33550,
    33922,
    34264,
    34735,
    34736,
    34737,
    42112,
    TiffTag.GDAL_NO_DATA,
    50431,
    GATAN_UNIT,
    65004,
    65005,
    65006,
    65007,
    65008,
    GATAN_SCALE,
    65010,
    65011,
    65022,
    65024,
    65025
  };

  /** The width of the image that SmartSEM's "Pixel Size" refers to. */
  private static final double ZEISS_SCREEN_WIDTH = 1024;

  private static final String NUMBER =
      "[ \\t]*=[ \\t]*(\\d{1,20}(?:\\.\\d{0,20})?(?:[eE][-+]?\\d{1,3})?)";

  private final Map<Integer, TiffField> fields = new TreeMap<>();

  private PrivateTiffTags() {}

  /**
   * Adds what the fields say.
   *
   * @param original whether the instrument wrote the file, so that no later scale or text is there
   */
  static void read(TiffPage page, boolean original, ImageMetadata metadata) throws IOException {
    TiffDirectory directory = page.directory;
    PrivateTiffTags vendor = new PrivateTiffTags();
    for (int tag : IntStream.concat(Arrays.stream(TEXTS), Arrays.stream(OTHERS)).toArray()) {
      // The types beyond these exist only in BigTIFF.
      if (directory.has(tag) && directory.type(tag) < TiffField.LONG8) {
        vendor.fields.put(tag, TiffField.copy(directory, tag));
      }
    }
    metadata.keep(vendor);
    metadata.noData = Tools.parseDouble(directory.text(TiffTag.GDAL_NO_DATA).trim());
    for (int i = 0; original && i < TEXTS.length; i++) {
      String text = BinaryFile.text(directory.bytes(TEXTS[i]), 0, Integer.MAX_VALUE);
      if (!text.isEmpty()) {
        metadata.addInfo(text.replace("\r\n", "\n").trim());
        double width =
            TEXTS[i] == TiffTag.ZEISS_SEM
                ? zeissPixel(text, page.width)
                : value(text, "PixelWidth");
        setPixel(metadata, width, value(text, "PixelHeight"));
      }
    }
    if (original && directory.has(TiffTag.OLYMPUS_SIS)) {
      readOlympus(directory, metadata);
    }
    for (int axis = 0; original && axis < 3; axis++) {
      String unit = BinaryFile.text(directory.bytes(GATAN_UNIT + axis), 0, 64);
      ByteBuffer scale = directory.bytes(GATAN_SCALE + axis);
      if (!unit.trim().isEmpty() && (scale.limit() == 8 || scale.limit() == 4)) {
        LengthUnits.setLength(
            metadata, axis, unit, scale.limit() == 8 ? scale.getDouble() : scale.getFloat());
      }
    }
  }

  /**
   * Returns the fields that an image came with, to be written again.
   *
   * @param picture whether the file is a plain TIFF of one page. In any other, FEI's and Zeiss's
   *     fields would make Bio-Formats ignore the axes. Their text stays in the info.
   */
  static Map<Integer, TiffField> toWrite(ImageMetadata metadata, boolean picture) {
    PrivateTiffTags vendor = metadata.header(PrivateTiffTags.class);
    Map<Integer, TiffField> kept =
        new TreeMap<>(vendor == null ? Collections.emptyMap() : vendor.fields);
    if (!picture) {
      Arrays.stream(TEXTS).forEach(kept::remove);
      kept.remove(ZEISS_UTF16);
    }
    return kept;
  }

  private static double value(String text, String key) {
    Matcher line = Pattern.compile("(?m)^" + key + NUMBER).matcher(text);
    return line.find() ? Double.parseDouble(line.group(1)) : Double.NaN;
  }

  /** Older versions of SmartSEM give only the size of the screen's pixels. */
  private static double zeissPixel(String text, int width) {
    for (String key : new String[] {"Image Pixel Size", "Pixel Size"}) {
      Matcher line = Pattern.compile("(?m)^" + key + NUMBER + " *(\\S+)").matcher(text);
      if (line.find()) {
        return Double.parseDouble(line.group(1))
            * LengthUnits.metres(line.group(2))
            * (key.startsWith("Image") ? 1 : ZEISS_SCREEN_WIDTH / width);
      }
    }
    return Double.NaN;
  }

  /**
   * A SIS block lists its parts after 60 bytes. Part 1 has the pixel size, and its power of ten.
   */
  private static void readOlympus(TiffDirectory directory, ImageMetadata metadata)
      throws IOException {
    TiffFile file = directory.file;
    long start = directory.offset(TiffTag.OLYMPUS_SIS);
    ByteBuffer head = file.read(start, 60).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; BinaryFile.text(head, 0, 4).equals("SIS0") && i < head.getShort(58); i++) {
      ByteBuffer entry = file.read(start + 60 + 8L * i, 8).order(head.order());
      if (entry.getShort(0) == 1) {
        ByteBuffer part =
            file.read(Integer.toUnsignedLong(entry.getInt(4)), 112).order(head.order());
        double metres = Math.pow(10, part.getShort(10));
        setPixel(metadata, metres * part.getDouble(12), metres * part.getDouble(20));
        metadata.addInfo("Name = " + BinaryFile.text(head, 26, 32));
        metadata.addInfo("Magnification = " + part.getDouble(36));
        metadata.addInfo("Camera = " + BinaryFile.text(part, 46, 34));
        return;
      }
    }
  }

  private static void setPixel(ImageMetadata metadata, double width, double height) {
    String unit = width < 1e-6 ? "nm" : LengthUnits.MICROMETRE;
    double metres = LengthUnits.metres(unit);
    LengthUnits.setVoxel(metadata, unit, width / metres, height / metres, 0);
  }
}
