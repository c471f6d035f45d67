package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.InputImage;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.preview.PlanePictures;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PreviewTest {
  @ParameterizedTest
  @EnumSource
  void showsThePlaneAsTheResultWill(ImageKind kind) {
    ImagePlus image = kind.make();
    image.setSlice(image.getStackSize());
    image.setRoi(0, 0, 6, 5);
    PlanePreview preview = invocation(InpaintHarmonic.class, "", image).preview(SESSION);
    ImagePlus result = invocation(InpaintHarmonic.class, "", image).run(SESSION).image();
    assertArrayEquals(
        (int[])
            new ColorProcessor(
                    PlanePictures.of(ImagePlusImages.of(result), InputImage.shown(result)))
                .getPixels(),
        (int[]) new ColorProcessor(preview.picture()).getPixels());
    assertArrayEquals(bits(kind.make()), bits(image));
  }

  @Test
  void readsOnlyThePlanesNearAGap() {
    ImagePlus real = ramp(8, 8, 8, 1, 40, 1);
    Set<Integer> read = new TreeSet<>();
    ImagePlus image =
        new ImagePlus(
            "long",
            new VirtualStack(8, 8, 40) {
              @Override
              public ImageProcessor getProcessor(int n) {
                read.add(n);
                return real.getStack().getProcessor(n).duplicate();
              }
            });
    image.setSlice(20);
    read.clear();
    PlanePreview preview =
        invocation(InpaintHarmonic.class, "slices=15-25", image).preview(SESSION);
    assertEquals("Preview: 64 pixels filled in this plane.", preview.caption());
    assertTrue(read.contains(14) && read.contains(26) && read.size() < 20, read.toString());
    assertEquals(
        real.getStack().getVoxel(4, 4, 19),
        new ColorProcessor(preview.picture()).get(4, 4) & 0xff,
        1);
  }

  @ParameterizedTest
  @EnumSource
  void aRunAfterAPreviewGivesWhatItGivesAlone(ImageKind kind) {
    ImagePlus image = kind.make();
    image.setRoi(1, 1, 4, 3);
    for (String options : List.of("", "float")) {
      CommandInvocation invocation = invocation(InpaintBiharmonic.class, options, image);
      assertTrue(invocation.draft(SESSION).isPresent());
      invocation.preview(SESSION);
      assertArrayEquals(
          bits(invocation(InpaintBiharmonic.class, options, image).run(SESSION).image()),
          bits(invocation.run(SESSION).image()));
    }
  }

  /** Returns whether a run reports progress, which it does only if it computes. */
  private static boolean computes(CommandInvocation invocation) {
    AtomicBoolean progressed = new AtomicBoolean();
    invocation.run(
        SESSION.withMonitor(
            new Monitor() {
              @Override
              public void progress(double fraction) {
                progressed.set(true);
              }
            }));
    return progressed.get();
  }

  @Test
  void aFinishedPreviewIsReusedUnlessThePixelsOrTheMaskHaveChanged() {
    ImagePlus image = ramp(16);
    image.setRoi(3, 3, 4, 3);
    CommandInvocation invocation = invocation(InpaintBiharmonic.class, "", image);
    invocation.preview(SESSION);
    assertFalse(computes(invocation));
    invocation.preview(SESSION);
    image.getProcessor().set(2, 3, 9);
    assertTrue(computes(invocation));
    invocation.preview(SESSION);
    image.setRoi(4, 3, 4, 3);
    assertTrue(computes(invocation));
  }

  @Test
  void theExpectedErrorIsGivenAgainstTheNoise() {
    ImagePlus image = ramp(32, 96, 96, 1, 1, 1);
    Random random = new Random(5);
    for (int i = 0; i < 96 * 96; i++) {
      image
          .getProcessor()
          .setf(i, image.getProcessor().getf(i) + 3 * (float) random.nextGaussian());
    }
    image.getCalibration().setValueUnit("nm");
    image.setRoi(10, 40, 70, 2);
    String caption = invocation(InpaintImage.class, "", image).preview(SESSION).caption();
    assertTrue(
        caption.matches(".*Expected error: [23][.\\d]* nm, (0\\.9|1\\.[012]) times the noise\\."),
        caption);
  }
}
