package lacuna.solver.doublecross;

import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.chanshen.Filter;
import lacuna.solver.grid.Stencil;
import lacuna.solver.harmonic.Harmonic;
import lacuna.solver.iterate.Problem;
import lacuna.solver.iterate.Scheme;

/**
 * The double-cross filter of Zhai et al. (2014, eqs. 6 to 15,
 * doi:10.3969/j.issn.1001-0548.2014.03.020): Chan and Shen's weighted mean over the axial
 * neighbours (eq. 6) and over the diagonal ones (eq. 12), mixed √2 : 1 (eq. 14), by Gauss–Jacobi
 * iteration. It works plane by plane and channel by channel.
 */
public final class DoubleCross implements Solver {
  private static final int WARM_STEPS = 6;
  private static final double AXIAL_SHARE = Math.sqrt(2) / (1 + Math.sqrt(2));

  private final double lambda;
  private final double lift;
  private final int limit;
  private final double tolerance;

  public DoubleCross(Settings settings) {
    lambda = Problem.lambda(settings);
    lift = settings.take(Setting.GAMMA, 0.01);
    limit = (int) settings.take(Setting.ITERATIONS, 20_000);
    tolerance = settings.take(Setting.TOLERANCE, 1e-5);
  }

  @Override
  public Outcome solve(Piece piece, Run run) {
    Harmonic.warmStart(piece, WARM_STEPS, run.team());
    return Scheme.iterate(
        Problem.separate(piece, lambda),
        problem ->
            new Filter(problem, lift, run.team())
                .withCross(AXIAL_SHARE, new int[] {1, 0}, new int[] {0, 1})
                .withCross(1 - AXIAL_SHARE, new int[] {1, 1}, new int[] {1, -1}),
        limit,
        tolerance,
        run);
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.diamond(dimensions, 2);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return denoises() ? 112 : 80;
  }

  @Override
  public boolean denoises() {
    return lambda != Problem.PINNED;
  }

  @Override
  public boolean isPlanar() {
    return true;
  }
}
