package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What ImageJ saves is read as ImageJ reads it, and what is written opens there the same. */
class ImageJTiffTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "8,1,1,1,plain", "8,1,1,1,lut", "8,1,3,1,inverted", "8,1,1,1,function", "8,2,1,3,composite",
    "16,1,1,1,lut", "16,1,4,1,signed", "16,3,2,2,composite", "16,3,1,1,rgb48", "16,1,1,5,inverted",
    "32,1,1,1,plain", "32,2,3,1,composite", "24,1,1,1,plain", "24,1,2,3,plain"
  })
  void keepsAxesCalibrationAndMetadata(int depth, int c, int z, int t, String kind)
      throws IOException {
    Path theirs = folder.resolve("theirs.tif");
    new FileSaver(image(depth, c, z, t, kind)).saveAsTiff(theirs.toString());
    ImagePlus expected = new Opener().openImage(theirs.toString());
    ImagePlus read = PixelValues.open(theirs);
    assertIterableEquals(describe(expected), describe(read));
    assertArrayEquals(PixelValues.of(expected), PixelValues.of(read));
    Path ours = PixelValues.save(read, folder.resolve("ours.tif"));
    for (ImagePlus again :
        List.of(new Opener().openImage(ours.toString()), PixelValues.open(ours))) {
      assertIterableEquals(describe(expected), describe(again));
      assertArrayEquals(PixelValues.of(expected), PixelValues.of(again));
    }
  }

  @Test
  void keepsTheLabelOfASingleImageAndAnyScript() throws IOException {
    ImagePlus image = IJ.createImage("", 2, 2, 1, 8);
    image.setProp("Slice_Label", "顕微鏡");
    ImagePlus read = PixelValues.open(PixelValues.save(image, folder.resolve("a.tif")));
    ImagePlus opened =
        new Opener().openImage(PixelValues.save(read, folder.resolve("b.tif")).toString());
    assertEquals("顕微鏡", opened.getStack().getSliceLabel(1));
  }

  @Test
  void keepsEveryDigitOfThePixelSize() throws IOException {
    for (double size : new double[] {6500.3, 0.0224919, 1.0 / 3, Math.PI * 1e-4, 1}) {
      ImagePlus image = IJ.createImage("", 2, 2, 1, 8);
      image.getCalibration().setUnit("nm");
      image.getCalibration().pixelWidth = size;
      ImagePlus opened =
          new Opener().openImage(PixelValues.save(image, folder.resolve("a.tif")).toString());
      assertEquals(size, opened.getCalibration().pixelWidth, 1e-12 * size);
    }
  }

  private static ImagePlus image(int depth, int c, int z, int t, String kind) {
    ImagePlus image = IJ.createImage("", 7, 5, c * z * t, depth);
    Random random = new Random(1);
    for (int n = 1; n <= image.getStackSize(); n++) {
      ImageProcessor plane = image.getStack().getProcessor(n);
      for (int i = 0; i < 35; i++) {
        plane.setf(i, random.nextInt(depth == 8 ? 256 : 65536));
      }
      image
          .getStack()
          .setSliceLabel(
              kind.equals("rgb48") ? List.of("Red", "Green", "Blue").get(n - 1) : "plane β " + n,
              n);
    }
    image.setDimensions(c, z, t);
    image.setOpenAsHyperStack(image.getNDimensions() > 3);
    if (c > 1) {
      image = new CompositeImage(image, IJ.COMPOSITE);
      LUT lut = LUT.createLutFromColor(Color.MAGENTA);
      lut.min = 3;
      lut.max = 99;
      ((CompositeImage) image).setChannelLut(lut, 2);
    } else if (depth != 24) {
      if (kind.equals("lut")) {
        image.setLut(LUT.createLutFromColor(Color.CYAN));
      } else if (kind.equals("inverted")) {
        image.getProcessor().invertLut();
      }
      image.setDisplayRange(10, 200);
    }
    Calibration scale = image.getCalibration();
    scale.setUnit("µm");

    scale.pixelWidth = 0.25;
    scale.pixelHeight = 0.5;
    scale.pixelDepth = 3;
    scale.frameInterval = 1.5;
    scale.xOrigin = 2;
    if (kind.equals("signed")) {
      scale.setSigned16BitCalibration();
    } else if (kind.equals("function")) {
      scale.setFunction(Calibration.POLY2, new double[] {1, 2, 3}, "photons");
    }
    image.setProperty("Info", "Objective = 63× Öl\n");
    image.setProp("Key", "a \"value\"");
    image.setRoi(new Roi(1, 1, 3, 2));
    image.setOverlay(new Overlay(new OvalRoi(0, 1, 4, 4)));
    image.getOverlay().drawLabels(true);
    return image;
  }

  private static List<Object> describe(ImagePlus image) {
    Calibration scale = image.getCalibration();
    List<Object> facts =
        new ArrayList<>(
            Arrays.asList(
                image.getType(),
                image.isHyperStack(),
                image.getCompositeMode(),
                scale.toString().replaceFirst("table=\\w+", ""),
                scale.getTimeUnit(),
                scale.frameInterval,
                scale.xOrigin,
                scale.getCValue(9),
                image.getInfoProperty(),
                image.getProp("Key"),
                image.getRoi().getBounds(),
                image.getOverlay().get(0).getTypeAsString(),
                image.getOverlay().getDrawLabels()));
    for (LUT lut : image.getLuts()) {
      facts.addAll(List.of(Arrays.hashCode(lut.getBytes()), lut.min, lut.max));
    }
    for (int n = 1; image.getStackSize() > 1 && n <= image.getStackSize(); n++) {
      facts.add(image.getStack().getSliceLabel(n));
    }
    return facts;
  }
}
