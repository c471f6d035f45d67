package lacuna.io.zarr.next;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.luben.zstd.ZstdCompressCtx;
import dev.zarr.zarrjava.ZarrException;
import dev.zarr.zarrjava.core.codec.BytesBytesCodec;
import dev.zarr.zarrjava.utils.Utils;
import dev.zarr.zarrjava.v3.codec.Codec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.InflaterInputStream;
import lacuna.image.SampleType;
import lacuna.io.codec.Decompressors;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/**
 * One step between a chunk's samples and its stored bytes: a compressor, a filter or a checksum.
 */
final class ByteCodec {
  private static final int BLOSC_HEADER = 16;

  /** Decodes into at most so many bytes. */
  interface Decoder {
    byte[] decode(byte[] stored, int most) throws IOException, ZarrException;
  }

  /** Encodes, and may change its argument. */
  interface Encoder {
    byte[] encode(byte[] bytes) throws IOException, ZarrException;
  }

  /** Puts one stream on top of another. */
  private interface Wrapper<T> {
    T wrap(T stream) throws IOException;
  }

  final Decoder decoder;
  final Encoder encoder;

  private ByteCodec(Decoder decoder, Encoder encoder) {
    this.decoder = decoder;
    this.encoder = encoder;
  }

  /**
   * Returns a codec by its name in Zarr v3 or in numcodecs.
   *
   * @param endian the byte order of the samples
   */
  static ByteCodec named(String name, JsonNode settings, SampleType type, ByteOrder endian)
      throws ZarrException, IOException {
    int level = settings.path("level").asInt(1);
    int effort = level >= 1 && level <= 9 ? level : 6;
    switch (name) {
      case "zlib":
        return streaming(InflaterInputStream::new, out -> new LevelledZlibStream(out, effort));
      case "gzip":
        return streaming(GZIPInputStream::new, out -> new LevelledGzipStream(out, effort));
      case "zstd":
        boolean checksum = settings.path("checksum").asBoolean();
        return new ByteCodec(
            (stored, most) -> unpack(Decompressors::zstd, stored, most),
            bytes -> zstd(bytes, level, checksum));
      case "bz2":
        return streaming(
            in -> new BZip2CompressorInputStream(in, true),
            out -> new BZip2CompressorOutputStream(out, effort));
      case "lzma":
        if (settings.path("format").asInt(1) != 1) {
          throw new ZarrException("it uses LZMA outside the XZ container");
        }
        return streaming(
            in -> new XZInputStream(in, 1 << 20),
            out -> new XZOutputStream(out, new LZMA2Options(1)));
      case "lz4":
        return new ByteCodec(ByteCodec::decodeLz4, ByteCodec::encodeLz4);
      case "blosc":
        BytesBytesCodec blosc = library(name, bloscSettings(settings, type));
        return new ByteCodec(
            (stored, most) -> whole(blosc.decode(checkedBlosc(stored, most))),
            bytes -> whole(blosc.encode(ByteBuffer.wrap(bytes))));
      case "crc32c":
        BytesBytesCodec crc = library(name, JsonTrees.object());
        return new ByteCodec(
            (stored, most) -> whole(crc.decode(ByteBuffer.wrap(stored))),
            bytes -> whole(crc.encode(ByteBuffer.wrap(bytes))));
      case "shuffle":
        int size = Math.max(1, settings.path("elementsize").asInt(4));
        return new ByteCodec(
            (stored, most) -> transpose(stored, stored.length / size),
            bytes -> transpose(bytes, size));
      case "bitround":
      case "quantize":
        // These round what is written and leave decoding alone, so a fill simply goes unrounded.
        if (!settings
            .path("astype")
            .asText(settings.path("dtype").asText())
            .equals(settings.path("dtype").asText())) {
          throw new ZarrException("it stores its values in another type");
        }
        return new ByteCodec((stored, most) -> stored, bytes -> bytes);
      case "delta":
        return delta(settings, type, endian);
      default:
        throw new ZarrException("it uses the codec \"" + name + "\"");
    }
  }

  private static ByteCodec streaming(Wrapper<InputStream> reading, Wrapper<OutputStream> writing) {
    return new ByteCodec(
        (stored, most) -> unpack(reading, stored, most),
        bytes -> {
          ByteArrayOutputStream stored = new ByteArrayOutputStream();
          try (OutputStream out = writing.wrap(stored)) {
            out.write(bytes);
          }
          return stored.toByteArray();
        });
  }

  private static byte[] unpack(Wrapper<InputStream> reading, byte[] stored, int most)
      throws IOException {
    byte[] bytes = new byte[most];
    int done = 0;
    try (InputStream in = reading.wrap(new ByteArrayInputStream(stored))) {
      for (int got = 0; got >= 0 && done < most; done += Math.max(0, got)) {
        got = in.read(bytes, done, most - done);
      }
      // Reading to the end also verifies the checksum.
      if (in.read() >= 0) {
        throw new IOException("It holds too much");
      }
    }
    return done == most ? bytes : Arrays.copyOf(bytes, done);
  }

