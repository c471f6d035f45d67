package lacuna.solver.epll;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import lacuna.core.ArrayShape;
import lacuna.core.Cholesky;
import org.junit.jupiter.api.Test;

class CosineBasisTest {
  private static final int LENGTH = 5 * 3 * 2;

  /** Patches whose pixels are the more alike the nearer they lie in the vector. */
  private static CosineBasis basis() {
    double[][] moments = new double[LENGTH][LENGTH];
    for (int i = 0; i < LENGTH * LENGTH; i++) {
      moments[i / LENGTH][i % LENGTH] = Math.pow(0.99, Math.abs(i / LENGTH - i % LENGTH));
    }
    return new CosineBasis(new ArrayShape(5, 3), 2, moments);
  }

  @Test
  void keepsAPatchsEnergyAndPutsItsMeanFirst() {
    double[] patch = new Random(1).doubles(LENGTH, 10, 11).toArray();
    double[] coefficients = basis().transform(patch);
    double energy = Cholesky.dot(patch, patch, LENGTH);
    assertEquals(energy, Cholesky.dot(coefficients, coefficients, LENGTH), 1e-9);
    assertTrue(coefficients[0] * coefficients[0] > 0.99 * energy);
  }

  @Test
  void transformsABatchAsItDoesEachPatch() {
    CosineBasis basis = basis();
    Random random = new Random(2);
    double[][] patches = new double[37][];
    PatchBatch batch = new PatchBatch(LENGTH);
    for (int k = 0; k < patches.length; k++) {
      patches[k] = random.doubles(LENGTH).toArray();
      for (int i = 0; i < LENGTH; i++) {
        batch.rows[i][k] = (float) patches[k][i];
      }
    }
    PatchBatch leading = new PatchBatch(basis.leading);
    PatchBatch tail = new PatchBatch(LENGTH - basis.leading);
    basis.transform(batch, patches.length, leading, tail);
    for (int k = 0; k < patches.length; k++) {
      double[] expected = basis.transform(patches[k]);
      for (int i = 0; i < basis.leading; i++) {
        assertEquals(expected[i], leading.rows[i][k], 1e-5);
      }
      for (int i = basis.leading; i < LENGTH; i++) {
        assertEquals(expected[i] * expected[i], tail.rows[i - basis.leading][k], 1e-5);
      }
    }
  }
}
