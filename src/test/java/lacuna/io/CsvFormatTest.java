package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CsvFormatTest {
  @Test
  void onlyTheQuotedFormatQuotesPlainText() {
    List<Object> cells = List.of("a b", "c,\"d\"", "=1", -1.5, Double.NaN);
    assertEquals("a b,\"c,\"\"d\"\"\",'=1,-1.5,\n", CsvFormat.PLAIN.line(cells));
    assertEquals("\"a b\",\"c,\"\"d\"\"\",\"'=1\",-1.5,\r\n", CsvFormat.QUOTED.line(cells));
  }

  @Test
  void quotedFieldsAreReadBackAndALineCutBeforeItsLastFieldHasTooFew() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      List<String> cells = Stream.generate(() -> text(random)).limit(3).toList();
      String line = CsvFormat.QUOTED.line(cells);
      assertEquals(cells, CsvFormat.quotedFields("\ufeff" + line));
      int lastField = CsvFormat.QUOTED.line(cells.subList(0, 2)).length();
      for (int end = 0; end <= lastField; end++) {
        assertTrue(CsvFormat.quotedFields(line.substring(0, end)).size() < 3, line);
      }
    }
  }

  @Test
  void aDoubledQuoteInAFieldThatWasCutIsNoField() {
    assertEquals(List.of("a"), CsvFormat.quotedFields("\"a\",\"b\"\"c"));
  }

  @Test
  void aFieldMayBeVeryLong() {
    List<String> cells = List.of("a\"".repeat(200_000));
    assertEquals(cells, CsvFormat.quotedFields(CsvFormat.QUOTED.line(cells)));
  }

  private static String text(Random random) {
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(6), 0, 5).forEach(k -> text.append("\",; é".charAt(k)));
    return text.toString();
  }
}
