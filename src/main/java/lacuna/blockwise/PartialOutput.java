package lacuna.blockwise;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import lacuna.io.AtomicFile;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.PendingOutput;
import lacuna.io.zarr.OmeZarr;
import lacuna.ops.BadInputException;
import lacuna.ops.Version;

/**
 * An unfinished output, in the folder OUT.partial. That holds the journal and, one level down and
 * without metadata until the end, the image. Only a finished image is moved to OUT.
 */
public final class PartialOutput implements PendingOutput {
  /** Where the chunks are written. */
  public final Path image;

  /** The journal, and files that are being written. */
  public final Path work;

  /** The release that began the output, if it is resumed. */
  final Optional<String> begunBy;

  /** How many tiles of the full-resolution level each other release has written. */
  final Map<String, Long> keptTiles = new TreeMap<>();

  private final Path output;
  private final Path folder;
  private final FileChannel lock;

  /**
   * Starts an output, or takes up one that the same job left, in whichever release.
   *
   * @param job text that differs for any two jobs whose results may; later releases must give the
   *     same
   */
  PartialOutput(Path output, String job, boolean overwrite) throws IOException {
    this.output = output;
    folder = folderFor(output);
    image = folder.resolve("image");
    work = folder.resolve("journal");
    requireFree(output, overwrite);
    Path lockFile = folder.resolve("lacuna.lock");
    if (Files.exists(folder) && !Files.exists(lockFile) && !folder.toFile().delete()) {
      throw new BadInputException(folder + " is in the way. Move it, or choose another output.");
    }
    Files.createDirectories(folder);
    lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (!tryLock()) {
        throw new BadInputException("Another run is writing " + output + ". Wait for it to end.");
      }
      begunBy = prepare(job, overwrite);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Starts an output that is written in one go, and so is never resumed. */
  public static PartialOutput start(Path output, boolean overwrite) throws IOException {
    return new PartialOutput(output, UUID.randomUUID().toString(), overwrite);
  }

  public static Path folderFor(Path output) {
    Path absolute = output.toAbsolutePath().normalize();
    return FileNames.sibling(absolute, FileNames.name(absolute) + ".partial");
  }

  /** Refuses an output that touches an input, has no folder to go in, or may not be replaced. */
  public static void requireWritable(Path output, List<Path> inputs, boolean overwrite) {
    AtomicOutputs.requireApart(output, inputs);
    AtomicOutputs.requireApart(folderFor(output), inputs);
    requireFree(output, overwrite);
  }

  private static void requireFree(Path output, boolean overwrite) {
    if (Files.exists(output) && !OmeZarr.isZarr(output)) {
      throw new BadInputException(
          output + " exists and is not a Zarr, so it is never replaced. Choose another output.");
    }
    AtomicOutputs.requireWritable(output, overwrite);
  }

  private boolean tryLock() {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      return true; // Some cluster file systems are mounted without locks.
    }
  }

  /** The job is recorded as "[release, job]". */
  private Optional<String> prepare(String job, boolean overwrite) throws IOException {
    Path record = work.resolve("job.txt");
    boolean begun = Files.exists(record) && Files.exists(image);
    String text = begun ? new String(Files.readAllBytes(record), StandardCharsets.UTF_8) : "";
    int comma = text.indexOf(", ");
    if (comma > 0 && text.substring(comma).equals(", " + job + "]")) {
      return Optional.of(text.substring(1, comma));
    }
    if (begun && !overwrite && Files.exists(work.resolve("started"))) {
      throw new BadInputException(
          folder
              + " is the unfinished output of another job. Give that job's input and options to"
              + " resume it, or add --overwrite to start again.");
    }
    delete(work);
    delete(image);
    Files.createDirectories(work);
    Files.createDirectories(image);
    AtomicFile.write(
        record, work, ("[" + Version.number() + ", " + job + "]").getBytes(StandardCharsets.UTF_8));
    return Optional.empty();
  }

  /** Marks the folder as holding work that another job must not discard unasked. */
  void markStarted() throws IOException {
    AtomicFile.write(work.resolve("started"), work, new byte[0]);
  }

  /** Moves the image into place, and removes the rest. If it cannot, an older store stays. */
  @Override
  public void commit() throws IOException {
    Path old = folder.resolve("replaced");
    delete(old);
    if (Files.exists(output, LinkOption.NOFOLLOW_LINKS)) {
      Files.move(output, old, StandardCopyOption.ATOMIC_MOVE);
    }
    try {
      Files.move(image, output, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      if (Files.exists(old, LinkOption.NOFOLLOW_LINKS)) {
        Files.move(old, output, StandardCopyOption.ATOMIC_MOVE);
      }
      throw e;
    }
    delete(old);
    discard();
  }

  /** Removes a file or a folder, never following a link. */
  private static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
        for (Path entry : entries) {
          delete(entry);
        }
      }
    }
    Files.deleteIfExists(path);
  }

  /** Removes an unfinished output that is not worth resuming. */
  @Override
  public void discard() throws IOException {
    delete(work);
    lock.close();
    delete(folder);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
