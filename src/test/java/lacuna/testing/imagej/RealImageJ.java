package lacuna.testing.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.awt.GraphicsEnvironment;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Real ImageJ with {@code target/Lacuna_.jar} in its plugins folder. All tests share one JVM with
 * windows and one without, which end with the tests' own. Tests that need windows are skipped if
 * there is no display.
 *
 * <pre>{@code
 * String title = RealImageJ.in(MacroMode.BATCH).run("run('Open Inpainting Sample'); return getTitle();");
 * }</pre>
 *
 * <p>System properties choose another installation: {@code lacuna.imagej.dir} is an ImageJ folder
 * whose own jars and plugin are used, {@code lacuna.imagej.classpath} replaces ImageJ's class path,
 * and {@code lacuna.imagej.java} is the Java executable. A request that takes more than {@code
 * lacuna.imagej.patience} seconds counts as a hang.
 */
public final class RealImageJ {
  private static final Map<Boolean, Link> RUNNING = new HashMap<>();

  private final MacroMode mode;

  private record Link(
      Process process, ObjectOutputStream requests, ObjectInputStream replies, Path errors) {}

  private RealImageJ(MacroMode mode) {
    this.mode = mode;
  }

  /** Returns ImageJ with no image, ROI, table or log open. */
  public static RealImageJ in(MacroMode mode) {
    assumeFalse(
        mode != MacroMode.HEADLESS && GraphicsEnvironment.isHeadless(), "There is no display.");
    RealImageJ imageJ = new RealImageJ(mode);
    imageJ.act("reset");
    return imageJ;
  }

  /** Runs a macro to its end, or to the error that stops it. */
  public RequestOutcome attempt(String macro) {
    return request("macro", mode == MacroMode.BATCH ? "setBatchMode(true); " + macro : macro);
  }

  /** Runs a macro that must not fail, and returns what it returns. */
  public String run(String macro) {
    return succeeded(attempt(macro));
  }

  /** Calls a method of {@link SimulatedUser} that must not fail, and returns what it returns. */
  public String act(String action, Object... arguments) {
    return succeeded(request(action, arguments));
  }

  /** Calls a method of {@link SimulatedUser}, and waits for the message that it leads to. */
  public String refusal(String action, Object... arguments) {
    RequestOutcome outcome = request(action, arguments);
    for (int tries = 0; outcome.errors().isEmpty() && tries < 600; tries++) {
      outcome = attempt("wait(50);");
    }
    return String.join("\n", outcome.errors());
  }

  private static String succeeded(RequestOutcome outcome) {
    assertEquals(List.of(), outcome.errors(), outcome.log());
    return outcome.value();
  }

  private RequestOutcome request(String action, Object... arguments) {
    synchronized (RUNNING) {
      Link link = RUNNING.computeIfAbsent(mode == MacroMode.HEADLESS, RealImageJ::start);
      try {
        link.requests.writeObject(action);
        link.requests.writeObject(
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        link.requests.flush();
        return (RequestOutcome) link.replies.readObject();
      } catch (IOException | ClassNotFoundException e) {
        RUNNING.remove(mode == MacroMode.HEADLESS).process.destroyForcibly();
        throw new IllegalStateException("ImageJ has ended or hung; see " + link.errors, e);
      }
    }
  }

  private static Link start(boolean headless) {
    try {
      Path home = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "imagej-");
      String given = System.getProperty("lacuna.imagej.dir");
      Path folder = given == null ? home : Path.of(given).toAbsolutePath();
      if (given == null) {
        Files.copy(
            Path.of("target/Lacuna_.jar"),
            Files.createDirectory(home.resolve("plugins")).resolve("Lacuna_.jar"));
      }
      List<String> classPath = new ArrayList<>();
      classPath.add(
          System.getProperty(
              "lacuna.imagej.classpath",
              given == null
                  ? ours("ij-", "scijava-common", "parsington", "imglib2-")
                  : jarsOf(folder)));
      classPath.add(
          Path.of(ImageJLauncher.class.getProtectionDomain().getCodeSource().getLocation().toURI())
              .toString());
      if (headless) {
        classPath.add(ours("ij1-patcher", "javassist", "classgraph"));
        // Patched ImageJ has no loader for plugins: Fiji's launcher puts them on the class path.
        classPath.add(jars(folder.resolve("plugins"), file -> true));
      }
      Path errors = home.resolve("stderr.txt");
      Process process =
          new ProcessBuilder(
                  System.getProperty(
                      "lacuna.imagej.java",
                      Path.of(System.getProperty("java.home"), "bin", "java").toString()),
                  "-Xmx768m",
                  "-Dlacuna.imagej.patience=" + Long.getLong("lacuna.imagej.patience", 180),
                  "-XX:+UseSerialGC",
                  // The jobs are small, and ImageJ starts in half the time without the optimising
                  // compiler.
                  "-XX:TieredStopAtLevel=1",
                  "--add-opens=java.base/java.lang=ALL-UNNAMED",
                  "-Djava.awt.headless=" + headless,
                  // A decimal comma must not leak into options, records or files.
                  "-Duser.language=de",
                  "-Duser.country=DE",
                  "-Duser.home=" + home,
                  "-Djava.io.tmpdir=" + Files.createDirectory(home.resolve("tmp")),
                  "-Dplugins.dir=" + folder,
                  "-cp",
                  String.join(File.pathSeparator, classPath),
                  ImageJLauncher.class.getName())
              .directory(home.toFile())
              .redirectError(errors.toFile())
              .start();
      ObjectOutputStream requests = new ObjectOutputStream(process.getOutputStream());
      requests.flush();
      return new Link(process, requests, new ObjectInputStream(process.getInputStream()), errors);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the jars of the tests' class path whose names start in certain ways. */
  private static String ours(String... starts) {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> Arrays.stream(starts).anyMatch(new File(entry).getName()::startsWith))
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** Returns the jars that ImageJ's launcher would take. ImageJ itself finds those in plugins. */
  private static String jarsOf(Path folder) throws IOException {
    return jars(folder, file -> !file.startsWith(folder.resolve("plugins")));
  }

  private static String jars(Path folder, Predicate<Path> wanted) throws IOException {
    try (Stream<Path> files = Files.walk(folder, 2)) {
      return files
          .filter(file -> file.toString().endsWith(".jar") && wanted.test(file))
          .map(Path::toString)
          .sorted()
          .collect(Collectors.joining(File.pathSeparator));
    }
  }
}
