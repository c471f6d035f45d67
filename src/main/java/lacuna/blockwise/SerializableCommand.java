package lacuna.blockwise;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.LacunaCommand;

/**
 * A command and the text of its options, which can be sent to another process. The command's own
 * declarations parse the text there, so a new option needs no edit in this package.
 */
public final class SerializableCommand implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Class<? extends LacunaCommand> type;
  private final TreeMap<String, String> given = new TreeMap<>();
  private final transient CommandInvocation invocation;

  /** Takes those of some options that a command has, or refuses their text. Images are not read. */
  public SerializableCommand(Class<? extends LacunaCommand> type, Map<String, String> options) {
    this.type = type;
    invocation = CommandInvocation.of(type);
    for (CommandOption option : invocation.options()) {
      String text = options.get(option.key());
      if (text != null) {
        given.put(option.key(), text);
        if (option.type() != CommandOption.Type.IMAGE) {
          invocation.set(option.key(), text);
        }
      }
    }
  }

  private Object readResolve() {
    return new SerializableCommand(type, given);
  }

  /** Returns the parsed options. Tasks share the invocation, so it must only be read. */
  public CommandInvocation invocation() {
    return invocation;
  }

  public boolean has(String key) {
    return given.containsKey(key);
  }

  /** Returns whether a switch is on, as given or by default. */
  public boolean isOn(String key) {
    return Boolean.parseBoolean(invocation.text(key));
  }

  /** Returns the same command with some options back at their defaults. */
  public SerializableCommand without(String... keys) {
    Map<String, String> rest = new TreeMap<>(given);
    rest.keySet().removeAll(Arrays.asList(keys));
    return new SerializableCommand(type, rest);
  }

  /** Returns the text of each option that was given, sorted by key. */
  public Map<String, String> given() {
    return new TreeMap<>(given);
  }
}
