package lacuna.imagej.batch;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.MessageNumbers;
import lacuna.io.AtomicFile;
import lacuna.io.CsvFormat;
import lacuna.io.FileNames;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSource;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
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
    CommandResults fill(ImagePlus image, @Nullable Path pairedMask, CommandSession session);
  }

  private final BatchFolders folders;
  private final FolderListing listing;
  private final BatchSummaryCsv summary;
  private final CommandSession session;
  private final Consumer<String> log;
  private final String options;

  /** For each part of a multi-file image that was opened, the file through which it was opened. */
  private final Map<Path, Path> owners = new HashMap<>();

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
    listing = folders.list();
    summary = new BatchSummaryCsv(folders.output);
  }

  /**
   * Runs the batch and returns its summary.
   *
   * @param resume whether results that exist are kept
   * @param overwrite whether they are replaced
   */
  public ResultsTable run(Job job, boolean resume, boolean overwrite) throws IOException {
    BatchOutputs outputs = new BatchOutputs(folders.output, listing, resume || overwrite);
    outputs.check();
    Map<Path, List<String>> rows =
        resume
            ? ResumedResults.finished(listing.stems.keySet(), outputs, summary, options)
            : new HashMap<>();
    int earlier = rows.size();
    rows.keySet().forEach(image -> owners.put(image.toAbsolutePath().normalize(), image));
    Files.createDirectories(folders.output);
    outputs.removeTemporaryFiles();
    List<List<String>> kept = new ArrayList<>();
    listing.stems.keySet().stream()
        .filter(rows::containsKey)
        .forEach(image -> kept.add(rows.get(image)));
    summary.start(kept);
    ResumedResults.declareOtherReleases(kept, log);
    ResultsTable table = new ResultsTable();
    table.setNaNEmptyCells(true);
    int failed = 0;
    int parts = 0;
    for (Path image : listing.stems.keySet()) {
      Monitor monitor = share(table.size());
      if (monitor.isCancelled()) {
        throw new CancellationException();
      }
      List<String> row = rows.get(image);
      if (row == null) {
        row = attempt(job, outputs, image, monitor);
        summary.append(row);
      }
      failed += row.get(BatchSummaryCsv.STATUS).equals(BatchSummaryCsv.FAILED) ? 1 : 0;
      parts += row.get(BatchSummaryCsv.STATUS).equals(BatchSummaryCsv.PART) ? 1 : 0;
      addRow(table, row);
      monitor.progress(1);
    }
    log.accept(
        "Filled "
            + (table.size() - parts - failed - earlier)
            + " of "
            + MessageNumbers.count(table.size() - parts, "image")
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

  private List<String> partRow(Path image, Path owner) {
    return BatchSummaryCsv.row(
        image, BatchSummaryCsv.PART, "It is a part of " + FileNames.name(owner) + ".", options);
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

  private List<String> attempt(Job job, BatchOutputs outputs, Path image, Monitor monitor)
      throws IOException {
    long start = System.nanoTime();
    List<SeriesOutcome> outcomes = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    Path known = owners.get(image.toAbsolutePath().normalize());
    if (known != null) {
      return partRow(image, known);
    }
    try {
      ImageSource source = ImageFormats.open(image);
      Path owner = register(source, image);
      if (!owner.equals(image)) {
        return partRow(image, owner);
      }
      for (int series = 0; series < source.seriesCount(); series++) {
        try {
          outcomes.add(fill(job, outputs, image, source, series, monitor));
        } catch (BadInputException e) {
          failures.add(
              (source.seriesCount() > 1 ? "Series " + (series + 1) + ": " : "") + e.getMessage());
        }
      }
    } catch (BadInputException e) {
      failures.add(String.valueOf(e.getMessage()));
    }
    if (!failures.isEmpty()) {
      if (monitor.isCancelled()) {
        throw new CancellationException();
      }
      log.accept(FileNames.name(image) + " failed: " + String.join(" ", failures));
      return BatchSummaryCsv.row(
          image, BatchSummaryCsv.FAILED, String.join(" ", failures), options);
    }
    List<String> row = BatchSummaryCsv.row(image, BatchSummaryCsv.DONE, "", options);
    SeriesOutcome.describe(outcomes, (System.nanoTime() - start) / 1e9, row);
    return row;
  }

  /**
   * Fills one series and writes it. A failure to write would hit every later file too, so it ends
   * the batch.
   */
  private SeriesOutcome fill(
      Job job, BatchOutputs outputs, Path image, ImageSource source, int series, Monitor monitor)
      throws IOException {
    String suffix = source.suffix(series);
    outputs.check(image, suffix);
    Path mask = folders.masks == null ? null : listing.maskOf(image);
    Path result = outputs.result(image, suffix);
    SeriesOutcome outcome = new SeriesOutcome(FileNames.name(result));
    Consumer<String> note = log.andThen(outcome.notes::add);
    ImagePlus input = ImageFiles.toImagePlus(image, source.read(series), note);
    CommandResults results;
    try {
      results =
          job.fill(input, mask, session.withMonitor(monitor).withLog(log).withExpendableSource());
    } catch (CancellationException | BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new BadInputException("It failed with " + e + ".", e);
    }
    results.defects().ifPresent(outcome::take);
    outcome.take(results.report().orElseThrow(IllegalStateException::new), input);
    AtomicFile.Content content = ImageFiles.content(results.image(), input, result, note);
    Files.deleteIfExists(result);
    Path filled = outputs.resultMask(image, suffix);
    write(
        filled,
        ImageFiles.content(
            Objects.requireNonNull(results.images().get("filledMask")), null, filled, note));
    write(result, content);
    return outcome;
  }

  private static void write(Path file, AtomicFile.Content content) {
    try {
      AtomicFile.write(file, content);
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(file, e);
    }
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
