package lacuna.job.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lacuna.io.AtomicFile;
import lacuna.io.CsvFormat;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSource;
import lacuna.job.MessageNumbers;
import lacuna.job.output.FolderLock;
import lacuna.job.output.InputDigest;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.ops.BadInputException;
import lacuna.ops.Version;

/**
 * Runs a job on each image of a folder, into another folder. A file that fails is listed, and the
 * batch carries on. A result counts as finished once the summary has its row, which also has a
 * checksum of the inputs that it was made from.
 */
public final class FolderBatch {
  private final BatchFolders folders;
  private final FolderListing listing;
  private final BatchSummaryCsv summary;
  private final FolderJob job;
  private final JobContext context;

  /** For each part of a multi-file image that was opened, the file through which it was opened. */
  private final Map<Path, Path> owners = new HashMap<>();

  /** Lists the images. */
  public FolderBatch(BatchFolders folders, FolderJob job, JobContext context) throws IOException {
    this.folders = folders;
    this.job = job;
    this.context = context;
    listing = folders.list();
    summary = new BatchSummaryCsv(folders.output);
  }

  /**
   * Runs the batch and returns its summary.
   *
   * @param resume whether finished results are kept
   * @param overwrite whether they are replaced
   */
  @SuppressWarnings("try") // The lock is only held.
  public List<SummaryRow> run(boolean resume, boolean overwrite) throws IOException {
    BatchOutputs outputs = new BatchOutputs(folders.output, listing, resume || overwrite);
    outputs.check();
    try (FolderLock lock = new FolderLock(folders.output, folders.output)) {
      Map<Path, SummaryRow> kept = resume ? finished(outputs) : Collections.emptyMap();
      kept.keySet().forEach(image -> owners.put(image.toAbsolutePath().normalize(), image));
      removeTemporaryFiles();
      summary.write(kept.values());
      declareOtherReleases(kept.values());
      List<SummaryRow> rows = new ArrayList<>();
      for (Path image : listing.stems.keySet()) {
        Monitors.stopIfCancelled(context.monitor);
        JobContext share =
            context.part(
                (double) rows.size() / listing.stems.size(),
                (rows.size() + 1.0) / listing.stems.size());
        SummaryRow row = kept.get(image);
        if (row == null) {
          row = attempt(image, outputs, share);
          summary.append(row);
        }
        rows.add(row);
        share.monitor.progress(1);
      }
      logTotals(rows, kept.size());
      return rows;
    }
  }

  /** Removes what a run that was killed left half written. */
  private void removeTemporaryFiles() throws IOException {
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(folders.output, AtomicFile.TEMPORARY_NAMES)) {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
    }
  }

  /** Returns the rows of the images whose results exist, and were made from today's inputs. */
  private Map<Path, SummaryRow> finished(BatchOutputs outputs) throws IOException {
    Map<String, SummaryRow> before = summary.read();
    Map<Path, SummaryRow> rows = new LinkedHashMap<>();
    int outdated = 0;
    for (Path image : listing.stems.keySet()) {
      Monitors.stopIfCancelled(context.monitor);
      SummaryRow row = before.get(CsvFormat.escapeFormulas(FileNames.name(image)));
      if (row == null || !row.is(SummaryRow.DONE) || !outputs.hasResult(image)) {
        continue;
      } else if (!row.get("options").equals(CsvFormat.escapeFormulas(job.options()))) {
        throw new BadInputException(
            ("The results in "
                    + outputs.folder
                    + " were made with \""
                    + row.get("options")
                    + "\", not \""
                    + job.options())
                + "\". Resume with the same options, or use overwrite or another output folder.");
      }
      // Releases up to 1.1.0 kept no checksum.
      if (row.get("inputs").isEmpty() || row.get("inputs").equals(checksum(image))) {
        rows.put(image, row);
      } else {
        outdated++;
      }
    }
    if (outdated > 0) {
      context.log.accept(
          "The image or the mask of "
              + MessageNumbers.count(outdated, "result")
              + " has changed since, so that work is done again.");
    }
    return rows;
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

  /** Says which of the kept results another release filled, since releases fill differently. */
  private void declareOtherReleases(Collection<SummaryRow> kept) {
    Map<String, Integer> counts = new TreeMap<>();
    kept.forEach(row -> counts.merge(row.get("version"), 1, Integer::sum));
    counts.remove(Version.number());
    counts.forEach(
        (release, count) ->
            context.log.accept(
                ("Kept "
                        + MessageNumbers.count(count, "result")
                        + " of "
                        + (release.isEmpty() ? "an unknown release" : "Lacuna " + release))
                    + (", which may fill differently from " + Version.number() + ".")
                    + " The summary gives each file's version. To fill all with this release, use overwrite in place of resume."));
  }

  private SummaryRow attempt(Path image, BatchOutputs outputs, JobContext share)
      throws IOException {
    SummaryRow row =
        new SummaryRow()
            .set("file", FileNames.name(image))
            .set("options", job.options())
            .set("version", Version.number());
    try {
      Path owner = owners.get(image.toAbsolutePath().normalize());
      if (owner == null) {
        row.set("inputs", checksum(image));
        ImageSource source = ImageFormats.open(image);
        owner = register(source, image);
        if (owner.equals(image)) {
          new FolderFile(
                  image, folders.masks == null ? null : listing.maskOf(image), job, outputs, row)
              .run(source, share);
          return row.set("status", SummaryRow.DONE);
        }
      }
      return row.set("status", SummaryRow.PART)
          .set("message", "It is a part of " + FileNames.name(owner) + ".");
    } catch (BadInputException e) {
      Monitors.stopIfCancelled(share.monitor);
      context.log.accept(FileNames.name(image) + " failed: " + e.getMessage());
      return row.set("status", SummaryRow.FAILED).set("message", String.valueOf(e.getMessage()));
    }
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

  private void logTotals(List<SummaryRow> rows, int earlier) {
    long failed = rows.stream().filter(row -> row.is(SummaryRow.FAILED)).count();
    long images = rows.stream().filter(row -> !row.is(SummaryRow.PART)).count();
    context.log.accept(
        ("Filled "
                + (images - failed - earlier)
                + " of "
                + MessageNumbers.count(images, "image")
                + " into "
                + folders.output)
            + (earlier > 0 ? "; " + earlier + " done earlier" : "")
            + (failed > 0 ? "; " + failed + " failed" : "")
            + (listing.otherFiles > 0
                ? "; passed over " + MessageNumbers.count(listing.otherFiles, "other file")
                : "")
            + (". See " + BatchSummaryCsv.NAME + " there."));
  }
}
