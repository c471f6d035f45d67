package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.zarr.zarrjava.ZarrException;
import dev.zarr.zarrjava.v3.ArrayMetadata;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import lacuna.core.HeapGuard;
import lacuna.image.HalfFloat;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/** What an array's metadata says of its files: their names, their grids and their encoding. */
final class ChunkLayout {
  private static final long MOST_CHUNK_BYTES = 1L << 30;

  /** The letter of each of an image's axes. */
  static final String LETTERS = "xyczt";

  final Interval bounds;

  /** The type of the samples. Booleans count as bytes. */
  final SampleType type;

  /** An array of the one value that absent chunks have. */
  private final Object fill;

  /** What is decoded at once. */
  final CellGrid chunks;

  /** What one file holds: a chunk, or a shard of them. */
  final CellGrid files;

  final ZarrCodecs codecs;

  /** The stored order of the axes along which a chunk has several samples, from the fastest. */
  private final int[] order;

  /** The encoding of a shard's index, or null if each chunk is a file. */
  final @Nullable ZarrCodecs index;

  final boolean indexFirst;
  private final ArrayMetadata metadata;

  /** For each of the array's axes, which of an image's it is. */
  private final int[] axes;

  ChunkLayout(ObjectNode json, String letters) throws ZarrException, IOException {
    ObjectNode tree =
        json.path("zarr_format").asInt() == 2 ? ZarrV2Metadata.asVersion3(json) : json;
    axes = letters.chars().map(ChunkLayout.LETTERS::indexOf).toArray();
    JsonNode chain = tree.path("codecs");
    boolean sharded = isSharded(tree);
    JsonNode sharding = chain.at("/0/configuration");

    indexFirst = sharding.path("index_location").asText().equals("start");
    if (!tree.path("data_type").asText().matches("bool|u?int(8|16|32|64)|float(16|32|64)")) {
      throw new ZarrException("its type is " + tree.path("data_type"));
    }
    type = SampleType.named(tree.path("data_type").asText().replace("bool", "uint8"));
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
    bounds = new FinalInterval(spread(i -> metadata.shape[i]));
    long[] file = spread(i -> metadata.chunkShape()[i]);
    long[] chunk = sharded ? spread(i -> sharding.path("chunk_shape").path(i).asLong()) : file;
    requireSane(chunk, file);
    files = grid(file);
    chunks = grid(chunk);
    order =
        IntStream.range(0, axes.length)
            .map(i -> axes[codecs.order[axes.length - 1 - i]])
            .filter(axis -> chunk[axis] > 1)
            .toArray();
  }

  static boolean isSharded(JsonNode array) {
    return array.path("codecs").size() == 1
        && array.at("/codecs/0/name").asText().equals("sharding_indexed");
  }

  private CellGrid grid(long[] cell) {
    return new CellGrid(
        bounds.dimensionsAsLongArray(), Arrays.stream(cell).mapToInt(Math::toIntExact).toArray());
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
    long[] shape = bounds.dimensionsAsLongArray();
    if (Arrays.stream(shape).anyMatch(size -> size < 1 || size > Integer.MAX_VALUE)
        || product(shape) > 1e17) {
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
  String key(Interval chunk) {
    long[] position =
        Arrays.stream(axes).mapToLong(a -> chunk.min(a) / files.cellDimension(a)).toArray();
    return String.join("/", metadata.chunkKeyEncoding().encodeChunkKey(position));
  }

  int chunksPerFile() {
    return Arrays.stream(axes)
        .map(a -> files.cellDimension(a) / chunks.cellDimension(a))
        .reduce(1, Math::multiplyExact);
  }

  /** Returns a chunk's place in the index of its shard. */
  int slot(Interval chunk) {
    long slot = 0;
    for (int axis : axes) {
      int outer = files.cellDimension(axis);
      int inner = chunks.cellDimension(axis);
      slot = slot * (outer / inner) + chunk.min(axis) % outer / inner;
    }
    return (int) slot;
  }

  /** Returns a block in which every sample has the fill value. */
  SampleBlock filled(Interval part) {
    SampleBlock block = new SampleBlock(part, type);
    if (Double.doubleToRawLongBits(type.get(fill, 0)) != 0) {
      System.arraycopy(fill, 0, block.array, 0, 1);
      for (int done = 1, count = block.size(); done < count; done += Math.min(done, count - done)) {
        System.arraycopy(block.array, 0, block.array, done, Math.min(done, count - done));
      }
    }
    return block;
  }

  /** Returns a chunk with the padding that it has beyond the array's edge. */
  private Interval padded(Interval chunk) {
    return Xyczt.interval(chunk::min, axis -> chunk.min(axis) + chunks.cellDimension(axis));
  }

  /** Returns the samples of a chunk, with its padding. */
  SampleBlock decode(Interval chunk, byte[] stored) throws ZarrException {
    Interval padded = padded(chunk);
    int count = (int) Intervals.numElements(padded);
    HeapGuard.require(2.0 * count * type.heapBytes());
    return new SampleBlock(
        padded,
        type,
        transpose(type.fromBytes(codecs.decode(stored, count * type.bytes())), false));
  }

  /** Returns the stored bytes of a block that is one chunk. */
  byte[] encode(SampleBlock chunk) throws IOException {
    SampleBlock padded = filled(padded(chunk));
    padded.paste(chunk);
    return codecs.encode(type.toBytes(transpose(padded.array, true), padded.size(), codecs.endian));
  }

  /** Returns a chunk's samples in the stored order of its axes, or from that in the order XYCZT. */
  private Object transpose(Object samples, boolean toStored) {
    int[] size = chunks.getCellDimensions();
    int[] strides = new int[size.length];
    Arrays.setAll(strides, axis -> axis == 0 ? 1 : strides[axis - 1] * size[axis - 1]);
    // The first axes, as far as they are in the same order in both, are copied as one run.
    int run = 1;
    int first = 0;
    while (first < order.length && strides[order[first]] == run) {
      run *= size[order[first++]];
    }
    if (first == order.length) {
      return samples;
    }
    int count = (int) Intervals.numElements(size);
    Object moved = type.allocate(count);
    for (int stored = 0; stored < count; stored += run) {
      int plain = 0;
      for (int i = first, rest = stored / run; i < order.length; rest /= size[order[i++]]) {
        plain += rest % size[order[i]] * strides[order[i]];
      }
      System.arraycopy(samples, toStored ? plain : stored, moved, toStored ? stored : plain, run);
    }
    return moved;
  }
}
