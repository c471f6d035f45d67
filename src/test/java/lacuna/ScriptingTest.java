package lacuna;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groovy.lang.GroovyShell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import lacuna.testing.ManualPages;
import net.imglib2.img.array.ArrayImgs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.scijava.Context;
import org.scijava.command.CommandService;

/** Runs the manual's Java and Groovy examples. Each says in a comment what it prints. */
class ScriptingTest {
  private static List<String> examples(String language) throws IOException {
    List<String> found = new ArrayList<>();
    for (Path page : ManualPages.all()) {
      found.addAll(ManualPages.examples(page, language));
    }
    return found;
  }

  static List<String> java() throws IOException {
    return examples("java");
  }

  static List<String> groovy() throws IOException {
    return examples("groovy");
  }

  private static void assertPrinted(String source, String printed) {
    List<String> promised =
        Pattern.compile("// Prints: (.*)")
            .matcher(source)
            .results()
            .map(line -> line.group(1))
            .toList();
    assertFalse(promised.isEmpty());
    promised.forEach(line -> assertTrue(printed.contains(line), printed));
  }

  @ParameterizedTest(name = "example {index}")
  @MethodSource("java")
  void aJavaExampleCompilesAndRuns(String source, @TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("Example.java"), source);
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", file.toString()));
    PrintStream before = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      System.setOut(new PrintStream(printed, true));
      loader
          .loadClass("Example")
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(before);
    }
    assertPrinted(source, printed.toString());
  }

  @ParameterizedTest(name = "example {index}")
  @MethodSource("groovy")
  void aGroovyExampleRuns(String source) {
    StringWriter printed = new StringWriter();
    try (Context context = new Context(CommandService.class)) {
      GroovyShell shell = new GroovyShell();
      shell.setVariable("out", new PrintWriter(printed, true));
      shell.setVariable("commands", context.service(CommandService.class));
      // A plain ImgLib2 image stands in for the Dataset, whose library the tests do not have.
      shell.setVariable("dataset", ArrayImgs.unsignedShorts(64, 64));
      shell.evaluate(source.replaceAll("(?m)^#@ .*", ""));
    }
    assertPrinted(source, printed.toString());
  }
}
