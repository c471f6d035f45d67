package lacuna.imagej.batch;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.image.MemoryCheck;
import lacuna.io.AtomicFile;
import lacuna.io.CsvFormat;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import lacuna.ops.Report;
import lacuna.ops.Version;
import org.jspecify.annotations.Nullable;

/**
 * Fills each image of a folder into another folder. A result appears whole, and only after its
 * mask, so one that exists is finished. A file that fails is listed and the batch carries on.
 */
public final class FolderBatch {
  /**
   * Fills one image. The results are the filled image, its mask {@code filledMask} and a report.
   */
  public interface Job {
    CommandResults fill(ImagePlus image, @Nullable Path pairedMask, CommandSession session)
        throws IOException;
  }

  private static final String DONE = "done";
  private static final String FAILED = "failed";

  private final BatchFolders folders;
  private final FolderListing listing;
  private final BatchSummaryCsv summary;
  private final CommandSession session;
  private final Consumer<String> log;
  private final String options;

  /**
   * Lists the images.
   *
   * @param options describes how they are filled; a resumed batch must have the same
   */
  public FolderBatch(
      BatchFolders folders, String options, CommandSession session, Consumer<String> log)
      throws IOException {
    this.folders = folders;
    this.options = options;
    this.session = session;
    this.log = log;
    listing = folders.list(session.files());
    summary = new BatchSummaryCsv(folders.output);
  }

  /**
   * Runs the batch and returns its summary.
   *
   * @param resume whether results that exist are kept
   * @param overwrite whether they are replaced
   */
  public ResultsTable run(Job job, boolean resume, boolean overwrite) throws IOException {
    checkOutputs(resume || overwrite);
    Map<Path, List<String>> rows = resume ? finished() : new HashMap<>();
    int earlier = rows.size();
    Files.createDirectories(folders.output);
    List<List<String>> kept = new ArrayList<>();
    listing.stems.keySet().stream()
        .filter(rows::containsKey)
        .forEach(image -> kept.add(rows.get(image)));
    summary.start(kept);
    declareOtherReleases(kept);
    ResultsTable table = new ResultsTable();
    table.setNaNEmptyCells(true);
    int failed = 0;
    for (Path image : listing.stems.keySet()) {
      Monitor monitor = share(table.size());
      if (monitor.isCancelled()) {
        throw new CancellationException();
      }
      List<String> row = rows.get(image);
      if (row == null) {
        row = attempt(job, image, monitor);
        summary.append(row);
      }
      failed += row.get(BatchSummaryCsv.STATUS).equals(FAILED) ? 1 : 0;
      addRow(table, row);
      monitor.progress(1);
    }
    log.accept(
        "Filled "
            + (table.size() - failed - earlier)
            + " of "
            + MessageNumbers.count(table.size(), "image")
            + " into "
            + folders.output
            + (earlier > 0 ? "; " + earlier + " done earlier" : "")
            + (failed > 0 ? "; " + failed + " failed" : "")
            + (listing.otherFiles > 0
                ? "; passed over " + MessageNumbers.count(listing.otherFiles, "other file")
                : "")
            + ". See "
            + BatchSummaryCsv.NAME
            + " there.");
    return table;
  }

  /** Says which of the kept results another release filled, since releases fill differently. */
  private void declareOtherReleases(List<List<String>> kept) {
    Map<String, Integer> counts = new TreeMap<>();
    kept.forEach(row -> counts.merge(row.get(BatchSummaryCsv.VERSION), 1, Integer::sum));
    counts.remove(Version.number());
    counts.forEach(
        (release, count) ->
            log.accept(
                ("Kept " + MessageNumbers.count(count, "result") + " of ")
                    + (release.isEmpty() ? "an unknown release" : "Lacuna " + release)
                    + (", which may fill differently from " + Version.number() + ".")
                    + " The summary gives each file's version. To fill all with this release, use"
                    + " overwrite in place of resume."));
  }

  /** Returns the release that a result's provenance names, or nothing if it names none. */
  private String releaseOf(Path result) {
    try {
      return Objects.toString(session.files().read(result).getProp("Lacuna.version"), "");
    } catch (IOException | BadInputException e) {
      return "";
    }
  }

  private Path output(Path image, String ending) {
    return folders.output.resolve(listing.stems.get(image) + ending);
  }

  private void checkOutputs(boolean mayExist) throws IOException {
    for (Path image : listing.stems.keySet()) {
      for (Path file :
          Arrays.asList(output(image, ".tif"), output(image, FolderListing.MASK_ENDING))) {
        if (Files.exists(file) && listing.inputs.contains(file.toRealPath())) {
          throw new BadInputException(
              "The result " + file + " would replace an input. Choose another output folder.");
        } else if (!mayExist && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
          throw new BadInputException(
              file
                  + " exists. Use resume to keep the finished results, overwrite to replace them, or another output folder.");
        }
      }
    }
  }

