package lacuna.job.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import lacuna.core.InsufficientMemoryException;
import lacuna.core.WorkerPool;
import lacuna.image.ImageMetadata;
import lacuna.io.AtomicFile;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSource;
import lacuna.job.JobOutput;
import lacuna.job.MessageNumbers;
import lacuna.job.output.FolderLock;
import lacuna.job.output.InputDigest;
import lacuna.job.output.OutputWriter;
import lacuna.job.output.WorkFolder;
import lacuna.job.plate.Camera;
import lacuna.job.plate.CameraSurvey;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.job.task.SharedProgress;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import lacuna.ops.Version;
import org.jspecify.annotations.Nullable;

/**
 * Runs a job on each image of a folder, into another folder. A file that fails is listed, and the
 * batch carries on. A result counts as finished once the summary has its row, which also has a
 * checksum of the inputs that it was made from.
 */
public final class FolderBatch {
  /**
   * Files up to this size are done side by side, each on one thread. Larger ones get all threads.
   */
  private static final long SMALL_FILE = 32 << 20;

  private final BatchFolders folders;
  private final FolderListing listing;
  private final BatchSummaryCsv summary;
  private final BatchMethods methods;
  private final FolderJob job;
  private final JobContext context;
  private final Map<Path, SummaryRow> rows = new ConcurrentHashMap<>();
  private CameraSurvey survey = CameraSurvey.none();

  /** For each part of a multi-file image that was opened, the file through which it was opened. */
  private final Map<Path, Path> owners = new HashMap<>();

  /** Lists the images. */
  public FolderBatch(BatchFolders folders, FolderJob job, JobContext context) throws IOException {
    this.folders = folders;
    this.job = job;
    this.context = context;
    listing = folders.list();
    summary = new BatchSummaryCsv(folders.output);
    methods = new BatchMethods(folders.output);
  }

  /**
   * Runs the batch and returns its summary, by the images' paths.
   *
   * @param resume whether finished results are kept
   * @param overwrite whether they are replaced
   */
  @SuppressWarnings("try") // The lock is only held.
  public Map<Path, SummaryRow> run(boolean resume, boolean overwrite) throws IOException {
    BatchOutputs outputs =
        new BatchOutputs(
            folders.output, listing, resume || overwrite, job.kind() == FolderJob.Kind.DRY_RUN);
    outputs.check();
    try (FolderLock lock = new FolderLock(folders.output, folders.output)) {
      if (resume) {
        rows.putAll(FinishedResults.find(listing, outputs, job.options(), this::checksum, context));
      }
      int earlier = rows.size();
      if (earlier > 0) {
        methods.resume();
      }
      rows.keySet().forEach(image -> owners.put(image.toAbsolutePath().normalize(), image));
      removeAll(AtomicFile.TEMPORARY_NAMES);
      removeAll(BatchReport.NAME);
      summary.write(inOrder().values());
      double surveyed = job.sharesDefects() ? Math.min(0.3, 10.0 / listing.stems.size()) : 0;
      survey(resume, context.part(0, surveyed));
      runAll(outputs, context.part(surveyed, 1));
      Map<Path, SummaryRow> all = inOrder();
      Triage.judge(all.values());
      summary.write(all.values());
      new BatchReport(all, listing, outputs, job, context)
          .write(totals(all.values(), 0) + ".", survey.cameras(), methods.text(all.values()));
      context.log.accept(
          totals(all.values(), earlier)
              + ". See "
              + BatchReport.NAME
              + " and "
              + BatchSummaryCsv.NAME
              + " in "
              + folders.output
              + ".");
      return all;
    }
  }

  private Map<Path, SummaryRow> inOrder() {
    Map<Path, SummaryRow> ordered = new LinkedHashMap<>();
    listing.stems.keySet().stream()
        .filter(rows::containsKey)
        .forEach(image -> ordered.put(image, rows.get(image)));
    return ordered;
  }

