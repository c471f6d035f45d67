package lacuna.solver;

import java.io.Serializable;

/** How many iterations a solver took, and whether it converged. */
public final class SolverOutcome implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The outcome when there was nothing to do. */
  public static final SolverOutcome NOTHING = new SolverOutcome(0, true);

  private final int iterations;
  private final boolean converged;

  public SolverOutcome(int iterations, boolean converged) {
    this.iterations = iterations;
    this.converged = converged;
  }

  public int iterations() {
    return iterations;
  }

  /** Returns false if the solver stopped before its tolerance was met. */
  public boolean converged() {
    return converged;
  }

  /** Returns the outcome of two independent solves: the longer one, converged if both are. */
  public SolverOutcome and(SolverOutcome other) {
    return new SolverOutcome(Math.max(iterations, other.iterations), converged && other.converged);
  }
}
