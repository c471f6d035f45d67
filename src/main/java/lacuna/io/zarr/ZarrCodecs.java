package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.Zstd;
import dev.zarr.zarrjava.ZarrException;
import dev.zarr.zarrjava.core.codec.BytesBytesCodec;
import dev.zarr.zarrjava.utils.Utils;
import dev.zarr.zarrjava.v2.codec.core.ZlibCodec;
import dev.zarr.zarrjava.v3.codec.Codec;
import dev.zarr.zarrjava.v3.codec.core.BloscCodec;
import dev.zarr.zarrjava.v3.codec.core.Crc32cCodec;
import dev.zarr.zarrjava.v3.codec.core.ZstdCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.ops.BadInputException;

/** The chain that turns a chunk, or the index of a shard, into stored bytes and back. */
final class ZarrCodecs {
  private static final int BLOSC_HEADER = 16;

  /** Which of the array's axes is stored first, second and so on. The last varies fastest. */
  int[] order;

  ByteOrder endian = ByteOrder.LITTLE_ENDIAN;
  private final List<BytesBytesCodec> packers = new ArrayList<>();

  ZarrCodecs(JsonNode chain, int axes) throws ZarrException, IOException {
    order = new int[axes];
    Arrays.setAll(order, axis -> axis);
    for (JsonNode codec : chain) {
      String name = codec.path("name").asText();
      JsonNode settings = codec.path("configuration");
      if (name.equals("transpose")) {
        int[] before = order.clone();
        Arrays.setAll(order, i -> before[settings.path("order").path(i).asInt(-1)]);
        if (!Utils.isPermutation(order)) {
          throw new ZarrException("its transposition is not a permutation");
        }
      } else if (name.equals("bytes")) {
        boolean big = settings.path("endian").asText().equals("big");
        endian = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      } else if (name.equals("zlib")) {
        packers.add(new ZlibCodec(Math.max(1, settings.path("level").asInt())));
      } else if (Arrays.asList("blosc", "gzip", "zstd", "crc32c").contains(name)) {
        packers.add((BytesBytesCodec) JsonTrees.MAPPER.treeToValue(codec, Codec.class));
      } else {
        throw new ZarrException("it uses the codec \"" + name + "\"");
      }
    }
  }

  /** Returns the stored size of so many bytes, for a chain that adds only checksums. */
  int storedSize(int size) {
    return size + 4 * (int) packers.stream().filter(Crc32cCodec.class::isInstance).count();
  }

  /** Unpacks stored bytes, which must give so many. */
  ByteBuffer decode(byte[] stored, int size) throws ZarrException {
    byte[] bytes = stored;
    int most = size + size / 64 + 1024;
    try {
      for (int i = packers.size() - 1; i >= 0; i--) {
        BytesBytesCodec packer = packers.get(i);
        if (packer instanceof BloscCodec) {
          requireBloscHeader(bytes, most);
        }
        // zarr-java wants the size in the frame, which writers that stream leave out.
        bytes =
            packer instanceof ZstdCodec
                ? Zstd.decompress(bytes, i == 0 ? size : most)
                : whole(packer.decode(ByteBuffer.wrap(bytes)));
      }
    } catch (RuntimeException e) {
      throw new ZarrException("it does not decode", e);
    } catch (LinkageError e) {
      throw new BadInputException(
          "The native blosc or zstd library does not load on this machine. Convert the store to"
              + " gzip, or run on x86-64.",
          e);
    }
    if (bytes.length != size) {
      throw new ZarrException("it has the wrong size");
    }
    return ByteBuffer.wrap(bytes).order(endian);
  }

  /** The native decoder trusts the sizes in the header, and would read past a short chunk. */
  private static void requireBloscHeader(byte[] bytes, int most) throws ZarrException {
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.length < BLOSC_HEADER
        || Integer.compareUnsigned(header.getInt(4), most) > 0
        || Integer.compareUnsigned(header.getInt(12), bytes.length) > 0) {
      throw new ZarrException("it is cut short");
    }
  }

  byte[] encode(ByteBuffer samples) throws IOException {
    byte[] bytes = whole(samples);
    try {
      for (BytesBytesCodec packer : packers) {
        bytes = whole(packer.encode(ByteBuffer.wrap(bytes)));
      }
    } catch (ZarrException e) {
      throw new IOException(e.getMessage(), e);
    }
    return bytes;
  }

  private static byte[] whole(ByteBuffer buffer) {
    boolean all = buffer.arrayOffset() == 0 && buffer.remaining() == buffer.array().length;
    return all ? buffer.array() : Utils.toArray(buffer);
  }
}
