package lacuna.io.tiff;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;
import lacuna.core.HeapGuard;
import lacuna.io.UnreadableFileException;
import lacuna.io.codec.Decompressors;
import lacuna.io.codec.FaxDecoder;

/** The ways in which a TIFF's strips or tiles are compressed. */
enum TiffCompression {
  NONE(1),
  LZW(4096),
  DEFLATE(1100),
  PACK_BITS(64),
  ZSTD(1 << 16),
  JPEG(1 << 14),
  MODIFIED_HUFFMAN(1 << 10),
  GROUP_3(1 << 24),
  GROUP_4(1 << 24);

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
        return MODIFIED_HUFFMAN;
      case 3:
        return GROUP_3;
      case 4:
        return GROUP_4;
      case 7:
        return JPEG;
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

  /** Opens a strip or a tile other than a JPEG, of which so many rows are wanted. */
  InputStream open(TiffPage page, long offset, long count, int rows) throws IOException {
    long size = (long) page.rowBytes() * rows;
    byte[] packed = page.directory.file.read(offset, count).array();
    for (int i = 0; page.bitsReversed && i < packed.length; i++) {
      packed[i] = (byte) (Integer.reverse(packed[i]) >>> 24);
    }
    HeapGuard.require(this == NONE || this == DEFLATE || this == ZSTD ? 0 : (double) size);
    switch (this) {
      case LZW:
        return Decompressors.lzw(packed, Math.toIntExact(size));
      case PACK_BITS:
        return Decompressors.packBits(packed, Math.toIntExact(size));
      case MODIFIED_HUFFMAN:
        return FaxDecoder.decode(packed, FaxDecoder.Coding.MODIFIED_HUFFMAN, page.tileWidth, rows);
      case GROUP_3:
        return FaxDecoder.decode(
            packed,
            page.faxIn2d ? FaxDecoder.Coding.GROUP_3_2D : FaxDecoder.Coding.GROUP_3,
            page.tileWidth,
            rows);
      case GROUP_4:
        return FaxDecoder.decode(packed, FaxDecoder.Coding.GROUP_4, page.tileWidth, rows);
      case DEFLATE:
        return new InflaterInputStream(new ByteArrayInputStream(packed));
      case ZSTD:
        return Decompressors.zstd(new ByteArrayInputStream(packed));
      default:
        return new ByteArrayInputStream(packed);
    }
  }

  boolean isFax() {
    return this == MODIFIED_HUFFMAN || this == GROUP_3 || this == GROUP_4;
  }
}
