package lacuna.io.tiff;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;
import lacuna.io.UnreadableFileException;
import lacuna.io.imageio.ImageIoReader;

/** The ways in which a TIFF's strips or tiles are packed. */
enum TiffCompression {
  NONE(1),
  LZW(4096),
  DEFLATE(1100),
  PACK_BITS(64),
  ZSTD(1 << 16),
  /** JPEG and the fax codes, which {@link ImageIoReader} has decoded a page at a time. */
  WHOLE_PAGE(1 << 24);

  private static final int CLEAR = 256;
  private static final int END = 257;

  /** No data shrinks by more than this factor, so a header that implies more is wrong. */
  final int bestRatio;

  TiffCompression(int bestRatio) {
    this.bestRatio = bestRatio;
  }

  static TiffCompression of(int code) throws UnreadableFileException {
    switch (code) {
      case 1:
        return NONE;
      case 2:
      case 3:
      case 4:
      case 7:
        return WHOLE_PAGE;
      case 5:
        return LZW;
      case 8:
      case 32946:
        return DEFLATE;
      case 32773:
        return PACK_BITS;
      case 50000:
        return ZSTD;
      default:
        throw UnreadableFileException.unsupported("is compressed with " + name(code));
    }
  }

  private static String name(int code) {
    switch (code) {
      case 6:
        return "old-style JPEG";
      case 33003:
      case 33005:
      case 34712:
        return "JPEG 2000";
      case 34887:
        return "LERC";
      case 34925:
        return "LZMA";
      case 50001:
        return "WebP";
      case 50002:
        return "JPEG XL";
      default:
        return "scheme " + code;
    }
  }

  /** Opens a strip or a tile, of which {@code size} unpacked bytes are wanted. */
  InputStream open(TiffFile file, long offset, long count, long size) throws IOException {
    InputStream raw = file.stream(offset, count);
    int buffer = (int) Math.max(1, Math.min(count, 1 << 16));
    switch (this) {
      case LZW:
        return lzw(file.read(offset, count).array(), Math.toIntExact(size));
      case DEFLATE:
        return new InflaterInputStream(new BufferedInputStream(raw, buffer));
      case PACK_BITS:
        return Libraries.packBits(new BufferedInputStream(raw, buffer));
      case ZSTD:
        return Libraries.zstd(raw);
      default:
        return new BufferedInputStream(raw, buffer);
    }
  }

  /**
   * Decodes section 13 of TIFF 6.0. Each string of the table is a stretch of the output so far: the
   * string before it and one byte more.
   */
  private static InputStream lzw(byte[] packed, int size) throws UnreadableFileException {
    if (packed.length > 1 && packed[0] == 0 && (packed[1] & 1) != 0) {
      throw UnreadableFileException.unsupported("is compressed with the LZW of TIFF 5");
    }
    byte[] out = new byte[size];
    int[] starts = new int[4097];
    int done = 0;
    int next = END;
    for (int at = 0, pending = 0, held = 0; done < size; ) {
      int width = Math.min(12, 32 - Integer.numberOfLeadingZeros(next + 1));
      for (; held < width && at < packed.length; held += 8) {
        pending = (pending << 8) | (packed[at++] & 0xff);
      }
      held -= width;
      int code = held < 0 ? END : (pending >>> held) & ((1 << width) - 1);
      if (code == END || code > next) {
        break;
      }
      if (code == CLEAR) {
        next = END;
        continue;
      }
      if (next < 4096) {
        starts[++next] = done;
      }
      if (code < CLEAR) {
        out[done++] = (byte) code;
      } else {
        for (int from = starts[code]; from <= starts[code + 1] && done < size; from++) {
          out[done++] = out[from];
        }
      }
    }
    return new ByteArrayInputStream(out, 0, done);
  }

  /** Apart, so that their classes are loaded only for the files that need them. */
  private static final class Libraries {
    static InputStream packBits(InputStream in) {
      return new DecoderStream(in, new PackBitsDecoder(), 256);
    }

    static InputStream zstd(InputStream in) throws IOException {
      return new ZstdInputStreamNoFinalizer(in);
    }
  }
}
