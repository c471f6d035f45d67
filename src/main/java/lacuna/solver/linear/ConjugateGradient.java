package lacuna.solver.linear;

import java.util.function.BiConsumer;
import lacuna.solver.grid.VectorKernels;

/**
 * The recurrence of preconditioned conjugate gradients (Hestenes and Stiefel 1952) for A x = b,
 * with the residual r, the preconditioned residual z and the search direction p. The system holds
 * the vectors, in whatever layout suits its matrix, and the caller decides when to stop.
 */
public final class ConjugateGradient {
  /** The vector operations of a symmetric positive definite system. */
  public interface LinearSystem {
    /** p = z + β p. */
    void updateDirection(float beta);

    /** Finds A p, and returns p · A p. */
    double multiplyDirection();

    /** x += α p and r −= α A p. */
    void advance(float alpha);
  }

  /** r · z in the latest step. */
  double residualProduct;

  /**
   * Takes one step.
   *
   * @param next r · z
   * @return false, and takes none, if rounding has left no direction of positive curvature
   */
  public boolean step(LinearSystem system, double next) {
    system.updateDirection(residualProduct == 0 ? 0 : (float) (next / residualProduct));
    residualProduct = next;
    double curvature = system.multiplyDirection();
    if (curvature > 0) {
      system.advance((float) (residualProduct / curvature));
    }
    return curvature > 0;
  }

  /**
   * Solves a system that is held in plain arrays, from x = 0 and with the Jacobi preconditioner. An
   * unknown whose diagonal is 0 stays 0.
   *
   * @param matrix sets its second argument to A times its first
   * @param residual b, which is overwritten
   * @param tolerance the share of its largest value at which r · z stops the iteration
   */
  public static float[] solve(
      BiConsumer<float[], float[]> matrix,
      float[] diagonal,
      float[] residual,
      double tolerance,
      int limit) {
    int n = diagonal.length;
    float[] inverse = new float[n];
    for (int i = 0; i < n; i++) {
      inverse[i] = diagonal[i] > 0 ? 1 / diagonal[i] : 0;
    }
    float[] solution = new float[n];
    float[] direction = new float[n];
    float[] product = new float[n];
    LinearSystem system =
        new LinearSystem() {
          @Override
          public void updateDirection(float beta) {
            for (int i = 0; i < n; i++) {
              direction[i] = residual[i] * inverse[i] + beta * direction[i];
            }
          }

          @Override
          public double multiplyDirection() {
            matrix.accept(direction, product);
            return VectorKernels.dot(direction, product, 0, n);
          }

          @Override
          public void advance(float alpha) {
            VectorKernels.addScaled(solution, alpha, direction, n);
            VectorKernels.addScaled(residual, -alpha, product, n);
          }
        };
    ConjugateGradient solver = new ConjugateGradient();
    double largest = 0;
    for (int iteration = 0; iteration < limit; iteration++) {
      double next = 0;
      for (int i = 0; i < n; i++) {
        next += residual[i] * inverse[i] * residual[i];
      }
      largest = Math.max(largest, next);
      if (next <= tolerance * largest || !solver.step(system, next)) {
        break;
      }
    }
    return solution;
  }
}
