package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.filled;
import static lacuna.commands.Fixtures.filledPlanes;
import static lacuna.commands.Fixtures.inpaint;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Arrow;
import ij.gui.EllipseRoi;
import ij.gui.Line;
import ij.gui.OvalRoi;
import ij.gui.Overlay;
import ij.gui.PointRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.gui.RotatedRectRoi;
import ij.gui.ShapeRoi;
import ij.io.RoiDecoder;
import ij.io.RoiEncoder;
import java.awt.Point;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import lacuna.imagej.CommandResults;
import lacuna.imagej.RoiSet;
import org.junit.jupiter.api.Test;

class RoisTest {
  /** ROI files that other programs wrote, below the folder that {@code lacuna.testData} names. */
  private static Path foreignRois() {
    String data = System.getProperty("lacuna.testData");
    assumeTrue(data != null, "lacuna.testData is not set.");
    return Path.of(data, "files", "roi");
  }

  private static CommandResults run(ImagePlus image, Roi... rois) {
    List<byte[]> before = Stream.of(rois).map(RoiEncoder::saveAsByteArray).toList();
    CommandResults results =
        invocation(InpaintHarmonic.class, "", image)
            .setImage("mask", RoiSet.of(List.of(rois)))
            .run(SESSION);
    for (int i = 0; i < rois.length; i++) {
      assertArrayEquals(before.get(i), RoiEncoder.saveAsByteArray(rois[i]), "The ROI was altered.");
    }
    return results;
  }

  private static Set<Point> covered(Roi roi) {
    return filled(run(ramp(8), roi), 0);
  }

  /** Returns the pixels of an image that ImageJ itself counts as within some ROIs. */
  private static Set<Point> contained(ImagePlus image, Roi... rois) {
    return Stream.of(rois)
        .flatMap(roi -> Stream.of(((Roi) roi.clone()).getContainedPoints()))
        .filter(new Rectangle(image.getWidth(), image.getHeight())::contains)
        .collect(Collectors.toSet());
  }

