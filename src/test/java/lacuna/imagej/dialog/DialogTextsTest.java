package lacuna.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import lacuna.commands.InpaintImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.menu.MenuCommandRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DialogTextsTest {
  @Test
  void everyCommandHasHelpThatNeedsNoNetwork() throws IOException {
    List<MatchResult> commands =
        Pattern.compile("\"(.*)\\.\\.\\.\", .*\"(lacuna\\.commands\\.\\w+)\"")
            .matcher(Files.readString(Path.of("src/main/resources/plugins.config")))
            .results()
            .toList();
    assertFalse(commands.isEmpty());
    for (MatchResult command : commands) {
      String page = HelpPage.page(CommandInvocation.of(MenuCommandRunner.load(command.group(2))));
      assertTrue(page.contains(command.group(1)) && page.contains("Macro key"), page);
      assertFalse(page.contains("http"), page);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          grow must be a number.        | "Grow mask by" must be a number.
          It would round. Leave float out. | It would round. Leave "32-bit result" out.
          Use axes=xy, or crop.         | Use "Neighbours along: The plane only", or crop.
          Add spots, as in find=auto,spots. | Add spots.
          The mask must fit "axes=xy".  | The mask must fit "axes=xy".
          """)
  void aMessageNamesControls(String message, String shown) {
    assertEquals(shown, ControlNames.in(message, CommandInvocation.of(InpaintImage.class)));
  }
}
