package lacuna.solver.chanshen;

import static lacuna.solver.iterate.ReferenceArrays.LIFT;
import static org.junit.jupiter.api.Assertions.assertEquals;

import lacuna.solver.doublecross.DoubleCrossSolver;
import lacuna.solver.iterate.ReferenceArrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both filters against plain transcriptions of Zhai et al.'s equations. */
class DigitalTvFilterTest {
  private static final int STEPS = 12;

  @ParameterizedTest(name = "{0} channels, lambda {1}, {2} axes")
  @CsvSource({"1, 0, 2", "1, 20, 2", "3, 0, 2", "3, 20, 2", "1, 0, 3", "2, 20, 3"})
  void chanShenFollowsEquation5(int channels, double lambda, int axes) {
    ReferenceArrays u =
        axes == 2
            ? new ReferenceArrays(channels, lambda, 1, 1)
            : new ReferenceArrays(channels, lambda, 1, 0.8, 2);
    Runnable plain = () -> repeat(u, (c, p) -> axial(u, 0, channels, c, p));
    assertEquals(0, u.compare(new ChanShenSolver(u.settings(STEPS)), plain), 1e-5);
  }

  @ParameterizedTest(name = "{0} channels, lambda {1}")
  @CsvSource({"1, 0", "1, 20", "3, 0", "3, 20"})
  void doubleCrossFollowsEquation15(int channels, double lambda) {
    ReferenceArrays u = new ReferenceArrays(channels, lambda, 1, 1);
    double root = Math.sqrt(2);
    Runnable plain =
        () ->
            repeat(u, (c, p) -> (root * axial(u, c, c + 1, c, p) + diagonal(u, c, p)) / (1 + root));
    assertEquals(0, u.compare(new DoubleCrossSolver(u.settings(STEPS)), plain), 1e-5);
  }

  private static void repeat(ReferenceArrays u, ReferenceArrays.Update update) {
    for (int step = 0; step < STEPS; step++) {
      u.jacobi(update);
    }
  }

  /** Eqs. 5 and 6, with |∇u| over a span of channels. */
  private static double axial(ReferenceArrays u, int from, int to, int c, int[] o) {
    double numerator = u.lambdaAt(c, o) * ReferenceArrays.observed(c, o);
    double denominator = u.lambdaAt(c, o);
    for (int arm = 0; arm < 2 * u.axes; arm++) {
      int axis = arm / 2;
      int[] x = u.move(o, axis, arm % 2 == 0 ? 1 : -1);
      double squared = LIFT * LIFT;
      for (int k = from; k < to; k++) {
        for (int b = 0; b < u.axes; b++) {
          double slope =
              b == axis ? u.at(k, x) - u.at(k, o) : (span(u, k, o, b) + span(u, k, x, b)) / 4;
          squared += Math.pow(slope / u.spacing[b], 2);
        }
      }
      double weight = 1 / (Math.sqrt(squared) * u.spacing[axis] * u.spacing[axis]);
      numerator += weight * u.at(c, x);
      denominator += weight;
    }
    return numerator / denominator;
  }

  private static double span(ReferenceArrays u, int c, int[] p, int axis) {
    return u.at(c, u.move(p, axis, 1)) - u.at(c, u.move(p, axis, -1));
  }

  /** Eqs. 9 and 12. */
  private static double diagonal(ReferenceArrays u, int c, int[] o) {
    double numerator = u.lambdaAt(c, o) * ReferenceArrays.observed(c, o);
    double denominator = u.lambdaAt(c, o);
    for (int east : new int[] {-1, 1}) {
      for (int north : new int[] {-1, 1}) {
        double along = u.at(c, o, east, north) - u.at(c, o);
        double above = u.at(c, o, 0, 2 * north) + u.at(c, o, -east, north);
        double below = u.at(c, o, east, -north) + u.at(c, o, 2 * east, 0);
        double gradient = Math.hypot(along, (above - below) / 4) / Math.sqrt(2);
        double weight = 0.5 / Math.hypot(LIFT, gradient);
        numerator += weight * u.at(c, o, east, north);
        denominator += weight;
      }
    }
    return numerator / denominator;
  }
}
