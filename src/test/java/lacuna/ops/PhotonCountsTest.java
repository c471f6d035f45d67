package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lacuna.testing.ImageWithTruth;
import lacuna.testing.Scenes;
import net.imglib2.img.array.ArrayImgs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fill of counts has their mean, is never negative, and leaves a calm background calm. */
class PhotonCountsTest {
  private static final ImageWithTruth.Region STRIPES = (x, y, z) -> x % 16 < 2;
  private static final ImageWithTruth.Region GAP = (x, y, z) -> Math.abs(x - 64) <= 3;

  private static ImageWithTruth counts(double rate) {
    Random random = new Random(3);
    int side = rate < 0.1 ? 320 : 128;
    return ImageWithTruth.of((x, y, z) -> Scenes.poisson(rate, random), STRIPES, side, side);
  }

  private static double[] fill(
      ImageWithTruth problem, Method method, boolean sixteenBit, boolean noise) {
    InpaintOptions options = InpaintOptions.defaults().withNoise(noise);
    float[] pixels = problem.damaged(0);
    if (sixteenBit) {
      short[] shorts = new short[pixels.length];
      IntStream.range(0, pixels.length).forEach(i -> shorts[i] = (short) pixels[i]);
      Inpaint.inPlace(
          method, ArrayImgs.unsignedShorts(shorts, problem.size()), problem.mask(), options);
      IntStream.range(0, pixels.length).forEach(i -> pixels[i] = shorts[i]);
    } else {
      problem.fill(method, options, pixels);
    }
    return IntStream.of(Scenes.indices(problem, STRIPES)).mapToDouble(i -> pixels[i]).toArray();
  }

  /** Three standard errors of the mean of as many counts as are filled. */
  private static double tolerance(double rate, double[] filled) {
    return 3 * Math.sqrt(rate / filled.length);
  }

  @ParameterizedTest
  @CsvSource({
    "AUTO, 0.02, false",
    "AUTO, 0.1, false",
    "AUTO, 0.3, true",
    "AUTO, 1, true",
    "AUTO, 5.3, true",
    "ADAPTIVE, 0.3, false",
    "ADAPTIVE, 3, true",
    "HARMONIC, 0.3, true"
  })
  void keepsTheMean(Method method, double rate, boolean sixteenBit) {
    double[] filled = fill(counts(rate), method, sixteenBit, false);
    assertEquals(rate, DoubleStream.of(filled).average().orElseThrow(), tolerance(rate, filled));
    assertTrue(DoubleStream.of(filled).allMatch(value -> value >= 0));
  }

  @ParameterizedTest
  @CsvSource({"0.1, true", "0.3, false", "2, false", "8, false"})
  void noiseGivesCounts(double rate, boolean sixteenBit) {
    double[] filled = fill(counts(rate), Method.ADAPTIVE, sixteenBit, true);
    assertTrue(DoubleStream.of(filled).allMatch(value -> value >= 0 && value == Math.rint(value)));
    assertEquals(
        rate, DoubleStream.of(filled).average().orElseThrow(), 1.5 * tolerance(rate, filled));
    assertEquals(
        rate,
        DoubleStream.of(filled).map(value -> Math.pow(value - rate, 2)).average().orElseThrow(),
        0.3 * rate);
  }

  @Test
  void aMethodThatFollowsTheMedianSaysSo() {
    assertTrue(Scenes.notes(counts(0.3).fill(Method.TV)).contains("does not keep the mean"));
    assertEquals("", Scenes.notes(Scenes.waves(STRIPES).fill(Method.TV)));
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 25", "3, 25", "4, 60", "5, 70"})
  void brightPeaksLeaveNoNegativeValueAndNoGhost(long seed, int count) {
    Random random = new Random(seed);
    List<int[]> peaks = new ArrayList<>(List.of(new int[] {52, 64}, new int[] {58, 30}));
    while (peaks.size() < count) {
      peaks.add(random.ints(2, 5, 123).toArray());
    }
    ImageWithTruth.Field rate =
        (x, y, z) ->
            20
                + peaks.stream()
                    .mapToDouble(
                        p -> 1e5 * Math.exp(-Math.pow(Math.hypot(x - p[0], y - p[1]), 2) / 2))
                    .sum();
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, z) -> Scenes.poisson(rate.at(x, y, z), random), GAP, 128, 128);
    float[] filled = problem.fill(Method.AUTO).pixels();
    assertTrue(IntStream.range(0, filled.length).allMatch(i -> filled[i] >= 0));
    ImageWithTruth.Region calm =
        (x, y, z) ->
            GAP.holds(x, y, z) && peaks.stream().allMatch(p -> Math.hypot(x - p[0], y - p[1]) > 6);
    // The noise alone is 4.5.
    assertEquals(4.5, Scenes.distance(problem, problem.truth(), filled, calm), 2);
  }
}
