package lacuna.solver.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import lacuna.core.Cholesky;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConjugateGradientTest {
  private final AtomicInteger products = new AtomicInteger();

  private float[] solve(double[][] a, double[] b, int limit) {
    float[] diagonal = new float[b.length];
    float[] residual = new float[b.length];
    for (int i = 0; i < b.length; i++) {
      diagonal[i] = (float) a[i][i];
      residual[i] = (float) b[i];
    }
    return ConjugateGradient.solve((x, y) -> multiply(a, x, y), diagonal, residual, 1e-12, limit);
  }

  private void multiply(double[][] a, float[] x, float[] product) {
    products.incrementAndGet();
    for (int i = 0; i < x.length; i++) {
      product[i] = 0;
      for (int j = 0; j < x.length; j++) {
        product[i] += (float) a[i][j] * x[j];
      }
    }
  }

  /** Returns I + VᵀV / n for random vectors V. */
  private static double[][] positiveDefinite(int n, Random random) {
    double[][] a = new double[n][n];
    for (int k = 0; k < n; k++) {
      double[] v = random.doubles(n, -2, 2).toArray();
      for (int i = 0; i < n * n; i++) {
        a[i / n][i % n] += v[i / n] * v[i % n] / n;
      }
      a[k][k] += 1;
    }
    return a;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 40})
  void agreesWithADirectSolveWithinAsManyStepsAsUnknowns(int n) {
    Random random = new Random(n);
    double[][] a = positiveDefinite(n, random);
    double[] b = random.doubles(n, -1, 1).toArray();
    double[] exact = Cholesky.solve(a, b);
    float[] found = solve(a, b, n);
    for (int i = 0; i < n; i++) {
      assertEquals(exact[i], found[i], 1e-5);
    }
  }

  @Test
  void solvesADiagonalSystemInOneStepAndPinsAnEmptyRow() {
    double[][] a = {{1024, 0, 0}, {0, 0, 0}, {0, 0, 0.25}};
    assertArrayEquals(new float[] {2, 0, -4}, solve(a, new double[] {2048, 5, -1}, 10));
    assertEquals(1, products.get());
  }

  @Test
  void takesNoStepWithoutAResidual() {
    assertArrayEquals(new float[5], solve(positiveDefinite(5, new Random(1)), new double[5], 10));
    assertEquals(0, products.get());
  }

  @Test
  void stopsAtItsLimit() {
    Random random = new Random(1);
    solve(positiveDefinite(40, random), random.doubles(40).toArray(), 3);
    assertEquals(3, products.get());
  }
}
