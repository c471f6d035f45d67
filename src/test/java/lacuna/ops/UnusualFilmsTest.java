package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import lacuna.testing.Films;
import lacuna.testing.ImageWithTruth;
import lacuna.testing.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Other frames are used only where they apply, and the expected error allows for what they cannot
 * show.
 */
class UnusualFilmsTest {
  private static final InpaintOptions FILM = InpaintOptions.defaults().withLayout("XYT");
  private static final InpaintOptions STACK = InpaintOptions.defaults();
  private static final ImageWithTruth.Field STILL = Films.texture(1, (y, t) -> 0, (x, t) -> 0);
  private static final double NOISE = 0.05;

  private static ImageWithTruth noisy(
      ImageWithTruth.Field scene, ImageWithTruth.Region holes, int planes) {
    Random random = new Random(1);
    return ImageWithTruth.of(
        (x, y, t) -> scene.at(x, y, t) + NOISE * random.nextGaussian(), holes, 56, 56, planes);
  }

  private static double disc(int x, int y, int centre, double radius) {
    return 1 / (1 + Math.exp(Math.hypot(x - centre, y - 28) - radius));
  }

  private static double expectedOverReal(ImageWithTruth problem, InpaintOptions options) {
    ImageWithTruth.Result result = problem.fill(Method.AUTO, options);
    return result.report().estimatedRmse().orElseThrow() / problem.error(result);
  }

  @ParameterizedTest
  @CsvSource({"AUTO, 0", "AUTO, 2.5", "BIHARMONIC, 0"})
  void aFlashIsFilledAsWellAsFromItsFrameAlone(Method method, double speed) {
    ImageWithTruth.Field scene = Films.texture(1, (y, t) -> speed * t, (x, t) -> 0);
    ImageWithTruth problem =
        noisy(
            (x, y, t) -> scene.at(x, y, t) + (t == 3 ? 15 * disc(x, y, 36, 9) : 0),
            (x, y, t) -> t == 3 && Math.hypot(x - 28, y - 28) < 7,
            7);
    double alone = problem.error(problem.fill(Method.BIHARMONIC, FILM.withAxes(Axes.XY)));
    double error = problem.error(problem.fill(method, FILM));
    assertTrue(error < 1.4 * alone, error + " against " + alone);
  }

  @ParameterizedTest
  @CsvSource({"AUTO, 20", "HARMONIC, -12"})
  void aSpeckThatSpansSlicesDoesNotComeBack(Method method, double height) {
    ImageWithTruth clean = noisy(STILL, (x, y, z) -> z == 1 && Math.hypot(x - 28, y - 28) < 8, 3);
    ImageWithTruth specked =
        noisy((x, y, z) -> STILL.at(x, y, z) + height * disc(x, y, 28, 4), (x, y, z) -> false, 3);
    ImageWithTruth.Result result = clean.fill(method, STACK, specked.truth());
    assertTrue(clean.error(result) < 1.6, "error " + clean.error(result));
    assertEquals("xy", result.report().parameters().get("axes"));
    assertTrue(Scenes.notes(result).contains("brought it back"));
  }

  @Test
  void markedPixelsThatHoldNoObjectAreStillFilledFromOtherSlices() {
    ImageWithTruth problem = noisy(STILL, (x, y, z) -> z == 1 && Math.hypot(x - 28, y - 28) < 8, 3);
    assertArrayEquals(
        problem.fill(Method.BIHARMONIC).pixels(),
        problem.fill(Method.BIHARMONIC, STACK, problem.truth().clone()).pixels());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aFrameUnderAlternatingLampsComesFromItsOwnLamp(int lamps) {
    ImageWithTruth problem =
        noisy((x, y, t) -> STILL.at(x + 100 * (t % lamps), y, 0), (x, y, t) -> t == 4, 4 * lamps);
    assertEquals(NOISE, problem.error(problem.fill(Method.ADAPTIVE, FILM)), 0.4 * NOISE);
  }

  @Test
  void aFrameLostAtAJumpExpectsALargeError() {
    ImageWithTruth.Field scene = Films.texture(1, (y, t) -> t + (t > 4 ? 7 : 0), (x, t) -> 0);
    assertEquals(
        0, Math.log(expectedOverReal(noisy(scene, (x, y, t) -> t == 4, 10), FILM)), Math.log(2.2));
  }

  @Test
  void sparseSectionsExpectTheErrorOfTheirDistance() {
    ImageWithTruth.Field other = Films.texture(2, (y, t) -> 0, (x, t) -> 0);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) ->
                Math.cos(0.4 * z) * STILL.at(x, y, 0) + Math.sin(0.4 * z) * other.at(x, y, 0),
            (x, y, z) -> z % 4 > 0,
            20,
            20,
            13);
    assertEquals(0, Math.log(expectedOverReal(problem, STACK)), Math.log(3));
  }

  @Test
  void theTextureOfALostFrameIsNotTakenForNoise() {
    ImageWithTruth.Field scene = Films.texture(1, (y, t) -> t, (x, t) -> 0);
    ImageWithTruth problem = noisy(scene, (x, y, t) -> t == 2, 5);
    ImageWithTruth plain =
        new ImageWithTruth(
            problem.size(), problem.fill(Method.ADAPTIVE, FILM).pixels(), problem.holes());
    assertEquals(
        NOISE, plain.error(problem.fill(Method.ADAPTIVE, FILM.withNoise(true))), NOISE / 2);
  }
}
