package lacuna.io.tiff;

import ij.util.Tools;
import java.awt.image.Raster;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import lacuna.io.UnreadableFileException;
import lacuna.io.codec.JpegDecoder;

/** Decodes the strips or tiles of one {@link TiffPage}, once, into a plane for each sample. */
final class TiffPageDecoder {
  private final TiffPage page;
  private final Object[] planes;

  TiffPageDecoder(TiffPage page) {
    this.page = page;
    planes = new Object[page.perPixel];
  }

  /** Returns the planes, from data that lies {@code shift} bytes on. */
  Object[] decode(long shift) throws IOException {
    Arrays.setAll(planes, sample -> page.samples.type.allocate(page.width * page.height));
    byte[] tables = page.directory.bytes(TiffTag.JPEG_TABLES).array();
    double noData = Tools.parseDouble(page.directory.text(TiffTag.GDAL_NO_DATA).trim(), 0);
    for (int i = 0; i < page.segments(); i++) {
      try {
        if (page.isEmpty(i)) {
          fillSegment(i, noData);
        } else if (page.compression == TiffCompression.JPEG) {
          readJpeg(i, tables);
        } else {
          readSegment(i, shift);
        }
      } catch (UnreadableFileException e) {
        throw e;
      } catch (IOException e) {
        throw UnreadableFileException.corrupt(
            "the pixels of page " + (page.directory.index + 1) + " do not decode");
      }
    }
    for (int s = 0;
        page.samples.bits == 1 && page.photometric != TiffPage.PALETTE && s < page.perPixel;
        s++) {
      byte[] bits = (byte[]) planes[s];
      for (int i = 0; i < bits.length; i++) {
        bits[i] = (byte) -bits[i]; // 0 and 255, as in ImageJ.
      }
    }
    return planes;
  }

  /** Returns the plane of one of the samples that lie side by side in a strip or tile. */
  private Object plane(int segment, int sample) {
    return planes[segment / (page.across() * page.down()) + sample];
  }

  private void storeRow(int segment, int row, long[] values) {
    int at = (page.top(segment) + row) * page.width + page.left(segment);
    for (int s = 0; s < page.interleaved; s++) {
      page.samples.store(values, s, page.interleaved, plane(segment, s), at, page.columns(segment));
    }
  }

  private void fillSegment(int segment, double value) {
    for (int row = 0; value != 0 && row < page.rows(segment); row++) {
      int at = (page.top(segment) + row) * page.width + page.left(segment);
      for (int i = 0; i < page.interleaved * page.columns(segment); i++) {
        page.samples.type.set(
            plane(segment, i % page.interleaved), at + i / page.interleaved, value);
      }
    }
  }

  private void readJpeg(int segment, byte[] tables) throws IOException {
    JpegDecoder jpeg =
        new JpegDecoder(
            tables, page.directory.file.read(page.offsets[segment], page.counts[segment]).array());
    if (jpeg.width < page.columns(segment)
        || jpeg.height < page.rows(segment)
        || jpeg.width > page.tileWidth + 16
        || jpeg.height > page.tileHeight + 4096L
        || jpeg.components != page.interleaved
        || jpeg.precision > 8 * page.samples.type.bytes()
        || page.samples.type.isFloat()) {
      throw UnreadableFileException.corrupt(
          "the JPEG data of page " + (page.directory.index + 1) + " does not fit its header");
    }
    Raster raster =
        jpeg.decode(page.yCbCr || (page.photometric == TiffPage.RGB && jpeg.declaresYCbCr()));
    int[] row = new int[page.columns(segment) * page.interleaved];
    long[] values = new long[row.length];
    for (int y = 0; y < page.rows(segment); y++) {
      raster.getPixels(0, y, page.columns(segment), 1, row);
      Arrays.setAll(values, i -> row[i]);
      storeRow(segment, y, values);
    }
  }

  private void readSegment(int segment, long shift) throws IOException {
    byte[] row = new byte[page.rowBytes()];
    long[] values = new long[page.tileWidth * page.interleaved];
    long count =
        page.compression == TiffCompression.NONE ? page.size(segment) : page.counts[segment];
    try (DataInputStream in =
        new DataInputStream(
            page.compression.open(
                page, page.offsets[segment] + shift, count, page.rows(segment)))) {
      for (int y = 0; y < page.rows(segment); y++) {
        in.readFully(row);
        decodeRow(row, values);
        storeRow(segment, y, values);
      }
      if (page.compression == TiffCompression.DEFLATE) {
        skipToChecksum(in, row);
      }
    }
  }

  private void skipToChecksum(DataInputStream in, byte[] scratch) throws IOException {
    long left = (long) scratch.length * page.tileHeight;
    for (int got = 0; got >= 0 && left >= 0; got = in.read(scratch)) {
      left -= got;
    }
  }

  private void decodeRow(byte[] row, long[] values) {
    if (page.predictor == 3) {
      TiffSampleFormat.unpack(undoFloatPredictor(row, values.length), page.samples.bits, values);
      return;
    }
    TiffSampleFormat.unpack(
        ByteBuffer.wrap(row).order(page.directory.file.order), page.samples.bits, values);
    for (int i = page.interleaved; page.predictor == 2 && i < values.length; i++) {
      values[i] += values[i - page.interleaved];
    }
  }

  /** Adobe's TIFF Technical Note 3: bytes are sorted by significance, and then differenced. */
  private ByteBuffer undoFloatPredictor(byte[] row, int count) {
    for (int i = page.interleaved; i < row.length; i++) {
      row[i] = (byte) (row[i] + row[i - page.interleaved]);
    }
    int size = page.samples.bits / 8;
    byte[] whole = new byte[row.length];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = row[i % size * count + i / size];
    }
    return ByteBuffer.wrap(whole).order(ByteOrder.BIG_ENDIAN);
  }
}
