package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import lacuna.testing.imagej.MacroMode;
import lacuna.testing.imagej.RealImageJ;
import lacuna.testing.imagej.RequestOutcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real macros against the built jar, in a window, in batch mode and headless. */
class MacroIT {
  /** A flat image of 100 with a scratch of 255, which is selected. */
  static final String SCRATCHED =
      """
      newImage("cells.tif", "8-bit black", 200, 120, 1);
      run("Set...", "value=100");
      makeRectangle(20, 30, 60, 3);
      run("Set...", "value=255");
      source = getImageID();
      """;

  @ParameterizedTest
  @EnumSource
  void theMenusHoldEveryCommand(MacroMode mode) {
    assertTrue(
        RealImageJ.in(mode).act("commands").lines().toList().containsAll(Fixtures.menu().keySet()));
  }

  @ParameterizedTest
  @EnumSource
  void restoresTheSample(MacroMode mode) {
    RequestOutcome outcome =
        RealImageJ.in(mode)
            .attempt(
                """
            run("Open Inpainting Sample", "width=96 height=96 showtruth");
            run("Inpaint...");
            title = getTitle();
            imageCalculator("Difference create 32-bit", title, "sample-truth");
            after = getValue("Mean");
            selectImage("sample");
            run("Select None");
            imageCalculator("Difference create 32-bit", "sample", "sample-truth");
            return title + " " + (after < getValue("Mean") / 5);
            """);
    assertEquals(List.of(), outcome.errors());
    assertEquals("sample-inpainted 1", outcome.value());
    assertTrue(
        outcome
            .log()
            .matches("(?s).*Filled \\d+ pixels \\(\\d\\.?\\d*%\\) of \"sample\" with auto.*"),
        outcome.log());
  }

  @ParameterizedTest
  @EnumSource
  void leavesTheResultActiveAndTheSourceAlone(MacroMode mode) {
    assertEquals(
        "cells-inpainted 100; 4 images; cells-inpainted-1 8; source 255",
        RealImageJ.in(mode)
            .run(
                SCRATCHED
                    + """
                run("Inpaint TV (Split Bregman)...", "showmask plot float");
                first = getTitle() + " " + round(getPixel(40, 31)) + "; " + nImages + " images; ";
                selectImage(source);
                run("Inpaint TV (Split Bregman)...", "");
                second = getTitle() + " " + bitDepth();
                selectImage(source);
                return first + second + "; source " + getPixel(40, 31);
                """));
  }

  @ParameterizedTest
  @EnumSource
  void takesMasksByTitleAndRoisFromTheManager(MacroMode mode) {
    String manager =
        mode == MacroMode.HEADLESS
            ? "Overlay.addSelection; from = 'overlay';"
            : "roiManager('add'); from = 'manager';";
    assertEquals(
        "180 180",
        RealImageJ.in(mode)
            .run(
                SCRATCHED
                    + manager
                    + """
                run("Create Mask");
                rename("my [µ] mask grow=9");
                selectImage(source);
                makeRectangle(0, 0, 2, 2);
                run("Inpaint Harmonic...", "mask=[my [µ] mask grow=9]");
                byTitle = Property.get("Lacuna.filled");
                selectImage(source);
                run("Inpaint Harmonic...", "from=" + from);
                return "" + byTitle + " " + Property.get("Lacuna.filled");
                """));
  }

