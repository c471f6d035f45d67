package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import lacuna.image.LazyImage;
import lacuna.io.ImageFormats;
import lacuna.io.InstrumentFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Series, sequences, no-data values and formats, on one file and on a folder. */
class FileRoutesTest {
  private static final String FILL = "inpaint --method harmonic ";

  @TempDir Path folder;
  private CommandLineRunner shell;

  @BeforeEach
  void writeMask() throws IOException {
    shell = new CommandLineRunner(folder);
    Files.createDirectory(folder.resolve("in"));
    ImagePlus mask = IJ.createImage("", 6, 4, 1, 8);
    mask.getProcessor().set(2, 1, 255);
    new FileSaver(mask).saveAsTiff(folder + "/mask.tif");
  }

  private LazyImage read(String name) {
    return ImageFormats.read(folder.resolve(name));
  }

  private void save(String name, int depth, int value) {
    ImagePlus image = IJ.createImage("", 6, 4, 1, depth);
    IntStream.range(0, 24).forEach(i -> image.getProcessor().setf(i, value));
    new FileSaver(image).saveAsTiff(folder + "/" + name);
  }

  @Test
  void fillsEachSeriesOrTheChosenOne() throws IOException {
    Files.write(folder.resolve("in/wells.ome.tif"), InstrumentFiles.omePositions());
    String fill = FILL + "~/in/wells.ome.tif --mask ~/mask.tif --output ";
    shell.succeed(fill + "~/out.ome.tif --showmask --report ~/r.json");
    assertTrue(
        shell.names().containsAll(List.of("out-series1.ome.tif", "out-series2-filled-mask.tif")));
    assertEquals(2, shell.json("r.json").get("unknown_pixels").asInt());
    assertEquals(1, shell.json("r.json").at("/series/1/unknown_pixels").asInt());
    shell.succeed(fill + "~/two.tif --series 2");
    assertTrue(Objects.deepEquals(read("out-series2.ome.tif").plane(1), read("two.tif").plane(1)));
    shell.refuse(fill + "~/three.tif --series 3", "at most 2");
    shell.refuse(fill + "~/out.ome.tif", "exists");
  }

  @Test
  void aFolderFillsEachImageOnceAndKeepsItsFormat() throws IOException {
    InstrumentFiles.writeOmeSet(folder.resolve("in"));
    Files.write(folder.resolve("in/wells.ome.tif"), InstrumentFiles.omePositions());
    save("a.tif", 32, 5);
    shell.succeed(FILL + "~/a.tif --mask ~/mask.tif --output ~/in/tilt.st");
    String fill = FILL + "~/in --mask ~/mask.tif --output ~/out";
    assertTrue(shell.succeed(fill).contains("Filled 3 of 3 images"));
    List<String> results =
        new CommandLineRunner(folder.resolve("out"))
            .names().stream()
                .filter(name -> !name.contains("mask") && !name.startsWith("lacuna-"))
                .toList();
    assertEquals(List.of("c0.tif", "tilt.st", "wells-series1.tif", "wells-series2.tif"), results);
    assertEquals(
        2,
        read("out/tilt.st")
            .metadata
            .info
            .lines()
            .filter(label -> label.contains("filled 1 pixels"))
            .count());
    assertTrue(shell.succeed(fill + " --resume").contains("3 done earlier"));
    assertTrue(
        Files.readString(folder.resolve("out/lacuna-summary.csv"))
            .contains("\"c1.ome.tif\",\"part\""));
    shell.refuse(
        FILL + "~/in/c0.ome.tif --mask ~/mask.tif --overwrite --output ~/in/c1.ome.tif",
        "would write over");
  }

  @Test
  void aSequenceGoesByItsNumbers() throws IOException {
    List.of(10, 9, 100).forEach(number -> save("in/s" + number + ".tif", 16, number));
    Files.move(folder.resolve("mask.tif"), folder.resolve("in/mask.tif"));
    String fill = FILL + "~/in --sequence --mask ~/in/mask.tif --overwrite --output ~/out.tif";
    shell.succeed(fill);
    LazyImage stack = read("out.tif");
    assertEquals(
        List.of(9.0, 10.0, 100.0),
        IntStream.range(0, stack.planeCount())
            .mapToObj(stack::plane)
            .map(plane -> stack.type.get(plane, 8))
            .toList());
    save("in/s11.tif", 8, 1);
    shell.refuse(fill, "s11.tif is 6x4 uint8");
  }

  @Test
  void aSequenceTakesItsAxesFromItsNames() {
    IntStream.range(0, 6)
        .forEach(n -> save("in/well7_ch" + n / 3 + "_t" + (n % 3 + 9) + ".tif", 8, n));
    shell.succeed(FILL + "~/in --sequence --mask ~/mask.tif --output ~/out.tif");
    LazyImage film = read("out.tif");
    assertEquals("6x4 uint8, 2 channels, 3 frames", film.toString());
    assertEquals(
        List.of(0.0, 3.0, 1.0, 4.0, 2.0, 5.0),
        IntStream.range(0, film.planeCount())
            .mapToObj(film::plane)
            .map(plane -> film.type.get(plane, 0))
            .toList());
  }

