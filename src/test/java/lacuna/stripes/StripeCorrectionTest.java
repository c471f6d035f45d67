package lacuna.stripes;

import static lacuna.stripes.StripedScenes.cells;
import static lacuna.stripes.StripedScenes.correction;
import static lacuna.stripes.StripedScenes.error;
import static lacuna.stripes.StripedScenes.image;
import static lacuna.stripes.StripedScenes.noisy;
import static lacuna.stripes.StripedScenes.stripes;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.stripes.StripedScenes.Scene;
import net.imglib2.Interval;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StripeCorrectionTest {
  private static final Scene TRUTH = noisy(cells(3), 5);
  private static final Scene COLUMNS = stripes(4, 0);

  private static LazyImage plane(Scene scene) {
    return image(scene, SampleType.FLOAT32, 170, 150, 1);
  }

  /** Asserts that at most a share of the stripes' standard deviation is left. */
  private static StripeCorrection assertLeaves(double share, LazyImage striped, Scene truth) {
    StripeCorrection stripes = correction(striped, 1);
    double left = error(stripes.removeFrom(striped, 1), truth) / error(striped, truth);
    assertTrue(left < share, "left " + left);
    return stripes;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 90, 20, -52})
  void removesOffsetsAtAnyAngleAndSaysHowLargeTheyWere(double angle) {
    Scene lines = stripes(5, angle);
    LazyImage striped = plane((x, y, p) -> TRUTH.at(x, y, p) + 40 * lines.at(x, y, p));
    StripeCorrection stripes = assertLeaves(0.3, striped, TRUTH);
    assertEquals(error(striped, TRUTH), stripes.rmsChanges()[0], 5);
  }

  @Test
  void dividesOutShadowsThatFade() {
    assertLeaves(
        0.4,
        plane((x, y, p) -> TRUTH.at(x, y, p) * (1 + 0.15 * COLUMNS.at(x, y, p) * y / 150)),
        TRUTH);
  }

  @Test
  void separatesTheGainsOfColumnsFromTheirOffsets() {
    Scene offsets = stripes(6, 0);
    assertLeaves(
        0.4,
        plane(
            (x, y, p) ->
                TRUTH.at(x, y, p) * (1 + 0.06 * COLUMNS.at(x, y, p)) + 25 * offsets.at(x, y, p)),
        TRUTH);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, 16})
  void evensOutAmplifiersThatTakeTurns(int period) {
    double[] gains = new Random(period).doubles(period, -0.06, 0.06).toArray();
    double mean = Arrays.stream(gains).average().orElseThrow();
    assertLeaves(
        0.2, plane((x, y, p) -> TRUTH.at(x, y, p) * (1 + gains[(int) x % period] - mean)), TRUTH);
  }

  @Test
  void sparesALatticeUnderScanLines() {
    Scene lattice = noisy((x, y, p) -> 600 + 150 * (Math.sin(x / 1.9) + Math.sin(y / 1.9)), 5);
    Scene lines = stripes(7, 90);
    assertLeaves(0.7, plane((x, y, p) -> lattice.at(x, y, p) + 60 * lines.at(x, y, p)), lattice);
  }

  @Test
  void keepsTheBroadBandsOfASinogram() {
    Scene paths =
        (x, y, p) ->
            chord(x - 85 - 6 * Math.sin(y / 48), 60) + chord(x - 85 - 25 * Math.cos(y / 48), 14);
    Scene sinogram = noisy((x, y, p) -> 5000 * Math.exp(-paths.at(x, y, p) / 60), 30);
    assertLeaves(
        0.8, plane((x, y, p) -> sinogram.at(x, y, p) * (1 + 0.03 * COLUMNS.at(x, y, p))), sinogram);
  }

  @Test
  void keepsAnEdgeThatRunsAlongTheStripesSharp() {
    Scene wall = noisy((x, y, p) -> 600 + 400 * Math.tanh((x - 70) / 1.5), 10);
    assertLeaves(0.6, plane((x, y, p) -> wall.at(x, y, p) + 20 * COLUMNS.at(x, y, p)), wall);
  }

  private static double chord(double distance, double radius) {
    return Math.sqrt(Math.max(0, radius * radius - distance * distance));
  }

  @Test
  void aStackSharesWhatItsPlanesShare() {
    Scene rough = noisy(cells(3), 60);
    Scene striped = (x, y, p) -> rough.at(x, y, p) + 20 * COLUMNS.at(x, y, p);
    LazyImage stack = image(striped, SampleType.FLOAT32, 128, 96, 10);
    assertTrue(assertLeaves(0.4, stack, rough).isShared());
  }

  @Test
  void eachPlaneLosesItsOwnStripesAndASoundOneIsLeft() {
    Scene striped =
        (x, y, p) -> TRUTH.at(x, y, p) + (p == 1 ? 0 : 40 * COLUMNS.at(x + 500 * p, y, p));
    LazyImage stack = image(striped, SampleType.FLOAT32, 128, 96, 3);
    StripeCorrection stripes = assertLeaves(0.2, stack, TRUTH);
    assertFalse(stripes.isShared());
    assertArrayEquals((float[]) stack.plane(1), (float[]) stripes.removeFrom(stack, 1).plane(1));
  }

  @Test
  void leavesWhatCannotShowStripes() {
    Scene truth =
        (x, y, p) ->
            y > 120
                ? 0
                : x > 60 && x < 90 && y < 50 || (x + 3 * y) % 23 == 0
                    ? Double.NaN
                    : TRUTH.at(x, y, p);
    LazyImage striped =
        plane((x, y, p) -> y > 120 ? 0 : truth.at(x, y, p) + 40 * COLUMNS.at(x, y, p));
    float[] before = (float[]) striped.plane(0);
    float[] after = (float[]) assertLeaves(0.2, striped, truth).removeFrom(striped, 1).plane(0);
    for (int i = 0; i < before.length; i++) {
      assertEquals(
          before[i] == 0 || Float.isNaN(before[i]), Float.compare(before[i], after[i]) == 0);
    }
  }

  @Test
  void theUnitsDoNotMatter() {
    Scene truth = (x, y, p) -> 1e-3 + 1e-12 * TRUTH.at(x, y, p);
    Scene striped = (x, y, p) -> truth.at(x, y, p) + 4e-11 * COLUMNS.at(x, y, p);
    assertLeaves(0.3, image(striped, SampleType.FLOAT64, 170, 150, 1), truth);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -78})
  void tilesJoinAndNeitherBlocksNorThreadsChangeTheResult(double angle) {
    Scene lines = stripes(8, angle);
    LazyImage striped =
        image(
            (x, y, p) -> TRUTH.at(x, y, p) + 40 * lines.at(x, y, p),
            SampleType.FLOAT32,
            1100,
            130,
            1);
    LazyImage one = assertLeaves(0.4, striped, TRUTH).removeFrom(striped, 1);
    LazyImage three = correction(striped, 3).removeFrom(striped, 1);
    Interval part = Xyczt.with(Xyczt.with(striped, Xyczt.X, 301, 777), Xyczt.Y, 13, 90);
    assertArrayEquals((float[]) one.read(one).crop(part).array, (float[]) three.read(part).array);
  }
}
