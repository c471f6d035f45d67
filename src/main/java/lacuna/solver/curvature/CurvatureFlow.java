package lacuna.solver.curvature;

import java.util.Random;
import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.grid.Stencil;
import lacuna.solver.grid.Team;
import lacuna.solver.harmonic.Harmonic;
import lacuna.solver.iterate.Problem;
import lacuna.solver.iterate.Scheme;

/**
 * Moves level lines by their curvature (Iwanski 2014, section 3), in the holes alone (eq. 4) or
 * everywhere with a fidelity term (eq. 2). Her weight λ is half of the λ here. Channels that are
 * solved together share |∇u|.
 *
 * <p>It starts from a harmonic fill, or from her random values, and stops when a step lowers the
 * energy by less than the tolerance, as a share of it.
 */
public final class CurvatureFlow implements Solver {
  private static final int WARM_STEPS = 6;
  private static final int CHECK_EVERY = 20;

  private final double lambda;
  private final double lift;
  private final int limit;
  private final double tolerance;
  private final boolean randomStart;
  private final long seed;

  public CurvatureFlow(Settings settings) {
    lambda = Problem.lambda(settings);
    lift = settings.take(Setting.GAMMA, 0.01);
    limit = (int) settings.take(Setting.ITERATIONS, 50_000);
    tolerance = settings.take(Setting.TOLERANCE, 1e-6);
    randomStart = settings.randomStart();
    seed = settings.seed();
  }

  @Override
  public Outcome solve(Piece piece, Run run) {
    if (randomStart) {
      scatter(piece);
    } else {
      Harmonic.warmStart(piece, WARM_STEPS, run.team());
    }
    return Scheme.iterate(
        Problem.joint(piece, lambda),
        problem -> new Descent(problem, run.team()),
        limit,
        tolerance,
        run);
  }

  private void scatter(Piece piece) {
    Random random = new Random(31 * seed + piece.lattice().runs().row(0));
    for (int c = 0; c < piece.channels(); c++) {
      boolean[] unknown = piece.unknown(c);
      for (int i = 0; i < unknown.length; i++) {
        if (unknown[i]) {
          piece.values()[c][i] = random.nextFloat();
        }
      }
    }
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.gradient(dimensions);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 36 + 12 * dimensions;
  }

  @Override
  public boolean denoises() {
    return lambda != Problem.PINNED;
  }

  /** The flow with its stopping rule. */
  private final class Descent implements Scheme {
    private final Problem problem;
    private final Team team;
    private final Motion motion;
    private final boolean[] terms;
    private double energy;
    private int measuredAt;

    Descent(Problem problem, Team team) {
      this.problem = problem;
      this.team = team;
      motion = new Motion(problem, lift, team);
      team.checkpoint();
      terms = problem.terms();
      energy = problem.energy(terms, lift, team);
    }

    @Override
    public double step(int iteration, boolean last) {
      motion.step();
      if (!last && iteration % CHECK_EVERY != 0) {
        return Double.POSITIVE_INFINITY;
      }
      double before = energy;
      energy = measure();
      double drop = Math.abs(before - energy) / (iteration - measuredAt);
      measuredAt = iteration;
      // A flat fill has no energy to compare with, so rounding sets the scale.
      return drop / Math.max(energy, 1e-7 * terms.length);
    }

    @Override
    public double measure() {
      return problem.energy(terms, lift, team);
    }
  }
}
