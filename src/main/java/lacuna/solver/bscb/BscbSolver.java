package lacuna.solver.bscb;

import lacuna.core.RunContext;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.InpaintingSolver;
import lacuna.solver.SolverOutcome;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import lacuna.solver.curvature.CurvatureMotion;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.iterate.IterativeScheme;
import lacuna.solver.iterate.VariationalProblem;

/**
 * The {@code bscb} method (Bertalmio, Sapiro, Caselles and Ballester 2000,
 * doi:10.1145/344779.344972, as Iwanski 2014 gives it in section 4). It continues contours into a
 * hole, by transporting the image's Laplacian along its lines of equal intensity. It works plane by
 * plane and channel by channel, and starts from a rough harmonic fill.
 *
 * <p>One iteration is a round of 15 steps of {@link IsophoteTransport} and 2 of {@link
 * CurvatureMotion}. The solver stops when the root mean square change of the unknown pixels per
 * round is below the tolerance. That change is measured across ten rounds or more, because single
 * pixels can flicker between their neighbours' values for ever.
 */
public final class BscbSolver implements InpaintingSolver {
  private static final int WARM_STEPS = 6;
  private static final int TRANSPORT_STEPS = 15;
  private static final int DIFFUSION_STEPS = 2;
  private static final int CHECK_EVERY = 10;

  private final double lift;
  private final int limit;
  private final double tolerance;

  public BscbSolver(SolverSettings settings) {
    lift = settings.take(SolverParameter.GAMMA, 0.01);
    limit = (int) settings.take(SolverParameter.ITERATIONS, 2000);
    tolerance = settings.take(SolverParameter.TOLERANCE, 3e-5);
  }

  @Override
  public SolverOutcome solve(HoleProblem piece, RunContext run) {
    HarmonicSolver.warmStart(piece, WARM_STEPS, run.pool());
    return IterativeScheme.iterate(
        VariationalProblem.separate(piece, VariationalProblem.PINNED),
        problem -> new TransportRounds(problem, run.pool()),
        limit,
        tolerance,
        run);
  }

  @Override
  public StencilShape stencil(int dimensions) {
    return StencilShape.diamond(dimensions, 2);
  }

  @Override
  public int bytesPerSample(int dimensions) {
    return 112;
  }

  @Override
  public boolean denoises() {
    return false;
  }

  @Override
  public boolean isPlanar() {
    return true;
  }

  @Override
  public String measure() {
    return "Residual";
  }

  /** One channel's rounds. The residual is the sum of the squared changes over a round. */
  private final class TransportRounds implements IterativeScheme {
    private final float[] image;
    private final float[] lastRound;
    private final float[] lastCheck;
    private final IsophoteTransport transport;
    private final CurvatureMotion diffusion;
    private int unknowns;
    private int rounds;
    private int checkedAt;

    TransportRounds(VariationalProblem problem, WorkerPool pool) {
      image = problem.values()[0];
      lastRound = image.clone();
      lastCheck = image.clone();
      pool.checkpoint();
      transport = new IsophoteTransport(problem, pool);
      pool.checkpoint();
      diffusion = new CurvatureMotion(problem, lift, pool);
      for (boolean unknown : problem.unknown(0)) {
        unknowns += unknown ? 1 : 0;
      }
    }

    @Override
    public double step(int iteration, boolean last) {
      round(iteration);
      rounds = iteration;
      int span = iteration - checkedAt;
      if (!last && span < Math.max(CHECK_EVERY, checkedAt / 4)) {
        return Double.POSITIVE_INFINITY;
      }
      checkedAt = iteration;
      double drift = Math.sqrt(distance(lastCheck) / Math.max(1, unknowns));
      System.arraycopy(image, 0, lastCheck, 0, image.length);
      return transport.isAdvancing((long) iteration * TRANSPORT_STEPS)
          ? Double.POSITIVE_INFINITY
          : drift / span;
    }

    private void round(int number) {
      System.arraycopy(image, 0, lastRound, 0, image.length);
      for (int k = 1; k <= TRANSPORT_STEPS; k++) {
        transport.step((number - 1L) * TRANSPORT_STEPS + k);
      }
      for (int k = 0; k < DIFFUSION_STEPS; k++) {
        diffusion.step();
      }
    }

    private double distance(float[] earlier) {
      double sum = 0;
      for (int i = 0; i < image.length; i++) {
        sum += (image[i] - earlier[i]) * (image[i] - earlier[i]);
      }
      return sum;
    }

    @Override
    public double measure() {
      if (rounds > 0) {
        return distance(lastRound);
      }
      // The start has no round behind it, so try the first and take it back.
      round(1);
      double residual = distance(lastRound);
      System.arraycopy(lastRound, 0, image, 0, image.length);
      return residual;
    }
  }
}
