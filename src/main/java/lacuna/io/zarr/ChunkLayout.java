package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.zarr.zarrjava.ZarrException;
import dev.zarr.zarrjava.v3.ArrayMetadata;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import lacuna.image.HalfFloat;
import lacuna.image.SampleType;
import org.jspecify.annotations.Nullable;

/** What an array's metadata says of its files: their names, their grids and their encoding. */
final class ChunkLayout {
  private static final long MOST_CHUNK_BYTES = 1L << 30;

  final XycztBox bounds;
  final SampleType type;
  final Object fill;

  /** What is decoded at once. */
  final ChunkGrid chunks;

  /** What one file holds: a chunk, or a shard of them. */
  final ChunkGrid files;

  final ZarrCodecs codecs;

  /** The order of a decoded chunk's axes, from the fastest. */
  final int[] order;

  /** The encoding of a shard's index, or null if each chunk is a file. */
  final @Nullable ZarrCodecs index;

  final boolean indexFirst;
  private final ArrayMetadata metadata;

  /** For each of the array's axes, which of a {@link XycztBox}'s it is. */
  private final int[] axes;

  ChunkLayout(ObjectNode json, String letters) throws ZarrException, IOException {
    ObjectNode tree =
        json.path("zarr_format").asInt() == 2 ? ZarrV2Metadata.asVersion3(json) : json;
    axes = letters.chars().map(XycztBox.LETTERS::indexOf).toArray();
    JsonNode chain = tree.path("codecs");
    boolean sharded = chain.size() == 1 && chain.at("/0/name").asText().equals("sharding_indexed");
    JsonNode sharding = chain.at("/0/configuration");

    indexFirst = sharding.path("index_location").asText().equals("start");
    if (!tree.path("data_type").asText().matches("bool|u?int(8|16|32|64)|float(16|32|64)")) {
      throw new ZarrException("its type is " + tree.path("data_type"));
    }
    type = SampleType.named(tree.path("data_type").asText());
    codecs = new ZarrCodecs(sharded ? sharding.path("codecs") : chain, axes.length, type);
    index =
        sharded
            ? new ZarrCodecs(sharding.path("index_codecs"), axes.length + 1, SampleType.UINT64)
            : null;
    metadata = JsonTrees.MAPPER.treeToValue(tidy(tree), ArrayMetadata.class);
    if (metadata.ndim() != axes.length) {
      throw new ZarrException("it has " + metadata.ndim() + " axes, not " + axes.length);
    }

    Object value = metadata.parsedFillValue;
    fill =
        type.single(value instanceof Number ? (Number) value : Boolean.TRUE.equals(value) ? 1 : 0);
    bounds = XycztBox.ofSize(spread(i -> metadata.shape[i]));
    long[] file = spread(i -> metadata.chunkShape()[i]);
    long[] chunk = sharded ? spread(i -> sharding.path("chunk_shape").path(i).asLong()) : file;
    requireSane(chunk, file);
    files = new ChunkGrid(bounds, file);
    chunks = new ChunkGrid(bounds, chunk);
    IntStream stored =
        IntStream.range(0, axes.length).map(i -> axes[codecs.order[axes.length - 1 - i]]);
    order = IntStream.concat(stored, Arrays.stream(BoxSamples.PLAIN_ORDER)).distinct().toArray();
  }

  /** Rewrites valid spellings that zarr-java does not take. */
  private static ObjectNode tidy(ObjectNode tree) {
    ObjectNode copy = tree.deepCopy();
    copy.remove("attributes");
    copy.putArray("codecs");
    if (tree.path("data_type").asText().equals("float16")) {
      copy.put("data_type", "float32");
    }
    String fill = tree.path("fill_value").asText("0");
    if (fill.equals("Infinity")) {
      copy.put("fill_value", Double.POSITIVE_INFINITY);
    } else if (tree.path("fill_value").isTextual()
        && fill.matches("-?\\d+(\\.\\d*)?([eE][-+]?\\d+)?|true|false")) {
      copy.set(
          "fill_value",
          JsonTrees.parse("{\"value\": " + fill.replaceFirst("\\.$", "") + "}").get("value"));
    } else if (fill.matches("0x\\p{XDigit}+") && tree.path("data_type").asText().startsWith("f")) {
      long bits = Long.parseUnsignedLong(fill.substring(2), 16);
      boolean wide = fill.length() > 10;
      copy.put(
          "fill_value",
          wide
              ? Double.longBitsToDouble(bits)
              : fill.length() > 6
                  ? Float.intBitsToFloat((int) bits)
                  : HalfFloat.toFloat((int) bits));
    }
    ObjectNode keys = JsonTrees.child(copy, "chunk_key_encoding");
    ObjectNode settings = JsonTrees.child(keys, "configuration");
    if (!settings.has("separator")) {
      settings.put("separator", keys.path("name").asText().equals("v2") ? "." : "/");
    }
    return copy;
  }

  private void requireSane(long[] chunk, long[] file) throws ZarrException {
    if (product(bounds.size()) < 1 || product(bounds.size()) > 1e17) {
      throw new ZarrException("its shape is " + Arrays.toString(metadata.shape));
    }
    if (Arrays.stream(chunk).anyMatch(size -> size < 1)
        || product(chunk) * type.bytes() > MOST_CHUNK_BYTES
        || product(file) / product(chunk) > 1 << 22) {
      throw new ZarrException("its chunks are empty or over 1 GB, or too many share a shard");
    }
    if (IntStream.range(0, chunk.length)
        .anyMatch(axis -> file[axis] < 1 || file[axis] % chunk[axis] != 0)) {
      throw new ZarrException("its shards are not made of whole chunks");
    }
  }

  private static double product(long[] sizes) {
    return Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  private long[] spread(IntToLongFunction sizes) {
    long[] spread = {1, 1, 1, 1, 1};
    for (int i = 0; i < axes.length; i++) {
      spread[axes[i]] = sizes.applyAsLong(i);
    }
    return spread;
  }

  /** Returns the path below the array of the file that holds a chunk. */
  String key(XycztBox chunk) {
    long[] size = files.cellSize();
    long[] position = Arrays.stream(axes).mapToLong(a -> chunk.start(a) / size[a]).toArray();
    return String.join("/", metadata.chunkKeyEncoding().encodeChunkKey(position));
  }

  /** Returns a chunk with the padding that it has beyond the array's edge. */
  XycztBox padded(XycztBox chunk) {
    long[] size = chunks.cellSize();
    return new XycztBox(chunk::start, axis -> chunk.start(axis) + size[axis]);
  }

  int chunksPerFile() {
    return (int) (product(files.cellSize()) / product(chunks.cellSize()));
  }

  /** Returns a chunk's place in the index of its shard. */
  int slot(XycztBox chunk) {
    long[] outer = files.cellSize();
    long[] inner = chunks.cellSize();
    long slot = 0;
    for (int axis : axes) {
      slot = slot * (outer[axis] / inner[axis]) + chunk.start(axis) % outer[axis] / inner[axis];
    }
    return (int) slot;
  }
}
