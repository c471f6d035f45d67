package lacuna.ops;

import static lacuna.testing.Scenes.NEAR;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import lacuna.testing.ImageWithTruth;
import lacuna.testing.Scenes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What lies far from a hole does not spoil it, however extreme it is. */
class LocalityTest {
  private static final InpaintOptions PLAIN = InpaintOptions.defaults();
  private static final ImageWithTruth.Region TWO_HOLES =
      (x, y, z) -> NEAR.holds(x, y, z) || Math.hypot(x - 100, y - 100) <= 3;

  private static double change(
      Method method,
      InpaintOptions options,
      ImageWithTruth clean,
      ImageWithTruth spoilt,
      ImageWithTruth.Region where) {
    return Scenes.distance(
        clean, clean.fill(method, options).pixels(), spoilt.fill(method, options).pixels(), where);
  }

  @ParameterizedTest
  @EnumSource
  void anOutlierOfAnySizeOnAnotherHolesRimOrFarAwayChangesNothing(Method method) {
    ImageWithTruth clean = Scenes.waves(TWO_HOLES);
    float[] expected = clean.fill(method).pixels();
    Random random = new Random(new Random(method.key().hashCode()).nextLong());
    for (int[] at : new int[][] {{104, 100}, {10, 120}}) {
      double value = (random.nextBoolean() ? 1 : -1) * Math.pow(10, 4 + 24 * random.nextDouble());
      ImageWithTruth.Result result =
          Scenes.with(clean, (x, y, z) -> x == at[0] && y == at[1], value).fill(method);
      // The noise is 1. Methods that learn see one pixel fewer, and so draw other patches.
      assertEquals(
          0,
          Scenes.distance(clean, expected, result.pixels(), NEAR),
          method.defaults().isEmpty() ? 0.4 : 0.05,
          "at " + value);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "HARMONIC", "CHAN_SHEN"})
  void aNoDataValueIsNamedKeptAndNotUsed(Method method) {
    ImageWithTruth.Region corner = (x, y, z) -> x >= 100 && y >= 104;
    ImageWithTruth problem = Scenes.with(Scenes.waves(TWO_HOLES), corner, -3.4e38);
    ImageWithTruth.Result result = problem.fill(method);
    assertTrue(Scenes.notes(result).contains("no-data"), Scenes.notes(result));
    assertEquals(0, Scenes.distance(problem, problem.truth(), result.pixels(), corner));
    IntStream.of(Scenes.indices(problem, TWO_HOLES))
        .forEach(i -> assertEquals(115, result.pixels()[i], 40));
  }

  @ParameterizedTest
  @CsvSource({"BIHARMONIC, 1e4", "HARMONIC, -1e8", "TV, 1e8", "ACTIVE_SET, 1e6", "BSCB, 1e6"})
  void anOutlierBesideOneEndOfANetworkLeavesTheOtherEndAlone(Method method, double value) {
    ImageWithTruth.Region network = (x, y, z) -> x % 32 < 2 || y % 64 == 5;
    ImageWithTruth clean = Scenes.waves(network);
    ImageWithTruth spoilt = Scenes.with(clean, (x, y, z) -> x == 98 && y == 100, value);
    assertEquals(
        0,
        change(method, PLAIN, clean, spoilt, (x, y, z) -> network.holds(x, y, z) && y < 50),
        0.2);
  }

  @ParameterizedTest
  @EnumSource(names = {"TV", "ACTIVE_SET", "CURVATURE"})
  void anOutlierDoesNotChangeHowMuchIsDenoised(Method method) {
    ImageWithTruth clean = Scenes.waves(NEAR);
    ImageWithTruth spoilt = Scenes.with(clean, (x, y, z) -> x == 10 && y == 120, 1e8);
    assertEquals(
        0, change(method, PLAIN.withLambda(50), clean, spoilt, (x, y, z) -> y < 100), 0.05);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "TV", "CHAN_SHEN"})
  void aBrightChannelDoesNotWreckADimOneThatIsCoupledToIt(Method method) {
    float[] waves = Scenes.waves(NEAR).truth();
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, c) -> c == 0 ? 1000 * waves[128 * y + x] : waves[128 * x + y], NEAR, 72, 72, 2);
    ImageWithTruth.Region dim = (x, y, c) -> c == 1 && NEAR.holds(x, y, 0);
    InpaintOptions apart = PLAIN.withLayout("XYC");
    double alone =
        Scenes.distance(problem, problem.truth(), problem.fill(method, apart).pixels(), dim);
    float[] coupled = problem.fill(method, apart.withChannels(Channels.VECTORIAL)).pixels();
    assertEquals(0, Scenes.distance(problem, problem.truth(), coupled, dim), 1.3 * alone);
  }

  @Test
  void aModelOfAnotherGainIsLearnedAnew() {
    ImageWithTruth bright = Scenes.waves(NEAR);
    Model model =
        Inpaint.learn(Method.ADAPTIVE, bright.image(bright.damaged(0)), bright.mask(), PLAIN);
    ImageWithTruth dim = bright.map(value -> value / 10);
    ImageWithTruth.Result result = dim.fill(Method.ADAPTIVE, PLAIN.withModel(model));
    assertEquals(0.1, dim.error(result), 0.03);
    assertTrue(Scenes.notes(result).contains("another gain"));
  }
}
