package lacuna.cli.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.parsington.ExpressionParser;
import org.xml.sax.InputSource;

/** The site's checksums and records, over two releases of a small project, and installing. */
class UpdateSiteTest {
  private static final String JAR = "//plugin[@filename='plugins/Lacuna_.jar']";
  private static final String KEPT = "//plugin[@filename='macros/Lacuna/kept.ijm']";
  private static final String GONE = "//plugin[@filename='macros/Lacuna/gone.ijm']";

  @TempDir Path project;

  @BeforeEach
  void makeProject() throws IOException {
    for (String folder : new String[] {"update-site", "target", "macros"}) {
      Files.createDirectory(project.resolve(folder));
    }
    Files.copy(Path.of("update-site/files.xml"), project.resolve("update-site/files.xml"));
    Files.writeString(project.resolve("update-site/releases.tsv"), "path\ttimestamp\tchecksum\n");
    Files.writeString(project.resolve("macros/kept.ijm"), "print(\"hello\");\n");
    Files.writeString(project.resolve("macros/gone.ijm"), "beep();\n");
    writeJar("One.class");
  }

  private void writeJar(String entry) throws IOException {
    try (var zip =
        new ZipOutputStream(Files.newOutputStream(project.resolve("target/Lacuna_.jar")))) {
      zip.putNextEntry(new ZipEntry(entry));
    }
  }

  private void build(String time) throws Exception {
    UpdateSite.main(new String[] {project.toString(), time});
  }

  private String query(String path) throws Exception {
    try (InputStream in =
        new GZIPInputStream(
            Files.newInputStream(project.resolve("target/update-site/db.xml.gz")))) {
      return XPathFactory.newInstance().newXPath().evaluate(path, new InputSource(in));
    }
  }

  @Test
  void givesTheUpdatersOwnChecksums() throws Exception {
    assertEquals(
        "823e4a556dba24ec186ebfd7104141c71829b7ef",
        UpdaterChecksums.of("macros/hello.ijm", project.resolve("macros/kept.ijm")));
    Path jar =
        Path.of(ExpressionParser.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertEquals("parsington-3.1.0.jar", jar.getFileName().toString());
    assertEquals(
        "b71337ba1b78c9c383b0a386b47593b87ab5b237",
        UpdaterChecksums.of("jars/parsington.jar", jar));
  }

  @Test
  void remembersEarlierReleases() throws Exception {
    build("2030-01-02T03:04:05Z");
    Path stored = project.resolve("target/update-site/plugins/Lacuna_.jar-20300102030405");
    String first = UpdaterChecksums.of("plugins/Lacuna_.jar", stored);
    assertEquals(first, query("/pluginRecords/plugin[3]/version/@checksum"));
    assertEquals(Files.size(stored), Long.parseLong(query(JAR + "/version/@filesize")));
    assertEquals("jars/imglib2.jar", query(JAR + "/version/dependency[2]/@filename"));
    assertTrue(query(JAR + "/version/description").endsWith("Plugins > Lacuna Inpainting."));
    assertEquals("0", query("count(//previous-version)"));

    Files.write(
        project.resolve("update-site/releases.tsv"),
        Files.readAllBytes(project.resolve("target/releases.tsv")));
    writeJar("Two.class");
    Files.delete(project.resolve("macros/gone.ijm"));
    build("2030-01-02T03:04:05Z");
    assertEquals("20300102030406", query(JAR + "/version/@timestamp"));
    build("2031-01-01T00:00:00Z");
    assertEquals("20310101000000", query(JAR + "/version/@timestamp"));
    assertEquals(first, query(JAR + "/previous-version[@timestamp='20300102030405']/@checksum"));
    assertEquals(
        "20300102030405 0",
        query(
            "concat(" + KEPT + "/version/@timestamp, ' ', count(" + KEPT + "/previous-version))"));
    assertEquals(
        "0 1",
        query("concat(count(" + GONE + "/version), ' ', count(" + GONE + "/previous-version))"));
    assertFalse(Files.exists(stored));
  }

  @Test
  void installsOnlyIntoAFolderThatHasPlugins(@TempDir Path fiji) throws IOException {
    String[] args = {project.toString(), fiji.toString()};
    assertTrue(
        assertThrows(IOException.class, () -> FijiInstaller.main(args))
            .getMessage()
            .contains("no plugins folder"));
    Files.writeString(Files.createDirectory(fiji.resolve("plugins")).resolve("Lacuna_.jar"), "old");
    FijiInstaller.main(args);
    assertArrayEquals(
        Files.readAllBytes(project.resolve("target/Lacuna_.jar")),
        Files.readAllBytes(fiji.resolve("plugins/Lacuna_.jar")));
    assertTrue(Files.exists(fiji.resolve("macros/Lacuna/kept.ijm")));
  }

  @Test
  void namesOnlyTheLibrariesThatAFolderLacks(@TempDir Path fiji) throws IOException {
    Files.createFile(fiji.resolve("ij.jar"));
    Files.createFile(Files.createDirectory(fiji.resolve("jars")).resolve("imglib2-8.0.0.jar"));
    assertEquals(Set.of("jars/scijava-common.jar"), FijiInstaller.install(project, fiji));
  }
}
