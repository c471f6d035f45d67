package lacuna.solver.tv;

import lacuna.solver.Outcome;
import lacuna.solver.Piece;
import lacuna.solver.Run;
import lacuna.solver.Setting;
import lacuna.solver.Settings;
import lacuna.solver.Solver;
import lacuna.solver.grid.Stencil;
import lacuna.solver.harmonic.Harmonic;

/**
 * Minimises Σ |∇u| + ½ Σ λ(x) (f − u)² by split Bregman (Getreuer 2012, section 4,
 * doi:10.5201/ipol.2012.g-tvi). Over several channels the TV is vectorial (eq. 21). Without
 * denoising, known pixels are pinned, which is the limit λ → ∞.
 *
 * <p>The iteration is the paper's, with changes that leave its minimum alone: a harmonic warm
 * start, γ fitted to the piece's contrast unless it is given, over-relaxation, and a Gauss–Seidel
 * sweep in red-black order that has coarse levels in wide holes. It stops when the {@link Gap} says
 * that the energy is within the tolerance of the optimum.
 */
public final class SplitBregman implements Solver {
  private static final int WARM_STEPS = 1;

  /** γ times the {@linkplain Gap#contrast contrast} of the warm start. */
  private static final double CONTRAST = 1.7;

  /** The {@linkplain Gap#balance balance} at which the gap closes fastest. */
  private static final double BALANCE = 0.2;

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
    Fidelity fidelity = denoise ? new Fidelity(piece, lambda) : null;
    Harmonic.warmStart(piece, WARM_STEPS, run.team());
    Splitting state = new Splitting(piece, fidelity, run.team());
    Gap gap = state.gap();
    run.trace(0, gap.energy(), piece.values());
    if (gap.isFlat()) {
      return new Outcome(0, true);
    }
    state.setGamma(Double.isNaN(gamma) ? CONTRAST / gap.contrast() : gamma);
    int check = 8;
    for (int iteration = 1; ; iteration++) {
      state.shrink();
      boolean due = iteration == check || iteration == limit;
      state.relax(due);
      if (due || run.isTracing()) {
        gap = state.gap();
        run.trace(iteration, gap.energy(), piece.values());
      }
      if (due) {
        if (gap.relative() <= tolerance || iteration == limit) {
          return new Outcome(iteration, gap.relative() <= tolerance);
        }
        run.progress(iteration, limit, gap.relative(), tolerance);
        if (Double.isNaN(gamma)) {
          rebalance(state, gap);
        }
        check += Math.max(4, iteration / 6);
      }
    }
  }

  /** Moves γ a little towards where neither part of the gap lags behind the other. */
  private static void rebalance(Splitting state, Gap gap) {
    double factor = Math.pow(gap.balance() / BALANCE, 0.3);
    if (Math.abs(Math.log(factor)) > 0.2) {
      state.setGamma(state.gamma() * Math.max(0.6, Math.min(1.6, factor)));
    }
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
