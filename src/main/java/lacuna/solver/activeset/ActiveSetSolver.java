package lacuna.solver.activeset;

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
 * Minimises α Σ huber_γ(|∇v|) + ½ Σ (v − f)² + μ/2 Σ |∇v|² by the semismooth Newton method of Neri
 * and Zara (section 4). The second sum is over known pixels; without denoising they are pinned. The
 * paper's λ is its α; the λ of the other methods is 1/α. Channels that are solved together share
 * |∇v|.
 *
 * <p>An iteration is one {@link SemismoothNewton} step. It stops when the duality gap says that the
 * energy is within the tolerance of the optimum.
 */
public final class ActiveSetSolver implements InpaintingSolver {
  private static final int WARM_STEPS = 4;

  private final boolean denoise;
  private final double alpha;
  private final double gamma;
  private final double mu;
  private final int limit;
  private final double tolerance;

  public ActiveSetSolver(SolverSettings settings) {
    denoise = settings.denoise();
    gamma = settings.take(SolverParameter.GAMMA, 1e-4);
    double lambda = settings.take(SolverParameter.LAMBDA, Double.NaN);
    if (!Double.isNaN(lambda) && settings.isGiven(SolverParameter.ALPHA)) {
      throw new RefusedInputException(
          "lambda is 1/alpha, so both set how much active-set denoises. Give only one of them.");
    }
    alpha = settings.take(SolverParameter.ALPHA, Double.isNaN(lambda) ? 0.01 : 1 / lambda);
    mu = settings.take(SolverParameter.MU, 1e-6);
    limit = (int) settings.take(SolverParameter.ITERATIONS, 100);
    tolerance = settings.take(SolverParameter.TOLERANCE, 1e-3);
  }

  @Override
  public SolverOutcome solve(HoleProblem piece, RunContext run) {
    HarmonicSolver.warmStart(piece, WARM_STEPS, run.pool());
    return IterativeScheme.iterate(
        VariationalProblem.joint(piece, denoise ? 1 / alpha : VariationalProblem.PINNED),
        problem -> new SemismoothNewton(problem, alpha, gamma, mu, run.pool()),
        limit,
        tolerance,
        run);
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.gradient(dimensions);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 40 + 12 * dimensions;
  }

  @Override
  public boolean isConvex() {
    return true;
  }

  @Override
  public boolean denoises() {
    return denoise;
  }
}
