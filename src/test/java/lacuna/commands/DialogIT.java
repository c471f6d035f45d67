package lacuna.commands;

import static lacuna.commands.MacroIT.SCRATCHED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lacuna.testing.imagej.MacroMode;
import lacuna.testing.imagej.RealImageJ;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dialogs, the previews and the brush, driven with the real mouse and read off the screen. */
class DialogIT {
  private static final String SOURCE = "cells.tif";
  private static final String GREY = "646464";
  private static final String WHITE = "ffffff";
  private static final String FADED_YELLOW = "8.8.[45].";

  private RealImageJ imageJ;

  @BeforeEach
  void openAnImage() {
    imageJ = RealImageJ.in(MacroMode.WINDOWED);
    imageJ.run(SCRATCHED + "setLocation(20, 150); setOption('Changes', false);");
  }

  private void close(String button) {
    imageJ.act("click", button);
    imageJ.act("idle");
  }

  @Test
  void thePreviewFollowsTheMouseAndCancelLeavesNoTrace() {
    imageJ.run("run('Select None');");
    imageJ.act("menu", "Inpaint...");
    assertEquals("method from mask grow noise showmask", imageJ.act("rows"));
    imageJ.act("status", "There is no mask");
    assertEquals("false", imageJ.act("isEnabled", "OK"));
    imageJ.act("drag", SOURCE, "15,25,50,30,90,40");
    imageJ.act("status", "1125 pixels filled");
    assertEquals("Mask: the selection, 1125 pixels.", imageJ.act("found", "Mask"));
    assertEquals("true", imageJ.act("isEnabled", "OK"));
    assertEquals(
        "0",
        imageJ.run(
            """
        file = getDirectory("temp") + "previewed.tif";
        save(file);
        setBatchMode(true);
        open(file);
        saved = Overlay.size;
        close();
        return "" + saved;
        """));
    imageJ.act("see", SOURCE, 40, 31, GREY);
    imageJ.act("see", SOURCE, 30, 25, FADED_YELLOW);
    imageJ.act("click", "Preview");
    imageJ.act("see", SOURCE, 40, 31, WHITE);
    imageJ.act("see", SOURCE, 30, 25, "ffff00");
    imageJ.act("click", "Preview");
    imageJ.act("see", SOURCE, 40, 31, GREY);
    close("Cancel");
    imageJ.act("see", SOURCE, 40, 31, WHITE);
    assertEquals(
        "1 255 0 0",
        imageJ.run(
            "return '' + nImages + ' ' + getPixel(40, 31) + ' ' + Overlay.size + ' ' + is('changes');"));
  }

  @Test
  void aRecordedCallReplaysToTheSamePixels() {
    imageJ.run("run('Select None'); run('Add Noise'); run('Restore Selection'); run('Record...');");
    imageJ.act("menu", "Inpaint TV (Split Bregman)...");
    assertEquals("false", imageJ.act("isEnabled", "lambda"));
    // The noise has a deviation of 25, which is about a tenth of the range.
    assertEquals(10, Double.parseDouble(imageJ.act("text", "lambda")), 2);
    imageJ.act("click", "denoise");
    imageJ.act("enter", "lambda", "12,5");
    imageJ.act("status", "Write decimals with a point");
    assertEquals("false", imageJ.act("isEnabled", "OK"));
    imageJ.act("enter", "lambda", "12.5");
    imageJ.act("enter", "grow", "1");
    imageJ.act("status", "310 pixels filled");
    imageJ.act("menu", "Original Scale");
    close("OK");
    assertReplays("run(\"Inpaint TV (Split Bregman)...\", \"grow=1 denoise lambda=12.5\");");

    // The dialog suggests a lambda, but with denoise unticked the call must not turn it on again.
    imageJ.run("close('cells-*'); close('Result*'); selectImage('cells.tif');");
    imageJ.act("menu", "Inpaint TV (Split Bregman)...");
    imageJ.act("click", "denoise");
    imageJ.act("enter", "grow", "0");
    close("OK");
    assertReplays("run(\"Inpaint TV (Split Bregman)...\", \"\");");
  }

