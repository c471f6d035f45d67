package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.process.ShortProcessor;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lacuna.simulate.SyntheticMicrograph;
import lacuna.testing.imagej.MacroMode;
import lacuna.testing.imagej.RealImageJ;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A repair is reviewed, measured and declared with the real mouse, and its recording replayed. */
class ReviewIT {
  private static final String RESULT = "field-repaired";

  private static final String DESCRIBE =
      """
      selectImage("field-repaired");
      run("Select None");
      Stack.getStatistics(count, mean);
      return d2s(mean, 6) + Property.get("Lacuna.mask") + Property.get("Lacuna.methods");
      """;

  @TempDir static Path folder;

  /** The macro that opens the image to repair. */
  private static String field;

  private RealImageJ imageJ;

  /** Two channels of two frames, with a hot pixel in the first plane and one in the last. */
  @BeforeAll
  static void writeField() {
    ImagePlus image = IJ.createImage("field", "16-bit grayscale-mode", 160, 120, 2, 1, 2);
    for (int n = 1; n <= 4; n++) {
      short[] cells = new SyntheticMicrograph(160, 120, n).grey();
      System.arraycopy(cells, 0, image.getStack().getPixels(n), 0, cells.length);
    }
    image.getStack().getProcessor(1).set(30, 40, 9000);
    image.getStack().getProcessor(4).set(108, 72, 9000);
    String file = folder.resolve("field.tif").toString().replace('\\', '/');
    IJ.save(image, file);
    field =
        "open('" + file + "'); Stack.setChannel(2); setMinAndMax(0, 5000); Stack.setChannel(1);";
  }

  @BeforeEach
  void start() {
    imageJ = RealImageJ.in(MacroMode.WINDOWED);
  }

  private void updated() {
    imageJ.act("reads", "review status", "up to date");
    imageJ.act("idle");
  }

  private String valueAt(int channel, int frame, int x, int y) {
    return imageJ.run(
        "selectImage('%s'); Stack.setPosition(%d, 1, %d); return '' + getPixel(%d, %d);"
            .formatted(RESULT, channel, frame, x, y));
  }

  @Test
  void decisionsChangeTheResultItsRecordAndTheRecording() {
    imageJ.run(field + "setLocation(20, 150); run('Record...');");
    imageJ.act("activate", "field.tif");
    imageJ.act("menu", "Auto Repair");
    imageJ.act("reads", "review status", "2 repaired");
    imageJ.act("idle");

    imageJ.run("selectImage('" + RESULT + "'); Stack.setPosition(1, 1, 1);");
    imageJ.act("drag", RESULT, "31,41");
    assertTrue(imageJ.act("chosenRow").matches("true filled spots .* 30 40 1 1"));
    imageJ.act("reads", "detail", "Before: 9000");
    imageJ.act("key", KeyEvent.VK_R);
    updated();
    assertEquals("9000", valueAt(1, 1, 30, 40));
    imageJ.act("see", RESULT, 26, 40, "ff46ff");

    imageJ.act("click", "Reject all");
    updated();
    assertEquals("9000", valueAt(2, 2, 108, 72));
    imageJ.act("click", "Reset");
    imageJ.act("enter", "sensitivity", "40");
    imageJ.act("drag", RESULT, "108,72");
    imageJ.act("click", "Reject (R)");
    // Rejecting steps on to the next row, which may lie in another plane.
    imageJ.run("selectImage('" + RESULT + "'); Stack.setPosition(2, 1, 2);");
    imageJ.act("drag", RESULT, "104,60,108,62,112,65");
    imageJ.act("click", "Add selection");
    updated();
    assertTrue(imageJ.act("chosenRow").matches("true filled added .* 40 108 62 2 2"));

    imageJ.act("click", "Done");
    imageJ.act("click", "Methods text");
    imageJ.act("click", "Copy");
    String paragraph = imageJ.act("clipboard");
    assertTrue(paragraph.contains("rejected 1 finding and marked 1 further area"), paragraph);

    String recorded = imageJ.act("recorded");
    assertEquals(
        List.of(
            "run(\"Repair Defects...\", \"sensitivity=40 method=auto"
                + " reject=spots,108,72@2,1,2 add=104,60,8,5@2,1,2\");"),
        recorded.lines().filter(line -> line.contains("Repair")).toList());
    String byHand = imageJ.run(DESCRIBE);
    assertEquals("5000", imageJ.run("Stack.setChannel(2); getMinAndMax(a, b); return '' + b;"));
    assertEquals(byHand, RealImageJ.in(MacroMode.BATCH).run(field + recorded + DESCRIBE), recorded);
  }

