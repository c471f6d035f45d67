package lacuna.io.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.zarr.zarrjava.ZarrException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import lacuna.image.SampleType;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** One Zarr array, read a box at a time by any number of threads. It keeps some recent chunks. */
public final class ZarrArray implements Serializable {
  private static final long serialVersionUID = 1L;

  // One budget for all arrays. A collector may round a large array up to twice its size.
  private static final LruCache<List<Object>, BoxSamples> CHUNKS = new LruCache<>(10);
  private static final LruCache<List<Object>, long[]> INDICES = new LruCache<>(64);

  final String json;
  final String letters;
  private final String folder;
  private final transient Path path;
  private final transient ChunkLayout storage;

  /** Tells the entries of this instance from those of any other, even of the same path. */
  private final transient Object identity = new Object();

  ZarrArray(Path folder, ObjectNode metadata, String letters) {
    this.folder = ZarrArchives.text(folder);
    path = folder.toAbsolutePath();
    this.json = metadata.toString();
    this.letters = letters;
    try {
      storage = new ChunkLayout(metadata, letters);
    } catch (ZarrException | IOException | RuntimeException e) {
      String cause =
          e instanceof JsonProcessingException
              ? ((JsonProcessingException) e).getOriginalMessage()
              : e.getMessage();
      throw new BadInputException(
          "The Zarr array "
              + this.folder
              + " cannot be read: "
              + String.valueOf(cause).replaceFirst("\\.$", "")
              + ". Convert it to integers or floats, in blosc, zstd or gzip.",
          e);
    }
  }

  private Object readResolve() {
    return at(ZarrArchives.path(folder));
  }

  /** Returns an array with this one's metadata in some folder, which need not exist yet. */
  public ZarrArray at(Path other) {
    return new ZarrArray(other, JsonTrees.parse(json), letters);
  }

  Path folder() {
    return path;
  }

  ChunkLayout storage() {
    return storage;
  }

  public XycztBox bounds() {
    return storage.bounds;
  }

  public SampleType type() {
    return storage.type;
  }

  /** Returns the grid of what is decoded at once. */
  public ChunkGrid chunks() {
    return storage.chunks;
  }

  /** Returns the grid of files: shards if the array has them, else chunks. */
  public ChunkGrid files() {
    return storage.files;
  }

  /**
   * Reads a box that lies in the array.
   *
   * @throws BadInputException if a chunk is corrupt
   */
  public BoxSamples read(XycztBox box) {
    return read(box, true);
  }

  /** Reads a box whose chunks will not be wanted again soon, so that they displace no others. */
  public BoxSamples readOnce(XycztBox box) {
    return read(box, false);
  }

  private BoxSamples read(XycztBox box, boolean keep) {
    BoxSamples block = new BoxSamples(box, type());
    if (Double.doubleToRawLongBits(type().get(storage.fill, 0)) != 0) {
      block.fill(storage.fill);
    }
    for (XycztBox chunk : chunks().cells(box)) {
      List<Object> key = Arrays.asList(identity, chunk);
      BoxSamples samples = CHUNKS.get(key);
      byte[] stored = samples == null ? stored(chunk) : null;
      if (stored != null) {
        samples = decode(chunk, stored);
        if (keep) {
          CHUNKS.put(key, samples, samples.box().volume() * type().heapBytes());
        }
      }
      if (samples != null) {
        block.paste(samples, box);
      }
    }
    return block;
  }

  private BoxSamples decode(XycztBox chunk, byte[] stored) {
    XycztBox padded = storage.padded(chunk);
    try {
      ByteBuffer bytes = storage.codecs.decode(stored, (int) padded.volume() * type().bytes());
      return new BoxSamples(padded, type(), type().fromBytes(bytes), storage.order);
    } catch (ZarrException e) {
      throw corrupt(chunk, e);
    }
  }

  /** Returns a chunk's bytes as they are stored, or null if it is absent and so all fill value. */
  public byte @Nullable [] stored(XycztBox chunk) {
    Path file = file(chunk);
    try {
      if (storage.index == null) {
        return bytes(file, 0, Files.size(file));
      }
      long[] index = INDICES.get(Arrays.asList(identity, file));
      if (index == null) {
        index = readIndex(file, storage.index);
        INDICES.put(Arrays.asList(identity, file), index, 8L * index.length);
      }
      int at = 2 * storage.slot(chunk);
      return index[at] == -1 && index[at + 1] == -1
          ? null
          : bytes(file, index[at] < 0 ? Long.MAX_VALUE : index[at], index[at + 1]);
    } catch (NoSuchFileException e) {
      return null;
    } catch (ZarrException e) {
      throw corrupt(chunk, e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file, e);
    }
  }

  private long[] readIndex(Path file, ZarrCodecs codecs) throws IOException, ZarrException {
    long[] index = new long[2 * storage.chunksPerFile()];
    int size = codecs.storedSize(8 * index.length);
    byte[] stored = bytes(file, storage.indexFirst ? 0 : -size, size);
    codecs.decode(stored, 8 * index.length).asLongBuffer().get(index);
    return index;
  }

  private static byte[] bytes(Path file, long offset, long count)
      throws IOException, ZarrException {
    byte[] bytes = ZarrArchives.read(file, offset, count);
    if (bytes == null) {
      throw new ZarrException("it is cut short");
    }
    return bytes;
  }

  Path file(XycztBox chunk) {
    return folder().resolve(storage.key(chunk));
  }

  private BadInputException corrupt(XycztBox chunk, ZarrException cause) {
    return new BadInputException(
        "The chunk "
            + ZarrArchives.text(file(chunk))
            + " is corrupt. Restore it from a copy and run the command again, which resumes.",
        cause);
  }

  /** Returns a number that changes when a file that holds part of a box does. */
  public long stamp(XycztBox box) {
    long stamp = 0;
    for (XycztBox cell : files().cells(box)) {
      stamp *= 0x9e3779b97f4a7c15L;
      try {
        BasicFileAttributes file = Files.readAttributes(file(cell), BasicFileAttributes.class);
        stamp += file.size() * 0x1000003L + file.lastModifiedTime().toMillis();
      } catch (NoSuchFileException e) {
        stamp += 1;
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot read " + file(cell), e);
      }
    }
    return stamp;
  }

  /** Returns the path and the metadata. */
  @Override
  public String toString() {
    return folder + " " + letters + " " + json;
  }
}
