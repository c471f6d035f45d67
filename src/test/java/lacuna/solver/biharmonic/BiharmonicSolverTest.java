package lacuna.solver.biharmonic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.SplittableRandom;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BiharmonicSolverTest {
  /** Δ² of a cubic is zero, so the exact solution is the cubic. */
  @ParameterizedTest(name = "side {0}, depth {1}")
  @CsvSource({"20, 1", "300, 1", "40, 40"})
  void reproducesACubicInFewStepsAtAnySize(int side, int depth) {
    double n = side;
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> Math.pow(x / n, 3) - x * y * y / (n * n * n) + z * z / (n * n),
            (x, y, z) -> Math.hypot(Math.hypot(x - n / 2, y - n / 2), z - depth / 2) < 0.38 * n,
            side,
            side,
            depth);
    ImageWithTruth.Result result =
        problem.fill(Method.BIHARMONIC, InpaintOptions.defaults().withSpacing(1, 1, 2));
    assertEquals(0, problem.error(result), 5e-4);
    assertTrue(result.report().iterations() < 50, result.report().iterations() + " iterations");
  }

  /** The smaller image is too narrow for the path for thin holes, which the larger takes. */
  @ParameterizedTest
  @CsvSource({"20", "36"})
  void agreesWithPlainGaussSeidelAtBordersToo(int side) {
    Random random = new Random(1);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> random.nextDouble(), (x, y, z) -> random.nextDouble() < 0.5, side, side);
    float[] plain = problem.damaged(0);
    for (int sweep = 0; sweep < 1500; sweep++) {
      for (int i = 0; i < plain.length; i++) {
        if (problem.holes()[i] != 0) {
          ImageWithTruth.Field u = (x, y, z) -> plain[y * side + x];
          ImageWithTruth.Field curvature = (x, y, z) -> laplacian(u, x, y, side);
          plain[i] -= (float) (laplacian(curvature, i % side, i / side, side) / 20);
        }
      }
    }
    assertArrayEquals(plain, problem.fill(Method.BIHARMONIC).pixels(), 5e-4f);
  }

  /** Only the tall image has rows enough for {@link SweepBands}. */
  @ParameterizedTest
  @CsvSource({"0.7", "0.3"})
  void bandsChangeNeitherTheFillNorTheSteps(double lost) {
    ImageWithTruth.Field scene =
        (x, y, z) -> Math.sin(x / 5.0) * Math.cos(y / 7.0) + (x * y % 7) / 20.0;
    ImageWithTruth.Region holes =
        (x, y, z) -> new SplittableRandom(x + 1000L * y).nextDouble() < lost;
    ImageWithTruth tall = ImageWithTruth.of(scene, holes, 70, 600);
    ImageWithTruth wide =
        ImageWithTruth.of(
            (x, y, z) -> scene.at(y, x, z), (x, y, z) -> holes.holds(y, x, z), 600, 70);
    InpaintOptions options = InpaintOptions.defaults();
    ImageWithTruth.Result banded = tall.fill(Method.BIHARMONIC, options.withThreads(3));
    ImageWithTruth.Result whole = wide.fill(Method.BIHARMONIC);
    for (int i = 0; i < 70 * 600; i++) {
      assertEquals(whole.pixels()[i % 70 * 600 + i / 70], banded.pixels()[i], 1e-3);
    }
    assertEquals(whole.report().iterations(), banded.report().iterations(), 3);
    assertArrayEquals(
        tall.fill(Method.BIHARMONIC, options.withThreads(1)).pixels(), banded.pixels());
  }

  private static double laplacian(ImageWithTruth.Field u, int x, int y, int side) {
    return u.at(Math.max(0, x - 1), y, 0)
        + u.at(Math.min(side - 1, x + 1), y, 0)
        + u.at(x, Math.max(0, y - 1), 0)
        + u.at(x, Math.min(side - 1, y + 1), 0)
        - 4 * u.at(x, y, 0);
  }
}
