package lacuna.job.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lacuna.io.AtomicFile;
import lacuna.io.CsvFormat;

/**
 * Reads and writes {@code lacuna-summary.csv}, the summary of a batch, to which a line is added as
 * each file is finished. The file is UTF-8 with a byte order mark. Every field is quoted and stays
 * on one line, and text that a spreadsheet would run as a formula is escaped.
 */
final class BatchSummaryCsv {
  static final String NAME = "lacuna-summary.csv";

  private final Path file;

  BatchSummaryCsv(Path folder) {
    file = folder.resolve(NAME);
  }

  /** Returns the whole rows that any release has written, by their files' escaped names. */
  Map<String, SummaryRow> read() throws IOException {
    Map<String, SummaryRow> rows = new HashMap<>();
    if (Files.isRegularFile(file)) {
      String[] lines = new String(Files.readAllBytes(file), UTF_8).split("\r?\n", -1);
      List<String> headings = CsvFormat.quotedFields(lines[0]);
      for (int line = 1; line < lines.length; line++) {
        List<String> cells = CsvFormat.quotedFields(lines[line]);
        if (cells.size() == headings.size()) {
          SummaryRow row =
              new SummaryRow().set("version", "1.0.0"); // The only release that wrote no version.
          for (int i = 0; i < cells.size(); i++) {
            row.set(headings.get(i), cells.get(i));
          }
          rows.put(row.get("file"), row);
        }
      }
    }
    return rows;
  }

  /** Writes the file afresh, with some rows. */
  void write(Collection<SummaryRow> rows) throws IOException {
    AtomicFile.write(
        file,
        out -> {
          out.write(("\ufeff" + CsvFormat.QUOTED.line(SummaryRow.COLUMNS)).getBytes(UTF_8));
          for (SummaryRow row : rows) {
            out.write(CsvFormat.QUOTED.line(row.cells()).getBytes(UTF_8));
          }
        });
  }

  synchronized void append(SummaryRow row) throws IOException {
    Files.write(
        file, CsvFormat.QUOTED.line(row.cells()).getBytes(UTF_8), StandardOpenOption.APPEND);
  }
}
