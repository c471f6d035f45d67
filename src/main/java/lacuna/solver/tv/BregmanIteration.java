package lacuna.solver.tv;

/** The state of split Bregman on one piece. It starts from a rough harmonic fill. */
interface BregmanIteration {
  /** Shrinks, and sweeps once. Only a measured step prepares all of the next {@link #gap}. */
  void step(boolean measured);

  /** Brings the piece's values up to date. */
  default void publish() {}

  /** Returns how long to go on before measuring again, when the gap is so many times too large. */
  default int stepsBeforeCheck(int iteration, double excess) {
    return Math.max(4, iteration / 10);
  }

  /** Measures the current iterate. */
  DualityGap gap();

  /** Adjusts the penalty γ to a gap: to that of the start, and later to that of a measured step. */
  void adapt(DualityGap gap);
}