  private void assertReplays(String call) {
    assertEquals(
        call,
        imageJ
            .act("recorded")
            .lines()
            .filter(line -> line.contains("Inpaint"))
            .reduce((a, b) -> b)
            .orElseThrow());
    assertEquals(
        "0",
        imageJ.run(
            "selectImage('cells.tif');"
                + call
                + "imageCalculator('Difference create', 'cells-inpainted', 'cells-inpainted-1'); return '' + getValue('Max');"));
  }

  @Test
  void detectionPreviewsItsMarksAndSelects() {
    imageJ.run(
        "run('Set...', 'value=100'); run('Select None'); setPixel(150, 90, 255); updateDisplay();");
    imageJ.act("menu", "Detect Defects...");
    imageJ.act("status", "1 defective pixel.");
    imageJ.act("see", SOURCE, 150, 90, "ff0000");
    imageJ.act("click", "lines");
    imageJ.act("click", "auto");
    imageJ.act("status", "0 defective pixels.");
    imageJ.act("see", SOURCE, 150, 90, WHITE);
    imageJ.act("click", "auto");
    imageJ.act("click", "select");
    close("OK");
    assertEquals(
        "255 150 90",
        imageJ.run(
            """
            selectImage("cells-defects");
            marked = getPixel(150, 90);
            selectImage("cells.tif");
            Roi.getBounds(x, y, width, height);
            run("Select None");
            return "" + marked + " " + x + " " + y;
            """));
    imageJ.act("menu", "Inpaint Harmonic...");
    imageJ.act("status", "1 pixel filled");
    close("Cancel");

    imageJ.run("selectImage('cells.tif'); setPixel(140, 80, 255); run('Detect Defects...');");
    imageJ.act("menu", "Inpaint Harmonic...");
    imageJ.act("found", "the image \"cells-defects-1\"");
    imageJ.act("status", "2 pixels filled");
    close("Cancel");
  }

  @Test
  void theResultTakesTheSourcesViewAndComparesWithIt() {
    imageJ.run("run('Set... ', 'zoom=200 x=60 y=40'); wait(50);");
    String view = imageJ.act("view", SOURCE);
    imageJ.act("menu", "Inpaint Harmonic...");
    imageJ.act("status", "180 pixels filled");
    close("OK");
    imageJ.act("click", "before");
    imageJ.act("see", "cells-inpainted", 40, 31, WHITE);
    imageJ.act("click", "before");
    imageJ.act("see", "cells-inpainted", 40, 31, GREY);
    imageJ.act("click", "outline");
    imageJ.act("see", "cells-inpainted", 40, 30, "00ffff");
    assertEquals(view, imageJ.act("view", "cells-inpainted"));
    assertEquals("1 0", imageJ.run("return '' + is('changes') + ' ' + Overlay.size;"));
  }

  @Test
  void aSelectionOnAStackFillsThePlaneOnShowUnlessAskedOtherwise() {
    String stack = "newImage('stack', '8-bit ramp', 64, 48, 4); makeRectangle(9, 9, 5, 4);";
    imageJ.run(stack + "setSlice(3); run('Record...');");
    imageJ.act("menu", "Inpaint Harmonic...");
    imageJ.act("found", "20 pixels in 1 of 4 planes");
    imageJ.act("enter", "planes", "All planes of the stack");
    imageJ.act("found", "80 pixels in all 4 planes");
    imageJ.act("enter", "planes", "Only the plane on show");
    close("OK");
    String recorded = imageJ.act("recorded");
    assertTrue(
        recorded.contains("setSlice(3);\nrun(\"Inpaint Harmonic...\", \"planes=current\");"),
        recorded);
    assertEquals(
        "3 20", imageJ.run("return '' + getSliceNumber() + ' ' + Property.get('Lacuna.filled');"));
  }

