package lacuna.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/**
 * A file that is written under a temporary name, and renamed only when it is complete and on the
 * disk. A crash therefore never leaves a half-written file under the final name.
 */
public final class AtomicFile implements PendingOutput {
  /** Writes the contents of a file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** The glob that the temporary names match. */
  public static final String TEMPORARY_NAMES = ".lacuna-*.part";

  private final Path target;
  private final Path temporary;
  private final FileChannel channel;

  /** Starts a file in a scratch folder, which must be on the target's file system. */
  public AtomicFile(Path target, Path scratch) throws IOException {
    this.target = target;
    temporary = scratch.resolve(TEMPORARY_NAMES.replace("*", UUID.randomUUID().toString()));
    channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  /** Starts a file in its target's folder. */
  public AtomicFile(Path target) throws IOException {
    this(target, target.resolveSibling("."));
  }

  /** Writes a whole file, by way of a scratch folder on the same file system. */
  public static void write(Path target, Path scratch, byte[] bytes) throws IOException {
    try (AtomicFile file = new AtomicFile(target, scratch)) {
      file.write(0, bytes);
      file.commit();
    }
  }

  /** Writes a whole file. */
  public static void write(Path target, Content content) throws IOException {
    try (AtomicFile file = new AtomicFile(target)) {
      file.write(content);
      file.commit();
    }
  }

  public void write(long offset, byte[] bytes) throws IOException {
    for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
      channel.write(buffer, offset + buffer.position());
    }
  }

  /** Writes all of the contents, and waits until they are on the disk. */
  public void write(Content content) throws IOException {
    OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
    content.writeTo(out);
    out.flush();
    sync();
  }

  private void sync() throws IOException {
    if (channel.isOpen()) {
      channel.force(false);
      channel.close();
    }
  }

  /** Has the temporary file removed if the process is interrupted. */
  void deleteOnExit() {
    temporary.toFile().deleteOnExit();
  }

  @Override
  public void commit() throws IOException {
    sync();
    Path folder = target.resolveSibling(".");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder.normalize());
    }
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Removes the file unless it was committed. */
  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(temporary);
  }
}
