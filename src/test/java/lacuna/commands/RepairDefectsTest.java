package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.invocation;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import lacuna.cli.CommandLineRunner;
import lacuna.detect.DefectKind;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command, its record and its routes. The detectors have their own tests. */
class RepairDefectsTest {
  private static final int SIDE = 96;

  /** Returns noise around 1000 with a hot pixel at 20, 30, and a gain of 0.8 in column 50. */
  private static ImagePlus flawed() {
    ImagePlus image = IJ.createImage("image", "16-bit black", SIDE, SIDE, 1);
    Random random = new Random(1);
    for (int i = 0; i < SIDE * SIDE; i++) {
      image
          .getProcessor()
          .set(i, (int) ((1000 + 10 * random.nextGaussian()) * (i % SIDE == 50 ? 0.8 : 1)));
    }
    image.getProcessor().set(20, 30, 9000);
    return image;
  }

  private static CommandResults repair(String options, ImagePlus image) {
    return invocation(RepairDefects.class, "method=harmonic " + options, image).run(SESSION);
  }

  private static long marked(ImagePlus mask) {
    return mask.getProcessor().getHistogram()[255];
  }

  @Test
  void theRecordTellsCorrectedPixelsFromInventedOnes(@TempDir Path folder) {
    ImagePlus source = flawed();
    CommandResults results = repair("", source);
    assertSaid(results, "Found 97 defective pixels in \"image\": 1 bad line, 1 spot.");
    assertSaid(results, "Filled 1 pixel with harmonic, and corrected 96.");
    ImageProcessor after = results.image().getProcessor();
    for (int i = 0; i < SIDE * SIDE; i++) {
      int before = source.getProcessor().get(i);
      assertEquals(
          before == 9000 ? 1000 : i % SIDE == 50 ? before / 0.8 : before,
          after.get(i),
          before == 9000 ? 30 : i % SIDE == 50 ? 12 : 0);
    }
    String file = folder.resolve("a.tif").toString();
    new FileSaver(results.image()).saveAsTiff(file);
    ImagePlus saved = IJ.openImage(file);
    assertEquals(
        List.of("1", "96", "1 bad line, 1 spot"),
        List.of(
            saved.getProp("Lacuna.filled"),
            saved.getProp("Lacuna.corrected"),
            saved.getProp("Lacuna.defects")));
    saved.setRoi(50, 0, 1, 6);
    ImagePlus filledAgain =
        invocation(InpaintImage.class, "method=harmonic", saved).run(SESSION).image();
    CommandResults shown = invocation(ShowFilled.class, "", filledAgain).run(SESSION);
    assertEquals(7, marked(shown.images().get("filledMask")));
    assertEquals(90, marked(shown.images().get("correctedMask")));
  }

  @Test
  void correctionCanBeTurnedOffAndTheMaskGrown() {
    CommandResults results = repair("correct=false grow=1 showmask", flawed());
    assertEquals(3 * SIDE + 9, marked(results.images().get("filledMask")));
    assertNull(results.images().get("correctedMask"));
  }

  @Test
  void signedPixelsAreCorrectedBeforeTheyBecomeFloats() {
    ImagePlus signed = flawed();
    signed.getCalibration().setSigned16BitCalibration();
    assertEquals(1000 - 32768, repair("float", signed).image().getProcessor().getf(50, 9), 40);
  }

  @Test
  void theSensitivityMovesTheThresholdAndThePreviewFollows() {
    ImagePlus image = flawed();
    image.getProcessor().set(20, 30, 1110);
    assertSaid(repair("sensitivity=20", image), ": 1 bad line.");
    assertTrue(
        invocation(RepairDefects.class, "sensitivity=20", image)
            .preview(SESSION)
            .caption()
            .endsWith("That is 1 bad line. Left as possible signal: 1 spot."));
    assertTrue(
        invocation(RepairDefects.class, "sensitivity=55", image)
            .preview(SESSION)
            .caption()
            .contains("1 bad line, 1 spot"));
  }

  @Test
  void aDiameterMayHaveAUnit() {
    ImagePlus image = flawed();
    image.getProcessor().setValue(400);
    image.getProcessor().fillOval(60, 60, 10, 10);
    assertRefused(() -> repair("find=beads diameter=10nm", image), "no pixel size");
    assertRefused(() -> repair("find=beads diameter=ten", image), "diameter");
    image.getCalibration().setUnit("micron");
    image.getCalibration().pixelWidth = 0.001;
    for (String diameter : List.of("10nm", "[100 A]", "10")) {
      assertSaid(repair("find=beads diameter=" + diameter, image), "1 bead.");
    }
    assertRefused(() -> repair("find=beads diameter=1nm", image), "3 and 500");
  }

  @Test
  void everyKindIsDescribed() {
    for (DefectKind kind : DefectKind.values()) {
      assertTrue(
          CommandInvocation.of(RepairDefects.class)
              .option("find")
              .description()
              .contains(kind.key()));
    }
  }

  @Test
  void theVerbTakesAFileOrAFolder(@TempDir Path root) throws IOException {
    new FileSaver(flawed())
        .saveAsTiff(Files.createDirectory(root.resolve("in")).resolve("a.tif").toString());
    CommandLineRunner shell = new CommandLineRunner(root);
    shell.succeed(
        "repair ~/in/a.tif --method harmonic --showmask --output ~/b.tif --report ~/b.json");
    JsonNode report = shell.json("b.json");
    assertEquals(
        List.of(1, 1, 96, 1),
        List.of(
            report.at("/defects/spots").asInt(),
            report.at("/defects/lines").asInt(),
            report.path("corrected_pixels").asInt(),
            report.path("unknown_pixels").asInt()));
    assertEquals(96, marked(IJ.openImage(root.resolve("b-corrected-mask.tif").toString())));
    String folder = "repair ~/in --method harmonic --find lines --output ~/out";
    shell.succeed(folder);
    ImagePlus result = IJ.openImage(root.resolve("out/a.tif").toString());
    assertEquals(9000, result.getProcessor().get(20, 30));
    assertEquals("96", result.getProp("Lacuna.corrected"));
    assertTrue(Files.readString(root.resolve("out/lacuna-summary.csv")).contains("1 bad line"));
    shell.succeed(folder + " --resume");
    shell.refuse(folder.replace("lines", "spots") + " --resume", "same options");
    shell.refuse(
        "inpaint ~/in --repair --lambda 5 --method tv --output ~/other",
        "does not apply to Repair Defects");
  }
}
