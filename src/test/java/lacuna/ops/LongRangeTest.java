package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code auto} and {@code adaptive} predict wide holes from the rest of the image. */
class LongRangeTest {
  private static final InpaintOptions PLAIN = InpaintOptions.defaults();
  private static final ImageWithTruth.Region DISC = (x, y, z) -> Math.hypot(x - 60, y - 58) < 26;
  private final Random random = new Random(1);

  /** Atoms of two kinds, on a lattice that does not follow the pixels. */
  private double lattice(int x, int y) {
    double u = 0.33 * x + 0.07 * y;
    double v = 0.29 * y - 0.05 * x;
    return Math.exp(Math.cos(u) + Math.cos(v)) * (2 + Math.cos(u / 2))
        + 0.2 * random.nextGaussian();
  }

  private static boolean suggestsExemplar(ImageWithTruth.Result result) {
    return result.report().notes().stream().anyMatch(note -> note.contains("method=exemplar"));
  }

  @Test
  void autoContinuesALatticeAndKnowsIt() {
    ImageWithTruth problem = ImageWithTruth.of((x, y, z) -> lattice(x, y), DISC, 200, 170);
    ImageWithTruth.Result result = problem.fill(Method.AUTO, PLAIN.withThreads(1));
    double error = problem.error(result);
    assertTrue(error < 0.4, "error " + error);
    assertEquals(0, Math.log(result.report().estimatedRmse().orElseThrow() / error), Math.log(3));
    assertTrue(result.report().choice().orElseThrow().contains("long range"));
    assertFalse(suggestsExemplar(result));
    assertArrayEquals(result.pixels(), problem.fill(Method.AUTO, PLAIN.withThreads(3)).pixels());
  }

  @Test
  void autoSaysWhenAWideHoleCannotBePredicted() {
    ImageWithTruth wide = ImageWithTruth.of((x, y, z) -> random.nextGaussian(), DISC, 160, 128);
    ImageWithTruth.Result result = wide.fill(Method.AUTO);
    assertTrue(suggestsExemplar(result));
    assertEquals(1, wide.error(result), 0.08);
    assertEquals(1, result.report().estimatedRmse().orElseThrow(), 0.25);
    ImageWithTruth ramp = ImageWithTruth.of((x, y, z) -> x + 0.5 * y, DISC, 160, 128);
    result = ramp.fill(Method.AUTO);
    assertFalse(suggestsExemplar(result));
    assertTrue(ramp.error(result) < 0.3, "error " + ramp.error(result));
  }

  @Test
  void ringsCarryOnAcrossADetectorsGap() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) ->
                Math.pow(Math.sin(Math.hypot(x - 80, y - 90) / 5), 6)
                    + 0.02 * random.nextGaussian(),
            (x, y, z) -> Math.abs(y - 45) < 9,
            160,
            170);
    double error = problem.error(problem.fill(Method.ADAPTIVE));
    assertTrue(error < 0.07, "error " + error);
  }

  @ParameterizedTest
  @ValueSource(strings = {"XYC", "XYZ"})
  void colourAndLinkedPlanesArePredictedToo(String layout) {
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, z) -> lattice(x + 2 * z, y), DISC, 170, 130, 2);
    InpaintOptions options =
        PLAIN.withLayout(layout).withAxes(Axes.XYZ).withChannels(Channels.VECTORIAL);
    double error = problem.error(problem.fill(Method.ADAPTIVE, options));
    assertTrue(error < 0.6, "error " + error);
  }
}
