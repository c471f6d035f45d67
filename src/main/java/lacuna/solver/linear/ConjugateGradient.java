package lacuna.solver.linear;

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
}
