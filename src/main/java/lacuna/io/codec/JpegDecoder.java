package lacuna.io.codec;

import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import lacuna.core.HeapGuard;
import lacuna.io.BinaryFile;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;

/**
 * Decodes a JPEG stream (ITU-T T.81) into its stored samples. The application segments are taken
 * out first, so that no colour profile can change a value.
 */
public final class JpegDecoder {
  static final int HUFFMAN_TABLES = 0xc4;
  static final int START_OF_SCAN = 0xda;
  static final int RESTART_INTERVAL = 0xdd;
  static final int LOSSLESS = 0xc3;
  private static final int BASELINE = 0xc0;
  private static final int PROGRESSIVE = 0xc2;
  private static final int JFIF = 0xe0;
  private static final int ADOBE = 0xee;

  public int width;
  public int height;
  public int components;
  public int precision;

  private final ByteArrayOutputStream stream = new ByteArrayOutputStream();
  private int process;
  private boolean namedRgb;
  private boolean jfif;
  private int adobeTransform = -1;

  /**
   * Reads the headers.
   *
   * @param tables a stream of tables that come before the image's own, as TIFF has; or no bytes
   */
  public JpegDecoder(byte[] tables, byte[] image) throws UnreadableFileException {
    stream.write(0xff);
    stream.write(0xd8);
    copyHeaders(tables);
    int scan = copyHeaders(image);
    if (scan >= image.length || process == 0) {
      throw UnreadableFileException.truncated("its JPEG data ends before the pixels");
    }
    stream.write(image, scan, image.length - scan);
    if (process > LOSSLESS || (process != LOSSLESS && precision != 8)) {
      throw UnreadableFileException.unsupported(
          process > LOSSLESS
              ? "is an arithmetic, hierarchical or LS JPEG"
              : "is a lossy JPEG of " + precision + " bits");
    }
    StackExtent.requirePlane(width, height);
    // Each block of 8 x 8 pixels takes a bit at least.
    if (components < 1 || components > 4 || (double) width * height > 2048.0 * image.length) {
      throw UnreadableFileException.corrupt("its header claims more pixels than its data can hold");
    }
  }

  /** Copies the segments up to and with the first scan's header, and returns where they end. */
  private int copyHeaders(byte[] bytes) throws UnreadableFileException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    for (int at = 2; at + 4 <= bytes.length; ) {
      int marker = in.get(at + 1) & 0xff;
      if (bytes[at] != (byte) 0xff || marker == 0xff) {
        at++;
        continue;
      }
      int end = at + 2 + in.getChar(at + 2);
      if (end > bytes.length || end < at + 4) {
        throw UnreadableFileException.truncated("a JPEG segment ends early");
      }
      byte[] segment = Arrays.copyOfRange(bytes, at, end);
      note(marker, ByteBuffer.wrap(segment));
      stream.write(segment, 0, marker >= JFIF && marker != 0xf7 ? 0 : segment.length);
      at = end;
      if (marker == START_OF_SCAN) {
        return at;
      }
    }
    return bytes.length;
  }

  private void note(int marker, ByteBuffer segment) throws UnreadableFileException {
    int length = segment.limit();
    boolean frame =
        (marker >> 4 == 0xc && marker != HUFFMAN_TABLES && marker != 0xcc) || marker == 0xf7;
    if (frame && process != 0) {
      throw UnreadableFileException.corrupt("its JPEG data has two frames");
    } else if (frame) {
      process = marker;
      precision = segment.get(4);
      height = segment.getChar(5);
      width = segment.getChar(7);
      components = segment.get(9);
      namedRgb = components == 3 && segment.get(10) == 'R' && segment.get(13) == 'G';
    } else if (marker == JFIF) {
      jfif |= BinaryFile.text(segment, 4, 5).equals("JFIF");
    } else if (marker == ADOBE && length > 15 && BinaryFile.text(segment, 4, 5).equals("Adobe")) {
      adobeTransform = segment.get(15);
    } else if (marker == START_OF_SCAN && process >= BASELINE && process < PROGRESSIVE) {
      // Some cameras leave these at zero. They can have only one value, so it is no fault.
      segment.put(length - 3, (byte) 0).put(length - 2, (byte) 63).put(length - 1, (byte) 0);
    }
  }

  /** Returns whether the stream's own markers say that it holds luma and chroma. */
  public boolean declaresYCbCr() {
    return components == 3 && (adobeTransform == 1 || (jfif && process != LOSSLESS));
  }

  /** Returns whether a file of just this stream holds luma and chroma, as libjpeg decides it. */
  public boolean impliesYCbCr() {
    return declaresYCbCr()
        || (components == 3 && process != LOSSLESS && adobeTransform < 0 && !namedRgb);
  }

  /** Returns the samples, turned from YCbCr into RGB if that is asked for. */
  public Raster decode(boolean yCbCr) throws IOException {
    HeapGuard.require(4.0 * width * height * components);
    if (yCbCr && (components != 3 || precision != 8)) {
      throw UnreadableFileException.unsupported("has YCbCr colours in planes, or of over 8 bits");
    }
    WritableRaster raster =
        process == LOSSLESS
            ? new LosslessJpegDecoder(stream.toByteArray(), this).decode()
            : (WritableRaster)
                ImageIoDecoder.run(
                    "JPEG", stream.toByteArray(), reader -> reader.readRaster(0, null));
    int[] row = new int[3 * width];
    for (int y = 0; yCbCr && y < height; y++) {
      toRgb(raster.getPixels(0, y, width, 1, row));
      raster.setPixels(0, y, width, 1, row);
    }
    return raster;
  }

  /** The conversion of ITU-T T.871, in the 16-bit fixed point that libjpeg uses. */
  private static void toRgb(int[] row) {
    for (int i = 0; i < row.length; i += 3) {
      int luma = (row[i] << 16) + (1 << 15);
      int blue = row[i + 1] - 128;
      int red = row[i + 2] - 128;
      row[i] = clamp(luma + 91881 * red);
      row[i + 1] = clamp(luma - 22554 * blue - 46802 * red);
      row[i + 2] = clamp(luma + 116130 * blue);
    }
  }

  private static int clamp(int fixedPoint) {
    return Math.max(0, Math.min(255, fixedPoint >> 16));
  }
}
