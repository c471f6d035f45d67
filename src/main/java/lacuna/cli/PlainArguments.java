package lacuna.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;

/**
 * Reads the usual command line, which is one input and distinct flags with plain values. All others
 * are left to {@link VerbFlags}, whose parser explains mistakes but takes 70 ms to load.
 */
final class PlainArguments {
  private PlainArguments() {}

  /** Returns what {@link VerbFlags#parse} would, or nothing if the arguments are not plain. */
  static Optional<ParsedArguments> parse(CliVerb verb, String[] args) {
    CommandInvocation invocation = verb.invocation();
    Map<String, String> given = new LinkedHashMap<>();
    String input = "";
    for (int i = 0; i < args.length; i++) {
      String key = args[i].startsWith("--") ? args[i].substring(2) : "";
      boolean fresh = !given.containsKey(key);
      if (isValue(args[i]) && input.isEmpty()) {
        input = args[i];
      } else if (fresh && (key.equals("overwrite") || has(invocation, key, true))) {
        given.put(key, "true");
      } else if (fresh
          && (ParsedArguments.COMMON.contains(key) || has(invocation, key, false))
          && i + 1 < args.length
          && isValue(args[i + 1])) {
        given.put(key, args[++i]);
      } else {
        return Optional.empty();
      }
    }
    return input.isEmpty() == invocation.needsSource()
        ? Optional.empty()
        : Optional.of(new ParsedArguments(verb, invocation, input, given));
  }

  private static boolean isValue(String word) {
    return !word.isEmpty() && !word.startsWith("-");
  }

  private static boolean has(CommandInvocation invocation, String key, boolean asSwitch) {
    for (CommandOption option : invocation.options()) {
      if (option.key().equals(key)) {
        return asSwitch == (option.type() == CommandOption.Type.BOOLEAN);
      }
    }
    return false;
  }
}
