package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.ImagePlus;
import ij.io.Opener;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lacuna.cli.Python;
import lacuna.ops.BadInputException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reading and writing, against tifffile and libtiff. */
class ForeignTiffTest {
  private static final Path PUBLIC_FILES =
      Path.of(System.getProperty("lacuna.testData", "none"), "files/tiff");

  @TempDir Path folder;

  @BeforeAll
  static void needPython() throws InterruptedException {
    Python.assume("import tifffile, shutil; assert shutil.which('tiffcp')");
  }

  @Test
  void readsEveryVariantExactlyOrSaysWhyNot() throws Exception {
    Python.run("tiffs.py", "write", folder);
    List<Path> files =
        list(folder).stream().filter(file -> file.toString().endsWith(".tif")).toList();
    assertAll(files.stream().map(file -> () -> checkVariant(file)));
    assertEquals(files.size() - 6, Integer.parseInt(Python.run("tiffs.py", "check", folder)));
    Calibration scale = PixelValues.open(folder.resolve("ome-CTZYX.out.tif")).getCalibration();
    assertArrayEquals(
        new double[] {0.25, 0.5, 2},
        new double[] {scale.pixelWidth, scale.pixelHeight, scale.pixelDepth},
        1e-12);
    assertEquals("µm", scale.getUnit());
  }

  private void checkVariant(Path file) throws IOException {
    String name = file.getFileName().toString().replace(".tif", "");
    if (name.startsWith("refuse-")) {
      String message =
          assertThrows(BadInputException.class, () -> ImageFormats.read(file)).getMessage();
      assertTrue(message.substring(file.toString().length()).contains(name.substring(7)), message);
    } else if (name.equals("lossy")) {
      assertArrayEquals(expected(name), PixelValues.of(PixelValues.open(file)), 6);
    } else {
      check(file, name);
    }
  }

  @Test
  void readsThePublicFiles() throws Exception {
    assumeTrue(Files.isDirectory(PUBLIC_FILES));
    Python.run("tiffs.py", "write", folder, PUBLIC_FILES);
    List<Path> files = list(PUBLIC_FILES);
    assertAll(files.stream().map(file -> () -> check(file, file.getFileName().toString())));
    assertEquals(files.size(), Integer.parseInt(Python.run("tiffs.py", "check", folder)));
  }

  private void check(Path file, String name) throws IOException {
    ImagePlus picture = PixelValues.open(file);

    assertArrayEquals(expected(name), PixelValues.of(picture), name);
    Path saved = PixelValues.save(picture, folder.resolve(name + ".out.tif"));
    ImagePlus opened = new Opener().openImage(saved.toString());
    assertArrayEquals(expected(name), PixelValues.of(opened), name + " in ImageJ");
  }

  private double[] expected(String name) throws IOException {
    DoubleBuffer buffer =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name + ".f8"))).asDoubleBuffer();
    double[] values = new double[buffer.limit()];
    buffer.get(values);
    return values;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
