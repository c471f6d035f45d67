package lacuna;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dependencies point one way, and the plugin needs only the libraries that Fiji ships. */
class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("lacuna");

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "lacuna.solver, java",
    "lacuna.region, lacuna.solver net.imglib2",
    "lacuna.analysis, lacuna.solver net.imglib2",
    "lacuna.ops, lacuna.solver lacuna.region lacuna.analysis net.imglib2",
    "lacuna.imagej, lacuna.ops lacuna.region lacuna.solver ij javax net.imglib2 org.scijava",
    "lacuna.commands, lacuna.ops lacuna.imagej ij net.imglib2 org.scijava"
  })
  void usesOnly(String layer, String below) {
    String[] allowed =
        (layer + " java org.jspecify " + below).replaceAll("\\S+", "$0..").split(" ");
    classes()
        .that()
        .resideInAPackage(layer + "..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(MAIN);
  }
}
