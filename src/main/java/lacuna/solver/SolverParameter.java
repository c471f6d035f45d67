package lacuna.solver;

import java.util.Locale;

/** The numbers that tune a solver. They assume intensities in [0, 1]. */
public enum SolverParameter {
  /** Weight of the fidelity term λ/2 Σ (u − f)² beside a TV term of weight 1. */
  LAMBDA,
  /** The split Bregman penalty, or the width of the Huber function. */
  GAMMA,
  /** Weight of the TV term beside a fidelity term ½ Σ (u − f)². */
  ALPHA,
  /** Weight of the quadratic term of the active-set model. */
  MU,
  /** The noise level: the RMS by which known pixels may change. */
  EPSILON,
  /** The most iterations. */
  ITERATIONS,
  /** The threshold of the stopping rule. */
  TOLERANCE;

  /** Returns the name that users type. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
