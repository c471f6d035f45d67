package lacuna.io.zarr;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import lacuna.core.HeapGuard;
import lacuna.image.SampleBlock;
import lacuna.io.BinaryFile;
import lacuna.io.FileNames;
import lacuna.io.UnreadableFileException;

/** Zipped stores, which are read in place. An archive stays open, since any task may need it. */
final class ZarrArchives {
  /** Comes between the path of an archive and a path in it. */
  private static final String SEPARATOR = "!/";

  /** The open archives by their paths, sizes and times, and the path of each. */
  private static final Map<String, FileSystem> OPEN = new HashMap<>();

  private static final Map<FileSystem, String> PATHS = new ConcurrentHashMap<>();

  private ZarrArchives() {}

  static boolean isArchive(Path path) {
    return FileNames.hasExtension(path, "zip", "ozx") && Files.isRegularFile(path);
  }

  /** Returns whether a file is an archive of a store, by its name or by those of its entries. */
  static boolean holdsStore(Path path) {
    if (!isArchive(path) || FileNames.hasExtension(path, "zarr.zip", "ozx")) {
      return isArchive(path);
    }
    try (FileSystem archive = FileSystems.newFileSystem(path, (ClassLoader) null)) {
      return OmeZarr.hasMetadata(store(archive));
    } catch (IOException | RuntimeException | InternalError e) {
      return false;
    }
  }

  /** Returns the root of the store in an archive. */
  static Path root(Path path) {
    return UnreadableFileException.refusing(path, () -> store(open(path)));
  }

  /** A store is at the top of its archive, or in the one folder there. */
  private static Path store(FileSystem archive) throws IOException {
    Path top = archive.getPath("/");
    try (Stream<Path> entries = Files.list(top)) {
      List<Path> stores =
          entries.filter(OmeZarr::hasMetadata).limit(2).collect(Collectors.toList());
      return OmeZarr.hasMetadata(top) || stores.size() != 1 ? top : stores.get(0);
    }
  }

  private static synchronized FileSystem open(Path path) throws IOException {
    String name = path.toAbsolutePath().toString();
    String key = name + " " + Files.size(path) + " " + Files.getLastModifiedTime(path);
    FileSystem archive = OPEN.get(key);
    if (archive == null) {
      try {
        archive = FileSystems.newFileSystem(path, (ClassLoader) null);
      } catch (ZipException | ProviderNotFoundException | InternalError e) {
        // Which of these a damaged archive gives depends on the release of Java.

        throw UnreadableFileException.truncated("it is not a whole ZIP archive");
      }
      OPEN.put(key, archive);
      PATHS.put(archive, name);
    }
    return archive;
  }

  /** Returns a path as text for a message. */
  static String text(Path path) {
    String archive = PATHS.get(path.getFileSystem());
    return archive == null
        ? path.toAbsolutePath().toString()
        : archive + SEPARATOR + path.toAbsolutePath().toString().substring(1);
  }

  /**
   * Reads a part of a file. A negative offset counts from its end.
   *
   * @throws EOFException if the file ends before the part does
   */
  static byte[] read(Path file, long offset, long count) throws IOException {
    long size = Files.size(file);
    long start = offset < 0 ? size + offset : offset;
    if (start < 0 || count > Math.min(SampleBlock.MOST_SAMPLES, size - start)) {
      throw new EOFException();
    }
    if (!PATHS.containsKey(file.getFileSystem())) {
      return new BinaryFile(file).read(start, count).array();
    }
    // A channel would first copy the entry into a file beside the archive.
    HeapGuard.require((double) count);
    try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
      for (long skipped = 0, step = 1; skipped < start && step > 0; skipped += step) {
        step = in.skip(start - skipped);
      }
      byte[] bytes = new byte[(int) count];
      in.readFully(bytes);
      return bytes;
    }
  }
}
