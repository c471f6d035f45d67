package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.LacunaCommand;
import lacuna.ops.Method;
import lacuna.testing.ManualPages;
import org.junit.jupiter.api.Test;

/** Makes the reference page from the commands' declarations, and holds the committed one to it. */
class ReferenceTest {
  private static final Path PAGE = Path.of("docs/reference.md");
  private static final String UPDATE = "mvn test -Dtest=ReferenceTest -Dlacuna.update";

  @Test
  void thePageIsCurrent() throws IOException {
    if (System.getProperty("lacuna.update") != null) {
      Files.writeString(PAGE, page());
    }
    assertEquals(page(), Files.readString(PAGE).replace("\r\n", "\n"), "Run: " + UPDATE);
  }

  @Test
  void everythingIsDescribed() {
    for (Class<? extends LacunaCommand> command : Fixtures.menu().values()) {
      CommandInvocation invocation = CommandInvocation.of(command);
      assertFalse(invocation.description().isBlank(), invocation.name());
      invocation
          .options()
          .forEach(
              option ->
                  assertFalse(option.description().isBlank(), invocation.name() + option.key()));
    }
  }

  private static String page() {
    StringBuilder page =
        new StringBuilder(
            """
            # Reference

            <!-- Made from the commands' declarations by: %s -->

            These are the commands under Plugins > Lacuna Inpainting. A key is written `key=value` in
            [a macro](macros.md) and `--key value` on the command line. Of a list of choices, the first is
            the default. The classes are in `lacuna.commands`.

            """
                .formatted(UPDATE));
    Map<String, String> described = new HashMap<>();
    Fixtures.menu()
        .values()
        .forEach(
            command -> {
              CommandInvocation invocation = CommandInvocation.of(command);
              if (command == InpaintImage.class
                  || !InpaintCommand.class.isAssignableFrom(command)) {
                page.append(
                    "## %s\n\n%s Class: `%s`.\n\n"
                        .formatted(
                            invocation.name(), invocation.description(), command.getSimpleName()));
                page.append(options(invocation, described));
              }
              if (command == InpaintImage.class) {
                page.append(methods());
              }
            });
    return page.toString().stripTrailing() + "\n";
  }

  /** Describes a command's options, and adds each new row to those that earlier commands have. */
  private static String options(CommandInvocation invocation, Map<String, String> described) {
    Map<String, List<String>> shared = new LinkedHashMap<>();
    StringBuilder rows = new StringBuilder();
    for (CommandOption option : invocation.options()) {
      String first = described.putIfAbsent(row(option), invocation.name());
      if (first == null) {
        rows.append(row(option));
      } else {
        shared.computeIfAbsent(first, name -> new ArrayList<>()).add("`" + option.key() + "`");
      }
    }
    if (!rows.isEmpty()) {
      rows.insert(0, "| Key | In the dialog | Default | Meaning |\n|---|---|---|---|\n")
          .append('\n');
    }
    shared.forEach(
        (name, keys) ->
            rows.append(
                "As in [%s](#%s): %s.\n\n"
                    .formatted(name, ManualPages.anchor(name), String.join(", ", keys))));
    return rows.toString();
  }

  private static String row(CommandOption option) {
    return "| `%s` | %s | %s | %s |\n"
        .formatted(
            option.key(),
            option.label(),
            initial(option),
            option.description().replace("|", "\\|"));
  }

  /** Returns an option's default, followed by its other choices or its bounds. */
  private static String initial(CommandOption option) {
    String text = option.defaultText();
    if (option.type() == CommandOption.Type.BOOLEAN) {
      return text.equals("true") ? "on" : "off";
    } else if (Stream.of(Method.values())
        .anyMatch(method -> method.defaults().containsKey(option.key()))) {
      return "[per method](#methods)";
    }
    String values =
        Stream.concat(Stream.of(text), option.choices().stream())
            .distinct()
            .map(value -> value.isEmpty() ? "none" : "`" + value + "`")
            .collect(Collectors.joining(", "));
    return values
        + (option.bounds().isEmpty()
            ? ""
            : " (" + option.bounds().trim().replaceFirst("from (.*) to ", "$1–") + ")");
  }

  private static String methods() {
    StringBuilder text =
        new StringBuilder(
            """
            ## Methods

            The Methods submenu has `Inpaint...` with each [method](choosing.md). Parameters assume
            [intensities from 0 to 1](methods.md#conventions), and `lambda` counts only with `denoise`.

            | Command | `method` | Class | Own keys and defaults |
            |---|---|---|---|
            """);
    Fixtures.commands(InpaintCommand.class)
        .filter(command -> command.getPayload() != InpaintImage.class)
        .forEach(
            command -> {
              CommandInvocation invocation = CommandInvocation.of(command.getPayload());
              String own =
                  invocation.options().stream()
                      .filter(
                          option ->
                              !Stream.of(Method.values())
                                  .allMatch(method -> FillCommand.suits(method, option.key())))
                      .map(
                          option ->
                              "`"
                                  + option.key()
                                  + (option.type() == CommandOption.Type.BOOLEAN
                                          || invocation.impliedText(option).isEmpty()
                                      ? ""
                                      : "=" + invocation.impliedText(option))
                                  + "`")
                      .collect(Collectors.joining(", "));
              text.append(
                  "| %s | `%s` | `%s` | %s |\n"
                      .formatted(
                          invocation.name(),
                          method(command.getPayload()).key(),
                          command.getPayload().getSimpleName(),
                          own.isEmpty() ? "none" : own));
            });
    return text.append('\n').toString();
  }

  private static Method method(Class<? extends LacunaCommand> command) {
    try {
      return ((FillCommand) command.getConstructor().newInstance()).method();
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
