package lacuna.job.output;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import lacuna.ops.BadInputException;

/**
 * A lock on a folder, which keeps two runs from writing into it at once. The operating system
 * releases the lock when the process ends, even if it is killed.
 */
public final class FolderLock implements Closeable {
  static final String NAME = "lacuna.lock";

  /** The locks of this process. Closing any channel of a file would release its lock. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  /**
   * Makes a folder if need be, and locks it.
   *
   * @param output what a refusal says that the other run is writing
   */
  public FolderLock(Path folder, Path output) throws IOException {
    file =
        Files.createDirectories(Files.exists(folder) ? folder.toRealPath() : folder)
            .toRealPath()
            .resolve(NAME);
    String busy = "Another run is writing " + output + ". Wait for it to end.";
    if (!HELD.add(file)) {
      throw new BadInputException(busy);
    }
    try {
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(channel)) {
        channel.close();
        throw new BadInputException(busy);
      }
    } catch (IOException | RuntimeException e) {
      HELD.remove(file);
      throw e;
    }
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException e) {
      return true; // Some cluster file systems are mounted without locks.
    }
  }

  /** Releases the lock, and leaves its file as a sign that the folder is Lacuna's. */
  void release() throws IOException {
    if (channel.isOpen()) {
      channel.close();
      HELD.remove(file);
    }
  }

  @Override
  public void close() throws IOException {
    release();
    Files.deleteIfExists(file);
  }
}
