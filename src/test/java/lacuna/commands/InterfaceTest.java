package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.ops.Method;
import lacuna.testing.PinnedRelease;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.scijava.command.CommandInfo;

/**
 * Holds the commands to the names, classes, keys, choices, defaults and outputs of every release,
 * which users' macros rely on, and to the registry of methods. Additions pass, and removals fail.
 */
class InterfaceTest {
  /** Returns a line for each command: its name, class, keys with their defaults, and outputs. */
  static List<String> describe() {
    List<String> lines = new ArrayList<>();
    Fixtures.menu()
        .forEach(
            (name, type) -> {
              List<String> words = new ArrayList<>(List.of(type.getSimpleName()));
              assertEquals("lacuna.commands", type.getPackageName());
              for (CommandOption option : CommandInvocation.of(type).options()) {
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

  @ParameterizedTest
  @MethodSource("lacuna.testing.PinnedRelease#all")
  void keepsTheCommandsOf(PinnedRelease release) throws IOException {
    if (System.getProperty("lacuna.print") != null) {
      describe().forEach(System.out::println);
    }
    Set<String> broken = facts(release.lines("commands.txt"));
    assertFalse(broken.isEmpty());
    broken.removeAll(facts(describe()));
    broken.removeIf(fact -> PinnedRelease.isRemoved(fact.replaceAll(".* |=.*", "")));
    assertEquals(Set.of(), broken);
  }

  @ParameterizedTest
  @MethodSource("lacuna.testing.PinnedRelease#all")
  void keepsTheMenusOf(PinnedRelease release) throws IOException {
    String menus = Files.readString(Path.of("src/main/resources/plugins.config"));
    assertEquals(
        List.of(),
        release.lines("menus.txt").stream().filter(entry -> !menus.contains(entry)).toList());
  }

  @Test
  void everyMethodIsOffered() throws ReflectiveOperationException {
    Set<String> methods = Stream.of(Method.values()).map(Method::key).collect(Collectors.toSet());
    assertEquals(
        methods, Set.copyOf(CommandInvocation.of(InpaintImage.class).option("method").choices()));
    assertEquals(
        methods, Set.copyOf(CommandInvocation.of(InpaintFolder.class).option("method").choices()));
    Set<String> inMenus = new TreeSet<>();
    for (Class<?> type : Fixtures.menu().values()) {
      if (type.getConstructor().newInstance() instanceof InpaintCommand command) {
        inMenus.add(command.method().key());
      }
    }
    assertEquals(methods, inMenus, "Each method needs a command, and a line in plugins.config.");
  }
}