  @Test
  void aRecordingOfEveryCommandAndTheBrushReplays(@TempDir Path folder) throws IOException {
    String start =
        "close('*'); run('Open Inpainting Sample', 'width=64 height=64 showtruth');"
            + " setPixel(50, 9, 60000); run('Select None'); makeRectangle(44, 4, 12, 12);";
    Path input = Files.createDirectory(folder.resolve("in"));
    imageJ.run(
        start
            + "save('"
            + input.resolve("a.tif").toString().replace('\\', '/')
            + "'); run('Record...');");
    Fixtures.menu()
        .forEach(
            (name, type) -> {
              // The single methods share Inpaint's code, and one of them is recorded above.
              // ReviewIT records the commands that need a result, and the review.
              if (name.endsWith("...")
                  && type != MeasureFilledShare.class
                  && type != RepairDefects.class
                  && type != CompareMethods.class
                  && (type == InpaintImage.class || !InpaintCommand.class.isAssignableFrom(type))) {
                imageJ.act("activate", "sample");
                imageJ.act("menu", name);
                if (type == MeasureError.class) {
                  imageJ.act("enter", "truth", "sample-truth");
                } else if (type == InpaintFolder.class) {
                  imageJ.act("enter", "input", input);
                  imageJ.act("enter", "output", folder.resolve("out"));
                  imageJ.act("enter", "existing", "Overwrite them");
                  imageJ.act("enter", "damage", "Fill each image's own mask, from a folder");
                  imageJ.act("status", "Choose the folder of masks");
                  assertEquals(
                      "damage input output recursive method masks grow noise existing",
                      imageJ.act("rows"));
                  imageJ.act("enter", "damage", "Repair what is found in each image");
                  imageJ.act("enter", "sensitivity", "60");
                  imageJ.act("click", "scratches");
                }
                imageJ.act("enabled", "OK");
                close("OK");
              }
            });
    imageJ.act("activate", "sample");
    imageJ.act("menu", "Healing Brush Tool");
    imageJ.act("idle");
    for (String title : List.of("sample", "sample-healed")) {
      imageJ.act("drag", title, title.equals("sample") ? "10,10,20,12" : "40,40");
      imageJ.act("idle");
    }
    for (String name : List.of("Undo", "Show Filled Pixels", "Open Inpainting Sample")) {
      imageJ.act("menu", name);
      imageJ.act("idle");
    }
    String recorded = imageJ.act("recorded");
    assertTrue(
        recorded.contains("detection=[find=auto,scratches sensitivity=60] repair overwrite"),
        recorded);
    String describe =
        """
        titles = Array.sort(getList("image.titles"));
        for (i = 0; i < titles.length; i++) {
          selectImage(titles[i]);
          titles[i] = titles[i] + " " + d2s(getValue("Mean"), 6);
        }
        return String.join(titles);
        """;
    String byHand = imageJ.run(describe);
    imageJ = RealImageJ.in(MacroMode.BATCH);
    assertEquals(byHand, imageJ.run(start + recorded + describe), recorded);
  }

  @Test
  void theMenuStartsWithTheRepairsAndGoesOnToTheChecks() {
    assertEquals(
        "Auto Repair,Inpaint...,Healing Brush Tool,Methods,Repair Defects...,Remove Stripes...,"
            + "Inpaint Folder...,-,Detect Defects...,Show Filled Pixels,Measure Filled Share...",
        String.join(
            ",", imageJ.act("entries", "Plugins>Lacuna Inpainting").lines().limit(11).toList()));
  }

