package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import ij.IJ;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.io.RoiEncoder;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.imageio.ImageIO;
import lacuna.io.AtomicFile;
import lacuna.io.AtomicOutputs;
import lacuna.ops.Version;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line on single files. */
class CommandLineTest {
  private static final String FILL =
      "inpaint ~/in.tif --mask ~/mask.png --method harmonic --output ";
  private static final Roi HOLE = new Roi(10, 12, 5, 4);

  @TempDir Path folder;
  private CommandLineRunner shell;

  @BeforeEach
  void writeFiles() {
    shell = new CommandLineRunner(folder);
    ImagePlus image = IJ.createImage("", 40, 30, 1, 16);
    for (int i = 0; i < 1200; i++) {
      image.getProcessor().set(i, 100 + 10 * (i % 40));
    }
    new FileSaver(image).saveAsTiff(path("truth.tif"));
    image.getProcessor().setValue(60000);
    image.getProcessor().fill(HOLE);
    new FileSaver(image).saveAsTiff(path("in.tif"));
    ImagePlus mask = IJ.createImage("", 40, 30, 1, 8);
    mask.getProcessor().setValue(255);
    mask.getProcessor().fill(HOLE);
    new FileSaver(mask).saveAsPng(path("mask.png"));
    new FileSaver(mask).saveAsJpeg(path("mask.jpg"));
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  private ImageProcessor pixels(String name) {
    return new Opener().openImage(path(name)).getProcessor();
  }

  private void assertRestored(String name) {
    assertArrayEquals(
        (short[]) pixels("truth.tif").getPixels(), (short[]) pixels(name).getPixels());
  }

  @Test
  void fillsAndReports() throws IOException {
    byte[] input = Files.readAllBytes(folder.resolve("in.tif"));
    assertTrue(shell.succeed(FILL + "~/out.tif --report ~/r.json").contains("Filled 20 pixels"));
    assertRestored("out.tif");
    assertArrayEquals(input, Files.readAllBytes(folder.resolve("in.tif")));
    assertEquals("20", new Opener().openImage(path("out.tif")).getProp("Lacuna.filled"));
    JsonNode report = shell.json("r.json");
    assertEquals(Version.number(), report.get("version").asText());
    assertEquals("harmonic", report.get("method").asText());
    assertEquals("xy", report.at("/parameters/axes").asText());
    assertEquals(20, report.get("unknown_pixels").asInt());
    assertTrue(report.get("iterations").isInt() && report.get("converged").asBoolean());
    assertTrue(report.get("seconds").asDouble() > 0);
  }

  @Test
  void takesMasksOfEveryKind() throws IOException {
    Files.write(folder.resolve("hole.ROI"), RoiEncoder.saveAsByteArray(HOLE));
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("RoiSet.zip")))) {
      for (Roi half : List.of(new Roi(10, 12, 2, 4), new Roi(12, 12, 3, 4))) {
        zip.putNextEntry(new ZipEntry(half.getBounds().x + ".roi"));
        zip.write(RoiEncoder.saveAsByteArray(half));
      }
    }
    for (String mask : List.of("hole.ROI", "RoiSet.zip", "mask.jpg")) {
      String said = shell.succeed(FILL.replace("mask.png", mask) + "~/out.tif --overwrite");
      assertTrue(
          said.contains("Filled 20 pixels") && said.contains("JPEG") == mask.endsWith("jpg"), said);
      assertRestored("out.tif");
    }
  }

  @Test
  void writesFurtherResultsBesideTheOutput() throws IOException {
    shell.succeed(
        FILL.replace("harmonic", "tv")
            + "~/out.tif --showmask --truth ~/truth.tif --float --invert=false");
    assertEquals(32, pixels("out.tif").getBitDepth());
    assertArrayEquals(
        (byte[]) pixels("mask.png").getPixels(),
        (byte[]) pixels("out-filled-mask.tif").getPixels());
    assertTrue(shell.names().containsAll(List.of("out-convergence.png", "out-psnr.png")));
  }

  @Test
  void takesSpacesAccentsAndAnyLetterCase() throws IOException {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")));
    Files.move(folder.resolve("in.tif"), folder.resolve("@é [1] \"%s\".TIFF"));
    var outcome =
        shell.run(
            "inpaint",
            "~/@é [1] \"%s\".TIFF",
            "--mask",
            "~/mask.png",
            "--method",
            "harmonic",
            "--output",
            "~/Größe ${x}.TIF",
            "--report",
            "~/r.json");
    assertEquals(0, outcome.status(), outcome.err());
    assertRestored("Größe ${x}.TIF");
    assertEquals(path("@é [1] \"%s\".TIFF"), shell.json("r.json").get("input").asText());
  }

  @Test
  void isTheSameInGermanAndTurkish() throws IOException {
    String fill =
        "inpaint ~/in.tif --mask ~/mask.png --method BIHARMONIC --tolerance 0.00015 --channels vectorial --overwrite --output ~/OUT.TIF";
    String said = shell.succeed(fill);
    byte[] written = Files.readAllBytes(folder.resolve("OUT.TIF"));
    Locale usual = Locale.getDefault();
    try {
      for (String tag : List.of("de-DE", "tr-TR")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        assertEquals(said, shell.succeed(fill + " --report ~/r.json"));
        assertArrayEquals(written, Files.readAllBytes(folder.resolve("OUT.TIF")));
        assertEquals(0.00015, shell.json("r.json").at("/parameters/tolerance").asDouble());
        shell.refuse(fill.replace("0.00015", "0,00015"), "Write decimals with a point");
      }
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void refusesBadUsageInOneLineAndWritesNothing() throws IOException {
    Files.createSymbolicLink(folder.resolve("link.tif"), folder.resolve("in.tif"));
    Files.createLink(folder.resolve("hard.tif"), folder.resolve("in.tif"));
    Files.writeString(folder.resolve("text.tif"), "not an image");
    new FileSaver(IJ.createImage("", 4, 4, 1, 8)).saveAsTiff(path("small.tif"));
    List<String> names = shell.names();
    shell.refuse("", "Name a verb");
    shell.refuse("paint", "no verb \"paint\"");
    shell.refuse("inpaint", "IN");
    shell.refuse("inpaint ~/in.tif", "--output is missing");
    shell.refuse("inpaint ~/in.tif --output ~/out.tif", "no mask");
    shell.refuse("inpaint ~/none.tif --output ~/out.tif", "no such file");
    shell.refuse("inpaint ~/text.tif --output ~/out.tif", "is not a TIFF");
    shell.refuse(FILL + "~/out.tif --itera 5", "no option --itera");
    shell.refuse(FILL + "~/out.tif extra", "one word too many");
    shell.refuse(FILL + "~/out.tif --grow", "--grow");
    shell.refuse(FILL + "~/out.tif --grow 1 --grow 2", "only once");
    shell.refuse(FILL + "~/out.tif --grow abc", "grow must be a whole number");
    shell.refuse(FILL + "~/out.tif --invert=maybe", "maybe");
    shell.refuse(FILL + "~/out.tif --threads 0", "threads must be");
    shell.refuse(FILL + "~/out.tif --block 50", "block must be");
    shell.refuse(FILL + "~/out.tif --grow 99", "covers the whole image");
    shell.refuse(FILL.replace("mask.png", "small.tif") + "~/out.tif --report ~/r.json", "is 4x4");
    shell.refuse(FILL + "~/out.jpg", "must end in .tif");
    shell.refuse(FILL + "~/none/out.tif", "no folder");
    shell.refuse(FILL + "~/truth.tif", "--overwrite");
    shell.refuse(FILL + "~/out.tif --report ~/out.tif", "two outputs");
    for (String same :
        List.of("in.tif", "./in.tif", "link.tif", "hard.tif", "out.tif --report ~/mask.png")) {
      shell.refuse(FILL + "~/" + same + " --overwrite", "would write over the input");
    }
    assertEquals(names, shell.names());
  }

  @Test
  void aFailedWriteKeepsTheOldOutput() throws IOException {
    List<String> names = shell.names();
    Path old = folder.resolve("truth.tif");
    byte[] before = Files.readAllBytes(old);
    try (AtomicOutputs outputs = new AtomicOutputs(List.of(), true)) {
      outputs.write(old, out -> out.write(1));
      AtomicFile.Content full =
          out -> {
            out.write(new byte[100_000]);
            throw new IOException("No space left on device");
          };
      assertThrows(UncheckedIOException.class, () -> outputs.write(folder.resolve("r.json"), full));
    }
    assertArrayEquals(before, Files.readAllBytes(old));
    assertEquals(names, shell.names());
  }

  @Test
  void demoWritesBeforeMaskAndAfter() throws IOException {
    shell.succeed("demo --width 96 --height 80 --output ~/demo.png --report ~/r.json");
    var picture = ImageIO.read(folder.resolve("demo.png").toFile());
    int changed = 0;
    for (int i = 0; i < 96 * 80; i++) {
      int x = 8 + i % 96;
      int y = 28 + i / 96;
      boolean differs = picture.getRGB(x, y) != picture.getRGB(x + 208, y);
      assertFalse(differs && picture.getRGB(x + 104, y) != 0xffffffff);
      changed += differs ? 1 : 0;
    }
    assertTrue(changed > 0.9 * shell.json("r.json").get("unknown_pixels").asInt());
  }
}
