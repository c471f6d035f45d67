package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.inpaint;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.mask;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.plugin.ImageInfo;
import ij.process.ImageProcessor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Random;
import java.util.zip.DeflaterOutputStream;
import lacuna.imagej.CommandResults;
import lacuna.ops.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProvenanceTest {
  private static ImagePlus recover(ImagePlus result) {
    return invocation(ShowFilled.class, "", result).run(SESSION).image();
  }

  @Test
  void survivesSavingAsTiff(@TempDir Path folder) {
    for (ImageKind kind : ImageKind.values()) {
      ImagePlus image = kind.make();
      Roi roi = new Roi(0, 0, 3, 2);
      roi.setPosition(image.getStackSize());
      image.setRoi(roi);
      CommandResults results =
          invocation(InpaintImage.class, "method=tv tolerance=0.01 showmask", image).run(SESSION);
      String file = folder.resolve(kind + ".tif").toString();
      new FileSaver(results.image()).saveAsTiff(file);

      ImagePlus saved = IJ.openImage(file);
      assertEquals("1", saved.getProp("Lacuna.format"));
      assertEquals(Version.number(), saved.getProp("Lacuna.version"));
      assertEquals("tv", saved.getProp("Lacuna.method"));
      assertTrue(saved.getProp("Lacuna.parameters").contains("tolerance=0.01"));
      assertEquals(
          "" + results.report().orElseThrow().unknownPixels(), saved.getProp("Lacuna.filled"));
      assertEquals(
          "run(\"Inpaint...\", \"method=tv tolerance=0.01 showmask\");",
          saved.getProp("Lacuna.macro"));
      assertTrue(saved.getInfoProperty().contains("Lacuna.method = tv\n"));
      assertArrayEquals(
          bits(results.images().get("filledMask")), bits(recover(saved)), kind.name());
    }
  }

  @Test
  void holdsAnIntricateMask() {
    ImagePlus image = IJ.createImage("image", "8-bit ramp", 500, 400, 1);
    ImagePlus mask = mask(image, 0, 0, 0, 0);
    Random random = new Random(1);
    for (int i = 0; i < 500 * 400; i++) {
      mask.getProcessor().set(i, random.nextBoolean() ? 255 : 0);
    }
    assertArrayEquals(bits(mask), bits(recover(inpaint("mask=mask", image, mask).image())));
  }

  @Test
  void aSecondFillAddsToTheRecord() {
    ImagePlus image = ramp(8);
    image.setRoi(2, 2, 3, 3);
    ImagePlus once = inpaint("", image).image();
    once.setRoi(10, 10, 2, 2);
    ImagePlus twice = invocation(InpaintTv.class, "", once).run(SESSION).image();
    assertEquals(13, recover(twice).getProcessor().getHistogram()[255]);
    assertEquals(9, recover(once).getProcessor().getHistogram()[255]);
    assertEquals("tv", twice.getProp("Lacuna.method"));
    assertTrue(twice.getInfoProperty().matches("(?s).*method = harmonic.*method = tv.*"));
  }

  /** Files that were saved must stay readable, so the format is spelled out here. */
  @Test
  void readsFormatOne() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(new byte[] {5, 24, 20, 1, 1, 1, 26, 2, (byte) 0x84, 1, 1, 0, 0});
    }
    ImagePlus image = ramp(8);
    image.setProp("Lacuna.format", "1");
    image.setProp("Lacuna.mask", Base64.getEncoder().encodeToString(packed.toByteArray()));
    ImagePlus expected = mask(image, 2, 1, 2, 1);
    expected.getProcessor().set(28 + 132, 255);
    assertArrayEquals(bits(expected), bits(recover(image)));
  }

  @Test
  void refusesARecordThatItCannotTrust() {
    assertRefused(() -> recover(ramp(8)), "no record");
    ImagePlus image = ramp(8);
    image.setRoi(2, 2, 3, 3);
    ImagePlus result = inpaint("", image).image();
    String text = result.getProp("Lacuna.mask");
    for (String damaged : new String[] {"?", text.substring(0, 12)}) {
      result.setProp("Lacuna.mask", damaged);
      assertRefused(() -> recover(result), "cannot be used");
    }
    result.setProp("Lacuna.mask", text);
    ImageProcessor turned = result.getProcessor().rotateLeft();
    result.setProcessor(turned);
    assertRefused(() -> recover(result), "cropped");
    result.setProp("Lacuna.format", "2");
    assertRefused(() -> recover(result), "later release");
  }

  @Test
  void showInfoGivesTheRecordOnceAndKeepsOtherProperties() {
    ImagePlus image = Fixtures.ramp(8);
    image.setProp("Stain", "DAPI");
    image.setRoi(2, 2, 2, 2);
    ImagePlus result = Fixtures.inpaint("", image).image();
    String shown = new ImageInfo().getImageInfo(result);
    assertEquals(1, shown.lines().filter(line -> line.startsWith("Lacuna.method ")).count(), shown);
    assertEquals(1, shown.lines().filter(line -> line.contains("DAPI")).count(), shown);
    assertEquals("DAPI", result.getProp("Stain"));
  }
}