  @Test
  void roisOfTheManagerAreSuggestedFollowedAndReplayedInTheChannelsThatTheLogNames() {
    imageJ.run(
        """
        close();
        newImage("film", "8-bit random", 40, 40, 2, 1, 5);
        for (t = 1; t <= 5; t += 4) {
          Stack.setFrame(t);
          makeRectangle(4 * t, 9, 3, 2);
          roiManager("add");
        }
        run("Record...");
        """);
    imageJ.act("activate", "film");
    imageJ.act("menu", "Inpaint Harmonic...");
    assertEquals("The ROI Manager", imageJ.act("text", "from"));
    imageJ.act("enter", "roichannels", "Each ROI's own channel");
    imageJ.act("found", "12 pixels in 2 of 5 planes, in channel 1 of 2");
    imageJ.act("enter", "roichannels", "All channels");
    imageJ.act("click", "between");
    imageJ.act("found", "30 pixels in all 5 planes, in both channels");
    close("OK");
    String call = "run(\"Inpaint Harmonic...\", \"from=manager roichannels=all between\");";
    assertTrue(imageJ.act("recorded").contains(call), imageJ.act("recorded"));
    assertTrue(imageJ.run("return getInfo('log');").contains("in both channels"));
    assertEquals(
        "1",
        imageJ.run(
            "selectImage('film-inpainted'); first = Property.get('Lacuna.mask'); selectImage('film');"
                + (call + "return '' + (first == Property.get('Lacuna.mask'));")));

    // A fresh selection on the next image is not blocked by that choice.
    imageJ.run("newImage('next', '8-bit ramp', 40, 40, 1); makeOval(5, 20, 9, 9);");
    imageJ.act("menu", "Inpaint Harmonic...");
    imageJ.act("found", "Mask: the selection");
    close("Cancel");
  }

  @Test
  void aComparisonStartsWithTheSimulatedMaskAndTruthAndKeepsToItsOwnTable() {
    String start =
        "roiManager('add'); run('Select None'); setResult('Own', 0, 7); updateResults();";
    imageJ.run(start + "run('Record...');");
    imageJ.act("activate", SOURCE);
    imageJ.act("menu", "Simulate Damage...");
    close("OK");
    imageJ.act("activate", "cells-damaged");
    imageJ.act("menu", "Compare Inpainting Methods...");
    for (String method : List.of("auto", "adaptive", "exemplar")) {
      imageJ.act("click", method);
    }
    close("OK");
    String call =
        imageJ.act("recorded").lines().filter(line -> line.contains("Compare")).findFirst().get();
    assertTrue(
        call.matches(".*methods=biharmonic,.*,bscb truth=cells.tif mask=cells-mask sidebyside.*"),
        call);
    assertEquals(
        "1 9 1",
        imageJ.run(
            "return '' + nResults + ' ' + Table.size('Restoration Errors') + ' ' + isOpen('cells-damaged-side-by-side');"));
  }

  @Test
  void aDialogComesBackIfItsRunIsRefused() {
    imageJ.run("newImage('small', '8-bit black', 9, 9, 1); selectImage('cells.tif');");
    imageJ.act("menu", "Measure Restoration Error...");
    imageJ.act("enter", "truth", "small");
    imageJ.act("enter", "grow", "3");
    imageJ.act("enabled", "OK");
    assertTrue(imageJ.refusal("click", "OK").contains("9x9"));
    assertEquals("3", imageJ.act("text", "grow"));
    close("Cancel");
  }

  @Test
  void theRowsFollowTheMethod() {
    imageJ.act("menu", "Inpaint...");
    imageJ.act("enter", "method", "Sharp edges (total variation)");
    imageJ.act("enter", "solver", "Active set (Neri and Zara)");
    assertEquals(
        "method solver from mask grow denoise lambda alpha noise showmask"
            + " gamma mu iterations tolerance plot truth",
        imageJ.act("rows"));
    imageJ.act("enter", "iterations", "7");
    imageJ.act("status", "180 pixels filled");
    close("OK");
    assertEquals(
        "run(\"Inpaint...\", \"method=active-set iterations=7\");",
        imageJ.run("selectImage('cells-inpainted'); return '' + Property.get('Lacuna.macro');"));
    imageJ.act("activate", SOURCE);
    imageJ.act("menu", "Inpaint...");
    imageJ.act("enter", "iterations", "");
    imageJ.act("click", "More options");
    imageJ.act("enter", "method", "Natural texture (for display)");
    assertTrue(imageJ.act("rows").contains("source sourcefrom seed"));
    imageJ.act("enter", "method", "Most accurate (auto)");
    assertTrue(imageJ.act("rows").endsWith("uncertainty output overwrite"));
    // The dialog remembers what was accepted last, and the other tests expect its defaults.
    imageJ.act("click", "More options");
    imageJ.act("enabled", "OK");
    close("OK");
  }

