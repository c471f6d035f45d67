package lacuna.io.tiff;

import java.io.IOException;
import java.util.Arrays;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.ImageJSettings;

/** Reads the metadata that a page has in any dialect: depth, resolution and text. */
final class TiffFieldReader {
  /** The dots per inch that programs and cameras write for screens and printers. */
  private static final int[] DISPLAY_DPI = {
    1, 72, 75, 96, 100, 120, 144, 150, 168, 180, 192, 200, 220, 240, 288, 300, 350
  };

  private TiffFieldReader() {}

  /** Describes an image by its first page. */
  static void read(TiffPage page, LazyImage image) throws IOException {
    ImageMetadata metadata = image.metadata;
    TiffDirectory directory = page.directory;
    ImageJDescription imagej = new ImageJDescription(directory.text(TiffTag.DESCRIPTION));
    ImageJSettings settings = new ImageJSettings();
    metadata.keep(settings);
    ImageJTags.read(directory, settings, image);
    boolean foreign = metadata.info.isEmpty();
    readDepth(page, metadata);
    readResolution(directory, imagej, metadata);
    imagej.describe(image, settings, directory.integer(TiffTag.RESOLUTION_UNIT, 1) == 3);
    String[] names = {"ImageDescription", "Software", "DateTime", "Artist"};
    int[] tags = {TiffTag.DESCRIPTION, TiffTag.SOFTWARE, TiffTag.DATE_TIME, TiffTag.ARTIST};
    for (int i = imagej.isPresent() ? 1 : 0; foreign && i < tags.length; i++) {
      String value = directory.text(tags[i]);
      if (!value.isEmpty()) {
        metadata.addInfo(names[i] + ": " + value);
      }
    }
    PrivateTiffTags.read(page, foreign && !imagej.isPresent(), metadata);
    if (directory.integer(TiffTag.ORIENTATION, 1) != 1) {
      metadata.notes.add("asks to be shown turned or flipped; it is taken as stored.");
    }
  }

  /** Cameras declare 12 bits by packing them, or by a highest value of 4095 in 16 bits. */
  private static void readDepth(TiffPage page, ImageMetadata metadata) throws IOException {
    long highest = page.directory.integer(TiffTag.MAX_SAMPLE_VALUE, 0);
    int bits =
        highest > 1 && Long.bitCount(highest + 1) == 1 && page.samples.bits > 8
            ? Long.bitCount(highest)
            : 64;
    bits = Math.min(bits, page.samples.bits);
    SampleType type = page.samples.type;
    metadata.significantBits = !type.isFloat() && bits > 1 && bits < 8 * type.bytes() ? bits : 0;
  }

  private static void readResolution(
      TiffDirectory directory, ImageJDescription imagej, ImageMetadata metadata)
      throws IOException {
    long unit = directory.integer(TiffTag.RESOLUTION_UNIT, 1);
    double width = directory.reciprocal(TiffTag.X_RESOLUTION);
    double height = directory.reciprocal(TiffTag.Y_RESOLUTION);
    double dpi = (unit == 3 ? 2.54 : 1) / width;
    if (imagej.isPresent() || unit == 1) {
      LengthUnits.setVoxel(metadata, "", width, height, 0);
    } else if (Arrays.stream(DISPLAY_DPI).noneMatch(usual -> Math.abs(dpi / usual - 1) < 0.002)) {
      double factor = unit == 3 && width <= 1e-3 ? 1e4 : 1;
      LengthUnits.setVoxel(
          metadata,
          factor > 1 ? "um" : unit == 3 ? "cm" : "inch",
          factor * width,
          factor * height,
          0);
    }
  }
}
