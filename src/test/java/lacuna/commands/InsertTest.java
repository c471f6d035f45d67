package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Overlay;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.process.ShortProcessor;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code insert} adds the planes that a file lacks. */
class InsertTest {
  /**
   * Returns 16×12 pixels in which each frame or slice holds ten times its true position, plus the
   * channel.
   */
  private static ImagePlus sequence(boolean frames, int... positions) {
    ImageStack stack = new ImageStack(16, 12);
    for (int position : positions) {
      for (int c = 1; c <= 2; c++) {
        ShortProcessor plane = new ShortProcessor(16, 12);
        plane.add(10 * position + c);
        stack.addSlice("at " + position + " c" + c, plane);
      }
    }
    ImagePlus image = new ImagePlus("film", stack);
    image.setDimensions(2, frames ? 1 : positions.length, frames ? positions.length : 1);
    return image;
  }

  private static ImagePlus run(ImagePlus source, String insert) {
    return results(source, insert).image();
  }

  private static CommandResults results(ImagePlus source, String insert) {
    return CommandInvocation.of(InpaintImage.class)
        .setSource(source)
        .set("method", "harmonic")
        .set("insert", insert)
        .run(CommandSession.detached(Monitor.NONE, 1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void fillsAndDeclaresThemAndKeepsLabels(boolean frames) {
    ImagePlus source = sequence(frames, 1, 3, 6, 7);
    ImagePlus result = run(source, "2,4-5");
    assertEquals(7, frames ? result.getNFrames() : result.getNSlices());
    assertEquals(8, source.getStackSize());
    for (int n = 1; n <= 14; n++) {
      int position = (n + 1) / 2;
      assertEquals(10 * position + 2 - n % 2, result.getStack().getProcessor(n).get(7, 5));
      assertEquals(
          List.of(2, 4, 5).contains(position) ? "inserted" : "at " + position + " c" + (2 - n % 2),
          result.getStack().getSliceLabel(n));
    }
    assertEquals(3 * 2 * 16 * 12, Fixtures.invented(result).count());
  }

  @Test
  void roisTheOriginAndEarlierFillsMoveWithTheirPlanes() {
    ImagePlus source = sequence(false, 1, 4, 5);
    source.getCalibration().pixelDepth = 0.5;
    source.getCalibration().zOrigin = 1;
    Roi box = new Roi(1, 1, 3, 3);
    box.setPosition(2, 2, 1);
    Roi flat = new Roi(1, 1, 3, 3);
    flat.setPosition(5);
    source.setOverlay(new Overlay(box));
    source.getOverlay().add(flat);
    PointRoi points = new PointRoi(2, 2);
    points.addPoint(3, 3, 6);
    source.getOverlay().add(points);
    ImagePlus result = run(run(source, "2"), "2");
    assertEquals(4, result.getOverlay().get(0).getZPosition());
    assertEquals(9, result.getOverlay().get(1).getPosition());
    assertEquals(10, ((PointRoi) result.getOverlay().get(2)).getPointPosition(1));
    assertEquals(2, box.getZPosition());
    assertEquals(3, result.getCalibration().zOrigin);
    assertEquals(0.5, result.getCalibration().pixelDepth);
    Set<Integer> slices = new TreeSet<>();
    Fixtures.invented(result).forEachRun((plane, y, x, length) -> slices.add(plane / 2 + 1));
    assertEquals(Set.of(2, 3), slices);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"3,3|frame 3", "5,2,4-5|frames 2,4-5"})
  void namesEachNewPositionOnce(String insert, String words) {
    String message = results(sequence(true, 1, 2, 3), insert).messages().get(0);
    assertTrue(message.startsWith("Inserted " + words + ", which makes"), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "5-3"})
  void saysHowPositionsAreWritten(String insert) {
    assertEquals(
        "insert cannot take \""
            + insert
            + "\". Count from 1, and write a range upwards, such as 9-11.",
        assertThrows(BadInputException.class, () -> run(sequence(true, 1, 2), insert))
            .getMessage());
  }

  @Test
  void refusesPositionsBeyondTheResultAndSinglePlanes() {
    assertTrue(
        assertThrows(BadInputException.class, () -> run(sequence(true, 1, 2), "5"))
            .getMessage()
            .contains("only 3 frames"));
    assertTrue(
        assertThrows(BadInputException.class, () -> run(sequence(true, 1), "2"))
            .getMessage()
            .contains("no frames or slices"));
  }
}