  private void removeAll(String glob) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folders.output, glob)) {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
    }
  }

  /** Finds the cameras' defects, or takes those that the run which is resumed has found. */
  private void survey(boolean resume, JobContext share) throws IOException {
    String key = job.options() + job.sharedInputs();
    Optional<CameraSurvey> stored =
        resume
            ? CameraSurvey.stored(folders.output)
                .filter(earlier -> earlier.isFor(key) && !rows.isEmpty())
            : Optional.empty();
    if (stored.isPresent()) {
      survey = stored.get();
      return;
    }
    if (job.sharesDefects()) {
      List<Path> files = new ArrayList<>(listing.stems.keySet());
      survey = CameraSurvey.of(files, key, image -> job.plan(image, null, share.inMemory()), share);
    }
    if (job.sharesDefects() || CameraSurvey.stored(folders.output).isPresent()) {
      removeAll("lacuna-camera-[0-9]*.tif");
      for (Camera camera : survey.cameras()) {
        saveMap(camera, share.inMemory().part(1, 1));
      }
      survey.store(folders.output);
    }
  }

  private void saveMap(Camera camera, JobContext share) throws IOException {
    Path file = folders.output.resolve(camera.mapName);
    try (WorkFolder work = new WorkFolder(file, true)) {
      work.start("", null, true, share.log);
      OutputWriter.write(
          JobOutput.plain(camera.map().asImage(new ImageMetadata().forAnnotation(camera.mapName))),
          file,
          work,
          share);
      work.commit();
    }
    context.log.accept(
        (camera.images
                + " images of "
                + camera.group
                + " share "
                + MessageNumbers.count(camera.flaws().size(), "defect"))
            + (" of the camera, which " + camera.mapName + " shows."));
  }

  /**
   * Does the files that have no row yet. One that runs out of memory beside others is then done
   * alone.
   */
  private void runAll(BatchOutputs outputs, JobContext share) {
    List<Path> files =
        listing.stems.keySet().stream()
            .filter(image -> !rows.containsKey(image))
            .collect(Collectors.toList());
    boolean small = files.stream().allMatch(file -> file.toFile().length() <= SMALL_FILE);
    int width = small ? Math.max(1, Math.min(context.threads, files.size())) : 1;
    Iterator<Path> queue = files.iterator();
    SharedProgress progress = new SharedProgress(share.monitor, files.size());
    try (WorkerPool pool = new WorkerPool(width, () -> false)) {
      pool.each(width, (index, buffers) -> work(queue, outputs, progress, width));
    }
    files.removeIf(rows::containsKey);
    work(files.iterator(), outputs, new SharedProgress(share.part(1, 1).monitor, files.size()), 1);
  }

  /** Takes files from a queue until it is empty, as one of so many workers. */
  private void work(
      Iterator<Path> queue, BatchOutputs outputs, SharedProgress progress, int workers) {
    try {
      for (Attempt next = open(queue, progress); next != null; next = open(queue, progress)) {
        List<String> lines = new ArrayList<>();
        Monitor monitor = progress.next();
        // Side by side, a file's messages wait for its end, so that they stay together.
        Consumer<String> log = workers == 1 ? context.log : lines::add;
        if (next.run(
            outputs,
            JobContext.inMemory(Math.max(1, context.threads / workers), monitor, log),
            workers > 1)) {
          Triage.judgeAlone(next.row);
          summary.append(next.row);
          rows.put(next.image, next.row);
          synchronized (summary) {
            lines.forEach(context.log);
          }
        }
        monitor.progress(1);
      }
    } catch (IOException e) {
      progress.fail();
      throw FileSystemErrors.cannotWrite(folders.output, e);
    } catch (RuntimeException e) {
      // The first failure is the one to report. It cancels the other workers.
      if (progress.fail()) {
        throw e;
      }
    }
  }

  /**
   * Opens the next file. That is done in order, since the first file of an image stands for all.
   */
  private synchronized @Nullable Attempt open(Iterator<Path> queue, SharedProgress progress) {
    if (!queue.hasNext()) {
      return null;
    } else if (progress.isCancelled()) {
      throw new CancellationException();
    }
    Attempt attempt = new Attempt(queue.next());
    try {
      Path owner = owners.getOrDefault(attempt.image.toAbsolutePath().normalize(), attempt.image);
      if (owner.equals(attempt.image)) {
        ImageSource source = ImageFormats.open(attempt.image);
        owner = register(source, attempt.image);
        attempt.source = source;
      }
      if (!owner.equals(attempt.image)) {
        attempt
            .row
            .set("status", SummaryRow.PART)
            .set("message", "It is a part of " + listing.name(owner) + ".");
        attempt.source = null;
      }
    } catch (BadInputException e) {
      attempt.fail(e, context.log);
    }
    return attempt;
  }

  /**
   * Returns the file that stands for all files of an image: one of them that an earlier run filled,
   * or else this one. Two images may share a file, such as their metadata, without being one.
   */
  private Path register(ImageSource source, Path image) {
    Path owner =
        source.files.stream()
            .map(owners::get)
            .filter(
                other -> other != null && source.files.contains(other.toAbsolutePath().normalize()))
            .findFirst()
            .orElse(image);
    source.files.forEach(file -> owners.putIfAbsent(file, owner));
    return owner;
  }

  /** Returns a checksum of all that an image's job reads, or a word if that cannot be read. */
  private String checksum(Path image) {
    try {
      InputDigest digest = new InputDigest().add(job.sharedInputs().getBytes(UTF_8)).add(image);
      return (folders.masks == null ? digest : digest.add(listing.maskOf(image))).toString();
    } catch (IOException | BadInputException e) {
      return "unreadable";
    }
  }

  private String totals(Collection<SummaryRow> all, int earlier) {
    long failed = all.stream().filter(row -> row.is(SummaryRow.FAILED)).count();
    long done = all.stream().filter(row -> row.is(SummaryRow.DONE)).count();
    long changed = all.stream().filter(row -> row.is(SummaryRow.DONE) && row.hasPixels()).count();
    long toCheck = all.stream().filter(row -> !row.get("check").isEmpty()).count();
    return (job.kind().pastTense
            + " "
            + changed
            + " of "
            + MessageNumbers.count(done + failed, "image"))
        + (done > changed ? "; " + (done - changed) + " needed nothing" : "")
        + (earlier > 0 ? "; " + earlier + " done earlier" : "")
        + (failed > 0 ? "; " + failed + " failed" : "")
        + (toCheck > 0 ? "; " + toCheck + " to check" : "")
        + (listing.otherFiles > 0
            ? "; passed over " + MessageNumbers.count(listing.otherFiles, "other file")
            : "")
        + (listing.otherFolders > 0
            ? "; passed over " + MessageNumbers.count(listing.otherFolders, "subfolder")
            : "");
  }

  /** The work on one file, and its row. */
  private final class Attempt {
    final Path image;
    final SummaryRow row;

    /** The opened file, or null if there is nothing more to do for it. */
    @Nullable ImageSource source;

    Attempt(Path image) {
      this.image = image;
      row =
          new SummaryRow()
              .set("file", listing.name(image))
              .set("options", job.options())
              .set("version", Version.number());
    }

    /** Returns whether the row is complete. It is not if the file may yet fit in memory alone. */
    boolean run(BatchOutputs outputs, JobContext own, boolean sharesMemory) throws IOException {
      try {
        if (source != null) {
          row.set("inputs", checksum(image));
          new FolderFile(
                  image,
                  folders.masks == null ? null : listing.maskOf(image),
                  job,
                  survey,
                  outputs,
                  row)
              .run(source, methods, own);
          row.set("status", SummaryRow.DONE);
        }
      } catch (BadInputException e) {
        Monitors.stopIfCancelled(own.monitor);
        if (sharesMemory && InsufficientMemoryException.isCauseOf(e)) {
          return false;
        }
        fail(e, own.log);
      }
      return true;
    }

    void fail(BadInputException refusal, Consumer<String> log) {
      log.accept(listing.name(image) + " failed: " + refusal.getMessage());
      row.set("status", SummaryRow.FAILED).set("message", String.valueOf(refusal.getMessage()));
    }
  }
}
