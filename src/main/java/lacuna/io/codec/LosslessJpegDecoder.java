package lacuna.io.codec;

import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import lacuna.io.UnreadableFileException;

/** Decodes the lossless process of ITU-T T.81, annex H, which the JDK lacks. */
final class LosslessJpegDecoder {
  private final ByteBuffer in;
  private final JpegDecoder frame;
  private final WritableRaster raster;

  /** For each Huffman table, the length and category of the code that starts any 16 bits. */
  private final short[][] tables = new short[4][];

  /** The place of each component that no scan has yet given, by its identifier. */
  private final Map<Byte, Integer> awaited = new HashMap<>();

  private int restartInterval;
  private long pending;
  private int held;

  /** How many of the held bits are padding from beyond the end of the coded data. */
  private int padding;

  LosslessJpegDecoder(byte[] stream, JpegDecoder frame) throws UnreadableFileException {
    in = ByteBuffer.wrap(stream);
    this.frame = frame;
    if (frame.precision < 2
        || frame.precision > 16
        || (double) frame.width * frame.height * frame.components > 8.0 * stream.length) {
      throw UnreadableFileException.corrupt("its lossless JPEG claims more than its data can hold");
    }
    raster =
        Raster.createBandedRaster(
            DataBuffer.TYPE_USHORT, frame.width, frame.height, frame.components, null);
  }

  WritableRaster decode() throws UnreadableFileException {
    in.position(2);
    do {
      int marker = nextMarker();
      byte[] body = new byte[in.getChar() - 2];
      in.get(body);
      ByteBuffer segment = ByteBuffer.wrap(body);
      if (marker == JpegDecoder.LOSSLESS) {
        readComponents(segment);
      } else if (marker == JpegDecoder.HUFFMAN_TABLES) {
        readTables(segment);
      } else if (marker == JpegDecoder.RESTART_INTERVAL) {
        restartInterval = segment.getChar();
      } else if (marker == JpegDecoder.START_OF_SCAN) {
        readScan(segment);
        if (awaited.isEmpty()) {
          return raster;
        }
      }
    } while (in.remaining() > 4);
    throw UnreadableFileException.truncated("its lossless JPEG lacks a component");
  }

  private int nextMarker() {
    held = 0;
    padding = 0;
    int last = 0;
    for (int next = in.get() & 0xff; ; last = next, next = in.get() & 0xff) {
      if (last == 0xff && next != 0xff && next != 0) {
        return next;
      }
    }
  }

  private void readComponents(ByteBuffer segment) throws UnreadableFileException {
    for (int c = 0; c < frame.components; c++) {
      if (awaited.put(segment.get(6 + 3 * c), c) != null
          || (frame.components > 1 && segment.get(7 + 3 * c) != 0x11)) {
        throw UnreadableFileException.unsupported(
            "is a lossless JPEG with subsampled or repeated components");
      }
    }
  }

  /** Annex C: codes count upwards, and double when they gain a bit. */
  private void readTables(ByteBuffer segment) {
    while (segment.hasRemaining()) {
      short[] table = new short[1 << 16];
      tables[segment.get() & 3] = table;
      byte[] counts = new byte[16];
      segment.get(counts);
      for (int length = 1, next = 0; length <= 16; length++) {
        for (int i = 0; i < (counts[length - 1] & 0xff); i++, next += 1 << (16 - length)) {
          Arrays.fill(
              table,
              next,
              next + (1 << (16 - length)),
              (short) ((length << 8) | (segment.get() & 0xff)));
        }
      }
    }
  }

  private void readScan(ByteBuffer header) throws UnreadableFileException {
    int count = header.get();
    int[] bands = new int[count];
    short[][] codes = new short[count][];
    for (int c = 0; c < count; c++) {
      Integer band = awaited.remove(header.get());
      codes[c] = tables[(header.get() >> 4) & 3];
      if (band == null || codes[c] == null) {
        throw UnreadableFileException.corrupt(
            "its lossless JPEG names a component or a table that it lacks");
      }
      bands[c] = band;
    }
    int predictor = header.get();
    int shift = header.get(header.position() + 1) & 15;
    if (count == 0
        || predictor < 1
        || predictor > 7
        || shift >= frame.precision
        || restartInterval % frame.width != 0) {
      throw UnreadableFileException.corrupt("its lossless JPEG has an impossible scan");
    }
    int[] above = new int[count * frame.width];
    int[] row = new int[above.length];
    for (int y = 0; y < frame.height; y++) {
      boolean restart = y == 0 || (restartInterval > 0 && y % (restartInterval / frame.width) == 0);
      if (restart && y > 0 && nextMarker() >> 3 != 0xd0 >> 3) {
        throw UnreadableFileException.corrupt("its lossless JPEG lacks a restart marker");
      }
      for (int i = 0; i < row.length; i++) {
        int start = restart ? 1 << (frame.precision - shift - 1) : above[i];
        int guess =
            i < count
                ? start
                : restart
                    ? row[i - count]
                    : predict(predictor, row[i - count], above[i], above[i - count]);
        row[i] = (guess + difference(codes[i % count])) & 0xffff;
        raster.setSample(i / count, y, bands[i % count], row[i] << shift);
      }
      System.arraycopy(row, 0, above, 0, row.length);
    }
  }

  /** Table H.1. */
  private static int predict(int predictor, int left, int above, int corner) {
    switch (predictor) {
      case 1:
        return left;
      case 2:
        return above;
      case 3:
        return corner;
      case 4:
        return left + above - corner;
      case 5:
        return left + ((above - corner) >> 1);
      case 6:
        return above + ((left - corner) >> 1);
      default:
        return (left + above) >> 1;
    }
  }

  /** Table H.2: a code for the number of bits, and then those bits. */
  private int difference(short[] table) throws UnreadableFileException {
    refill();
    int entry = table[(int) (pending >>> (held - 16)) & 0xffff];
    int category = entry & 0xff;
    held -= (entry >> 8) + (category < 16 ? category : 0);
    if (entry == 0 || category > 16 || held < padding) {
      throw UnreadableFileException.truncated("its lossless JPEG ends early or is damaged");
    }
    int bits = (int) (pending >>> held) & ((1 << category) - 1);
    return category == 16 ? 32768 : 2 * bits >= 1 << category ? bits : bits - (1 << category) + 1;
  }

  /** Takes bytes up to the next marker. A zero follows each 0xFF that is data. */
  private void refill() {
    for (; held < 32; held += 8) {
      int at = in.position();
      boolean escaped = at < in.limit() && in.get(at) == -1;
      boolean ended =
          at >= in.limit() || (escaped && (at + 1 == in.limit() || in.get(at + 1) != 0));
      pending = (pending << 8) | (ended ? 0 : in.get(at) & 0xff);
      in.position(ended ? at : at + (escaped ? 2 : 1));
      padding += ended ? 8 : 0;
    }
  }
}
