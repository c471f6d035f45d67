package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandOption;
import lacuna.ops.Method;
import org.junit.jupiter.api.Test;
import org.scijava.command.CommandInfo;

/**
 * Holds the commands to the names, keys, choices and defaults that users' macros rely on. Add to
 * {@code interface.txt} what is new; never change or remove what a release has had.
 */
class InterfaceTest {
  private static final Path PROMISES = Path.of("src/test/resources/lacuna/commands/interface.txt");

  /** Returns a line for each command: its name, class, keys with their defaults, and outputs. */
  static List<String> describe() {
    List<String> lines = new ArrayList<>();
    Fixtures.menu()
        .forEach(
            (name, type) -> {
              List<String> words = new ArrayList<>(List.of(type.getSimpleName()));
              for (CommandOption option : CommandForm.of(type).options()) {
                words.add(option.key() + "=" + option.defaultText());
                option.choices().forEach(choice -> words.add(option.key() + ":" + choice));
              }
              new CommandInfo(type).outputs().forEach(output -> words.add(">" + output.getName()));
              lines.add(name + "\t" + String.join(" ", words));
            });
    return lines;
  }

  private static Set<String> facts(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split("\t"))
        .flatMap(parts -> Stream.of(parts[1].split(" ")).map(word -> parts[0] + " " + word))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  void everyPromiseIsKept() throws IOException {
    Set<String> broken = facts(Files.readAllLines(PROMISES));
    broken.removeAll(facts(describe()));
    assertEquals(Set.of(), broken);
  }

  @Test
  void everythingOfferedIsWrittenDown() throws IOException {
    Set<String> unwritten = facts(describe());
    unwritten.removeAll(facts(Files.readAllLines(PROMISES)));
    assertEquals(Set.of(), unwritten, "Add these to " + PROMISES);
  }

  @Test
  void everyMethodIsOffered() {
    Set<String> methods = Stream.of(Method.values()).map(Method::key).collect(Collectors.toSet());
    assertEquals(
        methods, Set.copyOf(CommandForm.of(InpaintImage.class).option("method").choices()));
    assertEquals(
        methods, Set.copyOf(CommandForm.of(InpaintFolder.class).option("method").choices()));
    assertEquals(methods.size(), Fixtures.commands(InpaintCommand.class).count());
  }
}
