package lacuna.solver.l1;

import lacuna.core.RefusedInputException;
import lacuna.core.RunContext;
import lacuna.core.StencilShape;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverOutcome;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.iterate.IterativeScheme;
import lacuna.solver.iterate.VariationalProblem;

/**
 * The {@code l1} method (Ajibuwa). It minimises the anisotropic total variation Σ |∂x u| + |∂y u| +
 * … of the image u, with all values kept between a lower and an upper bound. Each channel is solved
 * on its own.
 *
 * <p>The known pixels are tied to their data f in one of three ways. They equal it (the paper's eq.
 * 7), or their deviation is penalised by λ/2 Σ (u − f)² (eq. 3, whose μ is 1/λ), or its root mean
 * square is at most ε (eq. 2).
 *
 * <p>The paper hands the problem to a general convex solver. Here that is {@link
 * PrimalDualHybridGradient}, which stops when the duality gap proves the energy to be within the
 * tolerance of the optimum.
 */
public final class AnisotropicTvSolver implements InpaintingSolver {
  private static final int WARM_STEPS = 4;

  private final double lambda;
  private final double epsilon;
  private final int limit;
  private final double tolerance;

  public AnisotropicTvSolver(SolverSettings settings) {
    double noise = settings.take(SolverParameter.EPSILON, Double.NaN);
    epsilon = settings.denoise() ? noise : Double.NaN;
    if (Double.isNaN(epsilon)) {
      lambda = VariationalProblem.lambda(settings);
    } else if (settings.isGiven(SolverParameter.LAMBDA)) {
      throw new RefusedInputException(
          "lambda and epsilon both set how much l1 denoises. Give only one of them.");
    } else {
      lambda = 0;
    }
    limit = (int) settings.take(SolverParameter.ITERATIONS, 20_000);
    tolerance = settings.take(SolverParameter.TOLERANCE, 1e-3);
  }

  @Override
  public SolverOutcome solve(HoleProblem piece, RunContext run) {
    HarmonicSolver.warmStart(piece, WARM_STEPS, run.pool());
    return IterativeScheme.iterate(
        VariationalProblem.separate(piece, lambda),
        problem ->
            new PrimalDualHybridGradient(
                problem, new DataConstraints(problem, piece, epsilon), run.pool()),
        limit,
        tolerance,
        run);
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.diamond(dimensions, 1);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 32 + 12 * dimensions;
  }

  @Override
  public boolean isConvex() {
    return true;
  }

  @Override
  public boolean denoises() {
    return lambda != VariationalProblem.PINNED;
  }

  @Override
  public boolean isScaleFree() {
    return !denoises();
  }
}