  @Test
  void noDataIsASignedOrAFloatValueAsItIsTyped() {
    for (int depth : new int[] {16, 32}) {
      ImagePlus image = IJ.createImage("", 6, 4, 1, depth);
      image.getProcessor().setf(7, depth == 16 ? 32768 - 99 : -9.9f);
      if (depth == 16) {
        image.getCalibration().setSigned16BitCalibration();
      }
      new FileSaver(image).saveAsTiff(folder + "/a.tif");
      assertTrue(
          shell
              .succeed(
                  FILL
                      + "~/a.tif --overwrite --output ~/b.tif --nodata "
                      + (depth == 16 ? "-99" : "-9.9"))
              .contains("Filled 1 pixel "));
    }
  }

  @Test
  void noDataAddsToTheMaskOnEveryRoute() throws IOException {
    ImagePlus image = IJ.createImage("", "RGB white", 6, 4, 1);
    image.getProcessor().set(0, 0, 0);
    image.getProcessor().set(5, 3, 0x00ff00);
    new FileSaver(image).saveAsTiff(folder + "/in/rgb.tif");
    assertTrue(
        shell
            .succeed(FILL + "~/in/rgb.tif --nodata 0 --output ~/a.tif")
            .contains("Filled 1 pixel "));
    assertTrue(
        shell
            .succeed(FILL + "~/in/rgb.tif --nodata 0 --grow 1 --output ~/b.tif")
            .contains("Filled 4 pixels"));
    assertTrue(
        shell
            .succeed(FILL + "~/in --nodata 0 --mask ~/mask.tif --output ~/out")
            .contains("Filled 2 pixels"));
    shell.succeed(FILL + "~/in/rgb.tif --mask ~/mask.tif --output ~/rgb.zarr");
    assertTrue(
        shell.succeed(FILL + "~/rgb.zarr --nodata 0 --output ~/c.zarr").contains("Filled 1 pixel"));
    shell.refuse(FILL + "~/in/rgb.tif --nodata 0 --invert --output ~/d.tif", "invert needs a mask");
    Files.write(folder.resolve("geo.tif"), InstrumentFiles.withText(42113, "7"));
    assertTrue(
        shell
            .succeed(FILL + "~/geo.tif --output ~/e.tif")
            .contains("1 pixel had the no-data value 7."));
    assertTrue(shell.succeed(FILL + "~/geo.tif --nodata 9 --output ~/f.tif").contains("value 9."));
  }

  @Test
  void aStoreKeepsTheOmeXmlBesideItAndIsReadFromAnArchive() throws IOException {
    save("a.tif", 16, 5);
    Path container = Files.createDirectories(folder.resolve("raw.zarr/OME")).getParent();
    Files.writeString(container.resolve("OME/METADATA.ome.xml"), "<OME/>");
    Files.writeString(container.resolve(".zgroup"), "{\"zarr_format\": 2}");
    Files.writeString(container.resolve(".zattrs"), "{\"bioformats2raw.layout\": 3}");
    shell.succeed(FILL + "~/a.tif --mask ~/mask.tif --output ~/a.zarr");
    Files.move(folder.resolve("a.zarr"), container.resolve("0"));
    try (var zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("raw.zip")));
        Stream<Path> files = Files.walk(container)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        zip.putNextEntry(new ZipEntry(folder.relativize(file).toString().replace('\\', '/')));
        Files.copy(file, zip);
      }
    }
    for (String input : List.of("raw.zarr", "raw.zarr/0", "raw.zip")) {
      shell.succeed(FILL + "~/" + input + " --mask ~/mask.tif --overwrite --output ~/out.zarr");
      assertEquals("<OME/>", Files.readString(folder.resolve("out.zarr/OME/METADATA.ome.xml")));
      assertTrue(shell.succeed("measure ~/out.zarr --truth ~/a.tif").contains("out.zarr,0,"));
    }
  }

  @Test
  void aMaskOfNearlyEverythingIsWarnedOfOnEveryRoute() throws IOException {
    save("in/a.tif", 16, 5);
    assertFalse(
        shell.succeed(FILL + "~/in/a.tif --mask ~/mask.tif --output ~/a.zarr").contains("invert"));
    for (String route :
        List.of(
            "~/in/a.tif --output ~/b.tif",
            "~/in --output ~/out",
            "~/a.zarr --output ~/b.zarr",
            "~/a.zarr --output ~/c.tif")) {
      String said = shell.succeed(FILL + "--mask ~/mask.tif --invert " + route);
      assertTrue(said.contains("covers 95.8%") && said.contains("invert"), said);
    }
    assertTrue(Files.readString(folder.resolve("out/lacuna-summary.csv")).contains("covers 95.8%"));
  }
}
