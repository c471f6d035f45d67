package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.testing.Films;
import lacuna.testing.ImageWithTruth;
import lacuna.testing.Scenes;
import net.imglib2.Cursor;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Films and serial sections are filled along their motion. The scenes have a variance of 1. */
class MotionTest {
  private static final InpaintOptions FILM = InpaintOptions.defaults().withLayout("XYT");

  private static ImageWithTruth flowing(ImageWithTruth.Region holes) {
    return ImageWithTruth.of(Films.flowing(), holes, 80, 80, 10);
  }

  private static ImageWithTruth.Result assertFilled(
      double most, ImageWithTruth problem, InpaintOptions options) {
    ImageWithTruth.Result result = problem.fill(Method.AUTO, options);
    double error = problem.error(result);
    assertTrue(error < most, "error " + error);
    assertEquals(0, Math.log(result.report().estimatedRmse().orElseThrow() / error), Math.log(2));
    return result;
  }

  @ParameterizedTest
  @CsvSource({
    "XYT, 4, 4, 0.12",
    "XYZ, 4, 5, 0.15",
    "XYT, 3, 7, 0.35",
    "XYT, 0, 0, 0.35",
    "XYT, 9, 9, 0.35"
  })
  void lostFramesAreNotDoubled(String layout, int first, int last, double most) {
    ImageWithTruth.Result result =
        assertFilled(most, flowing((x, y, t) -> t >= first && t <= last), FILM.withLayout(layout));
    assertTrue(Scenes.notes(result).contains("along their motion"));
  }

  @Test
  void driftUncoversDustUnlessAxesForbidIt() {
    ImageWithTruth problem = flowing(Films.DUST);
    ImageWithTruth.Result result = assertFilled(0.09, problem, FILM);
    assertEquals("xyt", result.report().parameters().get("axes"));
    ImageWithTruth.Result alone = problem.fill(Method.ADAPTIVE, FILM.withAxes(Axes.XY));
    assertTrue(problem.error(alone) > 2 * problem.error(result));
    assertFalse(Scenes.notes(alone).contains("other frames"));
  }

  @Test
  void aWideHoleInOneFrameIsFilledAlikeByAnyNumberOfThreads() {
    ImageWithTruth problem = flowing((x, y, t) -> t == 5 && Math.hypot(x - 40, y - 40) < 17);
    ImageWithTruth.Result result = problem.fill(Method.ADAPTIVE, FILM.withThreads(1));
    assertTrue(problem.error(result) < 0.1, "error " + problem.error(result));
    assertArrayEquals(result.pixels(), problem.fill(Method.ADAPTIVE, FILM.withThreads(3)).pixels());
  }

  @Test
  void unrelatedFieldsNeverInformEachOther() {
    DoubleBinaryOperator still = (position, t) -> 0;
    List<ImageWithTruth.Field> fields =
        IntStream.range(0, 4).mapToObj(seed -> Films.texture(seed, still, still)).toList();
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, t) -> fields.get(t).at(x, y, 0), (x, y, t) -> (x + 7 * t) % 30 < 3, 80, 80, 4);
    assertArrayEquals(
        problem.fill(Method.ADAPTIVE, FILM.withAxes(Axes.XY)).pixels(),
        problem.fill(Method.ADAPTIVE, FILM).pixels());
  }

  @Test
  void aStillNoisyFilmAveragesManyFrames() {
    ImageWithTruth.Field scene = Films.texture(3, (y, t) -> 0, (x, t) -> 0);
    Random random = new Random(4);
    // Two frames would leave 1.22 times the noise.
    assertFilled(
        1.08 * 0.5,
        ImageWithTruth.of(
            (x, y, t) -> scene.at(x, y, t) + 0.5 * random.nextGaussian(),
            (x, y, t) -> t == 5,
            64,
            64,
            11),
        FILM);
  }

  @Test
  void aVolumeIsFollowedInThreeDimensionsAndChannelsShareItsMotion() {
    Random random = new Random(5);
    double[][] blobs =
        Stream.generate(() -> random.doubles(3).toArray()).limit(60).toArray(double[][]::new);
    Img<FloatType> truth = ArrayImgs.floats(40, 40, 2, 12, 5);
    Mask.Builder lost = Mask.builder(40, 40, 1, 1, 5);
    IntStream.range(0, 40).forEach(y -> lost.add(2, y, 0, 40));
    for (Cursor<FloatType> at = truth.localizingCursor(); at.hasNext(); ) {
      at.fwd();
      double t = at.getDoublePosition(4);
      for (double[] blob : blobs) {
        double x = at.getDoublePosition(0) - 1.5 * t - 50 * blob[0] + 8;
        double y = at.getDoublePosition(1) - 40 * blob[1];
        double z = at.getDoublePosition(3) - t - 18 * blob[2] + 5;
        at.get()
            .setReal(
                at.get().get()
                    + (1 + at.getIntPosition(2)) * Math.exp(-(x * x + y * y) / 8 - z * z / 2));
      }
    }
    double[] errors =
        Stream.of(Method.AUTO, Method.HARMONIC)
            .mapToDouble(
                method ->
                    Errors.measure(
                            Inpaint.run(method, truth, lost.build(), InpaintOptions.defaults()),
                            truth,
                            lost.build())
                        .overMask()
                        .rmse())
            .toArray();
    assertTrue(errors[0] < errors[1] / 3, Arrays.toString(errors));
  }

  @Test
  void aFrameOfNoDataValuesIsPassedOver() {
    ImageWithTruth.Field scene = Films.flowing();
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, t) -> t == 5 ? -9999 : scene.at(x, y, t), (x, y, t) -> t == 4, 80, 80, 12);
    assertFalse(Scenes.notes(assertFilled(0.2, problem, FILM)).contains("little in common"));
  }

  @Test
  void flatFramesAreOneScene() {
    ImageWithTruth problem = ImageWithTruth.of((x, y, t) -> 77, (x, y, t) -> t == 3, 40, 40, 8);
    ImageWithTruth.Result result = problem.fill(Method.AUTO, FILM);
    assertArrayEquals(problem.truth(), result.pixels());
    assertFalse(Scenes.notes(result).contains("little in common"));
  }

  @Test
  void aFrameLostInOneChannelIsNoWorseThanInAll() {
    ImageWithTruth.Field scene = Films.flowing();
    ImageWithTruth.Field channels =
        (x, y, plane) -> scene.at(plane % 2 == 0 ? x : x + 300, y, plane / 2);
    InpaintOptions options = FILM.withLayout("XYCT");
    ImageWithTruth one = ImageWithTruth.of(channels, (x, y, plane) -> plane == 9, 80, 80, 2, 10);
    ImageWithTruth both =
        ImageWithTruth.of(channels, (x, y, plane) -> plane / 2 == 4, 80, 80, 2, 10);
    double alone = one.error(one.fill(Method.ADAPTIVE, options));
    double together = both.error(both.fill(Method.ADAPTIVE, options));
    assertTrue(alone < 1.2 * together, alone + " against " + together);
  }

  @Test
  void ignoredPixelsAreNeitherUsedNorFilled() {
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, z) -> x == 5 ? 900 : 3, (x, y, z) -> x == 6, 12, 8);
    Mask ignored = ImageWithTruth.of((x, y, z) -> 0, (x, y, z) -> x == 5, 12, 8).mask();
    assertArrayEquals(
        problem.truth(),
        problem.fill(Method.HARMONIC, InpaintOptions.defaults().withIgnored(ignored)).pixels());
  }
}
