package lacuna.solver.bscb;

import static java.lang.Math.max;
import static java.lang.Math.min;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import lacuna.solver.curvature.PlainCurvatureMotion;
import lacuna.solver.iterate.ReferenceArrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned solver against a plain transcription of Iwanski's eqs. 6 to 9. */
class BscbSolverTest {
  private static final int ROUNDS = 3;

  @ParameterizedTest(name = "{0} channels")
  @ValueSource(ints = {1, 3})
  void followsItsEquations(int channels) {
    ReferenceArrays u = new ReferenceArrays(channels, 0, 1, 1);
    assertEquals(0, u.compare(new BscbSolver(u.settings(ROUNDS)), () -> inpaint(u)), 2e-5);
  }

  private static void inpaint(ReferenceArrays u) {
    boolean[][] updated = new boolean[u.channels][u.points.size()];
    for (int c = 0; c < u.channels; c++) {
      for (int[] p : u.points) {
        updated[c][u.index(p)] = !ReferenceArrays.isUnknown(c, p);
      }
    }
    for (int round = 0; round < ROUNDS; round++) {
      for (int step = 0; step < 15; step++) {
        boolean[][] before = Arrays.stream(updated).map(boolean[]::clone).toArray(boolean[][]::new);
        u.jacobi(
            (c, p) -> {
              for (int arm = 0; arm < 4; arm++) {
                updated[c][u.index(p)] |= before[c][u.index(u.move(p, arm / 2, 1 - arm % 2 * 2))];
              }
              return u.at(c, p) + (updated[c][u.index(p)] ? 0.1 * rate(u, c, p, before[c]) : 0);
            });
      }
      for (int c = 0; c < u.channels; c++) {
        PlainCurvatureMotion.step(u, c, c + 1);
        PlainCurvatureMotion.step(u, c, c + 1);
      }
    }
  }

  private static double rate(ReferenceArrays u, int c, int[] p, boolean[] updated) {
    double ix = derivative(u, c, p, 0, updated);
    double iy = derivative(u, c, p, 1, updated);
    double lx = laplacian(u, c, u.move(p, 0, 1)) - laplacian(u, c, u.move(p, 0, -1));
    double ly = laplacian(u, c, u.move(p, 1, 1)) - laplacian(u, c, u.move(p, 1, -1));
    double beta = (lx * -iy + ly * ix) / Math.sqrt(ix * ix + iy * iy + 1e-10);
    double xb = u.at(c, p) - u.at(c, p, -1, 0);
    double xf = u.at(c, p, 1, 0) - u.at(c, p);
    double yb = u.at(c, p) - u.at(c, p, 0, -1);
    double yf = u.at(c, p, 0, 1) - u.at(c, p);
    return beta
        * (beta > 0
            ? norm(min(xb, 0), max(xf, 0), min(yb, 0), max(yf, 0))
            : norm(max(xb, 0), min(xf, 0), max(yb, 0), min(yf, 0)));
  }

  private static double derivative(ReferenceArrays u, int c, int[] p, int axis, boolean[] updated) {
    int[] ahead = u.move(p, axis, 1);
    int[] behind = u.move(p, axis, -1);
    if (updated[u.index(ahead)] && updated[u.index(behind)]) {
      return (u.at(c, ahead) - u.at(c, behind)) / 2;
    }
    if (updated[u.index(ahead)]) {
      return u.at(c, ahead) - u.at(c, p);
    }
    return updated[u.index(behind)] ? u.at(c, p) - u.at(c, behind) : 0;
  }

  private static double laplacian(ReferenceArrays u, int c, int[] p) {
    double sum = u.at(c, p, -1, 0) + u.at(c, p, 1, 0) + u.at(c, p, 0, -1) + u.at(c, p, 0, 1);
    return sum - 4 * u.at(c, p);
  }

  private static double norm(double... parts) {
    return Math.sqrt(Arrays.stream(parts).map(part -> part * part).sum());
  }
}
