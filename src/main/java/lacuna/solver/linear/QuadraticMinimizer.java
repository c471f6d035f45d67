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

  protected final WorkerPool pool;

  /** The direction's mean square in each chunk, which subclasses set in each step. */
  protected final double[] lengths;

  private final ConjugateGradient conjugateGradient = new ConjugateGradient();
  private final int cells;
  private double gradientSquared;

  /** The energy, and the distance moved so far, at the start and after each step. */
  private final List<double[]> states = new ArrayList<>();

  private double leastEnergy;
  private double energy;
  private double moved;
  private double error = Double.POSITIVE_INFINITY;

  protected QuadraticMinimizer(int cells, int chunks, WorkerPool pool) {
    this.cells = cells;
    this.pool = pool;
    lengths = new double[chunks];
  }

  /** Runs the minimizers of a piece's channels side by side. */
  public static SolverOutcome minimise(
      QuadraticMinimizer[] channels,
      float[][] values,
      int limit,
      double tolerance,
      RunContext run) {
    for (int iteration = 0; ; iteration++) {
      double energy = 0;
      double error = 0;
      for (QuadraticMinimizer channel : channels) {
        energy += Math.max(0, channel.energy);
        error = Math.max(error, channel.error);
      }
      boolean last = error <= tolerance || iteration == limit;
      if (last || run.isTracing()) {
        for (QuadraticMinimizer channel : channels) {
          channel.publish();
        }
      }
      run.trace(iteration, energy, values);
      if (last) {
        return new SolverOutcome(iteration, error <= tolerance);
      }
      run.progress(iteration, limit, error, tolerance);
      stepAll(channels, tolerance, run.pool());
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
    return conjugateGradient.step(this, precondition(gradientSquared));
  }

  /**
   * Preconditions the gradient, and returns its product with the result. By default the
   * preconditioner is a part of the matrix, and that product is the squared norm.
   */
  protected double precondition(double squaredNorm) {
    return squaredNorm;
  }

  /** Moves by −α times the direction, and returns the new gradient's squared norm. */
  protected abstract double descend(float alpha);

  /** Returns the factor by which the subclass has scaled the matrix. */
  protected double scale() {
    return 1;
  }

  /** Brings the channel's values up to date, if the steps work on a copy of them. */
  protected void publish() {}

  /** Returns whether a step leaves the pool alone, so that channels can step at once. */
  protected boolean takesOneThread() {
    return false;
  }

  /** Takes the first energy, and the squared norm of its gradient. */
  protected final void begin(double firstEnergy, double squaredNorm) {
    gradientSquared = squaredNorm;
    energy = firstEnergy;
    // The running energy is a difference of floats, so it cannot be trusted far below its start.
    leastEnergy = 1e-6 * energy + 1e-14 * cells;
    states.add(new double[] {energy, 0});
  }

  @Override
  public final void advance(float alpha) {
    gradientSquared = descend(alpha);
    double longest = 0;
    for (double length : lengths) {
      longest = Math.max(longest, length);
    }
    energy -= alpha * (conjugateGradient.residualProduct / scale());
    moved += alpha * Math.sqrt(longest);
    states.add(new double[] {energy, moved});
    int window = Math.max(WINDOW, states.size() / 5);
    if (states.size() > window) {
      double[] before = states.get(states.size() - 1 - window);
      double drop = (before[0] - energy) / Math.max(energy, leastEnergy);
      error = 10 * Math.max(drop, moved - before[1]);
    }
  }
}
