package lacuna.solver.linear;

import lacuna.core.WorkerPool;

/** An energy uᵀ A u over a lattice, of which only the unknown cells may change. */
public interface QuadraticEnergy {
  /** Sets {@code product} to A u at unknown cells and to 0 at the others; returns u · product. */
  double multiply(float[] u, float[] product, WorkerPool pool);

  /** Returns the energy of the terms that touch unknown cells. */
  double energy(float[] u, WorkerPool pool);
}
