package lacuna.io.zarr.next;

import com.fasterxml.jackson.databind.JsonNode;
import dev.zarr.zarrjava.ZarrException;
import dev.zarr.zarrjava.utils.Utils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.image.SampleType;
import lacuna.io.UnreadableFileException;
import lacuna.ops.BadInputException;

/** The chain that turns a chunk, or the index of a shard, into stored bytes and back. */
final class ZarrCodecs {
  /** Which of the array's axes is stored first, second and so on. The last varies fastest. */
  int[] order;

  final ByteOrder endian;

  private final List<ByteCodec> steps = new ArrayList<>();
  private int checksums;

  ZarrCodecs(JsonNode chain, int axes, SampleType type) throws ZarrException, IOException {
    order = new int[axes];
    Arrays.setAll(order, axis -> axis);
    endian =
        chain.findValuesAsText("endian").contains("big")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    for (JsonNode codec : chain) {
      String name = codec.path("name").asText(codec.asText()).replaceFirst("^numcodecs\\.", "");
      JsonNode settings = codec.path("configuration");
      if (name.equals("transpose")) {
        int[] before = order.clone();
        Arrays.setAll(order, i -> before[settings.path("order").path(i).asInt(-1)]);
        if (!Utils.isPermutation(order) || !steps.isEmpty()) {
          throw new ZarrException("its transposition is not a permutation, or follows a filter");
        }
      } else if (!name.equals("bytes")) {
        steps.add(ByteCodec.named(name, settings, type, endian));
        checksums += name.equals("crc32c") ? 1 : 0;
      }
    }
  }

  /** Returns the stored size of so many bytes, for a chain that adds only checksums. */
  int storedSize(int size) {
    return size + 4 * checksums;
  }

  /** Decodes stored bytes, which must give so many. */
  ByteBuffer decode(byte[] stored, int size) throws ZarrException {
    byte[] bytes = stored;
    try {
      for (int i = steps.size() - 1; i >= 0; i--) {
        bytes = steps.get(i).decoder.decode(bytes, i == 0 ? size : size + size / 64 + 1024);
      }
    } catch (UnreadableFileException | LinkageError e) {
      throw new BadInputException(
          "The native blosc or zstd library does not load on this machine. Convert the store to gzip, or run on x86-64.",
          e);
    } catch (IOException | RuntimeException e) {
      throw new ZarrException("it does not decode", e);
    }
    if (bytes.length != size) {
      throw new ZarrException("it has the wrong size");
    }
    return ByteBuffer.wrap(bytes).order(endian);
  }

  byte[] encode(ByteBuffer samples) throws IOException {
    byte[] bytes = ByteCodec.whole(samples);
    try {
      for (ByteCodec step : steps) {
        bytes = step.encoder.encode(bytes);
      }
    } catch (ZarrException e) {
      throw new IOException(e.getMessage(), e);
    }
    return bytes;
  }
}
