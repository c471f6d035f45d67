package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.FileSaver;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import lacuna.imagej.CommandResults;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command around the detector, which has its own tests. */
class DetectDefectsTest {
  /** Returns noise around 1000 with a hot pixel at 20, 30 in some slices, counted from 0. */
  private static ImagePlus noisy(int slices, int... hot) {
    ImagePlus image = IJ.createImage("image", "16-bit black", 64, 64, slices);
    Random random = new Random(slices);
    for (int i = 0; i < 64 * 64 * slices; i++) {
      image.getStack().setVoxel(i % 64, i / 64 % 64, i / 4096, 1000 + 10 * random.nextGaussian());
    }
    for (int z : hot) {
      image.getStack().setVoxel(20, 30, z, 9000);
    }
    return image;
  }

  private static CommandResults detect(String options, ImagePlus... images) {
    return invocation(DetectDefects.class, options, images).run(SESSION);
  }

  @Test
  void givesAMaskAndTheSelectionOfThePlaneOnShow() {
    ImagePlus image = noisy(3, 1);
    image.setSlice(2);
    CommandResults results = detect("select", image);
    assertSaid(results, "Found 1 defective pixel in");
    assertArrayEquals(image.getDimensions(), results.image().getDimensions());
    assertEquals(255, results.image().getStack().getVoxel(20, 30, 1));
    Roi selection = results.selection().orElseThrow();
    assertEquals(new Rectangle(20, 30, 1, 1), selection.getBounds());
    assertEquals(2, selection.getZPosition());
    assertEquals(
        1, invocation(DetectDefects.class, "", image).preview(SESSION).highlighted().count());

    image.setSlice(1);
    assertEquals(0, detect("select", image).selection().orElseThrow().size());
    assertEquals(
        0, invocation(DetectDefects.class, "", image).preview(SESSION).highlighted().count());
  }

  @Test
  void aSensorsMapHasOnePlane() {
    ImagePlus dark = noisy(2, 0, 1);
    dark.setTitle("dark");
    for (CommandResults results :
        new CommandResults[] {
          detect("fixed", noisy(3, 0, 1, 2)), detect("dark=dark", noisy(3), dark)
        }) {
      assertEquals(1, results.image().getStackSize());
      assertSaid(results, ": 1 spot.");
      assertEquals(255, results.image().getProcessor().get(20, 30));
    }
    assertRefused(() -> detect("dark=dark", ramp(8), dark), "dark");
  }

  @Test
  void aColourImageGetsOnePlane() {
    ImagePlus image = ramp(24);
    image.getProcessor().putPixel(9, 9, new int[] {255, 208, 23});
    ImagePlus mask = detect("", image).image();
    assertEquals(1, mask.getStackSize());
    assertEquals(255, mask.getProcessor().get(9, 9));
  }

  @Test
  void signedValuesAreTypedAsTheyAreShown() {
    ImagePlus image = ImageKind.SIGNED_16.make();
    String options =
        "spots=false lines=false nodata="
            + image.getCalibration().getCValue(image.getProcessor().get(0, 0));
    assertSaid(detect(options, image), "Found 1 defective pixel in");
  }

  @Test
  void aBatchDetectsInEachImageAndRecordsHow(@TempDir Path root) throws IOException {
    Path in = Files.createDirectory(root.resolve("in"));
    new FileSaver(noisy(1, 0)).saveAsTiff(in.resolve("a.tif").toString());
    invocation(InpaintFolder.class, "method=tv detection=[threshold=8]")
        .set("input", in.toString())
        .set("output", root.toString())
        .run(SESSION);
    ImagePlus result = IJ.openImage(root.resolve("a.tif").toString());
    assertEquals(1000, result.getProcessor().get(20, 30), 30);
    assertEquals(
        "run(\"Repair Defects...\", \"threshold=8 method=tv correct=false\");",
        result.getProp("Lacuna.macro"));
    assertRefused(
        () -> invocation(InpaintFolder.class, "detection=[level=3]").run(SESSION), "level");
  }
}
