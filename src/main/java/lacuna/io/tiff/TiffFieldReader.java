package lacuna.io.tiff;

import ij.LookUpTable;
import ij.io.FileInfo;
import ij.measure.Calibration;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.util.Arrays;
import lacuna.io.FileMetadata;
import lacuna.io.MaskPolarity;

/** Reads the metadata that a page has in any dialect: palette, resolution and text. */
final class TiffFieldReader {
  private TiffFieldReader() {}

  /**
   * Describes an image by its first page.
   *
   * @param intensities whether its values are known not to be indices of colours
   */
  static void read(TiffPage page, boolean intensities, FileMetadata metadata) throws IOException {
    TiffDirectory directory = page.directory;
    ImageJDescription imagej = new ImageJDescription(directory.text(TiffTag.DESCRIPTION));
    metadata.imagej.fileFormat = FileInfo.TIFF;
    ImageJTags.read(directory, metadata.imagej);
    readPalette(page, intensities, metadata);
    readResolution(directory, imagej, metadata.calibration);
    boolean foreign = metadata.imagej.info == null;
    String[] names = {"ImageDescription", "Software", "DateTime", "Artist"};
    int[] tags = {TiffTag.DESCRIPTION, TiffTag.SOFTWARE, TiffTag.DATE_TIME, TiffTag.ARTIST};
    for (int i = imagej.isPresent() ? 1 : 0; foreign && i < tags.length; i++) {
      String value = directory.text(tags[i]);
      if (!value.isEmpty()) {
        metadata.addInfo(names[i] + ": " + value);
      }
    }
    PrivateTiffTags.read(directory, foreign && !imagej.isPresent(), metadata);
    if (directory.integer(TiffTag.ORIENTATION, 1) != 1) {
      metadata.notes.add("asks to be shown turned or flipped; it is taken as stored.");
    }
  }

  private static void readPalette(TiffPage page, boolean intensities, FileMetadata metadata)
      throws IOException {
    long[] map = page.directory.integers(TiffTag.COLOR_MAP);
    int size = map.length / 3;
    if (size > 0 && size <= 256) {
      // Some writers leave their 8-bit colours in the low byte.
      int shift = Arrays.stream(map).allMatch(value -> value < 256) ? 0 : 8;
      byte[][] colours = new byte[3][256];
      for (int i = 0; i < 3 * size; i++) {
        colours[i / size][i % size] = (byte) (map[i] >> shift);
      }
      metadata.palette = new IndexColorModel(8, 256, colours[0], colours[1], colours[2]);
      metadata.indexed =
          page.photometric == TiffPage.PALETTE && page.samples.bits <= 8 && !intensities;
      metadata.showsBlack = metadata.indexed ? MaskPolarity.blackEntries(metadata.palette) : null;
    } else if (page.photometric == TiffPage.WHITE_IS_ZERO) {
      metadata.palette = (IndexColorModel) LookUpTable.createGrayscaleColorModel(true);
      double black = page.samples.fullScale();
      metadata.showsBlack = intensities ? null : value -> value == black;
    }
  }

  /** Follows ImageJ, which takes 72 dots an inch to mean that there is no scale. */
  private static void readResolution(
      TiffDirectory directory, ImageJDescription imagej, Calibration calibration)
      throws IOException {
    long unit = directory.integer(TiffTag.RESOLUTION_UNIT, 1);
    double width = directory.reciprocal(TiffTag.X_RESOLUTION);
    double height = directory.reciprocal(TiffTag.Y_RESOLUTION);
    boolean screen = unit == 2 && Math.abs(width * 72 - 1) < 1e-6;
    if (width > 0 && height > 0 && !screen) {
      boolean microns = unit == 3 && width <= 1e-3 && !imagej.isPresent();
      calibration.pixelWidth = microns ? 1e4 * width : width;
      calibration.pixelHeight = microns ? 1e4 * height : height;
      calibration.setUnit(microns ? "um" : unit == 3 ? "cm" : unit == 2 ? "inch" : "pixel");
    }
    if (imagej.isPresent()) {
      imagej.calibrate(calibration, unit == 3);
    }
  }
}
