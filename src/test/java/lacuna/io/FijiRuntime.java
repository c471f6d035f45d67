package lacuna.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The Java 8 and the Bio-Formats that Fiji ships. Neither is on Maven Central, so {@code .ci/run}
 * installs them and names them in two properties. Without those, the tests that need them are
 * skipped.
 */
final class FijiRuntime {
  private FijiRuntime() {}

  static String bioFormats() {
    return required("lacuna.bioformats");
  }

  private static String required(String property) {
    assumeTrue(System.getProperty(property) != null, "needs -D" + property);
    return System.getProperty(property);
  }

  /** Runs the built command line on Java 8 in a folder, and returns its standard output. */
  static String lacuna(Path folder, String line) throws IOException, InterruptedException {
    Path jar =
        Path.of(System.getProperty("lacuna.jars", "target"), "lacuna-cli.jar").toAbsolutePath();
    return java8(folder, jar + File.pathSeparator + bioFormats(), "lacuna.cli.Main " + line);
  }

  /** Has Bio-Formats convert a file. */
  static void convert(Path folder, String line) throws IOException, InterruptedException {
    java8(folder, bioFormats(), "loci.formats.tools.ImageConverter -no-upgrade " + line);
  }

  private static String java8(Path folder, String classPath, String line)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(required("lacuna.java8"), "-Djava.awt.headless=true", "-cp", classPath));
    command.addAll(List.of(line.split(" ")));
    Path errors = Files.createTempFile(folder, "errors", ".log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output + Files.readString(errors));
    return output;
  }
}
