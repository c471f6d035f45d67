package lacuna.job.folder;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One file's line in a batch's summary: text for each column, by the column's heading. */
public final class SummaryRow {
  /** The columns, in order. Releases only add to the end. */
  public static final List<String> COLUMNS =
      Collections.unmodifiableList(
          Arrays.asList(
              "file status output filled_pixels converged estimated_rmse seconds message options version inputs"
                  .split(" ", -1)));

  static final String DONE = "done";
  public static final String FAILED = "failed";

  /** The status of a file that holds a part of an image which another file stands for. */
  static final String PART = "part";

  private final Map<String, String> cells = new HashMap<>();

  public String get(String column) {
    return cells.getOrDefault(column, "");
  }

  SummaryRow set(String column, Object value) {
    cells.put(column, value.toString());
    return this;
  }

  public boolean is(String status) {
    return get("status").equals(status);
  }

  List<String> cells() {
    return COLUMNS.stream().map(this::get).collect(Collectors.toList());
  }
}
