package lacuna.imagej.batch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lacuna.imagej.MessageNumbers;
import lacuna.io.CsvFormat;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.ops.BadInputException;
import lacuna.ops.Version;

/** What a resumed batch keeps from an earlier run. */
final class ResumedResults {
  private ResumedResults() {}

  /** Returns the rows of the images whose results exist. */
  static Map<Path, List<String>> finished(
      Set<Path> images, BatchOutputs outputs, BatchSummaryCsv summary, String options)
      throws IOException {
    Map<String, List<String>> before = summary.read();
    Map<Path, List<String>> rows = new HashMap<>();
    for (Path image : images) {
      List<String> row = before.get(CsvFormat.escapeFormulas(FileNames.name(image)));
      boolean listedAsDone =
          row != null && row.get(BatchSummaryCsv.STATUS).equals(BatchSummaryCsv.DONE);
      boolean hasSeries =
          listedAsDone
              && Stream.of("1", "01", "001", "0001")
                  .anyMatch(first -> outputs.hasResult(image, "-series" + first));
      if (!hasSeries && !outputs.hasResult(image, "")) {
        continue;
      } else if (row == null || !listedAsDone) {
        // The run ended between a result and its row, or the summary was edited.
        row =
            BatchSummaryCsv.row(image, BatchSummaryCsv.DONE, "Kept from an earlier run.", options);
        row.set(BatchSummaryCsv.OUTPUT, FileNames.name(outputs.result(image, "")));
        row.set(BatchSummaryCsv.VERSION, releaseOf(outputs.result(image, "")));
      } else if (!row.get(BatchSummaryCsv.OPTIONS).equals(CsvFormat.escapeFormulas(options))) {
        throw new BadInputException(
            "The results in "
                + outputs.folder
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

  /** Says which of the kept results another release filled, since releases fill differently. */
  static void declareOtherReleases(List<List<String>> kept, Consumer<String> log) {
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
  private static String releaseOf(Path result) {
    try {
      return Objects.toString(
          ImageFormats.read(result).metadata.properties.get("Lacuna.version"), "");
    } catch (BadInputException e) {
      return "";
    }
  }
}
