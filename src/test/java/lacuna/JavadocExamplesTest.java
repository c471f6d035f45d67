package lacuna;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles every {@code <pre>} code example in the Javadoc of the main code. */
class JavadocExamplesTest {
  private static final Pattern EXAMPLE = Pattern.compile("(?s)<pre>\\{@code\\R(.*?)\\}</pre>");

  private static final String IMPORTS =
      "import ij.*; import java.nio.file.*; import java.util.*; import lacuna.commands.*; import lacuna.ops.*; import lacuna.job.mask.*;"
          + " import net.imglib2.*; import net.imglib2.img.*; import net.imglib2.type.numeric.integer.*;";

  /**
   * The variables that an example may take for granted: of the Ops, and of the code around ImageJ.
   */
  private static final String GIVEN_TO_OPS =
      "RandomAccessibleInterval<UnsignedShortType> image, copy, truth, restored;"
          + " RandomAccessibleInterval<UnsignedByteType> maskImage; Mask mask; int width, height;";

  private static final String GIVEN_ELSEWHERE =
      "ImagePlus image, source, maskImage; Mask mask; Method method; Monitor monitor; Path path;"
          + " lacuna.image.LazyImage lazyImage; lacuna.job.fill.FillSettings settings; lacuna.job.task.JobContext context;";

  @Test
  void everyExampleCompiles(@TempDir Path folder) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8"));
    int options = arguments.size();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
        String source = Files.readString(file);
        for (Matcher example = EXAMPLE.matcher(source); example.find(); ) {
          String home = source.replaceFirst("(?sm).*?^package (.*?);.*", "$1");
          String name = file.getFileName().toString().replaceAll("\\W", "_") + example.start();
          String code =
              String.format(
                  "package %s; %s class %s { %s void run() throws Exception {%n%s}}",
                  home,
                  IMPORTS,
                  name,
                  home.equals("lacuna.ops") ? GIVEN_TO_OPS : GIVEN_ELSEWHERE,
                  example.group(1).replaceAll("(?m)^ *\\*", ""));
          arguments.add(Files.writeString(folder.resolve(name + ".java"), code).toString());
        }
      }
    }
    assertTrue(arguments.size() > options, "No example was found.");
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, arguments.toArray(String[]::new));
    assertEquals(0, status, errors::toString);
  }
}
