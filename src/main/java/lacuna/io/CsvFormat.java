package lacuna.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Formats lines of CSV (RFC 4180). Line breaks within a field become spaces, and text that a
 * spreadsheet would run as a formula is escaped with an apostrophe.
 */
public enum CsvFormat {
  /** Text is quoted only where it must be, and lines end in LF. */
  PLAIN("\n"),

  /** All text is quoted, and lines end in CRLF. */
  QUOTED("\r\n");

  private static final Pattern QUOTED_FIELD = Pattern.compile("\\G[^\"]*+\"((?:[^\"]++|\"\")*+)\"");

  private final String lineEnding;

  CsvFormat(String lineEnding) {
    this.lineEnding = lineEnding;
  }

  /** Returns a line with its ending. Doubles are numbers, NaN is empty, and all else is text. */
  public String line(Collection<?> cells) {
    return cells.stream().map(this::field).collect(Collectors.joining(",", "", lineEnding));
  }

  private String field(Object cell) {
    if (cell instanceof Double) {
      double number = (Double) cell;
      return Double.isFinite(number)
          ? new BigDecimal(number, new MathContext(10)).stripTrailingZeros().toPlainString()
          : Double.isNaN(number) ? "" : cell.toString();
    }
    String text = escapeFormulas(cell.toString());
    boolean bare = this == PLAIN && text.matches("[^\",;]*");
    return bare ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  /**
   * Returns text that stays text in a spreadsheet. A semicolon starts a cell too, where the comma
   * is the decimal mark.
   */
  public static String escapeFormulas(String text) {
    return text.replaceAll("[\\p{Cntrl}\\u0085\\u2028\\u2029]", " ")
        .replaceAll("(^|;)(?=[\\s\"]*[=+\\-@])", "$1'");
  }

  /** Returns a line's quoted fields. A line that was cut short has too few. */
  public static List<String> quotedFields(String line) {
    List<String> fields = new ArrayList<>();
    for (Matcher field = QUOTED_FIELD.matcher(line); field.find(); ) {
      fields.add(field.group(1).replace("\"\"", "\""));
    }
    return fields;
  }
}
