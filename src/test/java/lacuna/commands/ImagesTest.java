package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.filledPlanes;
import static lacuna.commands.Fixtures.inpaint;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.mask;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import lacuna.imagej.CommandResults;
import org.junit.jupiter.api.Test;

/** What a result keeps of its source, and how axes, channels and the other options apply. */
class ImagesTest {
  private static ImagePlus selected(ImagePlus image) {
    image.setRoi(8, 8, 4, 4);
    return image;
  }

  @Test
  void keepsAllThatAHyperstackHas() {
    CompositeImage image = new CompositeImage(ramp(16, 24, 20, 3, 2, 2), IJ.COMPOSITE);
    LUT magenta = LUT.createLutFromColor(Color.MAGENTA);
    magenta.min = 100;
    magenta.max = 9000;
    image.setChannelLut(magenta, 2);
    image.setActiveChannels("110");
    image.getCalibration().pixelWidth = 0.11;
    image.getCalibration().frameInterval = 2.5;
    image.getCalibration().setUnit("micron");
    image.getStack().setSliceLabel("fifth\nof twelve", 5);
    image.setProperty("Info", "Objective = 63x");
    image.setProp("Stain", "DAPI");
    image.setOverlay(new Overlay(new Roi(1, 2, 3, 4)));
    image.setPosition(2, 2, 1);

    CompositeImage result = (CompositeImage) inpaint("", selected(image)).image();
    assertEquals("image-inpainted", result.getTitle());
    assertTrue(result.getOpenAsHyperStack());
    assertEquals(IJ.COMPOSITE, result.getMode());
    assertArrayEquals(image.getActiveChannels(), result.getActiveChannels());
    assertArrayEquals(magenta.getBytes(), result.getChannelLut(2).getBytes());
    assertEquals(
        List.of(100.0, 9000.0), List.of(result.getChannelLut(2).min, result.getChannelLut(2).max));
    assertEquals(image.getCalibration().toString(), result.getCalibration().toString());
    assertEquals(2.5, result.getCalibration().frameInterval);
    assertEquals("fifth\nof twelve", result.getStack().getSliceLabel(5));
    assertEquals("63x", result.getStringProperty("Objective"));
    assertEquals("DAPI", result.getProp("Stain"));
    assertEquals(image.getOverlay().get(0), result.getOverlay().get(0));
    assertNotSame(image.getOverlay().get(0), result.getOverlay().get(0));
    assertEquals(5, result.getCurrentSlice());
    assertEquals("Objective = 63x", image.getInfoProperty());
  }

  @Test
  void keepsAPlanesLutRangeLabelAndSign() {
    ImagePlus image = ImageKind.SIGNED_16.make();
    image.setLut(LUT.createLutFromColor(Color.CYAN));
    image.setDisplayRange(30000, 40000);
    image.getStack().setSliceLabel("only", 1);
    ImagePlus result = inpaint("", selected(image)).image();
    assertTrue(result.getCalibration().isSigned16Bit());
    assertArrayEquals(image.getLuts()[0].getBytes(), result.getLuts()[0].getBytes());
    assertEquals(
        List.of(30000.0, 40000.0),
        List.of(result.getDisplayRangeMin(), result.getDisplayRangeMax()));
    assertEquals("only", result.getStack().getSliceLabel(1));
  }

  @Test
  void clampsAnOvershootThatFloatShows() {
    ImagePlus image = ramp(8, 21, 9, 1, 1, 1);
    for (int i = 0; i < 21 * 9; i++) {
      image.getProcessor().set(i, Math.max(0, 350 - 30 * Math.abs(i % 21 - 10)));
    }
    image.setRoi(7, 0, 7, 9);
    ImageProcessor rounded =
        invocation(InpaintBiharmonic.class, "", image).run(SESSION).image().getProcessor();
    ImageProcessor exact =
        invocation(InpaintBiharmonic.class, "float", image).run(SESSION).image().getProcessor();
    assertTrue(exact.getf(10, 4) > 270);
    for (int x = 0; x < 21; x++) {
      assertEquals(Math.min(255, Math.round(exact.getf(x, 4))), rounded.get(x, 4));
    }
  }

