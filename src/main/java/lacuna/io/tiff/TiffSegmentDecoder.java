package lacuna.io.tiff;

import ij.util.Tools;
import java.awt.image.Raster;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedByInterruptException;
import java.util.Arrays;
import lacuna.core.HeapGuard;
import lacuna.image.SampleType;
import lacuna.io.UnreadableFileException;
import lacuna.io.codec.JpegDecoder;

/** Decodes one strip or tile of a {@link TiffPage}, into an array for each interleaved sample. */
final class TiffSegmentDecoder {
  private final TiffPage page;
  private final int segment;
  private final Object[] planes;

  TiffSegmentDecoder(TiffPage page, int segment) {
    this.page = page;
    this.segment = segment;
    planes = new Object[page.interleaved];
  }

  /** Returns the part that lies in the image, from data that lies {@code shift} bytes on. */
  Object[] decode(long shift) throws IOException {
    SampleType type = page.samples.type;
    int count = page.columns(segment) * page.rows(segment);
    HeapGuard.require((double) count * planes.length * type.heapBytes());
    Arrays.setAll(planes, sample -> type.allocate(count));
    try {
      if (page.isEmpty(segment)) {
        double noData = Tools.parseDouble(page.directory.text(TiffTag.GDAL_NO_DATA).trim(), 0);
        for (int i = 0; noData != 0 && i < count * planes.length; i++) {
          type.set(planes[i / count], i % count, noData);
        }
      } else if (page.compression == TiffCompression.JPEG) {
        readJpeg();
      } else {
        readRows(shift);
      }
    } catch (UnreadableFileException | ClosedByInterruptException e) {
      throw e;
    } catch (IOException e) {
      throw UnreadableFileException.corrupt(
          "the pixels of page " + (page.directory.index + 1) + " do not decode");
    }
    for (int s = 0;
        page.samples.bits == 1 && page.photometric != TiffPage.PALETTE && s < planes.length;
        s++) {
      byte[] bits = (byte[]) planes[s];
      for (int i = 0; i < bits.length; i++) {
        bits[i] = (byte) -bits[i]; // 0 and 255, as in ImageJ.
      }
    }
    return planes;
  }

  private void storeRow(int row, long[] values) {
    int columns = page.columns(segment);
    for (int s = 0; s < planes.length; s++) {
      page.samples.store(values, s, planes.length, planes[s], row * columns, columns);
    }
  }

  private void readJpeg() throws IOException {
    JpegDecoder jpeg =
        new JpegDecoder(
            page.directory.bytes(TiffTag.JPEG_TABLES).array(),
            page.directory.file.read(page.offsets[segment], page.counts[segment]).array());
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
      storeRow(y, values);
    }
  }

  private void readRows(long shift) throws IOException {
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
        storeRow(y, values);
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
