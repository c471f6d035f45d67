package lacuna.solver.l1;

import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Refusal;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.grid.Stencil;
import lacuna.solver.harmonic.Harmonic;
import lacuna.solver.iterate.Problem;
import lacuna.solver.iterate.Scheme;

/**
 * Minimises the anisotropic total variation Σ |∂x u| + |∂y u| + … within a box (Ajibuwa), with
 * known pixels equal to the data (eq. 7), penalised by λ/2 Σ (u − f)² (eq. 3, whose μ is 1/λ), or
 * within an RMS distance ε of it (eq. 2). The sum has no term that couples channels.
 *
 * <p>The paper hands the problem to a general convex solver. Here that is {@link PrimalDual}, which
 * stops when the duality gap proves the energy to be within the tolerance of the optimum.
 */
public final class L1 implements Solver {
  private static final int WARM_STEPS = 4;

  private final double lambda;
  private final double epsilon;
  private final int limit;
  private final double tolerance;

  public L1(Settings settings) {
    double noise = settings.take(Setting.EPSILON, Double.NaN);
    epsilon = settings.denoise() ? noise : Double.NaN;
    if (Double.isNaN(epsilon)) {
      lambda = Problem.lambda(settings);
    } else if (settings.isGiven(Setting.LAMBDA)) {
      throw new Refusal("lambda and epsilon both set how much l1 denoises. Give only one of them.");
    } else {
      lambda = 0;
    }
    limit = (int) settings.take(Setting.ITERATIONS, 20_000);
    tolerance = settings.take(Setting.TOLERANCE, 1e-3);
  }

  @Override
  public Outcome solve(Piece piece, Run run) {
    Harmonic.warmStart(piece, WARM_STEPS, run.team());
    return Scheme.iterate(
        Problem.separate(piece, lambda),
        problem -> new PrimalDual(problem, new Constraints(problem, piece, epsilon), run.team()),
        limit,
        tolerance,
        run);
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.diamond(dimensions, 1);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 32 + 12 * dimensions;
  }

  @Override
  public boolean denoises() {
    return lambda != Problem.PINNED;
  }

  @Override
  public boolean isScaleFree() {
    return !denoises();
  }
}
