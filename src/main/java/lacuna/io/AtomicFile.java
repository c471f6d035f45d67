package lacuna.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** A file that gets its name only when it is whole and on the disk, so a task can run twice. */
public final class AtomicFile implements Closeable {
  private final Path target;
  private final Path draft;
  private final FileChannel channel;

  public AtomicFile(Path target, Path scratch) throws IOException {
    this.target = target;
    draft = scratch.resolve(UUID.randomUUID() + ".part");
    channel = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  /** Writes a whole file, by way of a scratch folder on the same file system. */
  public static void write(Path target, Path scratch, byte[] bytes) throws IOException {
    try (AtomicFile file = new AtomicFile(target, scratch)) {
      file.write(0, bytes);
      file.commit();
    }
  }

  public void write(long offset, byte[] bytes) throws IOException {
    for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
      channel.write(buffer, offset + buffer.position());
    }
  }

  public void commit() throws IOException {
    channel.force(false);
    channel.close();
    Path folder = target.resolveSibling(".").normalize();
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(draft);
  }
}
