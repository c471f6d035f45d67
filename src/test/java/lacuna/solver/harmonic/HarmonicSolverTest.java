package lacuna.solver.harmonic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import lacuna.ops.Method;
import lacuna.testing.ImageWithTruth;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HarmonicSolverTest {

  @ParameterizedTest
  @CsvSource({"20, 0.5", "36, 0.1", "37, 0.5", "64, 0.8"})
  void agreesWithPlainGaussSeidelAtBordersToo(int side, double lost) {
    Random random = new Random(1);
    ImageWithTruth problem =
        ImageWithTruth.of(
            (x, y, z) -> random.nextDouble(), (x, y, z) -> random.nextDouble() < lost, side, side);
    float[] plain = problem.damaged(0);
    for (int sweep = 0; sweep < 600; sweep++) {
      for (int i = 0; i < plain.length; i++) {
        if (problem.holes()[i] != 0) {
          int x = i % side;
          float sides = plain[x > 0 ? i - 1 : i] + plain[x < side - 1 ? i + 1 : i];
          float ends =
              plain[i >= side ? i - side : i] + plain[i + side < plain.length ? i + side : i];
          plain[i] = (sides + ends) / 4;
        }
      }
    }
    assertArrayEquals(plain, problem.fill(Method.HARMONIC).pixels(), 3e-4f);
  }
}
