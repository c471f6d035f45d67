package lacuna.solver.curvature;

import static org.junit.jupiter.api.Assertions.assertEquals;

import lacuna.solver.iterate.ReferenceArrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CurvatureFlowSolverTest {
  private static final int STEPS = 15;

  @ParameterizedTest(name = "{0} channels, lambda {1}, {2} axes")
  @CsvSource({"1, 0, 2", "1, 20, 2", "3, 0, 2", "3, 20, 2", "1, 0, 3", "2, 20, 3"})
  void followsItsEquations(int channels, double lambda, int axes) {
    ReferenceArrays u =
        axes == 2
            ? new ReferenceArrays(channels, lambda, 1, 1)
            : new ReferenceArrays(channels, lambda, 1, 0.8, 2);
    Runnable plain =
        () -> {
          for (int step = 0; step < STEPS; step++) {
            PlainCurvatureMotion.step(u, 0, channels);
          }
        };
    assertEquals(0, u.compare(new CurvatureFlowSolver(u.settings(STEPS)), plain), 1e-5);
  }
}