  private static byte[] zstd(byte[] bytes, int level, boolean checksum) {
    try (ZstdCompressCtx context = new ZstdCompressCtx()) {
      return context.setLevel(level).setChecksum(checksum).compress(bytes);
    }
  }

  /** numcodecs puts the decoded size before the LZ4 block. */
  private static byte[] decodeLz4(byte[] stored, int most) {
    return LZ4Factory.safeInstance()
        .safeDecompressor()
        .decompress(stored, 4, stored.length - 4, most);
  }

  private static byte[] encodeLz4(byte[] bytes) {
    byte[] block = LZ4Factory.safeInstance().fastCompressor().compress(bytes);
    return ByteBuffer.allocate(4 + block.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(bytes.length)
        .put(block)
        .array();
  }

  private static BytesBytesCodec library(String name, ObjectNode settings) throws IOException {
    ObjectNode codec = JsonTrees.object();
    ZarrV2Metadata.named(codec, name).setAll(settings);
    return (BytesBytesCodec) JsonTrees.MAPPER.treeToValue(codec, Codec.class);
  }

  /** numcodecs gives the shuffle as a number, and leaves out the size of a sample. */
  private static ObjectNode bloscSettings(JsonNode given, SampleType type) {
    ObjectNode settings = given.isObject() ? given.deepCopy() : JsonTrees.object();
    if (!settings.path("shuffle").isTextual()) {
      int shuffle = settings.path("shuffle").asInt();
      settings
          .put("shuffle", shuffle == 0 ? "noshuffle" : shuffle == 2 ? "bitshuffle" : "shuffle")
          .put("typesize", type.bytes());
    }
    return settings;
  }

  /** The native decoder trusts the sizes in the header, and would read past a short chunk. */
  private static ByteBuffer checkedBlosc(byte[] bytes, int most) throws ZarrException {
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.length < BLOSC_HEADER
        || Integer.compareUnsigned(header.getInt(4), most) > 0
        || Integer.compareUnsigned(header.getInt(12), bytes.length) > 0) {
      throw new ZarrException("it is cut short");
    }
    return ByteBuffer.wrap(bytes);
  }

  static byte[] whole(ByteBuffer buffer) {
    boolean all = buffer.arrayOffset() == 0 && buffer.remaining() == buffer.array().length;
    return all ? buffer.array() : Utils.toArray(buffer);
  }

  /** Takes the bytes as rows of a length, and returns them column by column. */
  private static byte[] transpose(byte[] bytes, int length) {
    byte[] turned = bytes.clone();
    int rows = length == 0 ? 0 : bytes.length / length;
    for (int i = 0; i < rows * length; i++) {
      turned[i % length * rows + i / length] = bytes[i];
    }
    return turned;
  }

  /** Differences of floats, or in a narrower type, could not keep the known values after a fill. */
  private static ByteCodec delta(JsonNode settings, SampleType type, ByteOrder endian)
      throws ZarrException {
    String dtype = settings.path("dtype").asText();
    boolean whole = dtype.matches("[<>|=]?[iu]" + type.bytes() + "|u?int" + 8 * type.bytes());
    if (type.isFloat() || !whole || !settings.path("astype").asText(dtype).equals(dtype)) {
      throw new ZarrException(
          "it uses the delta filter on floats or between two types, which can change values");
    }
    ByteOrder order =
        dtype.startsWith(">")
            ? ByteOrder.BIG_ENDIAN
            : dtype.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : endian;
    return new ByteCodec(
        (stored, most) -> difference(stored, type.bytes(), order, 1),
        bytes -> difference(bytes, type.bytes(), order, -1));
  }

  /**
   * Adds to each integer the result before it, or with a sign of -1 takes away the integer before
   * it.
   */
  private static byte[] difference(byte[] bytes, int size, ByteOrder order, int sign) {
    byte[] result = bytes.clone();
    byte[] before = sign > 0 ? result : bytes;
    int flip = order.equals(ByteOrder.BIG_ENDIAN) ? size - 1 : 0;
    for (int at = size; at + size <= bytes.length; at += size) {
      for (int b = 0, carry = 0; b < size; b++, carry >>= 8) {
        int i = at + (b ^ flip);
        carry += (bytes[i] & 0xff) + sign * (before[i - size] & 0xff);
        result[i] = (byte) carry;
      }
    }
    return result;
  }

  private static final class LevelledZlibStream extends DeflaterOutputStream {
    LevelledZlibStream(OutputStream out, int level) {
      super(out);
      def.setLevel(level);
    }
  }

  private static final class LevelledGzipStream extends GZIPOutputStream {
    LevelledGzipStream(OutputStream out, int level) throws IOException {
      super(out, 1 << 14);
      def.setLevel(level);
    }
  }
}
