package lacuna.solver.chanshen;

import java.util.List;
import lacuna.core.RunContext;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverOutcome;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.iterate.IterativeScheme;
import lacuna.solver.iterate.VariationalProblem;

/**
 * Iterates a {@link DigitalTvFilter} from a harmonic start. A subclass gives the filter its
 * crosses.
 */
public abstract class DigitalTvFilterSolver implements InpaintingSolver {
  private static final int WARM_STEPS = 6;

  private final double lambda;
  private final double lift;
  private final int limit;
  private final double tolerance;

  protected DigitalTvFilterSolver(SolverSettings settings) {
    lambda = VariationalProblem.lambda(settings);
    lift = settings.take(SolverParameter.GAMMA, 0.01);
    limit = (int) settings.take(SolverParameter.ITERATIONS, 20_000);
    tolerance = settings.take(SolverParameter.TOLERANCE, 1e-5);
  }

  /** Groups a piece's channels into those that share |∇u|. */
  protected abstract List<VariationalProblem> problems(HoleProblem piece, double lambda);

  /** Adds the method's crosses to a filter that has none, and returns it. */
  protected abstract DigitalTvFilter withCrosses(DigitalTvFilter filter, int dimensions);

  @Override
  public final SolverOutcome solve(HoleProblem piece, RunContext run) {
    HarmonicSolver.warmStart(piece, WARM_STEPS, run.pool());
    return IterativeScheme.iterate(
        problems(piece, lambda),
        problem ->
            withCrosses(new DigitalTvFilter(problem, lift, run.pool()), problem.dimensions()),
        limit,
        tolerance,
        run);
  }

  @Override
  public final boolean denoises() {
    return lambda != VariationalProblem.PINNED;
  }
}