  @ParameterizedTest
  @EnumSource
  void badInputGivesOneMessageAndStopsTheMacro(MacroMode mode) {
    Map<String, String> cases =
        Map.of(
            "run('Select None'); run('Inpaint...', 'method=tv');", "There is no mask",
            "newImage('m', '8-bit', 9, 9, 1); selectImage(source); run('Inpaint...', 'mask=m');",
                "is 9x9 but the image is 200x120",
            "run('Select All'); run('Inpaint Harmonic...');", "covers the whole image",
            "run('Inpaint TV (Split Bregman)...', 'lambda=abc');", "lambda must be a number",
            "run('Inpaint TV (Split Bregman)...', 'lambda=0,5');", "Write decimals with a point",
            "run('Inpaint...', 'max_iterations=5');", "no option \"max_iterations\"",
            "run('Inpaint...', 'mask=gone');", "No open image has the title \"gone\"",
            "run('Duplicate...', 'title=cells.tif'); run('Inpaint...', 'mask=cells.tif');",
                "2 open images",
            "close(); run('Inpaint...', 'method=tv');", "There is no image");
    cases.forEach(
        (macro, words) -> {
          RequestOutcome outcome =
              RealImageJ.in(mode).attempt(SCRATCHED + macro + " print('carried on');");
          assertEquals(1, outcome.errors().size(), macro + outcome);
          assertTrue(outcome.errors().get(0).contains(words), outcome.errors().get(0));
          assertFalse(outcome.log().lines().anyMatch("carried on"::equals), macro);
        });
  }

  @ParameterizedTest
  @EnumSource
  void anEmptyMaskGivesACopyAndSaysSo(MacroMode mode) {
    RequestOutcome outcome =
        RealImageJ.in(mode)
            .attempt(
                SCRATCHED
                    + "run('Inpaint...', 'from=nan'); return getTitle() + ' ' + getPixel(40, 31);");
    assertEquals("cells-inpainted 255", outcome.value());
    assertTrue(outcome.log().contains("The mask is empty"), outcome.log());
  }

  @ParameterizedTest
  @EnumSource
  void theCallInASavedResultRepeatsIt(MacroMode mode) {
    assertEquals(
        "0 444",
        RealImageJ.in(mode)
            .run(
                SCRATCHED
                    + """
                run("Create Mask");
                rename("it's \\"odd\\" ]\\\\");
                selectImage(source);
                run("Select None");
                run("Add Specified Noise...", "standard=9");
                run("Inpaint...", "method=tv mask='it''s \\"odd\\" ]\\\\' grow=2 lambda=12.5");
                file = getDirectory("temp") + "saved.tif";
                saveAs("Tiff", file);
                close();
                open(file);
                repeat = Property.get("Lacuna.macro");
                run("Show Filled Pixels");
                getHistogram(values, counts, 256);
                selectImage(source);
                eval(repeat);
                imageCalculator("Difference create", "cells-inpainted", "saved.tif");
                return "" + getValue("Max") + " " + counts[255];
                """));
  }

  @ParameterizedTest
  @EnumSource
  void measurementsJoinTheResultsTable(MacroMode mode) {
    assertEquals(
        "2 cells-inpainted NaN 7 NaN 1",
        RealImageJ.in(mode)
            .run(
                SCRATCHED
                    + """
                setResult("Own", 0, 7);
                run("Inpaint Harmonic...");
                run("Measure Restoration Error...", "truth=cells.tif");
                first = "" + getResult("RMSE", 0) + " " + getResult("Own", 0);
                second = "" + getResult("Own", 1) + " " + (getResult("RMSE", 1) > 0);
                return "" + nResults + " " + getResultLabel(1) + " " + first + " " + second;
                """));
  }

  @ParameterizedTest
  @EnumSource
  void aPartThatIsDuplicatedAndASplitChannelKeepTheirPartOfTheRecord(MacroMode mode) {
    assertEquals(
        "crop 255 0 4; C1 0; C2 6",
        RealImageJ.in(mode)
            .run(
                """
                function count() {
                  run("Show Filled Pixels");
                  total = 0;
                  for (n = 1; n <= nSlices; n++) {
                    setSlice(n);
                    total += getValue("RawIntDen") / 255;
                  }
                  return total;
                }
                newImage("film", "16-bit black", 40, 30, 2, 1, 3);
                run("Add Noise", "stack");
                makeRectangle(10, 10, 3, 2);
                Roi.setPosition(2, 1, 2);
                run("Inpaint Harmonic...");
                result = getImageID();
                makeRectangle(11, 5, 20, 20);
                run("Duplicate...", "title=crop duplicate channels=2 frames=2-3");
                inCrop = count();
                setSlice(1);
                text = "crop " + getPixel(0, 5) + " " + getPixel(2, 5) + " " + inCrop;
                selectImage(result);
                run("Select None");
                run("Split Channels");
                for (c = 1; c <= 2; c++) {
                  selectImage("C" + c + "-film-inpainted");
                  inChannel = count();
                  text += "; C" + c + " " + inChannel;
                }
                return text;
                """));
  }

