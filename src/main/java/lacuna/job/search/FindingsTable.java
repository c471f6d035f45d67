package lacuna.job.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import lacuna.detect.Finding;
import lacuna.io.CsvFormat;

/** Writes the possible defects that a search has found as a CSV table, with one row for each. */
public final class FindingsTable {
  private static final List<String> COLUMNS =
      Arrays.asList(
          "kind", "x", "y", "channel", "slice", "frame", "planes", "pixels", "score", "reason",
          "action");

  private FindingsTable() {}

  /** Writes the table. A finding that lies in many planes is listed once, at the first of them. */
  public static void write(DefectRepair repair, OutputStream out) throws IOException {
    out.write(CsvFormat.PLAIN.line(COLUMNS).getBytes(UTF_8));
    for (Iterator<Finding> all = repair.findings().iterator(); all.hasNext(); ) {
      Finding finding = all.next();
      int[] position = repair.found.position(finding);
      List<Object> row =
          Arrays.asList(
              finding.kind().key(),
              finding.x(),
              finding.y(),
              position[0],
              position[1],
              position[2],
              Math.max(1, finding.planes().length / repair.found.colours),
              finding.pixels().pixels(),
              Math.floor(1e4 * finding.score()) / 1e4,
              finding.reason(),
              finding.action(repair.takes(finding)));
      out.write(CsvFormat.PLAIN.line(row).getBytes(UTF_8));
    }
  }
}
