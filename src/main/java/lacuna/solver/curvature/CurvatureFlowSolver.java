package lacuna.solver.curvature;

import java.util.Random;
import lacuna.core.RunContext;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverOutcome;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.iterate.IterativeScheme;
import lacuna.solver.iterate.VariationalProblem;

/**
 * Moves level lines by their curvature (Iwanski 2014, section 3), in the holes alone (eq. 4) or
 * everywhere with a fidelity term (eq. 2). The paper's λ is half of the λ here. Channels that are
 * solved together share |∇u|.
 *
 * <p>It starts from a harmonic fill, or from the paper's random values, and stops when a step
 * lowers the energy by less than the tolerance, as a share of it.
 */
public final class CurvatureFlowSolver implements InpaintingSolver {
  private static final int WARM_STEPS = 6;
  private static final int CHECK_EVERY = 20;

  private final double lambda;
  private final double lift;
  private final int limit;
  private final double tolerance;
  private final boolean randomStart;
  private final long seed;

  public CurvatureFlowSolver(SolverSettings settings) {
    lambda = VariationalProblem.lambda(settings);
    lift = settings.take(SolverParameter.GAMMA, 0.01);
    limit = (int) settings.take(SolverParameter.ITERATIONS, 50_000);
    tolerance = settings.take(SolverParameter.TOLERANCE, 1e-6);
    randomStart = settings.randomStart();
    seed = settings.seed();
  }

  @Override
  public SolverOutcome solve(HoleProblem piece, RunContext run) {
    if (randomStart) {
      scatter(piece);
    } else {
      HarmonicSolver.warmStart(piece, WARM_STEPS, run.pool());
    }
    return IterativeScheme.iterate(
        VariationalProblem.joint(piece, lambda),
        problem -> new FlowIteration(problem, run.pool()),
        limit,
        tolerance,
        run);
  }

  private void scatter(HoleProblem piece) {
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
  public StencilShape stencil(int dimensions) {
    return StencilShape.gradient(dimensions);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 36 + 12 * dimensions;
  }

  @Override
  public boolean denoises() {
    return lambda != VariationalProblem.PINNED;
  }

  /** The flow with its stopping rule. */
  private final class FlowIteration implements IterativeScheme {
    private final VariationalProblem problem;
    private final WorkerPool pool;
    private final CurvatureMotion motion;
    private final boolean[] terms;
    private double energy;
    private int measuredAt;

    FlowIteration(VariationalProblem problem, WorkerPool pool) {
      this.problem = problem;
      this.pool = pool;
      motion = new CurvatureMotion(problem, lift, pool);
      pool.checkpoint();
      terms = problem.terms();
      energy = problem.energy(terms, lift, pool);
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
      return problem.energy(terms, lift, pool);
    }
  }
}
