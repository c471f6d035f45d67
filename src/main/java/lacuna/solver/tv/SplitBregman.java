package lacuna.solver.tv;

import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.ThinPlane;
import lacuna.solver.grid.Stencil;
import lacuna.solver.grid.Team;

/**
 * Minimises Σ |∇u| + ½ Σ λ(x) (f − u)² by split Bregman (Getreuer 2012, section 4,
 * doi:10.5201/ipol.2012.g-tvi). Over several channels the TV is vectorial (eq. 21). Without
 * denoising, known pixels are pinned, which is the limit λ → ∞.
 *
 * <p>The iteration is the paper's, with changes that leave its minimum alone: a harmonic warm
 * start, γ fitted to the piece's contrast unless it is given, over-relaxation, and a Gauss–Seidel
 * sweep in red-black order that has coarse levels in wide holes ({@link Splitting}); thin holes get
 * a local γ ({@link ThinSplitting}). It stops when the {@link Gap} says that the energy is within
 * the tolerance of the optimum.
 */
public final class SplitBregman implements Solver {

  private final boolean denoise;
  private final double lambda;
  private final double gamma;
  private final int limit;
  private final double tolerance;

  public SplitBregman(Settings settings) {
    denoise = settings.denoise();
    lambda = settings.take(Setting.LAMBDA, 1e4);
    gamma = settings.take(Setting.GAMMA, Double.NaN);
    limit = (int) settings.take(Setting.ITERATIONS, 10_000);
    tolerance = settings.take(Setting.TOLERANCE, 1e-3);
  }

  @Override
  public Outcome solve(Piece piece, Run run) {
    Iteration state = start(piece, run.team());
    Outcome outcome = iterate(state, piece, run);
    state.publish();
    return outcome;
  }

  private Outcome iterate(Iteration state, Piece piece, Run run) {
    Gap gap = measure(state, 0, piece, run);
    if (gap.isFlat()) {
      return new Outcome(0, true);
    }
    state.adapt(gap);
    int check = 8;

    for (int iteration = 1; ; iteration++) {

      boolean due = iteration == check || iteration == limit;
      state.step(due);
      if (due || run.isTracing()) {
        gap = measure(state, iteration, piece, run);
      }
      if (due) {

        if (gap.relative() <= tolerance || iteration == limit) {

          return new Outcome(iteration, gap.relative() <= tolerance);
        }
        run.progress(iteration, limit, gap.relative(), tolerance);
        state.adapt(gap);
        check += state.stepsBeforeCheck(iteration, gap.relative() / tolerance);
      }
    }
  }

  private static Gap measure(Iteration state, int iteration, Piece piece, Run run) {
    Gap gap = state.gap();
    if (run.isTracing()) {
      state.publish();
      run.trace(iteration, gap.energy(), piece.values());
    }
    return gap;
  }

  private Iteration start(Piece piece, Team team) {
    ThinPlane plane = isScaleFree() ? ThinPlane.of(piece) : null;
    return plane != null
        ? new ThinSplitting(piece, plane, team)
        : new Splitting(piece, denoise ? new Fidelity(piece, lambda) : null, gamma, team);
  }

  @Override
  public Stencil stencil(int dimensions) {
    return Stencil.gradient(dimensions);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 24 + 8 * dimensions + (denoise ? 8 : 0);
  }

  @Override
  public boolean denoises() {
    return denoise;
  }

  @Override
  public boolean isScaleFree() {
    return !denoise && Double.isNaN(gamma);
  }
}