  private static Roi path(int type, double width, float... xy) {
    float[] x = new float[xy.length / 2];
    float[] y = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = xy[2 * i];
      y[i] = xy[2 * i + 1];
    }
    return wide(new PolygonRoi(x, y, type), width);
  }

  private static Roi wide(Roi roi, double width) {
    roi.setStrokeWidth(width);
    return roi;
  }

  @Test
  void areasAreWhatImageJMeasures() {
    Roi ring = new ShapeRoi(new OvalRoi(2, 2, 15, 15)).not(new ShapeRoi(new Roi(7, 7, 4, 4)));
    for (Roi roi :
        List.of(
            new Roi(3, 4, 5, 6),
            new Roi(-3, 17, 6, 9),
            new Roi(3, 4, 12, 10, 6),
            new OvalRoi(-4, -3, 12, 11),
            new OvalRoi(18.5, 14.2, 10, 10),
            new EllipseRoi(2, 3, 20, 15, 0.3),
            new RotatedRectRoi(3, 3, 28, 12, 4),
            path(Roi.POLYGON, 5, -4, 3, 12, -2, 9, 14),
            path(Roi.FREEROI, 0, 4, 3, 12, 2, 9, 14),
            ring)) {
      assertEquals(contained(ramp(8), roi), covered(roi), roi.toString());
    }
    assertFalse(covered(ring).contains(new Point(8, 8)));
  }

  @Test
  void linesCountAtTheirStrokeWidth() {
    assertEquals(contained(ramp(8), new Roi(3, 10, 13, 1)), covered(new Line(3, 10, 15, 10)));
    assertEquals(
        contained(ramp(8), new Roi(3, 9, 13, 3)), covered(path(Roi.POLYLINE, 3, 3, 10, 15, 10)));
    assertEquals(
        contained(ramp(8), new Roi(3, 8, 13, 5)), covered(wide(new Line(3, 10, 15, 10), 5)));
    assertEquals(10, covered(new Line(2, 2, 11, 11)).size());
    assertEquals(Set.of(new Point(4, 4)), covered(new Line(4, 4, 4, 4)));
    assertTrue(covered(new Arrow(3, 10, 15, 10)).contains(new Point(9, 10)));
  }

  @Test
  void pathsMayBendRepeatAndLeaveTheImage() {
    for (int type : new int[] {Roi.POLYLINE, Roi.FREELINE, Roi.ANGLE}) {
      Set<Point> corner = covered(path(type, 3, -9, 5, 10, 5, 10, 40));
      assertTrue(
          corner.containsAll(contained(ramp(8), new Roi(0, 4, 11, 3), new Roi(9, 5, 3, 15))));
      assertTrue(corner.size() <= 12 * 3 + 13 * 3);
    }
    assertEquals(
        covered(path(Roi.POLYLINE, 3, 3, 10, 15, 10)),
        covered(path(Roi.FREELINE, 3, 3, 10, 3, 10, 15, 10, 15, 10)));
  }

  @Test
  void pointsApplyEachAtItsOwnSlice() {
    ImagePlus stack = ramp(8, 24, 20, 1, 4, 1);
    PointRoi points = new PointRoi();
    for (int slice : new int[] {2, 4}) {
      stack.setSlice(slice);
      points.addPoint(stack, 3 * slice, 5);
    }
    CommandResults results = run(stack, points);
    assertEquals(List.of(2, 4), filledPlanes(results));
    assertEquals(Set.of(new Point(6, 5)), filled(results, 1));
    assertEquals(Set.of(new Point(12, 5)), filled(results, 3));
    assertEquals(
        Set.of(new Point(1, 2)), covered(new PointRoi(new int[] {1, 30}, new int[] {2, 2}, 2)));
  }

  private static Roi at(int... position) {
    Roi roi = new Roi(5, 5, 2, 2);
    if (position.length == 1) {
      roi.setPosition(position[0]);
    } else {
      roi.setPosition(position[0], position[1], position[2]);
    }
    return roi;
  }

  @Test
  void roisApplyAtTheirPositions() {
    ImagePlus image = ramp(8, 24, 20, 2, 3, 2);
    assertEquals(12, filledPlanes(run(image, at(0))).size());
    assertEquals(List.of(10), filledPlanes(run(image, at(2, 2, 2))));
    assertEquals(List.of(9, 10), filledPlanes(run(image, at(0, 2, 2))));
    assertEquals(List.of(1, 3, 5, 12), filledPlanes(run(image, at(1, 0, 1), at(12))));
    ImagePlus plain = ramp(8, 24, 20, 1, 5, 1);
    assertEquals(List.of(2, 3, 4), filledPlanes(run(plain, at(2), at(1, 3, 1), at(1, 1, 4))));
    assertEquals(List.of(1), filledPlanes(run(ramp(8), at(7))));
  }

  @Test
  void saysWhenRoisLieOutside() {
    CommandResults results = run(ramp(8, 24, 20, 1, 5, 1), at(2), at(6), new Roi(50, 50, 3, 3));
    assertEquals(List.of(2), filledPlanes(results));
    assertSaid(results, "2 of the 3 ROIs lie outside");
  }

  @Test
  void takesTheOverlayAtItsPositions() {
    ImagePlus image = ramp(8, 24, 20, 1, 5, 1);
    image.setOverlay(new Overlay(at(4)));
    image.setRoi(0, 0, 3, 3);
    assertEquals(List.of(4), filledPlanes(inpaint("from=overlay", image)));
  }

  @Test
  void takesRoiFilesOfOtherPrograms() throws IOException {
    try (Stream<Path> files = Files.list(foreignRois())) {
      for (Path file : files.filter(path -> path.toString().endsWith(".roi")).toList()) {
        Roi roi = RoiDecoder.open(file.toString());
        Rectangle bounds = roi.getBounds();
        ImagePlus image =
            IJ.createImage(
                "image", "8-bit ramp", (int) bounds.getMaxX() + 9, (int) bounds.getMaxY() + 9, 1);
        Set<Point> found = filled(run(image, roi), 0);
        assertFalse(found.isEmpty(), file.toString());
        if (!roi.isLine()) {
          assertEquals(contained(image, roi), found, file.toString());
        }
      }
    }
  }

  @Test
  void takesALargeRoiSet() throws IOException {
    List<Roi> rois = new ArrayList<>();
    Rectangle all = new Rectangle();
    try (ZipFile zip = new ZipFile(foreignRois().resolve("RoiSet.zip").toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        rois.add(RoiDecoder.openFromByteArray(zip.getInputStream(entry).readAllBytes()));
        all.add(rois.get(rois.size() - 1).getBounds());
      }
    }
    assertEquals(1747, rois.size());
    ImagePlus image = IJ.createImage("image", "8-bit ramp", all.width + 1, all.height + 1, 1);
    Roi[] array = rois.toArray(Roi[]::new);
    assertEquals(
        contained(image, array).size(), run(image, array).report().orElseThrow().unknownPixels());
  }

  @Test
  void aSelectionAppliesToAllPlanesOrTheCurrentOne() {
    ImagePlus image = Fixtures.ramp(16, 12, 10, 2, 3, 2);
    image.setPosition(2, 2, 2);
    image.setRoi(2, 2, 3, 2);
    CommandResults all = Fixtures.inpaint("", image);
    assertEquals(12, Fixtures.filledPlanes(all).size());
    Fixtures.assertSaid(all, "in all 6 planes, in both channels.");
    CommandResults current = Fixtures.inpaint("planes=current", image);
    assertEquals(List.of(9, 10), Fixtures.filledPlanes(current));
    Fixtures.assertSaid(current, "in 1 of 6 planes, in both channels.");
    assertEquals(
        List.of(9, 10), Fixtures.filledPlanes(Fixtures.inpaint("planes=current invert", image)));
    assertEquals(
        "Mask: the selection, 36 pixels in all 6 planes, in both channels.",
        Fixtures.invocation(InpaintHarmonic.class, "", image).checkInputs(Fixtures.SESSION));
    image.deleteRoi();
    Fixtures.assertRefused(() -> Fixtures.inpaint("planes=current", image), "needs a selection");
  }
}
