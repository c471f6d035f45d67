package lacuna.io.codec;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import lacuna.io.UnreadableFileException;

/** The general-purpose compressions of TIFF strips and Zarr chunks that the JDK lacks. */
public final class Decompressors {
  private static final int CLEAR = 256;
  private static final int END = 257;

  private Decompressors() {}

  /** Decodes RFC 8878, if zstd-jni is at hand. The command line has it, and Fiji may not. */
  public static InputStream zstd(InputStream in) throws IOException {
    try {
      return ZstdLibrary.open(in);
    } catch (LinkageError e) {
      throw new UnreadableFileException(
          "is compressed with zstd, whose library does not load here. Use Lacuna's command line on x86-64 or ARM64, or save the file with deflate.");
    }
  }

  /** Decodes so many bytes of PackBits, section 9 of TIFF 6.0. */
  public static InputStream packBits(byte[] packed, int size) {
    byte[] out = new byte[size];
    int done = 0;
    for (int at = 0; at + 1 < packed.length && done < size; ) {
      int header = packed[at++];
      if (header >= 0) {
        int count = Math.min(header + 1, Math.min(size - done, packed.length - at));
        System.arraycopy(packed, at, out, done, count);
        at += count;
        done += count;
      } else if (header != -128) {
        int count = Math.min(1 - header, size - done);
        Arrays.fill(out, done, done + count, packed[at++]);
        done += count;
      }
    }
    return new ByteArrayInputStream(out, 0, done);
  }

  /**
   * Decodes so many bytes of LZW, section 13 of TIFF 6.0. Each string of the table is a part of the
   * output so far: the string before it and one byte more.
   */
  public static InputStream lzw(byte[] packed, int size) throws UnreadableFileException {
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

  /** Apart, so that the library's classes are loaded only for the files that need them. */
  private static final class ZstdLibrary {
    static InputStream open(InputStream in) throws IOException {
      return new ZstdInputStreamNoFinalizer(in);
    }
  }
}
