package lacuna.solver.tv;

import static lacuna.solver.grid.Lattice.CHUNK;

import lacuna.solver.Piece;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Runs;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Vectors;
import lacuna.solver.grid.Worker;
import lacuna.solver.harmonic.Harmonic;
import lacuna.solver.linear.Coarsening;
import lacuna.solver.linear.Laplacian;
import lacuna.solver.linear.Multigrid;
import org.jspecify.annotations.Nullable;

/**
 * Split Bregman with one γ, in vectorised loops, with coarse levels in wide holes.
 *
 * <p>The variable d is never stored. With b′ = b + ∇u − d (eq. 19), eq. 16 says that b′ is b + ∇u
 * projected onto the ball of radius 1/γ, and the residual of eq. 18 is div(2b′ − b) − λ/γ (u − f).
 */
final class Splitting implements Iteration {
  /** γ times the {@linkplain Gap#contrast contrast} of the warm start. */
  private static final double CONTRAST = 1.7;

  /** The {@linkplain Gap#balance balance} at which the gap closes fastest. */
  private static final double BALANCE = 0.3;

  private static final float OVER_RELAXATION = 1.65f;

  /** The iteration diverges if a sweep overshoots, so coarse corrections are held back a little. */
  private static final float COARSE_GAIN = 0.9f;

  private final Piece piece;
  private final Lattice lattice;
  private final @Nullable Fidelity fidelity;
  private final Team team;
  private final int axes;
  private final float[] reciprocalSpacing;
  private final float[][] image;

  /** The Bregman variable b, by channel and axis. */
  private final float[][][] bregman;

  /**
   * By channel: div b between steps, and within {@link #relax} the residual that is made from it.
   */
  private final float[][] divergence;

  private final Multigrid[] sweeps;

  private final float[] change;
  private final Gauge gauge;
  private final double givenGamma;
  private double gamma = 1;
  private double imbalance;

  /** Starts on a piece, with a given γ, or NaN to fit it. */
  Splitting(Piece piece, @Nullable Fidelity fidelity, double givenGamma, Team team) {
    Harmonic.warmStart(piece, 1, team);
    this.givenGamma = givenGamma;
    this.piece = piece;
    this.fidelity = fidelity;
    this.team = team;
    lattice = piece.lattice();
    axes = lattice.dimensions();
    reciprocalSpacing = new float[axes];
    for (int axis = 0; axis < axes; axis++) {
      reciprocalSpacing[axis] = (float) (1 / piece.spacing()[axis]);
    }
    image = piece.values();
    gauge = new Gauge(piece, fidelity, team);
    bregman = new float[image.length][axes][lattice.cells()];
    divergence = new float[image.length][lattice.cells()];
    sweeps = new Multigrid[image.length];

    change = new float[lattice.cells()];
  }

  @Override
  public void adapt(Gap gap) {
    if (sweeps[0] == null) {
      setGamma(Double.isNaN(givenGamma) ? CONTRAST / gap.contrast() : givenGamma);
    } else if (Double.isNaN(givenGamma)) {
      // Move a little towards where neither part of the gap lags behind the other.
      double factor = Math.pow(gap.balance() / BALANCE, 0.3);
      if (Math.abs(Math.log(factor)) > 0.2) {
        setGamma(gamma * Math.max(0.6, Math.min(1.6, factor)));
      }
    }
  }

  /** Sets γ, and keeps the dual variable γ b. */
  private void setGamma(double gamma) {
    float factor = (float) (this.gamma / gamma);
    this.gamma = gamma;
    if (sweeps[0] != null) {
      team.sweep(lattice, (chunk, worker) -> rescale(factor, chunk));
    }
    if (fidelity != null) {
      fidelity.divideBy(gamma);
    }
    if (sweeps[0] == null || fidelity != null) {
      prepareSweeps();
    }
  }

  private void rescale(float factor, int chunk) {
    int n = lattice.length(chunk);
    for (int c = 0; c < image.length; c++) {
      Vectors.combine(factor, divergence[c], 0, divergence[c], chunk * CHUNK, n);
      for (float[] b : bregman[c]) {
        Vectors.combine(factor, b, 0, b, chunk * CHUNK, n);
      }
    }
  }

