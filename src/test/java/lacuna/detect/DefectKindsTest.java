package lacuna.detect;

import static lacuna.detect.GeneratedScene.SIDE;
import static lacuna.detect.GeneratedScene.cells;
import static lacuna.detect.GeneratedScene.cover;
import static lacuna.detect.GeneratedScene.stroke;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import lacuna.ops.BadInputException;
import lacuna.ops.Channels;
import lacuna.ops.DefectOptions;
import lacuna.ops.DefectReport;
import lacuna.ops.Defects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of defect at several sizes, contrasts and noise levels. */
class DefectKindsTest {
  private static DefectReport assertFinds(
      GeneratedScene scene, DefectReport found, double recall, int rim) {
    assertTrue(
        scene.recall(found) >= recall, "recall " + scene.recall(found) + " " + found.notes());
    assertTrue(
        scene.harm(found, rim) <= 0.001, "harm " + scene.harm(found, rim) + " " + found.summary());
    return found;
  }

  private static void assertBelow(double limit, double error) {
    assertTrue(error < limit, error + " of the error is left");
  }

  @ParameterizedTest
  @CsvSource({"5, 300", "20, 1500", "50, 50000"})
  void gammaSpotsGoWithTheirRims(double noise, double height) {
    GeneratedScene scene = cells(noise);
    for (int k = 0; k < 12; k++) {
      double u = 20 + k % 4 * 40 + scene.random.nextDouble();
      double v = 15 + 11 * k;
      double across = 0.25 + 0.1 * (k % 4);
      scene.plant(
          0,
          (x, y) ->
              Math.exp(-Math.pow(x - u, 2) / across - Math.pow(y - v, 2) / (1.5 - 2 * across)),
          (value, share) -> value + height * share);
    }
    // The roundest of these could be undersampled stars, which auto leaves.
    DefectReport found = assertFinds(scene, scene.search("auto,spots"), 0.95, 2);
    assertEquals(12, found.counts().get("spots") + found.counts().get("tracks"));
    assertBelow(0.12, scene.repair(found));
  }

  @Test
  void aHitGoesWithItsTail() {
    GeneratedScene scene = cells(10);
    scene.plant(0, 39, 69, 2, 2, value -> value + 20_000);
    scene.plant(
        0,
        (x, y) -> y == 70 && x >= 40 ? Math.exp((40 - x) / 15) : 0,
        (value, share) -> value + 1500 * share);
    assertBelow(0.01, scene.repair(assertFinds(scene, scene.search("auto"), 1, 60)));
  }

  @Test
  void aDenseFieldOfHotPixelsIsFound() {
    GeneratedScene scene = cells(10);
    for (int k = 0; k < 600; k++) {
      scene.plant(
          0,
          scene.random.nextInt(SIDE),
          scene.random.nextInt(SIDE),
          1,
          1,
          value -> value + 400 + 4000 * scene.random.nextDouble());
    }
    assertFinds(scene, scene.search("auto"), 0.95, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "auto, 5, 1000, 8",
    "auto, 20, 5000, 25",
    "auto, 10, 3000, 70",
    "tracks, 20, 500, 2",
    "tracks, 20, 700, 30"
  })
  void tracksAreFoundWhole(String find, double noise, double height, double length) {
    GeneratedScene scene = cells(noise);
    for (int k = 0; k < 4; k++) {
      scene.plant(
          0,
          stroke(85 - 22 * k, 10 + 21.3 * k, 0.1 + 0.37 * k, length, 1),
          (value, share) -> value + height * share * (0.7 + 0.6 * scene.random.nextDouble()));
    }
    DefectReport found = assertFinds(scene, scene.search(find), 0.97, 2);
    assertTrue(found.counts().get("tracks") >= 2);
    assertBelow(0.15, scene.repair(found));
  }

  @Test
  void aThinLineThatStaysInEveryFrameIsNoTrack() {
    GeneratedScene film =
        new GeneratedScene(
            3, 5, (x, y, t) -> cells(x, y) + 2000 * stroke(40, 40, 0.5, 30, 1).applyAsDouble(x, y));
    assertEquals("", film.search("auto").summary());
  }

