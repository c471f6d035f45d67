package lacuna.cli;

import ij.measure.ResultsTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.io.AtomicOutputs;
import lacuna.io.CsvFormat;
import lacuna.io.FileNames;
import lacuna.ops.BadInputException;

/** Converts the table that a command gives to CSV, and to rows for the JSON report. */
final class TableExport {
  private TableExport() {}

  /** Claims an output that is a table. */
  static void claim(Path output, AtomicOutputs outputs) {
    if (!FileNames.hasExtension(output, "csv")) {
      throw new BadInputException("The output " + output + " is a table, so it must end in .csv.");
    }
    outputs.claim(output);
  }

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
