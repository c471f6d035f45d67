package lacuna.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Lines of CSV (RFC 4180) in which no field spans lines, and none is a spreadsheet's formula. */
public final class CsvFormat {
  private CsvFormat() {}

  /**
   * Returns a line without its ending. Doubles are numbers, NaN is empty, and all else is text.
   *
   * @param quoteAll whether text is quoted even where it need not be
   */
  public static String line(List<?> cells, boolean quoteAll) {
    return cells.stream().map(cell -> field(cell, quoteAll)).collect(Collectors.joining(","));
  }

  private static String field(Object cell, boolean quote) {
    if (cell instanceof Double) {
      double number = (Double) cell;
      return Double.isFinite(number)
          ? new BigDecimal(number, new MathContext(10)).stripTrailingZeros().toPlainString()
          : Double.isNaN(number) ? "" : cell.toString();
    }
    String text = escapeFormulas(cell.toString());
    return !quote && text.matches("[^\",;]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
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
    StringBuilder field = new StringBuilder();
    boolean open = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (!open) {
        open = c == '"';
      } else if (c != '"' || line.startsWith("\"\"", i)) {
        field.append(c);
        i += c == '"' ? 1 : 0;
      } else {
        fields.add(field.toString());
        field.setLength(0);
        open = false;
      }
    }
    return fields;
  }
}