  @Test
  void aVirtualStacksFileFollowsTheReview() {
    String source = folder.resolve("field.tif").toString().replace('\\', '/');
    Path output = folder.resolve("out.tif");
    imageJ.run("run('TIFF Virtual Stack...', 'open=[" + source + "]');");
    imageJ.act("menu", "Repair Defects...");
    imageJ.act("click", "More options");
    imageJ.act("enter", "output", output);
    imageJ.act("enabled", "OK");
    imageJ.act("click", "OK");
    imageJ.act("reads", "review status", "2 repaired");
    imageJ.act("click", "Reject all");
    updated();
    imageJ.act("click", "Done");
    imageJ.act("idle");
    assertEquals(9000, IJ.openImage(output.toString()).getStack().getProcessor(1).get(30, 40));
  }

  @Test
  void aRowOfAFoldersSummaryOpensThatFilesReview(@TempDir Path plate) throws IOException {
    Files.createDirectory(plate.resolve("in"));

    for (int well = 0; well < 6; well++) {
      short[] cells = new SyntheticMicrograph(64, 64, well).grey();
      ImagePlus image = new ImagePlus("well", new ShortProcessor(64, 64, cells, null));
      image.getProcessor().set(20, 20, 9000);
      image.getProcessor().set(40, 30, 9000);
      IJ.save(image, plate.resolve("in/well" + well + ".tif").toString());
    }
    imageJ.run(
        "run('Inpaint Folder...', 'input=[~/in] output=[~/out] repair method=harmonic');"
            .replace("~", plate.toString().replace('\\', '/')));
    imageJ.act("doubleClick", "Inpainting Summary");
    imageJ.act("reads", "review status", "2 repaired");
    imageJ.act("click", "Reject all");
    updated();
    assertEquals(
        "9000 1",
        imageJ.run(
            "selectImage('well0-repaired');"
                + " return '' + getPixel(20, 20) + ' ' + (Property.get('Lacuna.camera') != '');"));
  }

  @Test
  void anEditedResultIsNeverOverwritten() {
    imageJ.run(field);
    imageJ.act("menu", "Auto Repair");
    imageJ.act("reads", "review status", "2 repaired");
    imageJ.run("selectImage('" + RESULT + "'); Stack.setPosition(1, 1, 1); setPixel(5, 5, 1);");
    imageJ.act("click", "Reject all");
    imageJ.act("reads", "review status", "edited since");
    assertEquals("1", valueAt(1, 1, 5, 5));
  }

  @Test
  void outsideTheSelectionNothingIsFoundAndNoCopyOpens() {
    imageJ.run(field + "makeRectangle(0, 60, 60, 60);");
    assertTrue(imageJ.refusal("menu", "Auto Repair").contains("No defects were found"));
    imageJ.act("idle");
    assertEquals(
        "1 2", imageJ.run("n = nImages; run('Auto Repair'); return '' + n + ' ' + nImages;"));
  }

  @Test
  void theParticlesRowsGainTheirSharesWhileBothOutlinesShow() {
    imageJ.run(
        """
        newImage("field", "8-bit black", 160, 120, 1);
        setColor(200);
        fillRect(20, 20, 20, 20);
        fillRect(100, 60, 30, 10);
        makeRectangle(25, 25, 10, 4);
        setLocation(20, 150);
        """);
    imageJ.act("menu", "Inpaint Harmonic...");
    imageJ.act("status", "40 pixels");
    imageJ.act("click", "OK");
    imageJ.act("idle");
    imageJ.act("click", "outline");
    imageJ.run(
        """
        selectImage("field-inpainted");
        run("Set Measurements...", "area");
        setThreshold(100, 255);
        run("Analyze Particles...", "display clear add");
        resetThreshold();
        """);
    imageJ.act("see", "field-inpainted", 25, 25, "00ffff");
    imageJ.act("see", "field-inpainted", 104, 60, "ffff00");
    imageJ.act("activate", "field-inpainted");
    imageJ.act("menu", "Measure Filled Share...");
    imageJ.act("found", "2 ROIs of the ROI Manager");
    imageJ.act("click", "OK");
    imageJ.act("idle");
    assertEquals(
        "2 0.1 0",
        imageJ.run(
            "return '' + nResults + ' ' + getResult('filled_share', 0) + ' ' + getResult('filled_share', 1);"));
    assertTrue(
        imageJ
            .attempt(
                "selectImage('field-inpainted'); Table.sort('Area'); run('Measure Filled Share...', 'append');")
            .errors()
            .toString()
            .contains("a row for each"));
  }
}
