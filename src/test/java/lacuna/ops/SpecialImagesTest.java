package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import lacuna.testing.Films;
import lacuna.testing.ImageWithTruth;
import net.imglib2.Interval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Mosaics, phases, labels, clipped peaks and declared bounds. */
class SpecialImagesTest {
  private static final InpaintOptions PLAIN = InpaintOptions.defaults();
  private static final ImageWithTruth.Field TEXTURE = Films.texture(1, (y, t) -> 0, (x, t) -> 0);
  private static final ImageWithTruth.Region DAMAGE =
      (x, y, z) -> x == 13 || Math.hypot(x - 30, y - 20) < 3;

  private static ImageWithTruth mosaic() {
    return ImageWithTruth.of(
        (x, y, z) -> (100 + x + y) * (1 + x % 2 + 2 * (y % 2)), DAMAGE, 45, 41);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "BIHARMONIC", "TV"})
  void aMosaicIsFilledWithTheColourOfEachPosition(Method method) {
    ImageWithTruth problem = mosaic();
    ImageWithTruth.Result result = problem.fill(method, PLAIN.withBayer(true));
    assertTrue(problem.error(result) < 4, "error " + problem.error(result));
    assertEquals(problem.mask().count(), result.report().unknownPixels());
    assertTrue(
        IntStream.range(0, 45 * 41)
            .allMatch(i -> problem.holes()[i] != 0 || result.pixels()[i] == problem.truth()[i]));
  }

  @Test
  void aWindowOfAMosaicMayStartAtAnOddPosition() {
    ImageWithTruth problem = mosaic();
    Img<FloatType> image = problem.image(problem.damaged(0));
    Interval window = Intervals.createMinMax(21, 11, 40, 30);
    Report report =
        Inpaint.inPlace(
            Method.AUTO,
            Views.interval(image, window),
            problem.mask().crop(window),
            PLAIN.withBayer(true).withUncertainty(true));
    assertEquals(150, image.getAt(30, 20).get(), 2);
    assertEquals(4 * 152, image.getAt(31, 21).get(), 8);
    assertEquals(0, report.uncertainty().orElseThrow().getAt(0, 0).get());
  }

  @ParameterizedTest
  @CsvSource({"AUTO, 360, -180", "BIHARMONIC, 180, 0", "BIHARMONIC, 10, 500"})
  void phasesAreFilledAcrossTheirWrap(Method method, double period, double start) {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> start + period * ((0.037 * x + 0.021 * y) % 1), DAMAGE, 45, 41);
    float[] filled = problem.fill(method, PLAIN.withPeriod(period)).pixels();
    for (int i = 0; i < filled.length; i++) {
      assertEquals(0, Math.IEEEremainder(filled[i] - problem.truth()[i], period), 0.01 * period);
      assertEquals(start + period / 2, filled[i], 0.501 * period);
    }
    assertThrows(BadInputException.class, () -> problem.fill(method, PLAIN.withPeriod(period / 3)));
  }

  @ParameterizedTest
  @CsvSource({"AUTO, false", "ADAPTIVE, true"})
  void labelsGainNoNewValue(Method method, boolean binary) {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> Math.hypot(x - 20, y - 20) > 10 ? 0 : binary ? 255 : y < 18 ? 2 : 16,
            DAMAGE,
            45,
            41);
    ImageWithTruth.Result result = problem.fill(method, PLAIN.withNoise(true), problem.damaged(9));
    int wrong = 0;
    for (int i = 0; i < problem.truth().length; i++) {
      assertTrue(Set.of(0f, 2f, 16f, 255f).contains(result.pixels()[i]));
      wrong += result.pixels()[i] == problem.truth()[i] ? 0 : 1;
    }
    assertTrue(wrong <= 6, wrong + " wrong");
    assertEquals(Map.of("likeliest label", 1.0), result.report().estimators());
  }

  @Test
  void onlyChannelsOfLabelsAreTakenForLabels() {
    Random random = new Random(1);
    List<ImageWithTruth.Field> channels =
        List.of(
            (x, y, z) -> x / 9 * 7 + y / 9 * 100,
            (x, y, z) -> (x + y) / 6,
            (x, y, z) -> random.nextDouble() < 0.02 ? 1 : 0,
            (x, y, z) -> Math.rint(100 + 20 * TEXTURE.at(x, y, 0)),
            (x, y, z) -> x == y || y == 7 ? 255 : 0);
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, c) -> channels.get(c).at(x, y, 0), DAMAGE, 45, 41, 5);
    assertArrayEquals(
        new boolean[] {true, false, false, false, true},
        Inpaint.labelChannels(
            problem.image(problem.damaged(0)), problem.mask(), PLAIN.withLayout("XYC")));
  }

  @Test
  void slicesThatNumberTheirObjectsAnewDoNotLendTheirLabels() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> x > 8 ? 5 + z : 0,
            (x, y, z) -> z == 2 && Math.hypot(x - 25, y - 20) < 8,
            45,
            41,
            5);
    assertEquals(0, problem.error(problem.fill(Method.AUTO)));
  }

  @ParameterizedTest
  @CsvSource({"AUTO, 0.75", "BIHARMONIC, 0.75", "TV, 1.001"})
  void clippedPixelsEndAtOrAboveTheLevel(Method method, double mostError) {
    Random random = new Random(1);
    float[] scene =
        ImageWithTruth.of(
                (x, y, z) -> 100 + 30 * TEXTURE.at(x, y, 0) + random.nextGaussian(), DAMAGE, 64, 64)
            .truth();
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> scene[64 * y + x],
            (x, y, z) -> scene[64 * y + x] >= 130 || x == 5,
            64,
            64);
    float[] stored = problem.map(value -> Math.min(130, value)).truth();
    float[] filled = problem.fill(method, PLAIN.withClippingLevel(130), stored.clone()).pixels();
    double[] squares = new double[2];
    for (int i = 0; i < scene.length; i++) {
      assertTrue(stored[i] < 130 ? stored[i] > 100 || filled[i] < 130 : filled[i] >= 130);
      squares[0] += stored[i] < 130 ? 0 : Math.pow(filled[i] - scene[i], 2);
      squares[1] += Math.pow(stored[i] - scene[i], 2);
    }
    assertTrue(Math.sqrt(squares[0] / squares[1]) < mostError, Arrays.toString(squares));
  }

  @Test
  void aFillStaysWithinTheDeclaredBitsUnlessTheDataExceedThem() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> 4400 - 50 * Math.pow(x - 8, 2), (x, y, z) -> Math.abs(x - 8) < 3, 17, 4);
    assertEquals(4095, problem.fill(Method.BIHARMONIC, PLAIN.withBits(12)).pixels()[8]);
    assertEquals(4400, problem.fill(Method.BIHARMONIC, PLAIN.withBits(10)).pixels()[8], 5);
  }
}