  @Test
  void floatGivesTrueValues() {
    ImagePlus signed = selected(ImageKind.SIGNED_16.make());
    ImagePlus result = inpaint("float", signed).image();
    assertEquals(32, result.getBitDepth());
    assertEquals(20 * 200 + 24000 - 32768, result.getProcessor().getPixelValue(0, 0));
    assertEquals(50 * 200 + 24000 - 32768, result.getProcessor().getPixelValue(10, 10), 5);

    ImagePlus calibrated = selected(ramp(8));
    calibrated
        .getCalibration()
        .setFunction(Calibration.STRAIGHT_LINE, new double[] {-1, 0.5}, "nm");
    result = inpaint("float", calibrated).image();
    assertEquals(24, result.getProcessor().getPixelValue(10, 10), 0.01);
    assertEquals("nm", result.getCalibration().getValueUnit());

    result = inpaint("float", selected(ramp(24, 24, 20, 1, 2, 1))).image();
    assertArrayEquals(new int[] {24, 20, 3, 2, 1}, result.getDimensions());
    assertEquals(255 - 54, result.getStack().getProcessor(5).getf(10, 10), 0.01);
  }

  @Test
  void fillsListedSlicesAndFramesFromTheirNeighbours() {
    for (String key : List.of("slices", "frames")) {
      for (String method : List.of("harmonic", "biharmonic", "tv", "auto")) {
        boolean z = key.equals("slices");
        ImagePlus truth = ramp(8, 12, 10, 1, z ? 13 : 1, z ? 1 : 13);
        ImagePlus image = truth.duplicate();
        for (int n : new int[] {5, 9, 10, 11}) {
          image.getStack().getProcessor(n).set(255);
        }
        CommandResults results =
            invocation(InpaintImage.class, "method=" + method + " " + key + "=[5, 9-11]", image)
                .run(SESSION);
        assertEquals(List.of(5, 9, 10, 11), filledPlanes(results));
        assertEquals(z ? "xyz" : "xyt", results.report().orElseThrow().parameters().get("axes"));
        assertEquals(
            truth.getStack().getVoxel(6, 5, 9),
            results.image().getStack().getVoxel(6, 5, 9),
            method.equals("tv") ? 8 : 2,
            method);
      }
    }
  }

  @Test
  void refusesBadLists() {
    ImagePlus image = ramp(8, 12, 10, 1, 6, 1);
    for (String list : List.of("0", "7", "4-2", "2,,3", "2;3", "two", "2.5", "99999999999")) {
      assertRefused(() -> inpaint("slices=" + list, image), "slices");
    }
    assertRefused(() -> inpaint("frames=2", image), "no frames");
    assertRefused(() -> inpaint("slices=1-6", image), "whole image");
    assertRefused(() -> inpaint("slices=2 axes=xy", image), "slice 2", "axes=xyz");
    assertRefused(() -> inpaint("slices=2 invert", image), "invert");
    assertRefused(
        () -> invocation(InpaintBscb.class, "slices=2", image).run(SESSION), "plane by plane");
  }

  @Test
  void weighsNeighboursByTheCalibration() {
    assertEquals(100 / 3.0, centre(1, "micron"), 0.05);
    assertEquals(100 / 9.0, centre(2, "micron"), 0.05);
    assertEquals(100 / 9.0, centre(2000, "nm"), 0.05);
    assertEquals(100 / 3.0, centre(0, "micron"), 0.05);
  }

  /** Returns the fill of a voxel whose neighbours are 0 in the plane and 100 along z. */
  private static double centre(double depth, String unit) {
    ImagePlus image = IJ.createImage("image", "32-bit black", 3, 3, 3);
    image.getStack().getProcessor(1).set(100);
    image.getStack().getProcessor(3).set(100);
    image.getStack().setVoxel(1, 1, 1, Double.NaN);
    image.getCalibration().setUnit("micron");
    image.getCalibration().setZUnit(unit);
    image.getCalibration().pixelDepth = depth;
    return inpaint("", image).image().getStack().getVoxel(1, 1, 1);
  }

