package lacuna.solver;

/** How a solve ended. */
public final class Outcome {
  /** The outcome when there was nothing to do. */
  public static final Outcome NOTHING = new Outcome(0, true);

  private final int iterations;
  private final boolean converged;

  public Outcome(int iterations, boolean converged) {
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
  public Outcome and(Outcome other) {
    return new Outcome(Math.max(iterations, other.iterations), converged && other.converged);
  }
}