  private void prepareSweeps() {
    Laplacian laplacian = new Laplacian(lattice, piece.spacing());
    for (int c = 0; c < image.length; c++) {
      Runs holes = piece.holes(c);
      sweeps[c] =
          c > 0 && piece.sharesHoles(c)
              ? sweeps[0]
              : new Multigrid(
                  laplacian,
                  fidelity == null ? holes : lattice.runs(),
                  fidelity == null ? null : fidelity.weights[c],
                  Coarsening.pyramid(laplacian, holes),
                  COARSE_GAIN);
    }
  }

  @Override
  public void step(boolean measured) {
    team.sweep(lattice, this::shrink);
    relax(measured);
  }

  /** The d subproblem and the Bregman update (eqs. 16 and 19). */
  private void shrink(int chunk, Worker worker) {
    int n = lattice.length(chunk);
    float[] scale = worker.zeros(0);
    for (int c = 0, k = 3; c < image.length; c++) {
      float[] centre = lattice.load(image[c], chunk, worker.buffer(1));
      for (int axis = 0; axis < axes; axis++, k++) {
        float[] sum = lattice.load(bregman[c][axis], chunk, worker.buffer(k));
        float[] next = lattice.forward(axis).orSelf(image[c], chunk, worker.buffer(2));
        Kernels.addGradient(sum, reciprocalSpacing[axis], next, centre, scale, n);
      }
    }
    Kernels.projection(scale, (float) (1 / gamma), OVER_RELAXATION, n);
    for (int c = 0, k = 3; c < image.length; c++) {
      for (int axis = 0; axis < axes; axis++, k++) {
        float[] b = lattice.load(bregman[c][axis], chunk, worker.buffer(1));
        Kernels.blend(b, 1 - OVER_RELAXATION, worker.buffer(k), scale, n);
        lattice.store(b, bregman[c][axis], chunk);
      }
    }
  }

  /** The u subproblem: one Gauss–Seidel sweep on eq. 18. */
  private void relax(boolean measured) {
    imbalance = 0;
    for (int c = 0; c < image.length; c++) {
      int channel = c;
      float[] residual = divergence[c];
      team.sweep(lattice, (chunk, worker) -> residual(channel, chunk, worker));
      sweeps[c].apply(residual, change, team);
      imbalance += measured ? Vectors.dot(lattice, residual, change, team) : 0;
      team.sweep(lattice, (chunk, worker) -> finish(channel, chunk, worker));
    }
  }

  private void finish(int c, int chunk, Worker worker) {
    Vectors.combine(1, image[c], OVER_RELAXATION, change, chunk * CHUNK, lattice.length(chunk));
    lattice.store(divergence(c, chunk, worker), divergence[c], chunk);
  }

  /** Returns div b in buffer 0. */
  private float[] divergence(int c, int chunk, Worker worker) {
    int n = lattice.length(chunk);
    float[] sum = worker.zeros(0);
    for (int axis = 0; axis < axes; axis++) {
      float[] own = lattice.load(bregman[c][axis], chunk, worker.buffer(1));
      float[] previous = lattice.backward(axis).orZero(bregman[c][axis], chunk, worker.buffer(2));
      Vectors.addDifference(sum, reciprocalSpacing[axis], own, previous, n);
    }
    return sum;
  }

  private void residual(int c, int chunk, Worker worker) {
    float[] sum = divergence(c, chunk, worker);
    Kernels.extrapolate(
        sum,
        lattice.load(divergence[c], chunk, worker.buffer(1)),
        2 / OVER_RELAXATION,
        lattice.length(chunk));
    if (fidelity != null) {
      float[] u = lattice.load(image[c], chunk, worker.buffer(1));
      Kernels.pull(sum, fidelity.weights[c][chunk], fidelity.observed[c][chunk], u);
    }
    lattice.store(sum, divergence[c], chunk);
  }

  @Override
  public Gap gap() {
    Gap gap = gauge.measure(bregman, gamma, team);
    gap.imbalance = gamma * gamma * Math.max(0, imbalance);
    return gap;
  }
}
