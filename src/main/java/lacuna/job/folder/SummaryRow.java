package lacuna.job.folder;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.detect.DefectKind;
import lacuna.job.MessageNumbers;

/** One file's line in a batch's summary: text for each column, by the column's heading. */
public final class SummaryRow {
  /** The columns that say what was done. Releases only add to the end. */
  public static final List<String> MAIN_COLUMNS =
      concat(
          words(
              "file status output filled_pixels converged estimated_rmse seconds message options version corrected_pixels check"),
          Stream.of(DefectKind.values()).map(DefectKind::key).sorted());

  /** Those, and the figures from which the triage and the report are made again after a resume. */
  static final List<String> COLUMNS =
      concat(
          MAIN_COLUMNS.stream(),
          words(
              "defects images pixels group camera mean contrast clipped_share striped largest least_certain inputs"));

  static final String DONE = "done";
  public static final String FAILED = "failed";

  /** The status of a file that holds a part of an image which another file stands for. */
  static final String PART = "part";

  /** Stands for the map of a file that shows none of its group's. */
  static final String OTHER_CAMERA = "none fits";

  private final Map<String, String> cells = new HashMap<>();

  private static Stream<String> words(String text) {
    return Stream.of(text.split(" ", -1));
  }

  private static List<String> concat(Stream<String> first, Stream<String> second) {
    return Collections.unmodifiableList(Stream.concat(first, second).collect(Collectors.toList()));
  }

  public String get(String column) {
    return cells.getOrDefault(column, "");
  }

  /** Returns a cell as a number, or NaN if it is none. */
  public double number(String column) {
    // The file has an apostrophe before a minus sign.
    String text = get(column).replace("'", "");
    return text.matches("-?\\d+(\\.\\d+)?") ? Double.parseDouble(text) : Double.NaN;
  }

  SummaryRow set(String column, Object value) {
    cells.put(
        column,
        value instanceof Double
            ? (Double.isFinite((Double) value) ? MessageNumbers.rounded((Double) value) : "")
            : value.toString());
    return this;
  }

  /** Adds to the whole number in a cell, which may be empty. */
  void add(String column, long count) {
    set(column, (get(column).isEmpty() ? 0 : Long.parseLong(get(column))) + count);
  }

  public boolean is(String status) {
    return get("status").equals(status);
  }

  /** Returns whether the job has found or changed any pixel. */
  boolean hasPixels() {
    return number("filled_pixels") > 0 || number("corrected_pixels") > 0;
  }

  List<String> cells() {
    return COLUMNS.stream().map(this::get).collect(Collectors.toList());
  }
}
