package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.api.Test;

/**
 * {@code exemplar} continues structure, keeps texture and brightness, and copies only its source.
 */
class ExemplarTest {
  private static final InpaintOptions PLAIN = InpaintOptions.defaults();
  private static final ImageWithTruth.Region DISC = (x, y, z) -> Math.hypot(x - 70, y - 64) < 24;
  private final Random random = new Random(1);

  private static double lattice(int x, int y) {
    return Math.cos(0.41 * x + 0.1 * y) + Math.cos(0.37 * y - 0.13 * x);
  }

  /** Returns the mean over the hole of a function of the pixel's index. */
  private static double mean(ImageWithTruth problem, IntToDoubleFunction value) {
    return IntStream.range(0, problem.holes().length)
        .filter(i -> problem.holes()[i] != 0)
        .mapToDouble(value)
        .average()
        .orElseThrow();
  }

  @Test
  void continuesALatticeInPhase() {
    ImageWithTruth problem = ImageWithTruth.of((x, y, z) -> lattice(x, y), DISC, 160, 128);
    assertTrue(problem.error(problem.fill(Method.EXEMPLAR)) < 0.2);
    assertTrue(problem.error(problem.fill(Method.BIHARMONIC)) > 0.9);
  }

  @Test
  void keepsTheNoiseAndFollowsTheShading() {
    ImageWithTruth shading = ImageWithTruth.of((x, y, z) -> 0.5 * x + 0.2 * y, DISC, 160, 128);
    ImageWithTruth problem = shading.map(value -> value + 3 * random.nextGaussian());
    float[] fill = problem.fill(Method.EXEMPLAR).pixels();
    assertEquals(0, mean(problem, i -> fill[i] - shading.truth()[i]), 1);
    assertEquals(3, Math.sqrt(mean(problem, i -> Math.pow(fill[i] - shading.truth()[i], 2))), 0.4);
    assertEquals(
        3 * Math.sqrt(2), Math.sqrt(mean(problem, i -> Math.pow(fill[i] - fill[i - 160], 2))), 0.4);
  }

  @Test
  void carriesAnEdgeAcrossAGapThatSpansSeveralCells() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> (x + y / 2) / 45 % 2, (x, y, z) -> Math.abs(y - 40) < 8, 600, 90);
    assertTrue(problem.error(problem.fill(Method.EXEMPLAR)) < 0.05);
  }

  @Test
  void dependsOnTheSeedButNotOnTheThreads() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> random.nextGaussian(),
            (x, y, z) -> Math.hypot(x % 256 - 60, y - 45) < (x < 256 ? 36 : 9),
            700,
            90);
    float[] first = problem.fill(Method.EXEMPLAR, PLAIN.withThreads(1)).pixels();
    assertArrayEquals(first, problem.fill(Method.EXEMPLAR, PLAIN.withThreads(3)).pixels());
    assertFalse(Arrays.equals(first, problem.fill(Method.EXEMPLAR, PLAIN.withSeed(1)).pixels()));
  }

  @Test
  void copiesOnlyFromItsSourceHoweverFarAway() {
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, z) -> x > 600 ? 0 : y / 4 % 2 - 0.5, DISC, 700, 128);
    Mask blank = ImageWithTruth.of((x, y, z) -> 0, (x, y, z) -> x > 610, 700, 128).mask();
    float[] free = problem.fill(Method.EXEMPLAR).pixels();
    float[] bound = problem.fill(Method.EXEMPLAR, PLAIN.withSource(blank)).pixels();
    assertEquals(0.5, mean(problem, i -> Math.abs(free[i])), 0.02);
    assertTrue(mean(problem, i -> Math.abs(bound[i])) < 0.1);
    InpaintOptions hole = PLAIN.withSource(problem.mask());
    assertTrue(
        assertThrows(BadInputException.class, () -> problem.fill(Method.EXEMPLAR, hole))
            .getMessage()
            .contains("source holds no known pixel"));
    assertThrows(BadInputException.class, () -> problem.fill(Method.TV, PLAIN.withSource(blank)));
  }

  @Test
  void coupledChannelsAreCopiedFromOnePlace() {
    double[] grey = random.doubles(160 * 128).toArray();
    ImageWithTruth problem =
        ImageWithTruth.of((x, y, c) -> (c + 1) * grey[y * 160 + x], DISC, 160, 128, 2);
    float[] fill =
        problem
            .fill(Method.EXEMPLAR, PLAIN.withLayout("XYC").withChannels(Channels.VECTORIAL))
            .pixels();
    for (int i = 0; i < grey.length; i++) {
      assertEquals(2 * fill[i], fill[i + grey.length], 1e-3);
    }
  }

  @Test
  void takesAHoleInOnePlaneFromTheNextOnes() {
    double[] scene = random.doubles(110 * 100).toArray();
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> scene[y * 110 + x],
            (x, y, z) -> z == 1 && DISC.holds(x, y, z),
            110,
            100,
            3);
    assertTrue(problem.error(problem.fill(Method.EXEMPLAR)) < 0.1);
  }

  @Test
  void readsOnlyAroundItsHoles() {
    ImageWithTruth problem = ImageWithTruth.of((x, y, z) -> lattice(x, y), DISC, 900, 128);
    ImageWithTruth other =
        ImageWithTruth.of((x, y, z) -> x < 270 ? lattice(x, y) : 2 * Math.sin(x), DISC, 900, 128);
    float[] first = problem.fill(Method.EXEMPLAR).pixels();
    float[] second = other.fill(Method.EXEMPLAR).pixels();
    assertEquals(0, mean(problem, i -> Math.abs(first[i] - second[i])));
  }
}
