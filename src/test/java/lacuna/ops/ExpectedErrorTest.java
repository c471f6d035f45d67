package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.testing.ImageWithTruth;
import lacuna.testing.Scenes;
import net.imglib2.loops.LoopBuilder;
import net.imglib2.type.numeric.real.FloatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected error is near the true one where that is hardest, or says that it cannot be. */
class ExpectedErrorTest {
  private static final String CAVEAT = "cannot be estimated";

  private static ImageWithTruth.Result assertWithin(double factor, ImageWithTruth problem) {
    ImageWithTruth.Result result =
        problem.fill(Method.AUTO, InpaintOptions.defaults().withUncertainty(true));
    double ratio = result.report().estimatedRmse().orElseThrow() / problem.error(result);
    assertTrue(ratio > 1 / factor && ratio < factor, "ratio " + ratio);
    return result;
  }

  /** Returns blurred, textured cells of many sizes and brightnesses on a dim background. */
  private static ImageWithTruth.Field cells(long seed) {
    Random random = new Random(seed);
    double[][] cells =
        Stream.generate(() -> random.doubles(4).toArray()).limit(7).toArray(double[][]::new);
    return (x, y, z) -> {
      double rate = 100;
      for (double[] cell : cells) {
        double beyond = Math.hypot(x - 128 * cell[0], y - 128 * cell[1]) - 4 - 9 * cell[2];
        rate +=
            (500 + 1500 * cell[3])
                * (1 + 0.2 * Math.sin(0.6 * x) * Math.sin(0.5 * y))
                / (1 + Math.exp(beyond / 1.5));
      }
      return Scenes.poisson(rate, random);
    };
  }

  @ParameterizedTest
  @ValueSource(doubles = {7, 100, 30000})
  void isZeroInAFlatImage(double level) {
    Report report =
        ImageWithTruth.of((x, y, z) -> level, (x, y, z) -> x / 6 == 3 && y / 6 == 3, 48, 48)
            .fill(Method.AUTO, InpaintOptions.defaults().withUncertainty(true))
            .report();
    assertEquals(0, report.estimatedRmse().orElseThrow());
    report.uncertainty().orElseThrow().forEach(error -> assertEquals(0, error.get()));
  }

  @Test
  void isKeptWhereTheValuesAreTinyToo() {
    Random random = new Random(1);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> 1e-17 * random.nextGaussian(),
            (x, y, z) -> x / 6 == 3 && y / 6 == 3,
            48,
            48);
    assertEquals(1e-17, problem.fill(Method.AUTO).report().estimatedRmse().orElseThrow(), 5e-18);
  }

  @Test
  void inACorner() {
    ImageWithTruth problem = Scenes.waves((x, y, z) -> x < 25 && y < 25);
    ImageWithTruth.Result result = problem.fill(Method.AUTO);
    // No hole this wide can be held out here, so the figure is cautious and says so.
    double ratio = result.report().estimatedRmse().orElseThrow() / problem.error(result);
    assertTrue(ratio > 0.5 && ratio < 2, "ratio " + ratio);
    assertTrue(Scenes.notes(result).contains(CAVEAT));
    assertTrue(problem.error(result) < 4, "error " + problem.error(result));
  }

  @Test
  void withSixteenKnownPixels() {
    ImageWithTruth problem = Scenes.waves((x, y, z) -> (x + y / 4) % 32 != 9 || y % 32 != 20);
    assertTrue(Scenes.notes(assertWithin(2.5, problem)).contains(CAVEAT));
  }

  @Test
  void besideBrightPeaks() {
    Random random = new Random(1);
    ImageWithTruth.Field rate =
        (x, y, z) ->
            20 + 1e5 * Math.exp(-Math.pow(Math.hypot(x - 58 - y / 16 % 2 * 12, y % 16 - 8), 2) / 2);
    assertWithin(
        2.5,
        ImageWithTruth.of(
            (x, y, z) -> Scenes.poisson(rate.at(x, y, z), random),
            (x, y, z) -> Math.abs(x - 64) <= 3,
            128,
            128));
  }

  @Test
  void underTheBrightestPixels() {
    float[] truth = ImageWithTruth.of(cells(2), (x, y, z) -> false, 128, 128).truth();
    float[] sorted = truth.clone();
    Arrays.sort(sorted);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> truth[128 * y + x],
            (x, y, z) -> truth[128 * y + x] > sorted[sorted.length * 98 / 100],
            128,
            128);
    assertTrue(Scenes.notes(assertWithin(3, problem)).contains(CAVEAT));
  }

  @Test
  void theCalmestQuarterOfTheMapIsNotTooSure() {
    ImageWithTruth.Region scratches = (x, y, z) -> (x + y / 3) % 23 < 3;
    ImageWithTruth problem = ImageWithTruth.of(cells(1), scratches, 128, 128);
    ImageWithTruth.Result result = assertWithin(1.3, problem);
    assertEquals("", Scenes.notes(result));
    float[] expected = new float[128 * 128];
    LoopBuilder.setImages(problem.image(expected), result.report().uncertainty().orElseThrow())
        .forEachPixel(FloatType::set);
    int[] holes = Scenes.indices(problem, scratches);
    double[] squares = new double[2];
    IntStream.of(holes)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> expected[i]))
        .limit(holes.length / 4)
        .forEach(
            i -> {
              squares[0] += Math.pow(result.pixels()[i] - problem.truth()[i], 2);
              squares[1] += expected[i] * expected[i];
            });
    assertEquals(1, Math.sqrt(squares[0] / squares[1]), 0.3);
  }

  @ParameterizedTest
  @ValueSource(longs = {3, 4, 5})
  void autoIsNeverFarBehindAdaptiveOnFewHoles(long seed) {
    ImageWithTruth problem =
        ImageWithTruth.of(
            cells(seed), (x, y, z) -> Math.hypot(x % 64 - 30, y % 96 - 40) < 14, 128, 128);
    assertTrue(
        problem.error(problem.fill(Method.AUTO))
            < 1.25 * problem.error(problem.fill(Method.ADAPTIVE)));
  }
}
