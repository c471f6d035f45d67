package lacuna.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandOption;

/**
 * Reads the usual command line, which is one input and distinct flags with plain values. All others
 * are left to {@link VerbFlags}, whose parser explains mistakes but takes 70 ms to load.
 */
final class PlainArguments {
  private PlainArguments() {}

  /** Returns what {@link VerbFlags#parse} would, or nothing if the arguments are not plain. */
  static Optional<ParsedArguments> parse(CliVerb verb, String[] args) {
    CommandForm form = verb.form();
    Map<String, String> given = new LinkedHashMap<>();
    String input = "";
    for (int i = 0; i < args.length; i++) {
      String key = args[i].startsWith("--") ? args[i].substring(2) : "";
      boolean fresh = !given.containsKey(key);
      if (isValue(args[i]) && input.isEmpty()) {
        input = args[i];
      } else if (fresh && (key.equals("overwrite") || has(form, key, true))) {
        given.put(key, "true");
      } else if (fresh
          && (ParsedArguments.COMMON.contains(key) || has(form, key, false))
          && i + 1 < args.length
          && isValue(args[i + 1])) {
        given.put(key, args[++i]);
      } else {
        return Optional.empty();
      }
    }
    return input.isEmpty() == form.needsSource()
        ? Optional.empty()
        : Optional.of(new ParsedArguments(verb, form, input, given));
  }

  private static boolean isValue(String word) {
    return !word.isEmpty() && !word.startsWith("-");
  }

  private static boolean has(CommandForm form, String key, boolean asSwitch) {
    for (CommandOption option : form.options()) {
      if (option.key().equals(key)) {
        return asSwitch == (option.type() == CommandOption.Type.BOOLEAN);
      }
    }
    return false;
  }
}
