package lacuna.commands;

import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.filled;
import static lacuna.commands.Fixtures.filledPlanes;
import static lacuna.commands.Fixtures.inpaint;
import static lacuna.commands.Fixtures.mask;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.Prefs;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.process.ByteProcessor;
import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import java.awt.Point;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import javax.imageio.ImageIO;
import lacuna.imagej.CommandResults;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MaskImagesTest {
  private static final Set<Point> MARKED = Set.of(new Point(5, 6), new Point(6, 6));

  private static Set<Point> read(ImagePlus mask) {
    mask.setTitle("mask");
    return filled(inpaint("mask=mask", ramp(8), mask), 0);
  }

  private static ImagePlus marked(ImageProcessor plane, int background, int one, int other) {
    for (int i = 0; i < plane.getPixelCount(); i++) {
      plane.set(i, background);
    }
    plane.set(5, 6, one);
    plane.set(6, 6, other);
    return new ImagePlus("mask", plane);
  }

  @Test
  void anyValueButZeroIsDamage() {
    assertEquals(MARKED, read(marked(new ByteProcessor(24, 20), 0, 1, 1)));
    assertEquals(MARKED, read(marked(new ByteProcessor(24, 20), 0, 255, 255)));
    assertEquals(MARKED, read(marked(new ShortProcessor(24, 20), 0, 256, 40000)));
    assertEquals(
        MARKED,
        read(
            marked(
                new FloatProcessor(24, 20),
                Float.floatToIntBits(-0f),
                Float.floatToIntBits(0.01f),
                Float.floatToIntBits(-3))));
    assertEquals(
        MARKED, read(marked(new ColorProcessor(24, 20), 0xff000000, 0xff000001, 0xffff0000)));
    ImagePlus signed = marked(new ShortProcessor(24, 20), 32768, 0, 32769);
    signed.getCalibration().setSigned16BitCalibration();
    assertEquals(MARKED, read(signed));
  }

  @Test
  void readsOneBitAndRgbaFiles(@TempDir Path folder) throws IOException {
    for (int type : new int[] {BufferedImage.TYPE_BYTE_BINARY, BufferedImage.TYPE_INT_ARGB}) {
      BufferedImage picture = new BufferedImage(24, 20, type);
      for (int i = 0; i < 24 * 20; i++) {
        picture.setRGB(
            i % 24, i / 24, MARKED.contains(new Point(i % 24, i / 24)) ? -1 : 0xff000000);
      }
      Path file = folder.resolve(type + ".png");
      ImageIO.write(picture, "png", file.toFile());
      assertEquals(MARKED, read(IJ.openImage(file.toString())));
    }
  }

  @Test
  void looksDoNotCount() {
    boolean before = Prefs.blackBackground;
    try {
      for (boolean black : new boolean[] {true, false}) {
        Prefs.blackBackground = black;
        ImagePlus mask = marked(new ByteProcessor(24, 20), 0, 255, 255);
        assertEquals(MARKED, read(mask));
        mask.getProcessor().invertLut();
        mask.setRoi(new Roi(0, 0, 2, 2));
        assertEquals(MARKED, read(mask));
      }
    } finally {
      Prefs.blackBackground = before;
    }
  }

  @Test
  void cutsAJpegAtHalfItsRangeAndSaysSo(@TempDir Path folder) {
    ImagePlus image = ramp(8);
    ImagePlus exact = mask(image, 5, 6, 7, 5);
    String file = folder.resolve("Mask.JPG").toString();
    new FileSaver(exact).saveAsJpeg(file);
    ImagePlus jpeg = IJ.openImage(file);
    assertTrue(jpeg.getProcessor().getHistogram()[0] < 24 * 20 - 35, "The JPEG must ring.");
    jpeg.setTitle("renamed");
    CommandResults results = inpaint("mask=renamed", image, jpeg);
    assertEquals(read(exact), filled(results, 0));
    assertSaid(results, "JPEG");
  }

  @Test
  void invertsThenGrowsAndLogsTheCount() {
    ImagePlus image = ramp(8);
    ImagePlus reversed = marked(new ByteProcessor(24, 20), 255, 0, 0);
    assertSaid(inpaint("mask=mask", image, reversed), "Filled 478 pixels (99.6%)");
    assertEquals(MARKED, filled(inpaint("mask=mask invert", image, reversed), 0));
    assertSaid(inpaint("mask=mask invert grow=1", image, reversed), "Filled 12 pixels");
  }

  @Test
  void aMaskImageWinsOverTheSelection() {
    ImagePlus image = ramp(8);
    image.setRoi(0, 0, 3, 3);
    assertEquals(
        MARKED, filled(inpaint("mask=mask", image, marked(new ByteProcessor(24, 20), 0, 1, 1)), 0));
  }

  /** Returns the planes of a 2 channel, 3 slice, 4 frame image that a mask's second plane marks. */
  private static List<Integer> planesOf(int channels, int slices, int frames) {
    ImagePlus mask = IJ.createImage("mask", "8-bit black", 24, 20, channels * slices * frames);
    mask.setDimensions(channels, slices, frames);
    mask.getStack().setVoxel(5, 6, Math.min(1, mask.getStackSize() - 1), 1);
    return filledPlanes(inpaint("mask=mask", ramp(8, 24, 20, 2, 3, 4), mask));
  }

  @Test
  void planesApplyPerChannelSliceOrFrame() {
    assertEquals(24, planesOf(1, 1, 1).size());
    assertEquals(List.of(2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24), planesOf(2, 1, 1));
    assertEquals(List.of(3, 4, 9, 10, 15, 16, 21, 22), planesOf(1, 3, 1));
    assertEquals(List.of(7, 8, 9, 10, 11, 12), planesOf(1, 1, 4));
    assertEquals(List.of(3, 4), planesOf(1, 3, 4));
    assertEquals(List.of(2), planesOf(2, 3, 4));
  }

  @Test
  void aPlainStackAppliesByItsLength() {
    assertEquals(planesOf(2, 1, 1), planesOf(1, 2, 1));
    assertEquals(planesOf(1, 1, 4), planesOf(1, 4, 1));
    assertEquals(planesOf(1, 3, 4), planesOf(1, 12, 1));
    assertEquals(planesOf(2, 3, 4), planesOf(1, 24, 1));
    assertRefused(() -> planesOf(1, 5, 1), "5 slices", "2 channels, 3 slices, 4 frames");
    ImagePlus two = IJ.createImage("mask", "8-bit black", 24, 20, 2);
    assertRefused(
        () -> inpaint("mask=mask", ramp(8, 24, 20, 2, 1, 2), two), "2 channels, 2 frames");
  }

  @Test
  void aVirtualMaskAppliesPerSliceOfRgb() {
    ImagePlus mask = IJ.createImage("mask", "8-bit black", 24, 20, 2);
    mask.getStack().setVoxel(5, 6, 1, 1);
    CommandResults results =
        inpaint("mask=mask showmask", ramp(24, 24, 20, 1, 2, 1), ImageKind.virtual(mask));
    assertEquals(List.of(4, 5, 6), filledPlanes(results));
    assertArrayEquals(mask.getDimensions(), results.images().get("filledMask").getDimensions());
  }
}
