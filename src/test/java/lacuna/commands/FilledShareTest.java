package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.measure.ResultsTable;
import java.awt.Rectangle;
import java.util.List;
import java.util.Map;
import lacuna.image.LazyImage;
import lacuna.imagej.RoiSet;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.menu.ResultDisplay;
import lacuna.job.JobOutput;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import lacuna.ops.Mask;
import org.junit.jupiter.api.Test;

/** Measurements that know which pixels were invented. */
class FilledShareTest {
  /** Two channels and three frames, with 4×2 pixels filled at 2,2 in channel 2 of frame 2. */
  private static ImagePlus result() {
    ImagePlus image = ramp(16, 24, 20, 2, 1, 3);
    Roi roi = new Roi(2, 2, 4, 2);
    roi.setPosition(2, 1, 2);
    image.setRoi(roi);
    return Fixtures.inpaint("", image).image();
  }

  private static ResultsTable measure(ImagePlus image, String options, Object labels) {
    return invocation(MeasureFilledShare.class, options, image)
        .setImage("labels", labels)
        .run(SESSION)
        .tables()
        .get(ResultDisplay.SHARES);
  }

  @Test
  void aRoiCountsInItsOwnPlanesAndInAnyChannel() {
    List<Roi> rois = List.of(new Roi(4, 0, 4, 4), new Roi(4, 0, 4, 4), new Roi(4, 0, 4, 4));
    rois.get(0).setPosition(1, 1, 2);
    rois.get(0).setName("cell");
    rois.get(1).setPosition(1, 1, 3);
    for (ImagePlus image : List.of(result(), virtual(result()))) {
      ResultsTable table = measure(image, "", RoiSet.of(rois));
      assertEquals("cell", table.getStringValue("object", 0));
      assertArrayEquals(new double[] {16, 16, 48}, table.getColumn("pixels"));
      assertArrayEquals(new double[] {0.25, 0, 4 / 48.0}, table.getColumn("filled_share"));
    }
    assertEquals(0, measure(result(), "channel=1", RoiSet.of(rois)).getValue("filled_share", 0));
  }

  private static ImagePlus virtual(ImagePlus image) {
    return ImagePlusImages.toVirtual(ImagePlusImages.of(image));
  }

  @Test
  void labelsGiveTheCorrectedShareToo() {
    LazyImage image = ImagePlusImages.of(ramp(16));
    LazyMask filled = LazyMask.of(Mask.builder(24, 20).add(0, 0, 0, 3).build());
    LazyMask corrected = LazyMask.of(Mask.builder(24, 20).add(0, 1, 1, 9).build());
    JobRecord record = JobRecord.none(image).followedBy(Map.of(), filled, corrected);
    ImagePlus result =
        ImagePlusImages.toImagePlus(
            new JobOutput(image, record, part -> true).declared(SESSION.context()));
    ImagePlus labels = IJ.createImage("labels", "16-bit black", 24, 20, 1);
    labels.getProcessor().setValue(700);
    labels.getProcessor().fillRect(0, 0, 2, 2);
    labels.getProcessor().setValue(3);
    labels.getProcessor().fillRect(2, 0, 2, 4);
    ResultsTable table = measure(result, "", labels);
    assertArrayEquals(new double[] {3, 700}, table.getColumn("object"));
    assertArrayEquals(new double[] {1 / 8.0, 2 / 4.0}, table.getColumn("filled_share"));
    assertArrayEquals(new double[] {2 / 8.0, 1 / 4.0}, table.getColumn("corrected_share"));
  }

  @Test
  void theCopyHasNanJustWhereTheFillWas() {
    ImagePlus result = result();
    ImagePlus copy = invocation(CopyWithoutFill.class, "", result).run(SESSION).image();
    for (int n = 1; n <= 6; n++) {
      for (int i = 0; i < 24 * 20; i++) {
        boolean filled = n == 4 && new Rectangle(2, 2, 4, 2).contains(i % 24, i / 24);
        assertEquals(
            filled ? Float.NaN : result.getStack().getProcessor(n).getf(i),
            copy.getStack().getProcessor(n).getf(i));
      }
    }
    assertEquals(Fixtures.invented(result), Fixtures.invented(copy));
  }

  @Test
  void theCopyHasTheCalibratedValues() {
    ImagePlus image = ramp(16);
    image.getCalibration().setFunction(Calibration.STRAIGHT_LINE, new double[] {-5, 0.5}, "e");
    image.setRoi(2, 2, 2, 2);
    ImagePlus result = Fixtures.inpaint("", image).image();
    ImagePlus copy = invocation(CopyWithoutFill.class, "", result).run(SESSION).image();
    assertEquals(result.getProcessor().getPixelValue(9, 9), copy.getProcessor().getf(9, 9));
  }

  @Test
  void aMaskStandsInForALostRecord() {
    ImagePlus plain = ramp(8);
    plain.setRoi(0, 0, 4, 4);
    assertRefused(() -> invocation(MeasureFilledShare.class, "", plain).run(SESSION), "no record");
    ResultsTable table =
        invocation(MeasureFilledShare.class, "mask=mask", plain, Fixtures.mask(plain, 2, 2, 9, 9))
            .run(SESSION)
            .tables()
            .get(ResultDisplay.SHARES);
    assertEquals(0.25, table.getValue("filled_share", 0));
  }

  @Test
  void refusesWhatItCannotMeasure() {
    assertRefused(
        () -> invocation(MeasureFilledShare.class, "", result()).run(SESSION), "ROI Manager");
    assertRefused(() -> measure(result(), "", ramp(8, 9, 9, 1, 1, 1)), "9x9");
    assertRefused(() -> measure(result(), "", ramp(24)), "channels");
    assertRefused(() -> measure(result(), "append", ramp(8)), "Results table");
  }
}
