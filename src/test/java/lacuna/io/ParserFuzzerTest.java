package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The quick run of the fuzzer, in a process with a small heap that is stopped if it hangs. */
class ParserFuzzerTest {
  private static final int TRIALS = 80;

  @Test
  void damagedFilesGiveAnImageOrARefusal(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx96m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.awt.headless=true",
                "-Dlacuna.fuzzFolder=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                ParserFuzzer.class.getName(),
                String.valueOf(TRIALS))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertTrue(process.waitFor(3, TimeUnit.MINUTES), "It hangs.");
    } finally {
      process.destroyForcibly();
    }
    List<String> lines = Files.readAllLines(log, StandardCharsets.ISO_8859_1);
    assertEquals(0, process.exitValue(), String.join("\n", lines));
    // The changes must be mild enough to get past the headers, and severe enough to matter.
    String[] counts = lines.get(lines.size() - 1).split(" ");
    assertEquals(0.5, Double.parseDouble(counts[1]) / Integer.parseInt(counts[0]) / TRIALS, 0.3);
  }
}
