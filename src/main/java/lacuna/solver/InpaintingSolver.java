package lacuna.solver;

import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;

/**
 * An algorithm that fills the unknown cells of a {@link HoleProblem}.
 *
 * <p>A solver is immutable: one instance serves many pieces at once, on many threads.
 */
public interface InpaintingSolver {
  /** Returns the pixels that the model couples to an unknown pixel. */
  StencilShape stencil(int dimensions);

  /**
   * Is told all holes of a volume before they are divided into pieces, so that it can prepare. This
   * must not change any result.
   */
  default void anticipate(RunLengthMask holes) {}

  /** Replaces the piece's values with the solution. */
  SolverOutcome solve(HoleProblem piece, RunContext run);

  /** Returns the most heap that a sample of a piece needs, its value included. */
  int bytesPerSample(int dimensions);

  /** Returns whether known pixels change too. A piece is then a whole volume. */
  boolean denoises();

  /**
   * Returns whether the solution follows any gain and offset of the data. Pieces are then scaled by
   * their own range, which saves reading the whole image.
   */
  default boolean isScaleFree() {
    return false;
  }

  /**
   * Returns whether a fill is a weighted mean, and so keeps low counts. TV follows their median.
   */
  default boolean keepsCounts() {
    return false;
  }

  /** Returns whether the solver minimises a convex energy, so that its start does not matter. */
  default boolean isConvex() {
    return false;
  }

  /** Returns whether the method is defined in the plane only. */
  default boolean isPlanar() {
    return false;
  }

  /** Returns the name of what {@link RunContext#trace} records. Pieces' values are added up. */
  default String measure() {
    return "Energy";
  }

  /**
   * Returns the power of the intensity scale with which the measure of a {@linkplain #isScaleFree
   * scale-free} solver grows.
   */
  default int measureDegree() {
    return 1;
  }
}
