package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandOption;
import lacuna.imagej.LacunaCommand;
import lacuna.ops.Method;
import org.junit.jupiter.api.Test;

/** Makes the reference page from the commands' declarations, and holds the committed one to it. */
class ReferenceTest {
  private static final Path PAGE = Path.of("docs/reference.md");
  private static final String UPDATE = "mvn test -Dtest=ReferenceTest -Dlacuna.update";
  private static final CommandForm INPAINT = CommandForm.of(InpaintImage.class);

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
      CommandForm form = CommandForm.of(command);
      assertFalse(form.description().isBlank(), form.name());
      form.options()
          .forEach(
              option -> assertFalse(option.description().isBlank(), form.name() + option.key()));
    }
  }

  private static String page() {
    StringBuilder page =
        new StringBuilder(
            """
            # Reference

            <!-- Made from the commands' declarations by: %s -->

            Every command under Plugins > Lacuna Inpainting, with its keys and defaults. A key is written
            `key=value` in [a macro](macros.md) and `--key value` on the command line. The classes are in
            `lacuna.commands`.

            """
                .formatted(UPDATE));
    Fixtures.menu()
        .values()
        .forEach(
            command -> {
              CommandForm form = CommandForm.of(command);
              if (command == InpaintImage.class
                  || !InpaintCommand.class.isAssignableFrom(command)) {
                page.append(
                    "## %s\n\n%s Class: `%s`.\n\n"
                        .formatted(form.name(), form.description(), command.getSimpleName()));
                page.append(options(form));
              }
              if (command == InpaintImage.class) {
                page.append(methods());
              }
            });
    return page.toString().stripTrailing() + "\n";
  }

  private static String options(CommandForm form) {
    List<String> shared = new ArrayList<>();
    StringBuilder rows = new StringBuilder();
    for (CommandOption option : form.options()) {
      if (form.name().equals(INPAINT.name())
          || INPAINT.options().stream().map(ReferenceTest::row).noneMatch(row(option)::equals)) {
        rows.append(row(option));
      } else {
        shared.add("`" + option.key() + "`");
      }
    }
    return (rows.isEmpty()
            ? ""
            : "| Key | In the dialog | Values | Default | Meaning |\n|---|---|---|---|---|\n"
                + rows
                + "\n")
        + (shared.isEmpty()
            ? ""
            : "As in [Inpaint...](#inpaint): " + String.join(", ", shared) + ".\n\n");
  }

  private static String row(CommandOption option) {
    String values =
        switch (option.type()) {
          case BOOLEAN -> "on or off";
          case INTEGER -> "whole number" + option.bounds();
          case NUMBER -> "number" + option.bounds();
          case CHOICE ->
              option.choices().stream()
                  .map(choice -> "`" + choice + "`")
                  .collect(Collectors.joining(", "));
          case TEXT -> "text";
          case FILE, FOLDER -> "path";
          case IMAGE -> "image";
        };
    boolean perMethod =
        Stream.of(Method.values()).anyMatch(method -> method.defaults().containsKey(option.key()));
    String initial =
        option.type() == CommandOption.Type.BOOLEAN
            ? option.defaultText().equals("true") ? "on" : "off"
            : !option.defaultText().isEmpty()
                ? "`" + option.defaultText() + "`"
                : perMethod ? "[per method](#methods)" : "none";
    return "| `%s` | %s | %s | %s | %s |\n"
        .formatted(
            option.key(),
            option.label(),
            values,
            initial,
            option.description().replace("|", "\\|"));
  }

  private static String methods() {
    StringBuilder text =
        new StringBuilder(
            """
            ## Methods

            Each command of the Methods submenu is `Inpaint...` with one method. It has the keys that all
            methods share, and those listed here with their defaults. The papers' parameters assume
            intensities from 0 to 1: 8-bit and RGB are divided by 255, and other types are scaled by the
            range of their known pixels. `lambda` counts only while `denoise` is on.

            | Command | `method` | Class | Own keys | What it does |
            |---|---|---|---|---|
            """);
    Fixtures.commands(InpaintCommand.class)
        .filter(command -> command.getPayload() != InpaintImage.class)
        .forEach(
            command -> {
              CommandForm form = CommandForm.of(command.getPayload());
              String own =
                  form.options().stream()
                      .filter(
                          option ->
                              !Stream.of(Method.values())
                                  .allMatch(method -> FillCommand.suits(method, option.key())))
                      .map(
                          option ->
                              "`"
                                  + option.key()
                                  + (option.type() == CommandOption.Type.BOOLEAN
                                          || form.impliedText(option).isEmpty()
                                      ? ""
                                      : "=" + form.impliedText(option))
                                  + "`")
                      .collect(Collectors.joining(", "));
              text.append(
                  "| %s | `%s` | `%s` | %s | %s |\n"
                      .formatted(
                          form.name(),
                          method(command.getPayload()).key(),
                          command.getPayload().getSimpleName(),
                          own.isEmpty() ? "none" : own,
                          form.description()));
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
