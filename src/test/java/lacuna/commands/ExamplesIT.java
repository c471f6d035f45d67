package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lacuna.testing.ManualPages;
import lacuna.testing.imagej.MacroMode;
import lacuna.testing.imagej.RealImageJ;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every file of {@code macros/} and every {@code ijm} block of the manual. */
class ExamplesIT {
  private static final String LEFT_OPEN =
      """
      leftOpen = split("sample,truth,dark,defect map,damaged,text,scratched,stripe,bar", ",");
      for (n = 0; n < leftOpen.length; n++) {
        newImage(leftOpen[n], "8-bit black", 4, 4, 1);
        leftOpen[n] = getImageID();
      }
      """;
  private static final String STILL_OPEN =
      """
      for (n = 0; n < leftOpen.length; n++)
        if (!isOpen(leftOpen[n])) exit("The macro closed an image that was not its own.");
      """;

  static List<Path> macros() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("macros"))) {
      return files.filter(file -> file.toString().endsWith(".ijm")).sorted().toList();
    }
  }

  static List<Named<String>> manual() throws IOException {
    List<Named<String>> examples = new ArrayList<>();
    for (Path page : ManualPages.all()) {
      List<String> blocks = ManualPages.examples(page, "ijm");
      for (int n = 0; n < blocks.size(); n++) {
        examples.add(Named.of(page + " #" + (n + 1), blocks.get(n)));
      }
    }
    return examples;
  }

  @ParameterizedTest
  @MethodSource("macros")
  void aMacroRunsBesideWhatOthersHaveLeftOpen(Path file) throws IOException {
    run(LEFT_OPEN + Files.readString(file) + STILL_OPEN);
  }

  @ParameterizedTest
  @MethodSource("manual")
  void anExampleInTheManualRuns(String macro) {
    run(macro);
  }

  /** CI has the time to run each example in windows too. */
  private static void run(String macro) {
    RealImageJ.in(MacroMode.HEADLESS).run(macro);
    if (System.getenv("CI") != null) {
      RealImageJ.in(MacroMode.WINDOWED).run(macro);
    }
  }

  @Test
  void theMenuListsEveryMacro() throws IOException {
    String config = Files.readString(Path.of("src/main/resources/plugins.config"));
    assertEquals(
        macros().stream().map(file -> file.getFileName().toString()).toList(),
        Pattern.compile("ExampleMacros\\(\"(.*)\"\\)")
            .matcher(config)
            .results()
            .map(entry -> entry.group(1))
            .sorted()
            .toList());
  }

  @Test
  void theMenuOpensAnExampleAndAMacroRunsIt() {
    RealImageJ imageJ = RealImageJ.in(MacroMode.WINDOWED);
    imageJ.act("menu", "Heal With the Brush");
    imageJ.act("idle");
    assertTrue(
        imageJ
            .run("return String.join(getList('window.titles'));")
            .contains("Example - Heal With the Brush.ijm"));
    assertTrue(
        imageJ
            .run("run('Heal With the Brush'); return String.join(getList('image.titles'));")
            .contains("-healed"));
  }
}