  /** Returns the rows of the images whose results exist. */
  private Map<Path, List<String>> finished() throws IOException {
    Map<String, List<String>> before = summary.read();
    Map<Path, List<String>> rows = new HashMap<>();
    for (Path image : listing.stems.keySet()) {
      List<String> row = before.get(CsvFormat.escapeFormulas(String.valueOf(image.getFileName())));
      boolean exists =
          Files.isRegularFile(output(image, ".tif"))
              && Files.isRegularFile(output(image, FolderListing.MASK_ENDING));
      if (!exists) {
        continue;
      } else if (row == null || !row.get(BatchSummaryCsv.STATUS).equals(DONE)) {
        // The run ended between a result and its row, or the summary was edited.
        String name = String.valueOf(image.getFileName());
        row =
            Arrays.asList(
                name,
                DONE,
                listing.stems.get(image) + ".tif",
                "",
                "",
                "",
                "",
                "Kept from an earlier run.",
                options,
                releaseOf(output(image, ".tif")));
      } else if (!row.get(BatchSummaryCsv.OPTIONS).equals(CsvFormat.escapeFormulas(options))) {
        throw new BadInputException(
            "The results in "
                + folders.output
                + " were made with \""
                + row.get(BatchSummaryCsv.OPTIONS)
                + "\", not \""
                + options
                + "\". Resume with the same options, or use overwrite or another output folder.");
      }
      rows.put(image, row);
    }
    return rows;
  }

  private List<String> attempt(Job job, Path image, Monitor monitor) throws IOException {
    long start = System.nanoTime();
    String name = String.valueOf(image.getFileName());
    CommandResults results;
    try {
      results = MemoryCheck.guard(() -> fill(job, image, monitor));
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      // A decoder can fail in any way on a damaged file.
      String message =
          e instanceof BadInputException
              ? String.valueOf(e.getMessage())
              : "It failed with " + e + ".";
      log.accept(name + " failed: " + message);
      return Arrays.asList(name, FAILED, "", "", "", "", "", message, options, Version.number());
    }
    // A failure to write would hit every later file too, so it ends the batch.
    Files.deleteIfExists(output(image, ".tif"));
    write(
        Objects.requireNonNull(results.images().get("filledMask")),
        output(image, FolderListing.MASK_ENDING));
    write(results.image(), output(image, ".tif"));
    results.messages().forEach(log);
    Report report = results.report().orElseThrow(IllegalStateException::new);
    return Arrays.asList(
        name,
        DONE,
        listing.stems.get(image) + ".tif",
        Long.toString(report.unknownPixels()),
        Boolean.toString(report.converged()),
        report.estimatedRmse().isPresent()
            ? MessageNumbers.rounded(report.estimatedRmse().getAsDouble())
            : "",
        MessageNumbers.rounded((System.nanoTime() - start) / 1e9),
        String.join(" ", report.notes()),
        options,
        Version.number());
  }

  private void write(ImagePlus image, Path file) {
    try {
      AtomicFile.write(file, out -> session.files().write(image, out));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + file, e);
    }
  }

  private CommandResults fill(Job job, Path image, Monitor monitor) {
    try {
      Path mask = folders.masks == null ? null : listing.maskOf(image);
      return job.fill(
          session.files().read(image), mask, session.withMonitor(monitor).withLog(message -> {}));
    } catch (IOException e) {
      if (monitor.isCancelled()) {
        throw new CancellationException();
      }
      throw new BadInputException(cause(e), e);
    }
  }

  /** Returns what went wrong with a file, on one line. */
  public static String cause(IOException e) {
    String message = e.getMessage();
    return message == null
            || (e instanceof FileSystemException && ((FileSystemException) e).getReason() == null)
        ? e.getClass().getSimpleName().replace("Exception", "")
            + (message == null ? "" : ": " + message)
        : message.replaceAll("\\s+", " ");
  }

  /** Returns a monitor for the share of the batch that one image is. */
  private Monitor share(int index) {
    Monitor whole = session.monitor();
    return new Monitor() {
      private double most;

      @Override
      public void progress(double fraction) {
        most = Math.max(most, fraction);
        whole.progress((index + most) / listing.stems.size());
      }

      @Override
      public boolean isCancelled() {
        return whole.isCancelled();
      }
    };
  }

  private static void addRow(ResultsTable table, List<String> row) {
    table.incrementCounter();
    for (int column = 0; column < BatchSummaryCsv.OPTIONS; column++) {
      String heading = BatchSummaryCsv.COLUMNS.get(column);
      String field = row.get(column);
      if (heading.matches("filled_pixels|estimated_rmse|seconds")
          && field.matches("\\d+(\\.\\d+)?")) {
        table.addValue(heading, Double.parseDouble(field));
      } else {
        table.addValue(heading, CsvFormat.escapeFormulas(field));
      }
    }
  }
}
