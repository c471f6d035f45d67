package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.filled;
import static lacuna.commands.Fixtures.filledPlanes;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ij.gui.OvalRoi;
import ij.gui.Roi;
import java.awt.Point;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.imagej.CommandResults;
import lacuna.imagej.RoiSet;
import org.junit.jupiter.api.Test;

/** ROIs on a few frames are followed through those between. */
class BetweenTest {
  private static Roi at(int frame, Roi roi) {
    roi.setPosition(0, 0, frame);
    return roi;
  }

  private static CommandResults fill(Roi... rois) {
    return invocation(InpaintHarmonic.class, "between", ramp(16, 60, 40, 1, 1, 7))
        .setImage("mask", RoiSet.of(List.of(rois)))
        .run(SESSION);
  }

  private static Set<Point> pixels(Roi... rois) {
    return Stream.of(rois)
        .flatMap(roi -> Stream.of(roi.getContainedPoints()))
        .collect(Collectors.toSet());
  }

  @Test
  void anOvalMovesEvenlyAndStopsAtItsLastFrame() {
    CommandResults results = fill(at(2, new OvalRoi(4, 4, 7, 5)), at(6, new OvalRoi(44, 24, 7, 5)));
    assertEquals(List.of(2, 3, 4, 5, 6), filledPlanes(results));
    assertEquals(pixels(new OvalRoi(14, 9, 7, 5)), filled(results, 2));
  }

  @Test
  void twoSpecksKeepApartAndOneMayGrow() {
    CommandResults results =
        fill(
            at(1, new Roi(2, 2, 2, 2)),
            at(1, new Roi(50, 30, 2, 2)),
            at(3, new Roi(48, 30, 2, 2)),
            at(5, new Roi(6, 2, 6, 6)));
    assertEquals(pixels(new Roi(3, 2, 3, 3), new Roi(49, 30, 2, 2)), filled(results, 1));
    assertEquals(pixels(new Roi(5, 2, 5, 5)), filled(results, 3));
  }

  @Test
  void roisOfDifferentGroupsAreNotLinked() {
    Roi other = at(2, new Roi(40, 30, 2, 2));
    other.setGroup(1);
    assertEquals(
        pixels(new Roi(3, 2, 2, 2), other),
        filled(fill(at(1, new Roi(2, 2, 2, 2)), other, at(3, new Roi(4, 2, 2, 2))), 1));
  }

  @Test
  void needsRoisOnTwoFrames() {
    assertRefused(() -> fill(at(1, new Roi(2, 2, 2, 2))), "two frames");
    assertRefused(() -> Fixtures.inpaint("between", ramp(8)), "ROI Manager");
  }
}