  @ParameterizedTest
  @CsvSource({"0.8, 0, 1, 10", "1.04, 0, 1, 10", "1, 90, 2, 20", "0.6, 100, 4, 3"})
  void aMiscalibratedColumnIsCorrectedAndKeepsItsDetail(
      double gain, double offset, int width, double noise) {
    GeneratedScene scene = cells(noise);
    scene.plant(0, 70, 0, width, SIDE, value -> gain * value + offset);
    DefectReport found = assertFinds(scene, scene.search("auto"), 1, 0);
    assertEquals(width, found.counts().get("lines"));
    assertTrue(found.corrected().count() > 0.97 * width * SIDE);
    assertBelow(0.15, scene.repair(found));
    assertEquals(
        0, scene.search(DefectOptions.defaults().withCorrection(false)).corrected().count());
  }

  @Test
  void aScarThatChangesItsSignIsFoundAndFilled() {
    GeneratedScene scene = cells(4);
    scene.plant(0, (x, y) -> y == 57 ? 1 : 0, (value, share) -> value);
    for (int x = 0; x < SIDE; x++) {
      scene.values[57 * SIDE + x] += (float) (300 * Math.sin(x / 17.0));
    }
    DefectReport found = assertFinds(scene, scene.search("auto"), 0.98, 0);
    assertEquals(0, found.corrected().count());
  }

  @ParameterizedTest
  @CsvSource({"0, 7, 1000", "0, 50, 1000", "4095, 12, 1000", "-1, 3, 5", "0, 6, 0.5", "NaN, 2, 5"})
  void gapsAreFoundAtAnyWidthAndCount(double value, int width, double level) {
    Random random = new Random(1);
    GeneratedScene scene =
        new GeneratedScene(
            1, 0, (x, y, t) -> GeneratedScene.poisson(level * cells(x, y) / 1000, random));
    scene.plant(0, 0, 40, SIDE, width, any -> value);
    scene.plant(0, 90, 0, width, SIDE, any -> value);
    assertEquals("gaps", assertFinds(scene, scene.search("auto"), 1, 0).findings().get(0).kind());
  }

  @Test
  void aLoneBlockOfOneValueIsLeftUnlessGapsAreNamed() {
    GeneratedScene scene = cells(10);
    scene.plant(0, 100, 140, 40, 6, any -> 3000);
    DefectReport found = scene.search("auto");
    assertEquals(0, found.defects().count());
    assertEquals(
        "[Left 1 possible gap that may be signal. To treat it as a defect, raise the sensitivity or add gaps to the Find option, as in find=auto,gaps.]",
        found.notes().toString());
    assertFinds(scene, scene.search("gaps"), 1, 0);
  }

