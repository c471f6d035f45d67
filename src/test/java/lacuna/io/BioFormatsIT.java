package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.bioformats.BioFormatsFormat;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real Bio-Formats reads what Lacuna writes, and Lacuna reads through it. */
class BioFormatsIT {
  private static URLClassLoader library;

  @TempDir Path folder;

  @BeforeAll
  static void load() throws IOException {
    URL[] jar = {Path.of(FijiRuntime.bioFormats()).toUri().toURL()};
    library = new URLClassLoader(jar, ClassLoader.getPlatformClassLoader());
  }

  /** Returns what Bio-Formats makes of a file, whatever its format. */
  private static LazyImage inBioFormats(Path file) throws IOException {
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try {
      Thread.currentThread().setContextClassLoader(library);
      return new BioFormatsFormat().open(file).read(0).inMemory();
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "tif,µm",
    "tif,Å",
    "tif,nm",
    "tif,mm",
    "tif,cm",
    "tif,inch",
    "tif,m",
    "ome.tif,µm",
    "ome.tif,Å"
  })
  void itReadsOurAxesAndScales(String extension, String unit) throws IOException {
    LazyImage image = OutputFormatsTest.noise(SampleType.UINT16, 2, 5, 3);
    LengthUnits.setVoxel(image.metadata, unit, 0.25, 0.5, 2);
    TimeUnits.setInterval(image.metadata, 50, "ms");
    image.metadata.channelNames.addAll(List.of("H&E <1>", "α-tubulin"));
    image.metadata.properties.put("Lacuna.macro", "run(\"Inpaint...\",\n\"mask=[é & ü]\");");
    LazyImage read = inBioFormats(PixelValues.save(image, folder.resolve("out." + extension)));
    assertArrayEquals(PixelValues.of(image), PixelValues.of(read));
    double[] metres = LengthUnits.voxelMetres(image.metadata);
    assertArrayEquals(metres, LengthUnits.voxelMetres(read.metadata), 1e-6 * metres[0]);
    assertEquals(0.05, TimeUnits.frameSeconds(read.metadata));
    assertTrue(
        extension.equals("tif") || read.metadata.channelNames.equals(image.metadata.channelNames));
  }

  @ParameterizedTest
  @CsvSource({"tif,34682", "ome.tif,34682", "tif,34680", "tif,34118", "ome.tif,34118"})
  void anElectronMicroscopesFieldsDoNotHideTheAxes(String extension, int tag) throws IOException {
    Path slices = Files.createDirectory(folder.resolve("slices"));
    for (int z = 0; z < 3; z++) {
      Files.write(
          slices.resolve(z + ".tif"),
          InstrumentFiles.withText(
              tag, "[Scan]\r\nPixelWidth=2e-9\r\nImage Pixel Size = 2 nm\r\n"));
    }
    LazyImage stack = ImageSequence.open(slices, List.of()).readOnly();
    LazyImage read = inBioFormats(PixelValues.save(stack, folder.resolve("out." + extension)));
    assertEquals("6x4 uint16, 3 slices", read.toString());
    assertEquals(2e-9, LengthUnits.voxelMetres(read.metadata)[0], 1e-15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tif", "ome.tif"})
  void coloursStayColoursBothWays(String extension) throws IOException {
    LazyImage image = OutputFormatsTest.noise(SampleType.UINT8, 3, 2, 1);
    image.metadata.rgb = true;
    LazyImage read = inBioFormats(PixelValues.save(image, folder.resolve("out." + extension)));
    assertArrayEquals(PixelValues.of(image), PixelValues.of(read));
    assertTrue(read.metadata.rgb && read.metadata.colour);
  }

  @Test
  void theCommandLineFillsAFileOfItsFormatsAndPrintsNoLog() throws Exception {
    LazyImage image = OutputFormatsTest.noise(SampleType.UINT16, 2, 3, 2);
    LengthUnits.setVoxel(image.metadata, "µm", 0.25, 0.25, 2);
    PixelValues.save(image, folder.resolve("in.ome.tif"));
    FijiRuntime.convert(folder, "in.ome.tif in.ics");
    String output =
        FijiRuntime.lacuna(folder, "inpaint in.ics --slices 2 --method harmonic --output out.tif");
    assertFalse(output.contains("loci."), output);
    LazyImage result = ImageFormats.read(folder.resolve("out.tif"));
    assertEquals(image.toString(), result.toString());
    assertArrayEquals(
        LengthUnits.voxelMetres(image.metadata), LengthUnits.voxelMetres(result.metadata), 1e-12);
    for (int n = 0; n < image.planeCount(); n++) {
      assertEquals(n / 2 % 3 != 1, Objects.deepEquals(image.plane(n), result.plane(n)));
    }
  }

  @Test
  void itHasAReaderForEachExtensionThatWeList() throws ReflectiveOperationException {
    Class<?> reader = library.loadClass("loci.formats.ImageReader");
    String[] known =
        (String[]) reader.getMethod("getSuffixes").invoke(reader.getConstructor().newInstance());
    List<String> unknown = new ArrayList<>(new BioFormatsFormat().extensions());
    unknown.removeAll(List.of(known));
    // Fiji's Bio-Formats has these too, but the release that conda-forge offers is older.
    unknown.removeAll(List.of("lof", "xlef", "dcimg"));
    assertEquals(List.of(), unknown);
  }

  @Test
  void aDamagedFileIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("cut.lif"), "a damaged file");
    assertTrue(
        assertThrows(IOException.class, () -> inBioFormats(file))
            .getMessage()
            .contains("cannot be read by Bio-Formats"));
  }
}
