package lacuna.solver.chanshen;

import java.util.List;
import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.harmonic.Harmonic;
import lacuna.solver.iterate.Problem;
import lacuna.solver.iterate.Scheme;

/** Iterates a {@link Filter} from a harmonic start. A subclass gives the filter its crosses. */
public abstract class FilterSolver implements Solver {
  private static final int WARM_STEPS = 6;

  private final double lambda;
  private final double lift;
  private final int limit;
  private final double tolerance;

  protected FilterSolver(Settings settings) {
    lambda = Problem.lambda(settings);
    lift = settings.take(Setting.GAMMA, 0.01);
    limit = (int) settings.take(Setting.ITERATIONS, 20_000);
    tolerance = settings.take(Setting.TOLERANCE, 1e-5);
  }

  /** Groups a piece's channels into those that share |∇u|. */
  protected abstract List<Problem> problems(Piece piece, double lambda);

  /** Adds the method's crosses to a filter that has none, and returns it. */
  protected abstract Filter withCrosses(Filter filter, int dimensions);

  @Override
  public final Outcome solve(Piece piece, Run run) {
    Harmonic.warmStart(piece, WARM_STEPS, run.team());
    return Scheme.iterate(
        problems(piece, lambda),
        problem -> withCrosses(new Filter(problem, lift, run.team()), problem.dimensions()),
        limit,
        tolerance,
        run);
  }

  @Override
  public final boolean denoises() {
    return lambda != Problem.PINNED;
  }
}
