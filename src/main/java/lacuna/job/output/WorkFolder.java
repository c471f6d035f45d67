package lacuna.job.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.io.AtomicFile;
import lacuna.io.FileNames;
import lacuna.io.PendingOutput;
import lacuna.job.record.RecordArchive;
import lacuna.job.task.JobContext;
import lacuna.job.task.TaskRunner;
import lacuna.ops.BadInputException;
import lacuna.ops.Version;
import org.jspecify.annotations.Nullable;

/**
 * The temporary folder of one output, which is named after it with {@code .partial} appended. The
 * result and the files that accompany it are written there, and moved to their final place when all
 * are complete. For a large image the folder also holds the journal, so that a run which was killed
 * or ran out of disk space can be resumed.
 */
public final class WorkFolder implements PendingOutput {
  private static final String JOB = "job.txt";

  /** The journal's entries that are worth keeping. The others take little time to make again. */
  private static final String COSTLY = "{search,fill,stripes,shared-stripes,write}-*";

  /** The folders that are in use. If the process is interrupted, it still tidies them up. */
  private static final Set<WorkFolder> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(WorkFolder::abandon)));
  }

  private final Path output;
  private final Path folder;
  private final Path journal;
  private final Path staged;
  private final List<Path> outdated = new ArrayList<>();

  /** Null in a process that only follows the run, such as an executor of Spark. */
  private final @Nullable FolderLock lock;

  private volatile boolean resumable;

  /** Locks the folder of an output, unless another process leads the run. */
  public WorkFolder(Path output, boolean leads) throws IOException {
    this.output = output.toAbsolutePath().normalize();
    folder = of(output);
    journal = folder.resolve("journal");
    staged = folder.resolve("result");
    if (leads
        && Files.exists(folder)
        && !Files.exists(folder.resolve(FolderLock.NAME))
        && !folder.toFile().delete()) {
      throw new BadInputException(folder + " is in the way. Move it, or choose another output.");
    }
    lock = leads ? new FolderLock(folder, output) : null;
    resumable = true;
    outdated.add(RecordArchive.beside(this.output));
    if (leads) {
      OPEN.add(this);
    }
  }

  public static Path of(Path output) {
    Path absolute = output.toAbsolutePath().normalize();
    return FileNames.sibling(absolute, FileNames.name(absolute) + ".partial");
  }

  /**
   * Takes up what the same job has left, or else clears the folder.
   *
   * @param job text that differs for any two jobs whose results may differ, given equal inputs
   * @param inputs text that changes whenever an input does; or null if the run cannot be resumed
   * @param overwrite whether another job's unfinished run may be discarded
   */
  public void start(String job, @Nullable String inputs, boolean overwrite, Consumer<String> log)
      throws IOException {
    if (lock == null) {
      return;
    }
    List<String> own =
        Arrays.asList(Version.number(), job.replaceAll("\\R", " "), String.valueOf(inputs));
    if (Files.exists(journal.resolve(JOB))) {
      List<String> begun = Files.readAllLines(journal.resolve(JOB), UTF_8);
      if (begun.equals(own) && inputs != null) {
        log.accept("Resuming the unfinished " + folder + ".");
        return;
      } else if (begun.size() != own.size() || !begun.get(0).equals(own.get(0))) {
        log.accept("Another release of Lacuna began " + folder + ", so the run starts over.");
      } else if (begun.get(1).equals(own.get(1))) {
        log.accept("An input has changed since " + folder + " was begun, so the run starts over.");
      } else if (!overwrite && hasCostlyWork()) {
        throw new BadInputException(
            folder
                + " is the unfinished output of another job. Give that job's input and options to resume it, or use overwrite to start again.");
      }
    }
    clear();
    Files.createDirectories(staged);
    resumable = inputs != null;
    if (resumable) {
      Files.createDirectories(journal);
      AtomicFile.write(
          journal.resolve(JOB), out -> out.write(String.join("\n", own).getBytes(UTF_8)));
    }
  }

  /** Returns a context whose journal is here. The run must have been started as one to resume. */
  public JobContext journalled(JobContext context, TaskRunner runner) {
    return context.journalled(journal, runner);
  }

  /** Returns where to write a file that is to end up beside the output, under some name. */
  public Path stage(Path target) {
    return staged.resolve(target.getFileName());
  }

  /**
   * Has the commit remove a file that went with the output's predecessor, unless it is written
   * anew.
   */
  public void outdate(Path file) {
    outdated.add(file);
  }

  private boolean hasCostlyWork() throws IOException {
    if (!Files.exists(journal.resolve(JOB))) {
      return false;
    }
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(journal, COSTLY)) {
      return entries.iterator().hasNext();
    }
  }

  /** Moves everything into place, the output last, so that its presence means that all is there. */
  @Override
  public synchronized void commit() throws IOException {
    if (!OPEN.contains(this)) {
      throw new IOException("The run was interrupted");
    }
    resumable = false;
    Files.deleteIfExists(journal.resolve(JOB));
    for (Path file : outdated) {
      if (!Files.exists(stage(file))) {
        delete(file);
      }
    }
    for (Path file : list(staged)) {
      if (!file.equals(stage(output))) {
        replace(file, output.resolveSibling(file.getFileName()));
      }
    }
    if (Files.exists(stage(output))) {
      replace(stage(output), output);
    }
  }

  /**
   * A folder cannot be replaced in one step, so the old one steps aside, and returns on failure.
   */
  private void replace(Path file, Path target) throws IOException {
    Path aside = folder.resolve("replaced");
    boolean stepsAside = Files.isDirectory(file) && Files.exists(target, LinkOption.NOFOLLOW_LINKS);
    if (stepsAside) {
      Files.move(target, aside, StandardCopyOption.ATOMIC_MOVE);
    }
    try {
      Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      if (stepsAside) {
        resumable = true; // If the way back fails too, the folder holds the user's old result.
        Files.move(aside, target, StandardCopyOption.ATOMIC_MOVE);
      }
      throw e;
    }
    delete(aside);
  }

  /** Removes the folder, unless it holds work that a later run can take up. */
  @Override
  public synchronized void close() throws IOException {
    if (lock == null || !OPEN.remove(this)) {
      return;
    }
    try {
      if (!resumable || !(hasCostlyWork() || Files.exists(folder.resolve("replaced")))) {
        clear();
        lock.close();
        Files.deleteIfExists(folder);
      }
    } finally {
      lock.release();
    }
  }

  private void abandon() {
    try {
      close();
    } catch (IOException e) {
      // A thread is still writing there. The next run clears the folder.
    }
  }

  private void clear() throws IOException {
    Files.deleteIfExists(journal.resolve(JOB));
    for (Path entry : list(folder)) {
      if (!entry.endsWith(FolderLock.NAME)) {
        delete(entry);
      }
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().collect(Collectors.toList());
    }
  }

  /** Removes a file or a folder, never following a link. */
  private static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        delete(entry);
      }
    }
    Files.deleteIfExists(path);
  }
}
