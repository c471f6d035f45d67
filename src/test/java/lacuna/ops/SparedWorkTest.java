package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Random;
import lacuna.testing.Films;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.api.Test;

/** {@code auto} leaves out the work that would gain little, and still beats the quick methods. */
class SparedWorkTest {
  private static final ImageWithTruth.Field TEXTURE = Films.texture(1, (y, t) -> 0, (x, t) -> 0);

  @Test
  void aFewHotPixelsNeedNoPatchModel() {
    Random random = new Random(1);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> TEXTURE.at(x, y, 0) + 0.2 * random.nextGaussian(),
            (x, y, z) -> x % 13 == 5 && y % 11 == 4,
            96,
            96);
    ImageWithTruth.Result result = problem.fill(Method.AUTO);
    assertFalse(result.report().estimators().containsKey("patch mixture"));
    assertTrue(problem.error(result) < problem.error(problem.fill(Method.BIHARMONIC)));
  }

  @Test
  void manySmallChannelsShareModelsOnlyWithTheirLike() {
    Random random = new Random(1);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, c) ->
                (c % 2 == 0 ? 1 : 100) * (TEXTURE.at(x, y, 0) + 0.1 * random.nextGaussian()),
            (x, y, c) -> x == 20,
            40,
            40,
            10);
    double[] expected =
        problem
            .fill(Method.AUTO, InpaintOptions.defaults().withLayout("XYC"))
            .report()
            .estimatedRmseByChannel();
    for (int c = 0; c < expected.length; c++) {
      assertEquals(0.13, expected[c] / (c % 2 == 0 ? 1 : 100), 0.05);
    }
  }

  @Test
  void calmTilesGetAQuickFillAndRoughOnesTheFullOne() {
    Random random = new Random(1);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) ->
                x < 140 ? Math.sin(0.9 * x + 0.5 * y) : 0.001 * y + 0.002 * random.nextGaussian(),
            (x, y, z) -> y % 8 < 2 && y > 4,
            900,
            720);
    ImageWithTruth.Result result = problem.fill(Method.AUTO);
    Map<String, Double> shares = result.report().estimators();
    assertTrue(
        shares.getOrDefault("harmonic", 0.0) + shares.getOrDefault("biharmonic", 0.0) > 0.6,
        shares.toString());
    assertTrue(problem.error(result) < problem.error(problem.fill(Method.BIHARMONIC)) / 2);
  }
}
