package lacuna.io.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.zarr.zarrjava.ZarrException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.ZipException;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.SharedCache;
import lacuna.image.Xyczt;
import lacuna.ops.BadInputException;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/** One Zarr array, any part of which any thread may read. The chunks decoded last are cached. */
final class ZarrArray {
  final ObjectNode json;
  final ChunkLayout storage;

  final String letters;
  private final Path folder;

  /** Whether no chunk is stored, so that all samples have the fill value. */
  private boolean blank;

  /** The samples of each chunk, unless it is absent. */
  private final SharedCache<Interval, Optional<SampleBlock>> decoded;

  /** The offset and length of each chunk of a shard. An absent shard has an empty index. */
  private final SharedCache<Path, long[]> indices;

  ZarrArray(Path folder, ObjectNode metadata, String letters) {
    this.folder = folder.toAbsolutePath();
    this.json = metadata;
    this.letters = letters;
    try {
      storage = new ChunkLayout(metadata, letters);
    } catch (ZarrException | IOException | RuntimeException e) {
      String cause =
          e instanceof JsonProcessingException
              ? ((JsonProcessingException) e).getOriginalMessage()
              : e.getMessage();
      throw new BadInputException(
          ("The Zarr array " + ZarrArchives.text(folder) + " cannot be read: ")
              + String.valueOf(cause).replaceFirst("\\.$", "")
              + ". Convert it to integers or floats, in blosc, zstd or gzip.",
          e);
    }
    decoded =
        new SharedCache<>(
            chunk -> decode(chunk, stored(chunk)),
            chunk -> Intervals.numElements(chunk) * storage.type.heapBytes());
    indices = new SharedCache<>(this::readIndex, file -> 16L * storage.chunksPerFile());
  }

  /**
   * Returns an array with this one's shape, chunks and shards in some folder, which need not exist.
   *
   * @param annotation whether it is for a mask or a map, which takes neither codecs nor attributes
   */
  ZarrArray at(Path other, SampleType type, boolean annotation) {
    ObjectNode copy = json.deepCopy();
    if (annotation) {
      copy.remove("attributes");
    }
    return new ZarrArray(other, annotation || type != type() ? inGzip(copy, type) : copy, letters);
  }

  /** Returns an array like this one that has no chunks. */
  ZarrArray blank() {
    ZarrArray empty = new ZarrArray(folder, json, letters);
    empty.blank = true;
    return empty;
  }

  /** Gives an array's metadata a sample type, gzip and a fill value of zero. */
  static ObjectNode inGzip(ObjectNode array, SampleType type) {
    if (array.path("zarr_format").asInt() == 2) {
      array.put("dtype", (type.bytes() == 1 ? "|" : "<") + type.key().charAt(0) + type.bytes());
      array
          .put("order", "C")
          .putNull("filters")
          .putObject("compressor")
          .put("id", "gzip")
          .put("level", 1);
    } else {
      ObjectNode owner =
          ChunkLayout.isSharded(array) ? (ObjectNode) array.at("/codecs/0/configuration") : array;
      ArrayNode codecs = owner.putArray("codecs");
      ZarrV2Metadata.named(codecs.addObject(), "bytes").put("endian", "little");
      ZarrV2Metadata.named(codecs.addObject(), "gzip").put("level", 1);
      array.put("data_type", type.key());
    }
    return array.put("fill_value", 0);
  }

  Interval bounds() {
    return storage.bounds;
  }

  SampleType type() {
    return storage.type;
  }

  /** Returns the grid of what is decoded at once. */
  CellGrid chunks() {
    return storage.chunks;
  }

  /** Returns the grid of files: shards if the array has them, else chunks. */
  CellGrid files() {
    return storage.files;
  }

  /**
   * Reads an interval that lies in the array.
   *
   * @throws BadInputException if a chunk is corrupt
   */
  SampleBlock read(Interval part) {
    SampleBlock block = storage.filled(part);
    for (Interval chunk : Xyczt.cells(chunks(), part)) {
      decoded.get(chunk).ifPresent(block::paste);
    }
    return block;
  }

  /** Returns a chunk as {@link #stored} does, but refuses one that does not decode. */
  byte @Nullable [] verified(Interval chunk) {
    byte[] stored = stored(chunk);
    // A filter may decode in place.
    decode(chunk, stored == null ? null : stored.clone());
    return stored;
  }

  private Optional<SampleBlock> decode(Interval chunk, byte @Nullable [] stored) {
    try {
      return stored == null ? Optional.empty() : Optional.of(storage.decode(chunk, stored));
    } catch (ZarrException e) {
      throw corrupt(file(chunk), e);
    }
  }

  /** Returns a chunk's bytes as they are stored, or null if it is absent and so all fill value. */
  byte @Nullable [] stored(Interval chunk) {
    Path file = file(chunk);
    if (blank || storage.index == null) {
      return blank ? null : bytes(file, 0, -1);
    }
    long[] index = indices.get(file);
    int at = 2 * storage.slot(chunk);
    if (index.length == 0 || (index[at] == -1 && index[at + 1] == -1)) {
      return null;
    } else if (index[at] < 0 || index[at + 1] < 0) {
      throw corrupt(file, new ZarrException("its index is wrong"));
    }
    return bytes(file, index[at], index[at + 1]);
  }

  private long[] readIndex(Path file) {
    ZarrCodecs codecs = Objects.requireNonNull(storage.index);
    int length = 16 * storage.chunksPerFile();
    int size = codecs.storedSize(length);
    byte[] stored = bytes(file, storage.indexFirst ? 0 : -size, size);
    try {
      return stored == null
          ? new long[0]
          : (long[]) SampleType.UINT64.fromBytes(codecs.decode(stored, length));
    } catch (ZarrException e) {
      throw corrupt(file, e);
    }
  }

  /** Returns a part of a file, or all of it if the count is negative; or null if it is absent. */
  private static byte @Nullable [] bytes(Path file, long offset, long count) {
    try {
      return ZarrArchives.read(file, offset, count < 0 ? Files.size(file) : count);
    } catch (NoSuchFileException e) {
      return null;
    } catch (EOFException | ZipException e) {
      throw corrupt(file, e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file, e);
    }
  }

  Path file(Interval chunk) {
    return folder.resolve(storage.key(chunk));
  }

  private static BadInputException corrupt(Path file, Exception cause) {
    return new BadInputException(
        "The chunk "
            + ZarrArchives.text(file)
            + " is corrupt. Restore it from a copy and run the command again.",
        cause);
  }
}
