package lacuna.io.tiff;

import ij.util.Tools;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lacuna.io.BinaryFile;
import lacuna.io.FileMetadata;
import lacuna.io.LengthUnits;

/**
 * The private fields of electron microscopes and of GeoTIFF. They give the pixel size, the info
 * text and the no-data value, and those that hold no offsets are written again unchanged.
 */
final class PrivateTiffTags {
  private static final int[] TEXTS = {
    TiffTag.ZEISS_SEM, TiffTag.FEI_SFEG, TiffTag.FEI_HELIOS, TiffTag.FEI_TITAN
  };

  /** Zeiss's text in UTF-16, GeoTIFF's scale, tie points, matrix and keys, GDAL's, and Tescan's. */
  private static final int[] OTHERS = {
    34119, 33550, 33922, 34264, 34735, 34736, 34737, 42112, TiffTag.GDAL_NO_DATA, 50431
  };

  private static final String NUMBER =
      "[ \\t]*=[ \\t]*(\\d{1,20}(?:\\.\\d{0,20})?(?:[eE][-+]?\\d{1,3})?)";

  final Map<Integer, TiffField> fields = new TreeMap<>();

  private PrivateTiffTags() {}

  /**
   * Adds what the fields say.
   *
   * @param original whether the instrument wrote the file, so that no later scale or text is there
   */
  static void read(TiffDirectory directory, boolean original, FileMetadata metadata)
      throws IOException {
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
      String text = directory.text(TEXTS[i]);
      if (!text.isEmpty()) {
        metadata.addInfo(text.replace("\r\n", "\n").trim());
        double width = TEXTS[i] == TiffTag.ZEISS_SEM ? zeissPixel(text) : value(text, "PixelWidth");
        setPixel(metadata, width, value(text, "PixelHeight"));
      }
    }
    if (original && directory.has(TiffTag.OLYMPUS_SIS)) {
      readOlympus(directory, metadata);
    }
  }

  private static double value(String text, String key) {
    Matcher line = Pattern.compile("(?m)^" + key + NUMBER).matcher(text);
    return line.find() ? Double.parseDouble(line.group(1)) : Double.NaN;
  }

  /** SmartSEM's "Pixel Size" is that of the screen where the file has an "Image Pixel Size" too. */
  private static double zeissPixel(String text) {
    for (String key : new String[] {"Image Pixel Size", "Pixel Size"}) {
      Matcher line = Pattern.compile("(?m)^" + key + NUMBER + " *(\\S+)").matcher(text);
      if (line.find()) {
        return Double.parseDouble(line.group(1)) * LengthUnits.metres(line.group(2));
      }
    }
    return Double.NaN;
  }

  /**
   * A SIS block lists its parts after 60 bytes. Part 1 has the pixel size, and its power of ten.
   */
  private static void readOlympus(TiffDirectory directory, FileMetadata metadata)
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

  private static void setPixel(FileMetadata metadata, double width, double height) {
    String unit = width < 1e-6 ? "nm" : LengthUnits.MICROMETRE;
    double metres = LengthUnits.metres(unit);
    LengthUnits.setVoxel(metadata.calibration, unit, width / metres, height / metres, 0);
  }
}
