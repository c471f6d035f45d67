package lacuna.solver.activeset;

import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.grid.Stencil;
import lacuna.solver.harmonic.Harmonic;
import lacuna.solver.iterate.Problem;
import lacuna.solver.iterate.Scheme;

/**
 * Minimises α Σ huber_γ(|∇v|) + ½ Σ (v − f)² + μ/2 Σ |∇v|² by the semismooth Newton method of Neri
 * and Zara (section 4). The second sum is over known pixels; without denoising they are pinned. The
 * paper's λ is its α. Channels that are solved together share |∇v|.
 *
 * <p>An iteration is one {@link Newton} step. It stops when the duality gap says that the energy is
 * within the tolerance of the optimum.
 */
public final class ActiveSet implements Solver {
  private static final int WARM_STEPS = 4;

  private final boolean denoise;
  private final double alpha;
  private final double gamma;
  private final double mu;
  private final int limit;
  private final double tolerance;

  public ActiveSet(Settings settings) {
    denoise = settings.denoise();
    gamma = settings.take(Setting.GAMMA, 1e-4);
    alpha = settings.take(Setting.ALPHA, 0.01);
    mu = settings.take(Setting.MU, 1e-6);
    limit = (int) settings.take(Setting.ITERATIONS, 100);
    tolerance = settings.take(Setting.TOLERANCE, 1e-3);
  }

  @Override
  public Outcome solve(Piece piece, Run run) {
    Harmonic.warmStart(piece, WARM_STEPS, run.team());
    return Scheme.iterate(
        Problem.joint(piece, denoise ? 1 / alpha : Problem.PINNED),
        problem -> new Newton(problem, alpha, gamma, mu, run.team()),
        limit,
        tolerance,
        run);
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.gradient(dimensions);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 40 + 12 * dimensions;
  }

  @Override
  public boolean denoises() {
    return denoise;
  }
}
