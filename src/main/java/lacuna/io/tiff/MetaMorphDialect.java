package lacuna.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.image.ImageMetadata;
import lacuna.image.LengthUnits;
import lacuna.io.BinaryFile;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;

/** MetaMorph's STK. One directory describes the first plane, and the others follow it. */
final class MetaMorphDialect implements TiffDialect {
  /** A plane's record has its distance in z as a rational, and its day and time of two events. */
  private static final int RECORD = 24;

  /** The numbers of the settings that are used here. */
  private static final int CALIBRATED = 3;

  private static final int PIXEL_WIDTH = 4;
  private static final int PIXEL_HEIGHT = 5;
  private static final int UNIT = 6;

  @Override
  public List<TiffSeries> series(TiffFile file) throws IOException {
    TiffDirectory first = file.first();
    long count = first.count(TiffTag.METAMORPH_PLANES);
    if (count == 0) {
      return Collections.emptyList();
    }
    ByteBuffer records =
        file.readFields(first.offset(TiffTag.METAMORPH_PLANES), Math.multiplyExact(RECORD, count));
    List<TiffDirectory> pages = file.fullSizeDirectories();
    if (count > pages.size() && new TiffPage(first).contiguousBytes() == 0) {
      throw UnreadableFileException.unsupported("is a compressed MetaMorph stack");
    }
    double depth = Math.abs(rational(records, count > 1 ? RECORD : 0));
    double seconds =
        count > 1
            ? (milliseconds(records, (int) count - 1) - milliseconds(records, 0))
                / 1e3
                / (count - 1)
            : 0;
    boolean film = !(depth > 0) && seconds > 0;
    StackExtent extent = new StackExtent(film ? "T" : "Z", Math.max(count, pages.size()));
    return Collections.singletonList(
        TiffSeries.of(pages, extent)
            .measured(
                metadata -> {
                  calibrate(first, depth, metadata);
                  metadata.frameInterval = film ? seconds : 0;
                }));
  }

  private static double rational(ByteBuffer bytes, int at) {
    return bytes.getInt(at) / (double) bytes.getInt(at + 4);
  }

  private static double milliseconds(ByteBuffer records, int plane) {
    return 864e5 * records.getInt(RECORD * plane + 8) + records.getInt(RECORD * plane + 12);
  }

  /** The settings are pairs of a number and a value, or the offset of a longer one. */
  private static void calibrate(TiffDirectory first, double depth, ImageMetadata metadata)
      throws IOException {
    TiffFile file = first.file;
    long count = first.count(TiffTag.METAMORPH_SETTINGS);
    ByteBuffer pairs =
        file.readFields(
            count > 1 ? first.offset(TiffTag.METAMORPH_SETTINGS) : 0, count > 1 ? 8 * count : 0);
    long[] settings = new long[UNIT + 1];
    while (pairs.hasRemaining()) {
      int number = pairs.getInt();
      long value = Integer.toUnsignedLong(pairs.getInt());
      if (number >= CALIBRATED && number <= UNIT) {
        settings[number] = value;
      }
    }
    if (Arrays.stream(settings, CALIBRATED, UNIT + 1).allMatch(value -> value != 0)) {
      ByteBuffer unit = file.readFields(settings[UNIT] + 4, file.read(settings[UNIT], 4).getInt());
      LengthUnits.setVoxel(
          metadata,
          BinaryFile.text(unit, 0, 64),
          rational(file.read(settings[PIXEL_WIDTH], 8), 0),
          rational(file.read(settings[PIXEL_HEIGHT], 8), 0),
          depth);
    }
  }
}
