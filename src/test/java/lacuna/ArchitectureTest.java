package lacuna;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependencies point one way, and the plugin needs only the libraries that Fiji ships. */
class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("lacuna");

  /** The table of docs/architecture.md. A package may use only those in the rows above its own. */
  private static final List<List<String>> LAYERS =
      Stream.of(
              "core",
              "image",
              "solver",
              "region",
              "detect stripes noise metrics simulate",
              "engine",
              "ops",
              "io",
              "job",
              "imagej",
              "commands",
              "cli")
          .map(row -> List.of(row.split(" ")))
          .toList();

  private static String layerOf(JavaClass type) {
    return type.getPackageName().split("\\.")[1];
  }

  @Test
  void eachPackageUsesOnlyThoseAboveIt() {
    List<String> above = new ArrayList<>();
    for (List<String> row : LAYERS) {
      for (String layer : row) {
        String[] allowed =
            Stream.concat(above.stream(), Stream.of(layer))
                .map(name -> "lacuna." + name + "..")
                .toArray(String[]::new);
        classes()
            .that()
            .resideInAPackage("lacuna." + layer + "..")
            .should()
            .onlyDependOnClassesThat(
                JavaClass.Predicates.resideInAnyPackage(allowed)
                    .or(JavaClass.Predicates.resideOutsideOfPackage("lacuna..")))
            .check(MAIN);
      }
      above.addAll(row);
    }
    MAIN.forEach(type -> assertTrue(above.contains(layerOf(type)), type.getName()));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "core solver, java",
    "image region detect stripes noise metrics simulate engine ops, net.imglib2",
    "job, javax.imageio net.imglib2",
    "imagej commands, ij javax net.imglib2 org.scijava"
  })
  void usesOnlyTheLibrariesOfItsLayer(String layers, String libraries) {
    classes()
        .that()
        .resideInAnyPackage(layers.replaceAll("\\S+", "lacuna.$0..").split(" "))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            ("lacuna java org.jspecify " + libraries).replaceAll("\\S+", "$0..").split(" "))
        .check(MAIN);
  }

  /** The plugin jar leaves out the Zarr package, and asks for zstd only when a file needs it. */
  @Test
  void theFormatsNeedOnlyWhatFijiShips() {
    classes()
        .that()
        .resideInAnyPackage("lacuna.io..", "lacuna.job..", "lacuna.imagej..", "lacuna.commands..")
        .and()
        .resideOutsideOfPackage("lacuna.io.zarr")
        .and()
        .haveNameNotMatching(".*\\$ZstdLibrary")
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(
                    "lacuna.. java.. javax.. org.xml.. org.w3c.. org.jspecify.. ij.. net.imglib2.. org.scijava.."
                        .split(" "))
                .and(JavaClass.Predicates.resideOutsideOfPackage("lacuna.io.zarr")))
        .check(MAIN);
  }

  @Test
  void noClassNameIsUsedTwice() {
    Set<String> seen = new HashSet<>();
    List<String> repeated =
        MAIN.stream()
            .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
            .map(JavaClass::getSimpleName)
            .filter(name -> !seen.add(name))
            .toList();
    assertEquals(List.of(), repeated);
  }
}