  @Test
  void everyCommandWorksOnAVirtualStackAndWritesItsOutput() {
    assertEquals(
        "1 1 1 1 1 1 | 180 255 | 1 100 | 100 255",
        RealImageJ.in(MacroMode.BATCH)
            .run(
                SCRATCHED
                    + """
                    makeRectangle(0, 0, 90, 40);
                    run("Crop");
                    run("Add Slice");
                    run("Set...", "value=100 slice");
                    file = getDirectory("temp") + "virtual.tif";
                    saveAs("Tiff", file);
                    close();
                    run("TIFF Virtual Stack...", "open=[" + file + "]");
                    rename("virtual");
                    text = "";
                    calls = split("Repair Defects...|method=harmonic;Detect Defects...|;Remove Stripes...|;Simulate Damage...|;"
                        + "Compare Inpainting Methods...|methods=tv,harmonic sidebyside from=saturated;"
                        + "Inpaint Harmonic...|from=saturated", ";");
                    for (i = 0; i < calls.length; i++) {
                      selectImage("virtual");
                      parts = split(calls[i] + " ", "|");
                      run(parts[0], parts[1]);
                      text += "" + is("Virtual Stack") + " ";
                    }
                    text += "| " + Property.get("Lacuna.filled") + " " + getPixel(40, 31);
                    selectImage("virtual");
                    makeRectangle(20, 30, 60, 3);
                    written = getDirectory("temp") + "written.tif";
                    run("Inpaint Harmonic...", "output=[" + written + "] overwrite");
                    text += " | " + (is("Virtual Stack") && File.exists(written)) + " " + getPixel(40, 31);
                    selectImage("virtual");
                    run("Select None");
                    run("Healing Brush Tool", "method=tv stroke=15,31,85,31");
                    text += " | " + getPixel(40, 31);
                    selectImage("virtual");
                    return text + " " + getPixel(40, 31);
                    """));
  }

  @Test
  void aFillAfterACropHasARecordOfItsOwn() {
    assertEquals(
        "1 4",
        RealImageJ.in(MacroMode.BATCH)
            .run(
                SCRATCHED
                    + """
                    run("Inpaint Harmonic...");
                    makeRectangle(10, 10, 50, 50);
                    run("Crop");
                    makeRectangle(3, 3, 2, 2);
                    run("Inpaint Harmonic...");
                    declared = indexOf(getImageInfo(), "Lacuna.incomplete") >= 0;
                    run("Show Filled Pixels");
                    return "" + declared + " " + getValue("RawIntDen") / 255;
                    """));
  }

  @ParameterizedTest
  @EnumSource
  void undoTakesStrokesBackOneByOne(MacroMode mode) {
    assertEquals(
        "cells-healed: 100 100 162; 100 255 81; 255 255 ",
        RealImageJ.in(mode)
            .run(
                SCRATCHED
                    + """
                function state() {
                  return "" + getPixel(20, 31) + " " + getPixel(79, 31) + " " + Property.get("Lacuna.filled");
                }
                makeRectangle(22, 30, 56, 3);
                run("Set...", "value=100");
                run("Select None");
                run("Healing Brush Tool", "method=tv size=10 stroke=20,31");
                run("Healing Brush Tool", "method=tv size=10 stroke=79,31");
                states = getTitle() + ": " + state();
                for (i = 0; i < 2; i++) {
                  run("Undo");
                  states += "; " + state();
                }
                return states;
                """));
  }
}
