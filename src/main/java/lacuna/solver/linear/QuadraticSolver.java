package lacuna.solver.linear;

import java.util.function.Function;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverOutcome;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;

/**
 * The base class of methods whose fill minimises a quadratic energy, such as {@code harmonic},
 * while the known pixels keep their values. It starts from a {@link RowInterpolation}, and solves
 * each channel by conjugate gradients. Subclasses supply the minimizer for their energy.
 */
public abstract class QuadraticSolver implements InpaintingSolver {
  /** Holds the set-up that channels with the same holes share, and gives each its minimizer. */
  public interface MinimizerFactory {
    /** Returns a minimizer that improves one channel's values in place. */
    QuadraticMinimizer create(float[] values);
  }

  private final int limit;
  private final double tolerance;

  protected QuadraticSolver(SolverSettings settings) {
    limit = (int) settings.take(SolverParameter.ITERATIONS, 1000);
    tolerance = settings.take(SolverParameter.TOLERANCE, 1e-3);
  }

  /** Returns the function that sets up the minimisation for one set of a piece's holes. */
  protected abstract Function<RunLengthMask, MinimizerFactory> minimizers(
      HoleProblem piece, WorkerPool pool);

  @Override
  public final SolverOutcome solve(HoleProblem piece, RunContext run) {
    WorkerPool pool = run.pool();
    QuadraticMinimizer[] channels = prepare(piece, pool, minimizers(piece, pool));
    return QuadraticMinimizer.minimise(channels, piece.values(), limit, tolerance, run);
  }

  /** Gives a piece its first values, and returns each channel's minimizer. */
  protected static QuadraticMinimizer[] prepare(
      HoleProblem piece, WorkerPool pool, Function<RunLengthMask, MinimizerFactory> setUp) {
    RowInterpolation.span(piece, pool);
    QuadraticMinimizer[] channels = new QuadraticMinimizer[piece.channels()];
    MinimizerFactory factory = null;
    for (int c = 0; c < channels.length; c++) {
      if (factory == null || !piece.holes(c).equals(piece.holes(c - 1))) {
        factory = setUp.apply(piece.holes(c));
      }
      pool.checkpoint();
      channels[c] = factory.create(piece.values()[c]);
    }
    return channels;
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 48;
  }

  @Override
  public boolean isConvex() {
    return true;
  }

  @Override
  public boolean denoises() {
    return false;
  }

  @Override
  public boolean isScaleFree() {
    return true;
  }

  @Override
  public int measureDegree() {
    return 2;
  }
}
