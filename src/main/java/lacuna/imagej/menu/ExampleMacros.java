package lacuna.imagej.menu;

import ij.IJ;
import ij.plugin.PlugIn;
import ij.plugin.frame.Editor;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.Collectors;

/** Opens one of the jar's example macros in the editor. Called from a macro, it runs it. */
public final class ExampleMacros implements PlugIn {
  @Override
  public void run(String fileName) {
    String macro = read(fileName);
    if (MenuCommandRunner.isScripted()) {
      IJ.runMacro(macro);
    } else {
      new Editor().create(fileName, macro);
      IJ.showStatus("Click Run to try the example.");
    }
  }

  private static String read(String fileName) {
    InputStream stream = ExampleMacros.class.getResourceAsStream("/lacuna/macros/" + fileName);
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(
                Objects.requireNonNull(stream, fileName), StandardCharsets.UTF_8))) {
      return reader.lines().collect(Collectors.joining("\n", "", "\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
