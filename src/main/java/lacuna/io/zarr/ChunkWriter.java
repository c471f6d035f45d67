package lacuna.io.zarr;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.io.AtomicFile;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;

/**
 * Writes the chunks of some of an array's files, each chunk once. A shard is streamed to the disk,
 * so its size is not bound by memory, and appears when its last chunk has come.
 */
final class ChunkWriter implements Closeable {
  private final ZarrArray array;
  private final ChunkLayout storage;
  private final Path scratch;
  private final Map<Path, Shard> shards = new HashMap<>();

  /** Creates a writer. The scratch folder must be on the array's file system. */
  ChunkWriter(ZarrArray array, Path scratch) {
    this.array = array;
    this.storage = array.storage;
    this.scratch = scratch;
  }

  /** Encodes a block that is one chunk. */
  void write(SampleBlock chunk) throws IOException {
    put(chunk, storage.encode(chunk));
  }

  /** Stores a chunk that is encoded already. Null leaves it absent. */
  void put(Interval chunk, byte @Nullable [] stored) throws IOException {
    Path file = array.file(chunk);
    if (storage.index != null) {
      Shard shard = shards.get(file);
      if (shard == null) {
        shard = new Shard(file, storage.index, Xyczt.cover(storage.files, chunk));
        shards.put(file, shard);
      }
      shard.add(chunk, stored);
    } else if (stored == null) {
      Files.deleteIfExists(file);
    } else {
      AtomicFile.write(file, scratch, stored);
    }
  }

  /** Drops the shards that are not complete. */
  @Override
  public void close() throws IOException {
    for (Shard shard : shards.values()) {
      shard.out.close();
    }
  }

  private final class Shard {
    private final Path file;
    private final ZarrCodecs codecs;
    private final AtomicFile out;
    private final long[] index = new long[2 * storage.chunksPerFile()];
    private long awaited;
    private long end;

    Shard(Path file, ZarrCodecs codecs, Interval box) throws IOException {
      this.file = file;
      this.codecs = codecs;
      out = new AtomicFile(file, scratch);
      Arrays.fill(index, -1);
      awaited = Xyczt.cells(storage.chunks, box).size();
      end = storage.indexFirst ? codecs.storedSize(8 * index.length) : 0;
    }

    void add(Interval chunk, byte @Nullable [] stored) throws IOException {
      if (stored != null) {
        index[2 * storage.slot(chunk)] = end;
        index[2 * storage.slot(chunk) + 1] = stored.length;
        out.write(end, stored);
        end += stored.length;
      }
      if (--awaited > 0) {
        return;
      }
      if (Arrays.stream(index).allMatch(entry -> entry == -1)) {
        Files.deleteIfExists(file);
      } else {
        byte[] bytes = codecs.encode(SampleType.UINT64.toBytes(index, index.length, codecs.endian));
        out.write(storage.indexFirst ? 0 : end, bytes);
        out.commit();
      }
      out.close();
      shards.remove(file);
    }
  }
}
