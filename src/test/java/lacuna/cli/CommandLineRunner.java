package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import lacuna.job.task.LocalTaskRunner;
import lacuna.job.task.TaskRunner;

/** Runs command lines in this process. A word that starts with {@code ~/} is a path in a folder. */
public record CommandLineRunner(Path folder, IntFunction<TaskRunner> engines) {
  /** What a run gave. */
  public record Outcome(int status, String out, String err) {}

  public CommandLineRunner(Path folder) {
    this(folder, LocalTaskRunner::new);
  }

  public Outcome run(String... words) {
    String[] args =
        Arrays.stream(words)
            .map(
                word -> word.startsWith("~/") ? folder.resolve(word.substring(2)).toString() : word)
            .toArray(String[]::new);
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var terminal =
        new TerminalOutput(
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            false);
    int status = Main.run(args, terminal, engines);
    return new Outcome(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** Runs a line that must succeed, and returns its standard output. */
  public String succeed(String line) {
    Outcome outcome = run(line.split(" "));
    assertEquals(0, outcome.status(), line + "\n" + outcome.err());
    return outcome.out();
  }

  /** Runs a line that must be refused in one line with some words in it. */
  public void refuse(String line, String words) {
    Outcome outcome = run(line.isEmpty() ? new String[0] : line.split(" "));
    assertEquals(2, outcome.status(), line + "\n" + outcome.err());
    assertEquals(1, outcome.err().lines().count(), outcome.err());
    assertTrue(outcome.err().contains(words), outcome.err());
  }

  public JsonNode json(String name) throws IOException {
    return new ObjectMapper().readTree(folder.resolve(name).toFile());
  }

  /** Returns the names in the folder, hidden ones too. */
  public List<String> names() throws IOException {
    try (Stream<Path> paths = Files.list(folder)) {
      return paths.map(path -> path.getFileName().toString()).sorted().toList();
    }
  }
}