  @Test
  void aDeadColumnShowsAmongFewCounts() {
    Random random = new Random(2);
    GeneratedScene scene =
        new GeneratedScene(1, 0, (x, y, t) -> GeneratedScene.poisson(0.5, random));
    scene.plant(0, 70, 0, 2, SIDE, any -> 0);
    assertEquals("2 bad lines", assertFinds(scene, scene.search("auto"), 1, 0).summary());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, SIDE - 1})
  void aWrongGainIsFoundOnTheBorder(int column) {
    GeneratedScene scene = cells(8);
    scene.plant(0, column, 0, 1, SIDE, value -> 0.7 * value);
    assertBelow(0.15, scene.repair(assertFinds(scene, scene.search("auto"), 1, 0)));
  }

  @Test
  void aHotPixelInAGapIsPartOfIt() {
    GeneratedScene scene = cells(10);
    scene.plant(0, 0, 60, SIDE, 30, any -> 0);
    scene.plant(0, 80, 75, 1, 1, any -> 700);
    assertEquals("1 gap", assertFinds(scene, scene.search("auto"), 1, 0).summary());
  }

  @Test
  void aStreakThatIsPlainInOneChannelIsFoundInTheOthers() {
    GeneratedScene scene =
        new GeneratedScene(2, 10, (x, y, c) -> cells(x + 50 * c, y)).withLayout("XYC");
    for (int k = 0; k < 5; k++) {
      scene.plant(0, 15 * k + 5, 20 + 25 * k, 50, 1, value -> value + 200);
      scene.plant(1, 15 * k + 5, 20 + 25 * k, 50, 1, value -> value + 8);
    }
    assertFinds(scene, scene.search("auto"), 0.99, 1);
  }

  @Test
  void hotPixelsAndAColumnAreFoundInARawColourMosaic() {
    double[] gains = {0.4, 1, 1, 0.25};
    GeneratedScene scene =
        new GeneratedScene(1, 10, (x, y, t) -> cells(x, y) * gains[(int) (x % 2 + 2 * (y % 2))]);
    for (int k = 0; k < 30; k++) {
      scene.plant(0, 5 * k + 3, 37 * k % SIDE, 1, 1, value -> value + 300);
    }
    scene.plant(0, 41, 0, 1, SIDE, value -> value + 100);
    assertFinds(scene, scene.search("auto"), 0.99, 2);
  }

  @Test
  void dustThatLandsLateIsDividedOutOfTheLaterFramesOnly() {
    GeneratedScene film = film(12, 5, 5);
    for (int t = 3; t < 12; t++) {
      film.plant(
          t,
          (x, y) -> Math.exp(-Math.pow(Math.hypot(x - 70, y - 90) / 8, 3)),
          (value, share) -> value * (1 - 0.3 * share));
    }
    DefectReport found = assertFinds(film, film.search("auto"), 0.98, 12);
    assertEquals(3, found.findings().get(0).planes()[0]);
    assertBelow(0.15, film.repair(found));
  }

  private static GeneratedScene film(int frames, double speed, double noise) {
    return new GeneratedScene(
        frames, noise, (x, y, t) -> cells(x + speed * t, y - 0.6 * speed * t));
  }

  @ParameterizedTest
  @ValueSource(strings = {"garbled", "blank", "torn", "stale", "whole"})
  void corruptRowsAreFound(String fault) {
    GeneratedScene film = film(6, 1, 5);
    int start = (3 * SIDE + 50) * SIDE;
    float[] before = film.values.clone();
    int[] at = {start};
    switch (fault) {
      case "garbled" -> film.plant(3, 0, 50, SIDE, 20, any -> 4095 * film.random.nextDouble());
      case "blank" -> film.plant(3, 0, 50, SIDE, SIDE - 50, any -> 0);
      case "torn" -> film.plant(3, 0, 50, SIDE, 30, any -> before[at[0]++ + 37]);
      case "stale" -> film.plant(3, 0, 50, SIDE, 60, any -> before[at[0]++ - SIDE * SIDE]);
      default -> film.plant(3, 0, 0, SIDE, SIDE, any -> 4095 * film.random.nextDouble());
    }
    assertEquals(1, assertFinds(film, film.search("auto"), 1, 0).counts().get("corrupt"));
  }

  @Test
  void aDimPlaneWithItsOwnContentIsNotCorrupt() {
    GeneratedScene film = new GeneratedScene(5, 5, (x, y, t) -> cells(x, y) * (t == 2 ? 0.02 : 1));
    assertEquals(0, film.search("corrupt").defects().count());
  }

  @ParameterizedTest
  @CsvSource({"12, 5, 8, 5", "24, 1.5, 5, 10", "8, 9, 14, 10"})
  void aShadowOnADriftingFilmIsDividedOut(int frames, double speed, double radius, double noise) {
    GeneratedScene film = film(frames, speed, noise);
    assertEquals("", film.search("auto").summary());
    for (int t = 0; t < frames; t++) {
      film.plant(
          t,
          (x, y) -> Math.exp(-Math.pow(Math.hypot(x - 70, y - 90) / radius, 3)),
          (value, share) -> value * (1 - 0.15 * share));
    }
    DefectReport found = assertFinds(film, film.search("auto"), 0.98, 12);
    assertEquals(0, found.lost().count());
    assertBelow(0.25, film.repair(found));
  }

  @Test
  void whatStandsStillAmongMovingThingsIsLeftUnlessDustIsNamed() {
    GeneratedScene film =
        new GeneratedScene(
            16,
            5,
            (x, y, t) -> {
              double level = 1000;
              for (int k = 1; k < 7; k++) {
                level -=
                    400
                        * cover(
                            Math.hypot(
                                x - (23 * k + 9 * t * Math.sin(k * k) + 480) % SIDE,
                                y - (61 * k + 9 * t * Math.cos(k * k) + 480) % SIDE),
                            18);
              }
              return level;
            });
    for (int t = 0; t < 16; t++) {
      film.plant(t, stroke(30, 100, 0.3, 60, 5), (value, share) -> value * (1 - 0.15 * share));
    }
    DefectReport left = film.search("auto");
    assertEquals(0, left.counts().get("dust"));
    assertEquals(1, left.left().get("dust"));
    assertBelow(0.25, film.repair(assertFinds(film, film.search("dust"), 0.98, 10)));
    assertTrue(cells(5).search("dust").notes().get(0).contains("film"));
  }

  @ParameterizedTest
  @CsvSource({"1, 400, 5", "2, -200, 10", "3, 300, 20", "5, -600, 10"})
  void scratchesAreRepaired(double width, double height, double noise) {
    GeneratedScene scene = cells(noise);
    assertEquals(0, scene.search("scratches").defects().count());
    scene.plant(0, stroke(10, 30, 0.7, 130, width), (value, share) -> value + height * share);
    scene.plant(
        0,
        (x, y) -> cover(Math.hypot(x - 210, y + 20) - 140, width),
        (value, share) -> value + height * share);
    assertBelow(0.2, scene.repair(assertFinds(scene, scene.search("scratches"), 0.97, 5)));
  }

  @ParameterizedTest
  @CsvSource({"5, -600, 20", "10, -400, 40", "10, 900, 10", "24, -600, 60"})
  void beadsAreRepaired(double diameter, double height, double noise) {
    GeneratedScene scene = cells(noise);
    for (int k = 0; k < 9; k++) {
      double u = 28 + k % 3 * 50 + 4 * scene.random.nextDouble();
      double v = 28 + Math.floorDiv(k, 3) * 50 + 4 * scene.random.nextDouble();
      double across = diameter * (0.92 + 0.02 * k);
      scene.plant(
          0,
          (x, y) -> cover(Math.hypot(x - u, y - v), across),
          (value, share) -> value + height * share);
    }
    DefectReport found =
        scene.search(DefectOptions.defaults().withFind("beads").withDiameter(diameter));
    assertEquals(9, assertFinds(scene, found, 0.99, 6).counts().get("beads"));
    assertBelow(1 / 3.0, scene.repair(found));
  }

  @ParameterizedTest
  @CsvSource({"0.15, 0.8, 0.6, true", "0.2, 0.5, 0.95, true", "0.02, 0.02, 0.02, false"})
  void inkIsReportedAndOnRequestRemoved(
      double red, double green, double blue, boolean translucent) {
    double[] stain = {0.15, 0.7, 0.3};
    double[] ink = {red, green, blue};
    GeneratedScene slide =
        new GeneratedScene(
                3, 2, (x, y, c) -> 240 * Math.exp(-stain[c] * cells(3 * x, 3 * y) / 1000))
            .withLayout("XYC");
    for (int c = 0; c < 3; c++) {
      double transmission = ink[c];
      slide.plant(
          c,
          (x, y) -> cover((x + 0.3 * y - 100) / 6, 5),
          (value, share) -> value * Math.pow(transmission, share));
    }
    DefectOptions colour = DefectOptions.defaults().withChannels(Channels.VECTORIAL);
    assertEquals(1, slide.search(colour).left().get("ink"));
    DefectReport found = assertFinds(slide, slide.search(colour.withFind("ink")), 0.99, 14);
    assertEquals(translucent, found.corrected().count() > found.lost().count());
    assertBelow(0.25, slide.repair(found));
  }

  @Test
  void refusesAnUnknownKindAndBeadsWithoutADiameter() {
    assertTrue(
        assertThrows(BadInputException.class, () -> cells(1).search("spots,blobs"))
            .getMessage()
            .contains("\"blobs\""));
    assertTrue(
        assertThrows(BadInputException.class, () -> cells(1).search("beads"))
            .getMessage()
            .contains("diameter"));
  }

  @Test
  void theOpRepairsACopy() {
    GeneratedScene scene = cells(5);
    scene.plant(0, 9, 9, 1, 1, value -> 60_000);
    assertEquals(cells(9, 9), Defects.repairDefects(scene.image()).getAt(9, 9, 0).get(), 30);
    assertEquals(60_000, scene.image().getAt(9, 9, 0).get());
  }
}
