package lacuna.solver.chanshen;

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
 * Solves −div(∇u/|∇u|) + λ (u − f) = 0 by Chan and Shen's filter, as Zhai et al. give it (2014,
 * eqs. 4 and 5, doi:10.3969/j.issn.1001-0548.2014.03.020): each pixel becomes the mean of its
 * neighbours along the axes, weighted by 1/√(γ² + |∇u|²) at the midpoints. Channels that are solved
 * together share |∇u|.
 */
public final class ChanShen implements Solver {
  private static final int WARM_STEPS = 6;

  private final double lambda;
  private final double lift;
  private final int limit;
  private final double tolerance;

  public ChanShen(Settings settings) {
    lambda = Problem.lambda(settings);
    lift = settings.take(Setting.GAMMA, 0.01);
    limit = (int) settings.take(Setting.ITERATIONS, 20_000);
    tolerance = settings.take(Setting.TOLERANCE, 1e-5);
  }

  @Override
  public Outcome solve(Piece piece, Run run) {
    Harmonic.warmStart(piece, WARM_STEPS, run.team());
    int[][] axes = new int[piece.lattice().dimensions()][piece.lattice().dimensions()];
    for (int axis = 0; axis < axes.length; axis++) {
      axes[axis][axis] = 1;
    }
    return Scheme.iterate(
        Problem.joint(piece, lambda),
        problem -> new Filter(problem, lift, run.team()).withCross(1, axes),
        limit,
        tolerance,
        run);
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.box(dimensions, 1);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 32 + 8 * dimensions * (dimensions + 1);
  }

  @Override
  public boolean denoises() {
    return lambda != Problem.PINNED;
  }
}
