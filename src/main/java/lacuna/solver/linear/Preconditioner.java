package lacuna.solver.linear;

import lacuna.core.WorkerPool;

/** A symmetric positive definite approximation to the inverse of a matrix. */
public interface Preconditioner {
  /** Sets {@code x} to an approximate solution for {@code rhs}, and to zero at known cells. */
  void apply(float[] rhs, float[] x, WorkerPool pool);
}
