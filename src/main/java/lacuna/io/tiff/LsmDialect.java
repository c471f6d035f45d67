package lacuna.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.image.ImageMetadata;
import lacuna.image.LengthUnits;
import lacuna.io.BinaryFile;
import lacuna.io.StackExtent;
import lacuna.io.TimeUnits;
import lacuna.io.UnreadableFileException;

/** Zeiss LSM. A page holds all channels as samples, and is followed by its thumbnail. */
final class LsmDialect implements TiffDialect {
  /** The offsets of what is used here in the block CZ_LSMINFO. */
  private static final int BLOCK_SIZE = 4;

  private static final int SLICES = 16;
  private static final int FRAMES = 24;
  private static final int DATA_TYPE = 28;
  private static final int VOXEL_METRES = 40;
  private static final int SCAN_TYPE = 88;
  private static final int CHANNEL_COLOURS = 108;
  private static final int FRAME_SECONDS = 112;
  private static final int POSITIONS = 264;
  private static final int TILES = 268;

  @Override
  public List<TiffSeries> series(TiffFile file) throws IOException {
    if (!file.first().has(TiffTag.ZEISS_LSM)) {
      return Collections.emptyList();
    }
    if (file.length > TiffWriter.MOST_BYTES) {
      throw UnreadableFileException.unsupported("is a Zeiss LSM file of over 4 GB");
    }
    long stated = Integer.toUnsignedLong(file.first().bytes(TiffTag.ZEISS_LSM).getInt(BLOCK_SIZE));
    // Older versions have a shorter block.
    byte[] block = file.first().bytes(TiffTag.ZEISS_LSM, stated).array();
    ByteBuffer info = ByteBuffer.wrap(Arrays.copyOf(block, TILES + 4)).order(file.order);
    List<TiffDirectory> pages = file.fullSizeDirectories();
    // In the other types, which scan a line or a point, the rows of a page are depth or time.
    boolean planar =
        info.getShort(SCAN_TYPE) == 0
            || info.getShort(SCAN_TYPE) == 3
            || info.getShort(SCAN_TYPE) == 6;
    long count = (long) Math.max(1, info.getInt(POSITIONS)) * Math.max(1, info.getInt(TILES));
    StackExtent extent =
        planar
            ? new StackExtent(
                "ZT", Math.max(1, info.getInt(SLICES)), Math.max(1, info.getInt(FRAMES)))
            : new StackExtent("T", Math.max(1, pages.size() / count));
    if ((double) count * extent.pages() != pages.size()) {
      throw UnreadableFileException.truncated(
          "it has "
              + pages.size()
              + " planes, and its header says "
              + count
              + " x "
              + extent.pages());
    }
    List<TiffSeries> found = new ArrayList<>();
    for (int at = 0; at < pages.size(); at += extent.pages()) {
      TiffSeries series = TiffSeries.of(pages.subList(at, at + extent.pages()), extent);
      series.samplesAreChannels = true;
      found.add(series.measured(metadata -> annotate(file, info, planar, metadata)));
    }
    return Collections.unmodifiableList(found);
  }

  private static void annotate(
      TiffFile file, ByteBuffer info, boolean planar, ImageMetadata metadata) throws IOException {
    double[] microns = new double[3];
    Arrays.setAll(microns, axis -> 1e6 * info.getDouble(VOXEL_METRES + 8 * axis));
    LengthUnits.setVoxel(
        metadata, LengthUnits.MICROMETRE, microns[0], microns[planar ? 1 : 2], microns[2]);
    TimeUnits.setInterval(metadata, info.getDouble(FRAME_SECONDS), "s");
    metadata.significantBits = info.getInt(DATA_TYPE) == 2 ? 12 : 0;
    long offset = Integer.toUnsignedLong(info.getInt(CHANNEL_COLOURS));
    if (offset == 0) {
      return;
    }
    // The block gives its size, the numbers of colours and of names, and where each list starts.
    ByteBuffer block = file.readFields(offset, file.read(offset, 4).getInt());
    for (int c = 0; c < block.getInt(4); c++) {
      metadata.channelColours.add(
          Integer.reverseBytes(block.getInt(block.getInt(12) + 4 * c)) >>> 8);
    }
    for (int c = 0, at = block.getInt(16); c < block.getInt(8) && at + 4 < block.limit(); c++) {
      metadata.channelNames.add(BinaryFile.text(block, at + 4, block.getChar(at)));
      at += 4 + block.getChar(at);
    }
  }
}
