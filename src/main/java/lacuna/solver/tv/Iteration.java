package lacuna.solver.tv;

/** The state of split Bregman on one piece. It starts from a rough harmonic fill. */
interface Iteration {
  /** Shrinks, and sweeps once. Only a measured step prepares all of the next {@link #gap}. */
  void step(boolean measured);

  /** Measures the current iterate. */
  Gap gap();

  /** Adjusts the penalty γ to a gap: to that of the start, and later to that of a measured step. */
  void adapt(Gap gap);
}
