package lacuna.job.folder;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import lacuna.io.CsvFormat;
import lacuna.job.MessageNumbers;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.ops.BadInputException;
import lacuna.ops.Version;

/**
 * Finds the results of an earlier run that a resumed batch can keep: those that still exist, and
 * whose inputs have not changed.
 */
final class FinishedResults {
  private FinishedResults() {}

  /**
   * Returns the rows of the images whose results exist, and were made from today's inputs.
   *
   * @param checksum gives the checksum of all that an image's job reads
   */
  static Map<Path, SummaryRow> find(
      FolderListing listing,
      BatchOutputs outputs,
      String options,
      Function<Path, String> checksum,
      JobContext context)
      throws IOException {
    Map<String, SummaryRow> before = new BatchSummaryCsv(outputs.folder).read();
    Map<Path, SummaryRow> rows = new LinkedHashMap<>();
    int outdated = 0;
    for (Path image : listing.stems.keySet()) {
      Monitors.stopIfCancelled(context.monitor);
      SummaryRow row = before.get(CsvFormat.escapeFormulas(listing.name(image)));
      if (row == null || !row.is(SummaryRow.DONE)) {
        continue;
      }
      if (!row.get("options").equals(CsvFormat.escapeFormulas(options))) {
        throw new BadInputException(
            ("The results in "
                    + outputs.folder
                    + " were made with \""
                    + row.get("options")
                    + "\", not \""
                    + options)
                + "\". Resume with the same options, or use overwrite or another output folder.");
      }
      // Releases up to 1.1.0 kept no checksum.
      if (!row.get("inputs").isEmpty() && !row.get("inputs").equals(checksum.apply(image))) {
        outdated++;
      } else if (outputs.firstSuffix(image).isPresent()) {
        rows.put(image, row);
      }
    }
    if (outdated > 0) {
      context.log.accept(
          "The image or the mask of "
              + MessageNumbers.count(outdated, "result")
              + " has changed since, so that work is done again.");
    }
    declareOtherReleases(rows.values(), context.log);
    return rows;
  }

  /** Says which of the kept results another release filled, since releases fill differently. */
  private static void declareOtherReleases(Collection<SummaryRow> kept, Consumer<String> log) {
    Map<String, Integer> counts = new TreeMap<>();
    kept.forEach(row -> counts.merge(row.get("version"), 1, Integer::sum));
    counts.remove(Version.number());
    counts.forEach(
        (release, count) ->
            log.accept(
                ("Kept "
                        + MessageNumbers.count(count, "result")
                        + " of "
                        + (release.isEmpty() ? "an unknown release" : "Lacuna " + release))
                    + (", which may fill differently from " + Version.number() + ".")
                    + " The summary gives each file's version. To fill all with this release, use overwrite in place of resume."));
  }
}