  @Test
  void theHelpButtonOpensThePage() {
    imageJ.act("menu", "Simulate Damage...");
    imageJ.act("click", "Help");
    assertTrue(imageJ.act("help").contains("Simulate Damage"));
    close("Cancel");
  }

  @Test
  void anEndlessPreviewBlocksNothing() {
    imageJ.run(
        "close(); newImage('large', '8-bit random', 500, 500, 1); makeOval(50, 50, 400, 400);");
    imageJ.act("menu", "Inpaint TV (Curvature Flow)...");
    imageJ.act("enter", "iterations", "1000000000");
    imageJ.act("enter", "tolerance", "1e-30");
    imageJ.act("busy");
    imageJ.act("status", "This is a draft");
    imageJ.act("enter", "grow", "x");
    imageJ.act("status", "\"Grow mask by\" must be");
    imageJ.act("enter", "grow", "1");
    imageJ.act("busy");
    close("Cancel");
    assertEquals("1", imageJ.run("return '' + nImages;"));
  }

  @Test
  void escapeStopsARunAndLeavesNoThreads() {
    imageJ.run(
        "close(); newImage('large', '8-bit random', 700, 700, 1); makeOval(50, 50, 600, 600);");
    imageJ.act(
        "start",
        "run('Inpaint TV (Split Bregman)...', 'tolerance=1e-30 iterations=1e9'); print('carried on');");
    imageJ.act("busy");
    imageJ.act("escape", "large");
    imageJ.act("idle");
    assertEquals(
        "1 Inpaint TV (Split Bregman) was cancelled.",
        imageJ.run("return '' + nImages + ' ' + getInfo('log');").strip());
  }

  @Test
  void theBrushHealsACopyOnReleaseAndUndoes() {
    // The brush keeps the size that another test gave it.
    imageJ.run("run('Healing Brush Tool', 'size=15');");

    imageJ.run(
        "run('Select None'); makeRectangle(150, 90, 2, 2); run('Set...', 'value=255'); run('Select None'); run('Record...');");
    imageJ.act("menu", "Healing Brush Tool");
    imageJ.act("idle");
    imageJ.act("drag", SOURCE, "18,31,50,32,82,31");
    imageJ.act("see", "cells-healed", 40, 31, GREY);
    imageJ.act("idle");
    imageJ.act("drag", "cells-healed", "150,90");
    imageJ.act("see", "cells-healed", 150, 90, GREY);
    imageJ.act("idle");
    assertTrue(
        imageJ
            .act("recorded")
            .contains("run(\"Healing Brush Tool\", \"method=auto stroke=18,31,50,32,82,31\");"),
        imageJ.act("recorded"));
    imageJ.act("type", "cells-healed", 120, 70, KeyEvent.VK_CLOSE_BRACKET);
    imageJ.act("see", "cells-healed", 129, 70, "ffff00");
    imageJ.act("menu", "Healing Brush Tool");
    imageJ.act("idle");
    imageJ.act("typeInMainWindow", "cells-healed", 60, 70, KeyEvent.VK_CLOSE_BRACKET);
    imageJ.act("see", "cells-healed", 60, 60, "ffff00");

    imageJ.act("menu", "Undo");
    imageJ.act("see", "cells-healed", 150, 90, WHITE);
    imageJ.act("see", "cells-healed", 40, 31, GREY);
    assertEquals(
        "2 255 0 255",
        imageJ.run(
            """
            state = "" + nImages;
            run("Show Filled Pixels");
            state += " " + getPixel(40, 31) + " " + getPixel(150, 90);
            selectImage("cells.tif");
            return state + " " + getPixel(40, 31);
            """));
  }
}