  @Test
  void couplesRgbButNotOtherChannels() {
    assertEquals("vectorial", channels("", ImageKind.RGB));
    assertEquals("vectorial", channels("", ImageKind.INDEXED));
    assertEquals("separate", channels("", ImageKind.COMPOSITE));
    assertEquals("separate", channels("channels=separate", ImageKind.RGB));
    assertEquals("vectorial", channels("channels=vectorial", ImageKind.COMPOSITE));
  }

  private static Object channels(String options, ImageKind kind) {
    return invocation(InpaintTv.class, options, selected(kind.make()))
        .run(SESSION)
        .report()
        .orElseThrow()
        .parameters()
        .get("channels");
  }

  @Test
  void lambdaTurnsDenoisingOnUnlessItIsTurnedOff() {
    assertFalse(denoises(""));
    assertTrue(denoises("lambda=5"));
    assertFalse(denoises("lambda=5 denoise=false"));
    assertTrue(denoises("lambdaimage=mask"));
    assertRefused(() -> inpaint("denoise", selected(ramp(8))), "harmonic", "denoise");
    assertRefused(() -> inpaint("lambda=5", selected(ramp(8))), "lambda");
    assertRefused(
        () ->
            invocation(InpaintImage.class, "method=harmonic lambda=5", selected(ramp(8)))
                .run(SESSION),
        "lambda");
    assertRefused(
        () -> invocation(InpaintTv.class, "lambda=-1", selected(ramp(8))).run(SESSION), "lambda");
  }

  private static boolean denoises(String options) {
    ImagePlus image = selected(ramp(8));
    image.getProcessor().set(2, 2, 200);
    ImagePlus lambda = mask(image, 0, 0, 0, 0);
    lambda.getProcessor().set(5);
    return invocation(InpaintTv.class, options, image, lambda)
            .run(SESSION)
            .image()
            .getProcessor()
            .get(2, 2)
        != 200;
  }

  @Test
  void plotsTheEnergyAndThePsnr() {
    ImagePlus image = selected(ramp(8));
    image.getProcessor().set(7, 9, 200);
    ImagePlus truth = ramp(8);
    truth.setTitle("truth");
    CommandResults results =
        invocation(InpaintTv.class, "plot truth=truth", image, truth).run(SESSION);
    assertEquals(
        List.of("Energy", "PSNR (dB)"),
        results.plots().stream().map(plot -> plot.getLabel('y')).toList());
    float[] energy = results.plots().get(0).getYValues();
    assertTrue(energy[energy.length - 1] < energy[0]);
    assertArrayEquals(
        bits(invocation(InpaintTv.class, "", image).run(SESSION).image()), bits(results.image()));
    assertRefused(
        () -> invocation(InpaintTv.class, "plot", image).setImage("truth", ramp(24)).run(SESSION),
        "truth");
  }

  @Test
  void noiseFollowsItsSeed() {
    ImagePlus image = invocation(OpenSample.class, "width=96 height=96").run(SESSION).image();
    int[][] first = bits(inpaint("noise seed=1", image).image());
    assertArrayEquals(first, bits(inpaint("noise seed=1", image).image()));
    assertNotEquals(
        Arrays.deepHashCode(first),
        Arrays.deepHashCode(bits(inpaint("noise seed=2", image).image())));
  }

  @Test
  void autoSaysWhatItChoseAndHowSureItIs() {
    ImagePlus image = invocation(OpenSample.class, "width=96 height=96").run(SESSION).image();
    CommandResults results =
        invocation(InpaintImage.class, "uncertainty showmask", image).run(SESSION);
    Fixtures.assertSaid(results, "auto chose ");
    Fixtures.assertSaid(results, "(RMSE)");
    ImageProcessor map = results.images().get("uncertaintyMap").getProcessor();
    ImageProcessor mask = results.images().get("filledMask").getProcessor();
    for (int i = 0; i < 96 * 96; i++) {
      assertEquals(mask.get(i) != 0, map.getf(i) > 0);
    }
  }
}
