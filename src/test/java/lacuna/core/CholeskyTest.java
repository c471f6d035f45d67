package lacuna.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 7, 30})
  void solvesTheNormalEquationsOfRandomVectors(int n) {
    Random random = new Random(n);
    double[][] vectors = new double[n + 4][];
    Arrays.setAll(vectors, i -> random.doubles(2 * n + 3, -1, 1).toArray());
    double[] solution = random.doubles(n).toArray();
    double[][] matrix = new double[n + 5][n + 4];
    Cholesky.gram(vectors, 2 * n + 3, n, n, matrix);
    Arrays.fill(matrix[n], 0);
    for (int i = 0; i < n * n; i++) {
      matrix[n][i / n] += Cholesky.dot(vectors[i / n], vectors[i % n], 2 * n + 3) * solution[i % n];
    }
    assertArrayEquals(solution, Cholesky.solve(matrix, Arrays.copyOf(matrix[n], n)), 1e-10);
  }

  @Test
  void refusesAnIndefiniteMatrix() {
    assertFalse(Cholesky.factor(new double[][] {{1, 2}, {2, 1}}, 2, 2));
    assertTrue(Double.isNaN(Cholesky.solve(new double[][] {{1, 2}, {2, 1}}, new double[2])[0]));
  }
}
