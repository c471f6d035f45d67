package lacuna.solver.linear;

import java.util.ArrayList;
import java.util.List;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.solver.SolverOutcome;

/**
 * Minimises one channel's quadratic energy by {@link ConjugateGradient}, and decides when to stop.
 *
 * <p>It has converged when the last fifth of its steps, or the last three, together lowered the
 * energy by less than a tenth of the tolerance, and moved no chunk by more than a tenth of the
 * tolerance in RMS. The second test matters in wide holes, where a large smooth error has little
 * energy.
 */
public abstract class QuadraticMinimizer implements ConjugateGradient.LinearSystem {
  private static final int WINDOW = 3;

  /** Below this squared gradient per cell, what is left is rounding. */
  private static final double NEGLIGIBLE = 1e-26;

  /** The squared norm of the gradient, which subclasses keep up to date. */
  protected double gradientSquared;

  /** The gradient's product with the preconditioned gradient, in the current step. */
  protected double slope;

  private final ConjugateGradient conjugateGradient = new ConjugateGradient();
  private int cells;

  /** The energy, and the distance moved so far, at the start and after each step. */
  private final List<double[]> states = new ArrayList<>();

  private double leastEnergy;
  private double energy;
  private double moved;
  private double error = Double.POSITIVE_INFINITY;

  /** Runs the minimizers of a piece's channels side by side. */
  public static SolverOutcome minimise(
      QuadraticMinimizer[] channels,
      float[][] values,
      int limit,
      double tolerance,
      RunContext run) {
    for (int iteration = 0; ; iteration++) {
      if (iteration > 0) {
        stepAll(channels, tolerance, run.pool());
      }
      double energy = 0;
      double error = 0;
      for (QuadraticMinimizer channel : channels) {
        energy += Math.max(0, channel.energy);
        error = Math.max(error, channel.error);
      }
      run.trace(iteration, energy, values);
      if (error <= tolerance || iteration == limit) {
        return new SolverOutcome(iteration, error <= tolerance);
      }
      run.progress(iteration, limit, error, tolerance);
    }
  }

  private static void stepAll(QuadraticMinimizer[] channels, double tolerance, WorkerPool pool) {
    if (channels.length > 1 && channels[0].takesOneThread()) {
      pool.each(channels.length, (c, worker) -> channels[c].proceed(tolerance));
    } else {
      for (QuadraticMinimizer channel : channels) {
        channel.proceed(tolerance);
      }
    }
  }

  private void proceed(double tolerance) {
    if (error > tolerance && !step()) {
      error = 0;
    }
  }

  /** Takes one step, or returns false at the exact minimum. */
  private boolean step() {
    if (gradientSquared <= NEGLIGIBLE * cells) {
      return false;
    }
    slope = precondition();
    return conjugateGradient.step(this, slope);
  }

  /** Preconditions the gradient, and returns its product with the result. */
  protected abstract double precondition();

  /** Returns whether a step leaves the pool alone, so that channels can step at once. */
  protected boolean takesOneThread() {
    return false;
  }

  protected final void begin(double firstEnergy, int cells) {
    this.cells = cells;
    energy = firstEnergy;
    // The running energy is a difference of floats, so it cannot be trusted far below its start.
    leastEnergy = 1e-6 * energy + 1e-14 * cells;
    states.add(new double[] {energy, 0});
  }

  /**
   * Records a step. {@link #advance} must call it.
   *
   * @param size the multiple of the direction that was taken
   * @param slope the gradient's product with the direction
   * @param lengths the direction's mean square in each chunk
   */
  protected final void record(double size, double slope, double[] lengths) {
    double longest = 0;
    for (double length : lengths) {
      longest = Math.max(longest, length);
    }
    energy -= size * slope;
    moved += size * Math.sqrt(longest);
    states.add(new double[] {energy, moved});
    int window = Math.max(WINDOW, states.size() / 5);
    if (states.size() > window) {
      double[] before = states.get(states.size() - 1 - window);
      double drop = (before[0] - energy) / Math.max(energy, leastEnergy);
      error = 10 * Math.max(drop, moved - before[1]);
    }
  }
}
