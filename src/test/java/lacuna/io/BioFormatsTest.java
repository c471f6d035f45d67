package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import lacuna.commands.InpaintFolder;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandSession;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bio-Formats is not on Maven Central, so a double with its documented signatures stands in. */
class BioFormatsTest {
  @TempDir Path folder;

  @Test
  void withoutItTheRefusalNamesTheFormatAndTheRemedy() throws IOException {
    for (Path file :
        List.of(
            Files.writeString(folder.resolve("a.czi"), "whatever it holds"),
            Files.writeString(folder.resolve("b.dat"), "ZISRAWFILE"))) {
      String message =
          assertThrows(BadInputException.class, () -> ImageFormats.read(file)).getMessage();
      assertTrue(message.contains("Zeiss CZI") && message.contains("bfconvert"), message);
    }
  }

  @Test
  void withItAFolderRunFillsEachSeriesInItsOwnType() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    Files.writeString(in.resolve("cells.nd2"), "a recording");
    Files.writeString(in.resolve("cut.lif"), "a damaged file");
    Path classes = Files.createDirectory(folder.resolve("classes"));
    String sources = "src/test/resources/bioformats/loci/formats/";
    ToolProvider.getSystemJavaCompiler()
        .run(
            null,
            null,
            null,
            "-proc:none",
            "-d",
            classes.toString(),
            sources + "ChannelSeparator.java",
            sources + "MetadataTools.java",
            sources + "meta/MetadataStore.java");
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader fiji = new URLClassLoader(new URL[] {classes.toUri().toURL()}, usual)) {
      Thread.currentThread().setContextClassLoader(fiji);
      CommandInvocation.of(InpaintFolder.class)
          .set("input", in.toString())
          .set("output", folder + "/out")
          .set("method", "harmonic")
          .set("slices", "2")
          .run(CommandSession.detached(Monitor.NONE, 1));
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
    FileImage second = ImageFormats.read(folder.resolve("out/cells-series2.tif"));
    assertEquals("2x2 uint32, 2 channels, 3 slices", second.toString());
    assertEquals(2_000_001_021, second.type.get(second.plane(5), 0));
    assertEquals(2_000_001_010, second.type.get(second.plane(2), 0), 1);
    assertEquals(0.3, second.metadata.calibration.pixelWidth, 1e-9);
    assertFalse(Files.exists(folder.resolve("out/cells-series3.tif")), "the thumbnail");
    assertTrue(
        Files.readString(folder.resolve("out/lacuna-summary.csv"))
            .contains("cannot be read by Bio-Formats"));
  }
}
