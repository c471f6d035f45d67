package lacuna.cli;

import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.io.CsvFormat;

/** A command's table as rows for JSON, and as CSV. */
final class TableExport {
  private TableExport() {}

  /** Returns each row's strings and doubles by their headings. An empty cell is NaN. */
  static List<Map<String, Object>> rows(ResultsTable table) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int row = 0; row < table.size(); row++) {
      Map<String, Object> cells = new LinkedHashMap<>();
      for (String heading : table.getHeadings()) {
        int column = table.getColumnIndex(heading);
        double number = column < 0 ? Double.NaN : table.getValueAsDouble(column, row);
        String text = column < 0 ? table.getLabel(row) : table.getStringValue(column, row);
        boolean isText = Double.isNaN(number) && text != null && !text.equals("NaN");
        cells.put(heading, isText ? text : (Object) number);
      }
      rows.add(cells);
    }
    return rows;
  }

  /** Returns the rows of tables that have the same columns, under one line of headings. */
  static String csv(List<ResultsTable> tables) {
    StringBuilder csv = new StringBuilder();
    for (ResultsTable table : tables) {
      for (Map<String, Object> row : rows(table)) {
        csv.append(csv.length() == 0 ? CsvFormat.PLAIN.line(row.keySet()) : "");
        csv.append(CsvFormat.PLAIN.line(row.values()));
      }
    }
    return csv.toString();
  }
}
