package lacuna.solver.linear;

import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.ArrayList;
import java.util.List;
import lacuna.solver.Outcome;
import lacuna.solver.Run;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a quadratic energy over one channel by preconditioned conjugate gradients.
 *
 * <p>It has converged when the last fifth of its steps, or the last three, together lowered the
 * energy by less than a tenth of the tolerance, and moved no chunk by more than a tenth of the
 * tolerance in RMS. The second test matters in wide holes, where a large smooth error has little
 * energy.
 */
public final class Descent {
  private static final int WINDOW = 3;

  /** Below this squared residual per cell, what is left is rounding. */
  private static final double NEGLIGIBLE = 1e-26;

  private final Lattice lattice;
  private final Quadratic quadratic;
  private final @Nullable Preconditioner preconditioner;
  private final Team team;
  private final float[] solution;
  private final float[] gradient;
  private final float[] direction;
  private final float[] work;
  private final double[] lengths;

  /** The energy, and the distance moved so far, at the start and after each step. */
  private final List<double[]> course = new ArrayList<>();

  private final double leastEnergy;
  private double energy;
  private double moved;
  private double slope;
  private double gradientSquared;
  private double error = Double.POSITIVE_INFINITY;

  /** Prepares to improve {@code solution} in place. */
  public Descent(
      Lattice lattice,
      Quadratic quadratic,
      @Nullable Preconditioner preconditioner,
      float[] solution,
      Team team) {
    this.lattice = lattice;
    this.quadratic = quadratic;
    this.preconditioner = preconditioner;
    this.team = team;
    this.solution = solution;
    gradient = new float[lattice.cells()];
    direction = new float[lattice.cells()];
    work = new float[lattice.cells()];
    lengths = new double[lattice.chunks()];
    energy = quadratic.energy(solution, team);
    // The running energy is a difference of floats, so it cannot be trusted far below its start.
    leastEnergy = 1e-6 * energy + 1e-14 * lattice.cells();
    course.add(new double[] {energy, 0});
    quadratic.multiply(solution, gradient, team);
    gradientSquared = Vectors.dot(lattice, gradient, gradient, team);
  }

  /** Runs the descents of a piece's channels side by side. */
  public static Outcome minimise(
      Descent[] channels, float[][] values, int limit, double tolerance, Run run) {
    for (int iteration = 0; ; iteration++) {
      double energy = 0;
      double error = 0;
      for (Descent channel : channels) {
        if (iteration > 0 && channel.error > tolerance) {
          channel.step();
        }
        energy += Math.max(0, channel.energy);
        error = Math.max(error, channel.error);
      }
      run.trace(iteration, energy, values);
      if (error <= tolerance || iteration == limit) {
        return new Outcome(iteration, error <= tolerance);
      }
      run.progress(iteration, limit, error, tolerance);
    }
  }

  /** Takes one step. */
  public void step() {
    if (gradientSquared <= NEGLIGIBLE * lattice.cells()) {
      error = 0;
      return;
    }
    turn();
    double curvature = quadratic.multiply(direction, work, team);
    if (!(curvature > 0)) {
      error = 0;
      return;
    }
    float alpha = (float) (slope / curvature);
    gradientSquared = advance(alpha);
    double longest = 0;
    for (double length : lengths) {
      longest = Math.max(longest, length);
    }
    energy -= alpha * slope;
    moved += alpha * Math.sqrt(longest);
    course.add(new double[] {energy, moved});
    int window = Math.max(WINDOW, course.size() / 5);
    if (course.size() > window) {
      double[] before = course.get(course.size() - 1 - window);
      double drop = (before[0] - energy) / Math.max(energy, leastEnergy);
      error = 10 * Math.max(drop, moved - before[1]);
    }
  }

  /** Makes the direction conjugate to those before it. */
  private void turn() {
    float[] steepest = preconditioner == null ? gradient : work;
    double next = gradientSquared;
    if (preconditioner != null) {
      preconditioner.apply(gradient, work, team);
      next = Vectors.dot(lattice, gradient, work, team);
    }
    float beta = course.size() == 1 ? 0 : (float) (next / slope);
    slope = next;
    team.sweep(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          Vectors.combine(beta, direction, 1, steepest, chunk * CHUNK, n);
          lengths[chunk] = Vectors.dot(direction, direction, chunk * CHUNK, n) / n;
        });
  }

  private double advance(float alpha) {
    return team.sum(
        lattice,
        (chunk, worker) -> {
          int n = lattice.length(chunk);
          Vectors.combine(1, solution, -alpha, direction, chunk * CHUNK, n);
          Vectors.combine(1, gradient, -alpha, work, chunk * CHUNK, n);
          return Vectors.dot(gradient, gradient, chunk * CHUNK, n);
        });
  }
}
