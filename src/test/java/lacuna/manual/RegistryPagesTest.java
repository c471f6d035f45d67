package lacuna.manual;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import lacuna.detect.DefectKind;
import lacuna.ops.Method;
import lacuna.solver.candidate.BlendCandidate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the lists that are written by hand to the registries. */
class RegistryPagesTest {
  private static String lowerCase(String file) throws IOException {
    return Files.readString(Path.of(file)).toLowerCase(Locale.ROOT);
  }

  private static void assertHas(String file, String text) throws IOException {
    assertTrue(lowerCase(file).contains(text), "Add \"" + text + "\" to " + file + ".");
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void everyMethodHasASection(Method method) throws IOException {
    String heading = "## " + method.key();
    if (lowerCase("docs/methods-adaptive.md").lines().noneMatch(heading::equals)) {
      assertHas("docs/methods.md", heading);
    }
  }

  @ParameterizedTest
  @EnumSource(BlendCandidate.class)
  void everyEstimatorIsDescribed(BlendCandidate candidate) throws IOException {
    String page = "docs/methods-adaptive.md";
    if (!lowerCase(page).contains("`" + candidate.label() + "`")) {
      assertHas(page, "| " + candidate.label() + " |");
    }
  }

  @ParameterizedTest
  @EnumSource(DefectKind.class)
  void everyKindOfDefectIsDescribed(DefectKind kind) throws IOException {
    assertHas("docs/detection.md", "| `" + kind.key() + "` |");
    assertHas("src/main/java/lacuna/ops/DefectOptions.java", " " + kind.key() + "}");
  }
}
