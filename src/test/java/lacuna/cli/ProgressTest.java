package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private TerminalOutput terminal(boolean interactive) {
    return new TerminalOutput(new PrintStream(out, true), new PrintStream(err, true), interactive);
  }

  @Test
  void aPipedRunSpeaksWheneverItHasBeenSilentForTenSeconds() {
    TerminalOutput terminal = terminal(false);
    for (int second = 1; second <= 29; second++) {
      terminal.progress(second / 128.0);
      terminal.tick(second);
      if (second == 15) {
        terminal.say("A note.");
      }
    }
    assertEquals(
        List.of(
            "7% done after 0:10, about 1:58 left.",
            "A note.", "19% done after 0:25, about 1:43 left."),
        out.toString().lines().toList());
    assertEquals("", err.toString());
  }

  @Test
  void aPersonSeesABarThatGoesAtTheEnd() {
    TerminalOutput terminal = terminal(true);
    terminal.progress(0.5);
    terminal.tick(1);
    assertEquals("[" + "#".repeat(15) + "-".repeat(15) + "] 50% done after 0:01", err.toString());
    terminal.finish();
    terminal.tick(2);
    assertTrue(err.toString().endsWith(" \r"));
    assertEquals("", out.toString());
  }

  /** Learning takes 20 seconds and 2% of the bar, and the rest takes 14 seconds. */
  @Test
  void aSlowStartGivesNoWildEstimate() {
    TimeLeft left = new TimeLeft();
    for (int second = 1; second < 34; second++) {
      double share = second <= 20 ? second / 1000.0 : 0.02 + 0.07 * (second - 20);
      assertTrue(
          left.update(second, share).orElse(0) < 2 * (34 - second) + 1, "after " + second + " s");
    }
  }
}
