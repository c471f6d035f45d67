package lacuna.job.folder;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lacuna.job.MessageNumbers;

/**
 * Decides which files of a batch the user should look at, and writes the reasons into the summary's
 * column {@code check}.
 *
 * <p>Most tests compare a file with the others of its group, which are those of the same size, type
 * and channel. They use the group's 10th, 50th and 90th percentiles. A few bad files therefore
 * cannot hide each other, but anything that more than a tenth of the group has in common counts as
 * normal.
 */
final class Triage {
  /** A group with fewer files than this says nothing about what is usual. */
  private static final int FEWEST = 6;

  /**
   * A measure is far from its group if it is this many times beyond the 10th or 90th percentile.
   */
  private static final double RATIO = 3;

  /** A count is far above its group if it exceeds the 90th percentile by this many spreads. */
  private static final double SPREADS = 5;

  private static final double SOME_CLIPPED = 0.01;
  private static final double MOSTLY = 0.5;
  private static final double MUCH_INVENTED = 0.05;

  /** The fewest further defects, and further defective pixels, that are worth a look. */
  private static final int MORE_DEFECTS = 10;

  private static final int MORE_PIXELS = 50;

  private final List<SummaryRow> group;
  private final Map<String, double[]> sorted = new HashMap<>();

  private Triage(List<SummaryRow> group) {
    this.group = group;
  }

  /** Sets the column {@code check} of all rows. */
  static void judge(Collection<SummaryRow> rows) {
    Map<String, List<SummaryRow>> groups =
        rows.stream()
            .filter(row -> row.is(SummaryRow.DONE) && !row.get("group").isEmpty())
            .collect(Collectors.groupingBy(row -> row.get("group")));
    for (List<SummaryRow> group : groups.values()) {
      Triage triage = new Triage(group);
      group.forEach(row -> row.set("check", String.join("; ", triage.reasons(row))));
    }
  }

  /** Sets the column {@code check} from what a row says by itself, until the batch has ended. */
  static void judgeAlone(SummaryRow row) {
    if (row.is(SummaryRow.FAILED)) {
      row.set("check", "failed");
    }
    judge(Collections.singleton(row));
  }

  private List<String> reasons(SummaryRow row) {
    List<String> reasons = new ArrayList<>();
    double clipped = row.number("clipped_share");
    if (clipped >= MOSTLY
        || (clipped >= SOME_CLIPPED && !(clipped <= RATIO * percentile("clipped_share", 0.9)))) {
      reasons.add("saturated in " + percent(clipped));
    } else if (row.number("contrast") == 0 || isFarBelow(row, "contrast")) {
      reasons.add("blank");
    } else if (isFarBelow(row, "mean")) {
      reasons.add("blank or much darker than its group");
    }
    double invented = row.number("filled_pixels") / row.number("pixels");
    boolean searched = !Double.isNaN(row.number("defects"));
    if (invented >= MOSTLY || (searched && invented >= MUCH_INVENTED)) {
      reasons.add("much invented: " + percent(invented));
    } else if (isFarAbove(row, "defects", MORE_DEFECTS)
        || (searched
            && (isFarAbove(row, "filled_pixels", MORE_PIXELS)
                || isFarAbove(row, "corrected_pixels", MORE_PIXELS)))) {
      reasons.add("more defects than its group");
    }
    if (row.number("estimated_rmse") > RATIO * percentile("estimated_rmse", 0.9)) {
      reasons.add("a higher expected error than its group");
    }
    if (row.get("converged").equals("false")) {
      reasons.add("the fill did not converge");
    }
    if (row.get("camera").equals(SummaryRow.OTHER_CAMERA)) {
      reasons.add("lacks the camera's defects, so it may be from another camera");
    }
    if (row.get("striped").equals("true")) {
      reasons.add("striped: see Remove Stripes");
    }
    return reasons;
  }

  private static String percent(double share) {
    return MessageNumbers.rounded(100 * share) + "%";
  }

  private boolean isFarBelow(SummaryRow row, String column) {
    double low = percentile(column, 0.1);
    // Values around zero, as after a subtraction of the background, have no meaningful ratio.
    return low > 0
        && row.number(column) < low / RATIO
        && percentile(column, 0.5) - row.number(column) > percentile("contrast", 0.5) / RATIO;
  }

  /** The spread is that of the group's upper half, and at least that of a Poisson count. */
  private boolean isFarAbove(SummaryRow row, String column, int least) {
    double high = percentile(column, 0.9);
    double spread = Math.max(high - percentile(column, 0.5), Math.sqrt(high));
    return row.number(column) > high + Math.max(least, SPREADS * spread);
  }

  /**
   * Returns a percentile of a column, rounded towards the median, or NaN if too few files have it.
   */
  private double percentile(String column, double share) {
    double[] values =
        sorted.computeIfAbsent(
            column,
            key ->
                group.stream()
                    .mapToDouble(row -> row.number(key))
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray());
    double place = share * (values.length - 1);
    return values.length < FEWEST
        ? Double.NaN
        : values[(int) (share < 0.5 ? Math.ceil(place) : Math.floor(place))];
  }
}
