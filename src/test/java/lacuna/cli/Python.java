package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Runs the scripts in src/test/python, which stand for other programs. */
public final class Python {
  private static final String PYTHON = "/usr/bin/python3";

  private Python() {}

  /** Skips the test unless a statement, such as an import, succeeds. */
  public static void assume(String statement) throws InterruptedException {
    try {
      ProcessBuilder probe = new ProcessBuilder(PYTHON, "-B", "-c", statement);
      assumeTrue(probe.start().waitFor() == 0, "needs: " + statement);
    } catch (IOException e) {
      assumeTrue(false, "needs " + PYTHON);
    }
  }

  /** Returns what a script prints. */
  public static String run(String script, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(PYTHON, "-B", "-W", "ignore", "src/test/python/" + script));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output.strip();
  }
}
