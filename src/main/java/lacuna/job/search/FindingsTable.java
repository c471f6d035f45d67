package lacuna.job.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.Z;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import lacuna.detect.Finding;
import lacuna.image.Xyczt;
import lacuna.io.CsvFormat;
import net.imglib2.Interval;

/** A job's findings as CSV, with a row for each. */
public final class FindingsTable {
  private static final List<String> COLUMNS =
      Arrays.asList(
          "kind", "x", "y", "channel", "slice", "frame", "planes", "pixels", "score", "reason",
          "action");

  private FindingsTable() {}

  /**
   * Writes the table. A finding that lies in many planes is listed once, at the first of them.
   *
   * @param colours how many of the searched image's channels a user sees as one: 3 for RGB, else 1
   */
  public static void write(DefectRepair repair, int colours, OutputStream out) throws IOException {
    out.write(CsvFormat.PLAIN.line(COLUMNS).getBytes(UTF_8));
    for (Iterator<Finding> all = repair.findings().iterator(); all.hasNext(); ) {
      Finding finding = all.next();
      Interval plane = Xyczt.plane(repair.found.image, finding.firstPlane());
      List<Object> row =
          Arrays.asList(
              finding.kind().key(),
              finding.x(),
              finding.y(),
              plane.min(C) / colours + 1,
              plane.min(Z) + 1,
              plane.min(T) + 1,
              Math.max(1, finding.planes().length / colours),
              finding.pixels().pixels(),
              Math.floor(1e4 * finding.score()) / 1e4,
              finding.reason(),
              !repair.takes(finding) ? "left" : finding.hasLostPixels() ? "filled" : "corrected");
      out.write(CsvFormat.PLAIN.line(row).getBytes(UTF_8));
    }
  }
}
