package lacuna.solver.grid;

import static lacuna.solver.grid.ChunkProgram.ONE;
import static lacuna.solver.grid.ChunkProgram.ZERO;

import lacuna.solver.grid.ChunkProgram.Step;

/**
 * Arithmetic on the registers of a {@link ChunkProgram}. The loops are few and general, because a
 * cold JVM takes as long to compile one as to run it on ten million pixels. They are classes,
 * because a lambda's loop is compiled twice.
 */
public final class ChunkSteps {
  /** Added to a divisor that is 0 only where the dividend is. */
  public static final float TINY = 1e-30f;

  private ChunkSteps() {}

  /** target = base + a b + factor c d. */
  public static Step addProducts(int target, int base, int a, int b, float factor, int c, int d) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        if (n == 0) {
          return;
        }
        float[] sum = registers[target];
        float[] start = registers[base];
        float[] p = registers[a];
        float[] q = registers[b];
        float[] r = registers[c];
        float[] s = registers[d];
        for (int i = 0; i < n; i++) {
          sum[i] = start[i] + p[i] * q[i] + factor * r[i] * s[i];
        }
      }
    };
  }

  /** target = a + b + c. */
  public static Step sum(int target, int a, int b, int c) {
    return addProducts(target, a, b, ONE, 1, c, ONE);
  }

  /** target = base + factor a b. */
  public static Step addProduct(int target, int base, float factor, int a, int b) {
    return addProducts(target, base, ZERO, ZERO, factor, a, b);
  }

  /**
   * target = a / b, or 0 if both are. So a number that is not negative gives 1 or 0 over itself.
   */
  public static Step divide(int target, int a, int b) {
    return new Step() {
      @Override
      public void run(float[][] registers, int chunk, int n) {
        if (n == 0) {
          return;
        }
        float[] quotient = registers[target];
        float[] dividend = registers[a];
        float[] divisor = registers[b];
        for (int i = 0; i < n; i++) {
          quotient[i] = dividend[i] / (divisor[i] + TINY);
        }
      }
    };
  }

  /** Sets a register to 0. */
  public static Step clear(int target) {
    return (registers, chunk, n) -> System.arraycopy(registers[ZERO], 0, registers[target], 0, n);
  }

  /** Adds Σ a b to its chunk's total. */
  public static Step accumulate(int a, int b, double[] totals) {
    return (registers, chunk, n) ->
        totals[chunk] += VectorKernels.dot(registers[a], registers[b], 0, n);
  }
}
