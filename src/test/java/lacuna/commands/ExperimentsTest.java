package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import ij.process.LUT;
import java.awt.Color;
import lacuna.imagej.CommandResults;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.menu.ResultDisplay;
import lacuna.ops.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that simulate damage, measure errors and compare methods. */
class ExperimentsTest {
  private static CommandResults run(
      Class<? extends LacunaCommand> command, String options, ImagePlus... images) {
    return invocation(command, options, images).run(SESSION);
  }

  @ParameterizedTest(name = "{0} bits")
  @ValueSource(ints = {8, 16, 24, 32})
  void damageChangesOnlyTheMaskOfACopy(int depth) {
    ImagePlus truth = ramp(depth, 40, 30, 1, 2, 1);
    int[][] before = bits(truth);
    CommandResults results = run(SimulateDamage.class, "kind=loss share=0.7 seed=3", truth);
    assertArrayEquals(before, bits(truth));
    ImagePlus mask = results.images().get("mask");
    assertEquals(2, mask.getNSlices());
    assertSaid(results, "Damaged 70%");
    String options = "truth=image mask=image-mask";
    ResultsTable lost = measure(options, results.image(), truth, mask);
    ResultsTable kept = measure(options + " invert", results.image(), truth, mask);
    assertTrue(lost.getValue("PSNR_mask", 0) < 15);
    assertEquals(0, kept.getValue("RMSE_mask", 0));
    assertArrayEquals(
        bits(results.image()),
        bits(run(SimulateDamage.class, "kind=loss share=0.7 seed=3", truth).image()));
    assertEquals(1, run(SimulateDamage.class, "fixed", truth).images().get("mask").getStackSize());
  }

  private static ResultsTable measure(String options, ImagePlus... images) {
    return run(MeasureError.class, options, images).tables().get(ResultDisplay.ERRORS);
  }

  @Test
  void measuresAKnownError() {
    ImagePlus off = ramp(8);
    off.setTitle("off");
    off.setRoi(0, 0, 12, 10);
    off.getProcessor().setRoi(off.getRoi());
    off.getProcessor().add(10);
    ResultsTable table = measure("truth=image", off, ramp(8));
    assertEquals("off", table.getLabel(0));
    assertEquals(5, table.getValue("RMSE", 0), 1e-12);
    assertEquals(10, table.getValue("RMSE_mask", 0), 1e-12);
    assertEquals(20 * Math.log10(51), table.getValue("PSNR", 0), 1e-9);
    assertEquals(40, measure("truth=image peak=1000", off, ramp(8)).getValue("PSNR_mask", 0), 1e-9);
    off.deleteRoi();
    assertSaid(run(MeasureError.class, "truth=image", off, ramp(8)), "only the whole image");
  }

  @Test
  void measuresWhatWasFilledUnlessToldOtherwise() {
    ImagePlus truth = ramp(16);
    ImagePlus mask = Fixtures.mask(truth, 0, 0, 6, 6);
    ImagePlus filled = Fixtures.inpaint("mask=mask", truth, mask).image();
    double named = measure("truth=image mask=mask", filled, truth, mask).getValue("RMSE_mask", 0);
    assertTrue(named > 0);
    assertEquals(named, measure("truth=image", filled, truth).getValue("RMSE_mask", 0));
  }

  @Test
  void comparesEveryMethod() {
    ImagePlus truth = ramp(8);
    ImagePlus mask = Fixtures.mask(truth, 8, 8, 4, 4);
    CommandResults results = run(CompareMethods.class, "mask=mask truth=image", truth, mask);
    ResultsTable table = results.tables().get(ResultDisplay.ERRORS);
    assertEquals(Method.values().length, results.image().getNSlices());
    for (Method method : Method.values()) {
      assertEquals(method.key(), results.image().getStack().getSliceLabel(method.ordinal() + 1));
      assertEquals(method.key(), table.getStringValue("Method", method.ordinal()));
      assertTrue(table.getValue("RMSE_mask", method.ordinal()) < 3);
      assertTrue(table.getValue("Seconds", method.ordinal()) > 0);
    }
  }

  @ParameterizedTest(name = "{0} slices, {1} frames")
  @CsvSource({"1, 1", "1, 2", "2, 1", "2, 2"})
  void theStackHoldsWhatEachMethodGives(int slices, int frames) {
    CompositeImage source = new CompositeImage(ramp(16, 24, 20, 2, slices, frames), IJ.COMPOSITE);
    source.setChannelLut(LUT.createLutFromColor(Color.MAGENTA), 2);
    ImagePlus mask = run(SimulateDamage.class, "kind=dust share=0.2", source).images().get("mask");
    ImagePlus stack =
        run(CompareMethods.class, "mask=image-mask methods=l1,harmonic", source, mask).image();
    ImagePlus alone = Fixtures.inpaint("mask=image-mask", source, mask).image();
    assertEquals(2 * alone.getStackSize(), stack.getStackSize());
    int at = slices == 1 ? stack.getStackIndex(2, 2, 1) : stack.getStackIndex(2, 1, frames + 1);
    assertEquals("harmonic", stack.getStack().getSliceLabel(at));
    assertArrayEquals(bits(alone)[1], bits(stack)[at - 1]);
    assertEquals(255, stack.getLuts()[1].getBlue(255));
    assertEquals(2 * Fixtures.invented(alone).count(), Fixtures.invented(stack).count());
  }

  @Test
  void aMethodThatCannotDoTheJobIsLeftOut() {
    ImagePlus stack = ramp(8, 12, 10, 1, 3, 1);
    CommandResults results = run(CompareMethods.class, "slices=2 methods=bscb,harmonic", stack);
    assertEquals(1, results.tables().get(ResultDisplay.ERRORS).size());
    assertSaid(results, "bscb was left out");
    assertSaid(results, "Filled 120 pixels (33.3%)");
    assertRefused(
        () -> run(CompareMethods.class, "slices=2 methods=bscb", stack), "plane by plane");
  }

  @Test
  void refusesBadInput() {
    ImagePlus image = ramp(8);
    ImagePlus colour = ramp(24);
    colour.setTitle("colour");
    assertRefused(() -> measure("", image), "no truth");
    assertRefused(() -> measure("truth=colour", image, colour), "24x20, colour");
    assertRefused(() -> measure("truth=image peak=0", image), "peak");
    assertRefused(() -> run(SimulateDamage.class, "share=70", image), "share");
    assertRefused(() -> run(SimulateDamage.class, "kind=text text=é", image), "cannot be drawn");
    assertRefused(() -> run(CompareMethods.class, "methods=tv,telea", image), "telea");
    assertRefused(() -> run(CompareMethods.class, "", image), "no mask");
  }
}
