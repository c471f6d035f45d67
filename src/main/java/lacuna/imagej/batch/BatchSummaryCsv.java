package lacuna.imagej.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lacuna.io.CsvFormat.QUOTED;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lacuna.io.AtomicFile;
import lacuna.io.CsvFormat;
import lacuna.io.FileNames;
import lacuna.ops.Version;

/**
 * A batch's CSV file, which gains a line as each image ends. It is UTF-8 with a byte order mark,
 * every field is quoted, no field spans lines, and a spreadsheet takes none for a formula.
 */
final class BatchSummaryCsv {
  static final String NAME = "lacuna-summary.csv";
  static final List<String> COLUMNS =
      Collections.unmodifiableList(
          Arrays.asList(
              "file",
              "status",
              "output",
              "filled_pixels",
              "converged",
              "estimated_rmse",
              "seconds",
              "message",
              "options",
              "version"));
  static final int STATUS = 1;
  static final int OUTPUT = 2;
  static final int OPTIONS = 8;
  static final int VERSION = 9;

  static final String DONE = "done";
  static final String FAILED = "failed";

  /** The status of a file that holds a part of an image which another file stands for. */
  static final String PART = "part";

  private final Path file;

  BatchSummaryCsv(Path folder) {
    file = folder.resolve(NAME);
  }

  /** Returns a row that has no figures. */
  static List<String> row(Path image, String status, String message, String options) {
    return Arrays.asList(
        FileNames.name(image), status, "", "", "", "", "", message, options, Version.number());
  }

  /** Returns the rows of an earlier run by their first fields, which are escaped names. */
  Map<String, List<String>> read() throws IOException {
    Map<String, List<String>> rows = new HashMap<>();
    if (Files.isRegularFile(file)) {
      String[] lines = new String(Files.readAllBytes(file), UTF_8).split("\r?\n", -1);
      boolean hasVersions = CsvFormat.quotedFields(lines[0]).size() > VERSION;
      for (String line : lines) {
        List<String> row = CsvFormat.quotedFields(line);
        if (row.size() == VERSION && !hasVersions) {
          row.add("1.0.0"); // The only release that wrote no version.
        }
        if (row.size() == COLUMNS.size()) {
          rows.put(row.get(0), row);
        }
      }
    }
    return rows;
  }

  /** Starts the file afresh, with the rows that are kept from an earlier run. */
  void start(List<List<String>> kept) throws IOException {
    StringBuilder text = new StringBuilder("\ufeff").append(QUOTED.line(COLUMNS));
    kept.forEach(row -> text.append(QUOTED.line(row)));
    AtomicFile.write(file, out -> out.write(text.toString().getBytes(UTF_8)));
  }

  void append(List<String> row) throws IOException {
    Files.write(file, QUOTED.line(row).getBytes(UTF_8), StandardOpenOption.APPEND);
  }
}
