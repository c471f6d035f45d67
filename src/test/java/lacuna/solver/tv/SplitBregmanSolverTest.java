package lacuna.solver.tv;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.ops.Report;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SplitBregmanSolverTest {
  private static final InpaintOptions UNIT = InpaintOptions.defaults().withRange(0, 1);

  @ParameterizedTest(name = "gap {0} in a stripe 12 thick")
  @CsvSource({"4, 1", "9, 1", "16, 0", "30, 0"})
  void bridgesAStripeOnlyIfTheGapIsShorterThanItIsThick(int gap, double expected) {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> y >= 24 && y < 36 ? 1 : 0,
            (x, y, z) -> x >= 20 && x < 20 + gap && y >= 10 && y < 50,
            70,
            60);
    assertEquals(expected, problem.fill(Method.TV).pixels()[30 * 70 + 20 + gap / 2], 0.05);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void reachesThePlainAlgorithmsEnergyWithALambdaImage(long seed) {
    ImageWithTruth problem = ImageWithTruth.random(seed, 48, 40);
    ImageWithTruth weights =
        ImageWithTruth.of((x, y, z) -> x < 20 ? 8 : 40 + y, (x, y, z) -> false, 48, 40);
    double[] lambda = new double[48 * 40];
    Arrays.setAll(lambda, i -> problem.holes()[i] == 0 ? weights.truth()[i] : 0);
    PlainBregman plain = new PlainBregman(problem.damaged(0), lambda, 48, 20);
    double optimum = plain.energy(plain.iterate(3000));
    float[] tuned =
        problem.fill(Method.TV, UNIT.withLambdaImage(weights.image(weights.truth()))).pixels();
    assertEquals(optimum, plain.energy(PlainBregman.widen(tuned)), 1e-3 * optimum);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void reachesThePlainAlgorithmsEnergyInThinHolesOnEveryBorder(long seed) {
    Random random = new Random(seed);
    ImageWithTruth image = ImageWithTruth.random(seed, 50, 45);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> image.truth()[50 * y + x],
            (x, y, z) -> random.nextDouble() < 0.2 * seed || (x + y) % 23 < 3,
            50,
            45);
    double[] lambda = new double[50 * 45];
    Arrays.setAll(lambda, i -> problem.holes()[i] == 0 ? 1e9 : 0);
    PlainBregman plain = new PlainBregman(problem.damaged(0), lambda, 50, 30);
    double optimum = plain.energy(plain.iterate(3000));
    for (double tolerance : new double[] {1e-3, 1e-5}) {
      float[] tuned = problem.fill(Method.TV, UNIT.withTolerance(tolerance)).pixels();
      assertEquals(optimum, plain.energy(PlainBregman.widen(tuned)), tolerance * optimum);
    }
  }

  /** The network has runs enough for several bands of rows, and its transpose is cut elsewhere. */
  @Test
  void fillsALargeNetworkAsWellAsItsTranspose() {
    ImageWithTruth.Field scene =
        (x, y, z) -> Math.sin(x / 5.0) * Math.cos(y / 7.0) + (x * y % 7) / 20.0;
    ImageWithTruth.Region holes = (x, y, z) -> (x + y / 3) % 9 < 2 || (y + x / 2) % 31 < 3;
    ImageWithTruth tall = ImageWithTruth.of(scene, holes, 201, 600);
    ImageWithTruth wide =
        ImageWithTruth.of(
            (x, y, z) -> scene.at(y, x, z), (x, y, z) -> holes.holds(y, x, z), 600, 201);
    float[] filled = tall.fill(Method.TV, UNIT.withThreads(3)).pixels();
    double[] none = new double[filled.length];
    double energy = new PlainBregman(filled, none, 201, 1).energy(PlainBregman.widen(filled));
    float[] other = wide.fill(Method.TV, UNIT).pixels();
    assertEquals(
        energy,
        new PlainBregman(other, none, 600, 1).energy(PlainBregman.widen(other)),
        1e-4 * energy);
    assertArrayEquals(tall.fill(Method.TV, UNIT.withThreads(1)).pixels(), filled);
  }

  @ParameterizedTest(name = "depth {0}, spacing {1} and {2}")
  @CsvSource({"1, 1, 1", "1, 0.3, 1", "1, 5, 1", "20, 1, 1", "20, 1, 4", "20, 1, 0.25"})
  void convergesInWideHolesAtTheBorder(int depth, double spacingY, double spacingZ) {
    int side = depth > 1 ? 26 : 131;
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> Math.sin(0.2 * x + 0.1 * z) + (x + z > y ? 1 : 0),
            (x, y, z) -> x > side / 5 && y > side / 4 && z < 15,
            side,
            side,
            depth);
    ImageWithTruth.Result result = problem.fill(Method.TV, UNIT.withSpacing(1, spacingY, spacingZ));
    assertTrue(result.report().converged());
    assertTrue(result.report().iterations() < 2000, result.report().iterations() + " iterations");
    for (float value : result.pixels()) {
      assertEquals(0.5, value, 1.51, "TV stays within the data's range");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {31, 49, 67})
  void doesNotStopWhileAPlateauAtTheBorderStillDrifts(int width) {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> Math.exp(3 * Math.sin(x * 0.15) * Math.sin(y * 0.2)),
            (x, y, z) -> y < 6,
            width,
            40);
    PlainBregman measure = new PlainBregman(problem.truth(), new double[width * 40], width, 1);
    double[] energies = new double[2];
    for (int k = 0; k < 2; k++) {
      float[] filled = problem.fill(Method.TV, UNIT.withTolerance(k == 0 ? 1e-3 : 2e-5)).pixels();
      // Only the terms of the first six rows touch the hole.
      energies[k] = measure.energy(PlainBregman.widen(filled), 6 * width);
    }
    assertEquals(energies[1], energies[0], 1e-3 * energies[1]);
  }

  /** A plateau gets a large γ, which magnifies any rounding in its residual. */
  @Test
  void meetsATightToleranceOnPlateaus() {
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> (Math.hypot(x - 45, y - 50) < 30 ? 1 : 0) + (x + 2 * y > 150 ? 0.5 : 0),
            (x, y, z) -> (x + y / 3) % 40 < 7,
            100,
            100);
    assertTrue(problem.fill(Method.TV, UNIT.withTolerance(1e-5)).report().converged());
  }

  @Test
  void saysWhenItStopsEarly() {
    Report report =
        ImageWithTruth.random(1, 48, 40).fill(Method.TV, UNIT.withIterations(3)).report();
    assertFalse(report.converged());
    assertEquals(3, report.iterations());
    assertTrue(report.notes().get(0).contains("without converging"));
  }
}
