package lacuna.imagej.macro;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The syntax of a macro's options: {@code key}, {@code key=value}, {@code key=[any [balanced]
 * text]} and {@code key='any text, with '' for an apostrophe'}, separated by spaces.
 *
 * <p>ImageJ's {@code Macro.getValue} would find keys inside other keys and inside titles.
 */
public final class MacroOptions {
  private final String text;
  private int at;

  private MacroOptions(String text) {
    this.text = text;
  }

  /** Returns each key with its value, which is null for a bare keyword. */
  public static Map<String, @Nullable String> parse(String text) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    MacroOptions reader = new MacroOptions(text);
    while (reader.skipSpace()) {
      String key = reader.word(true).toLowerCase(Locale.ROOT);
      if (key.isEmpty()) {
        throw new BadInputException(
            "The options have an = with no key before it. Write key=value, without spaces.");
      }
      if (values.containsKey(key)) {
        throw new BadInputException("The option " + key + " is given twice. Give it once.");
      }
      values.put(key, reader.take('=') ? reader.value(key) : null);
    }
    return values;
  }

  /** Returns a value as it must be written to be read back unchanged. */
  public static String quote(String value) {
    int depth = 0;
    boolean plain = !value.isEmpty();
    for (int i = 0; i < value.length() && depth >= 0; i++) {
      char c = value.charAt(i);
      depth += c == '[' ? 1 : c == ']' ? -1 : 0;
      plain &= !Character.isWhitespace(c) && "[]'=".indexOf(c) < 0;
    }
    return plain ? value : depth == 0 ? "[" + value + "]" : "'" + value.replace("'", "''") + "'";
  }

  /** Returns a call of a macro function with some texts, such as {@code selectImage("a");}. */
  public static String statement(String function, String... arguments) {
    StringJoiner call = new StringJoiner(", ", function + "(", ");");
    for (String argument : arguments) {
      call.add(literal(argument));
    }
    return call.toString();
  }

  private static String literal(String value) {
    return "\""
        + value
            .replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replace("\r", "\\r")
            .replace("\t", "\\t")
        + "\"";
  }

  private boolean skipSpace() {
    while (at < text.length() && atBreak()) {
      at++;
    }
    return at < text.length();
  }

  private boolean atBreak() {
    return at == text.length() || Character.isWhitespace(text.charAt(at));
  }

  private boolean take(char c) {
    boolean found = at < text.length() && text.charAt(at) == c;
    at += found ? 1 : 0;
    return found;
  }

  private String word(boolean isKey) {
    int start = at;
    while (!atBreak() && !(isKey && text.charAt(at) == '=')) {
      at++;
    }
    return text.substring(start, at);
  }

  private String value(String key) {
    String value = take('[') ? bracketed(key) : take('\'') ? quoted(key) : word(false);
    if (!atBreak()) {
      throw new BadInputException("The value of " + key + " must be followed by a space.");
    }
    return value;
  }

  private String bracketed(String key) {
    int start = at;
    for (int depth = 1; at < text.length(); ) {
      char c = text.charAt(at++);
      depth += c == '[' ? 1 : c == ']' ? -1 : 0;
      if (depth == 0) {
        return text.substring(start, at - 1);
      }
    }
    throw new BadInputException("The value of " + key + " lacks its closing ].");
  }

  private String quoted(String key) {
    StringBuilder value = new StringBuilder();
    while (at < text.length()) {
      char c = text.charAt(at++);
      if (c == '\'' && !take('\'')) {
        return value.toString();
      }
      value.append(c);
    }
    throw new BadInputException("The value of " + key + " lacks its closing '.");
  }
}
