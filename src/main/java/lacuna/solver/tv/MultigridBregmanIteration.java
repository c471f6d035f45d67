package lacuna.solver.tv;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.RunLengthMask;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.harmonic.HarmonicSolver;
import lacuna.solver.linear.LaplacianOperator;
import lacuna.solver.linear.LaplacianVCycle;
import lacuna.solver.linear.MultigridLevel;
import org.jspecify.annotations.Nullable;

/**
 * Split Bregman with one γ, in vectorised loops, with coarse levels in wide holes.
 *
 * <p>The variable d is never stored. With b′ = b + ∇u − d (eq. 19), eq. 16 says that b′ is b + ∇u
 * projected onto the ball of radius 1/γ, and the residual of eq. 18 is div(2b′ − b) − λ/γ (u − f).
 */
final class MultigridBregmanIteration implements BregmanIteration {
  /** γ times the {@linkplain DualityGap#contrast contrast} of the warm start. */
  private static final double CONTRAST = 1.7;

  /** The {@linkplain DualityGap#balance balance} at which the gap closes fastest. */
  private static final double BALANCE = 0.3;

  private static final float OVER_RELAXATION = 1.65f;

  /** The iteration diverges if a sweep overshoots, so coarse corrections are held back a little. */
  private static final float COARSE_GAIN = 0.9f;

  private final HoleProblem piece;
  private final SparseLattice lattice;
  private final @Nullable FidelityTerm fidelity;
  private final WorkerPool pool;
  private final int axes;
  private final float[] reciprocalSpacing;
  private final float[][] image;

  /** The Bregman variable b, by channel and axis. */
  private final float[][][] bregman;

  /**
   * By channel: div b between steps, and within {@link #relax} the residual that is made from it.
   */
  private final float[][] divergence;

  private final LaplacianVCycle[] sweeps;

  private final float[] change;
  private final DualityGapMeter meter;
  private final double givenGamma;
  private double gamma = 1;
  private double imbalance;

  /** Starts on a piece, with a given γ, or NaN to fit it. */
  MultigridBregmanIteration(
      HoleProblem piece, @Nullable FidelityTerm fidelity, double givenGamma, WorkerPool pool) {
    HarmonicSolver.warmStart(piece, 1, pool);
    this.givenGamma = givenGamma;
    this.piece = piece;
    this.fidelity = fidelity;
    this.pool = pool;
    lattice = piece.lattice();
    axes = lattice.dimensions();
    reciprocalSpacing = new float[axes];
    for (int axis = 0; axis < axes; axis++) {
      reciprocalSpacing[axis] = (float) (1 / piece.spacing()[axis]);
    }
    image = piece.values();
    meter = new DualityGapMeter(piece, fidelity, pool);
    bregman = new float[image.length][axes][lattice.cells()];
    divergence = new float[image.length][lattice.cells()];
    sweeps = new LaplacianVCycle[image.length];

    change = new float[lattice.cells()];
  }

  @Override
  public void adapt(DualityGap gap) {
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
      pool.sweep(lattice, (chunk, worker) -> rescale(factor, chunk));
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
      VectorKernels.combine(factor, divergence[c], 0, divergence[c], chunk * CHUNK, n);
      for (float[] b : bregman[c]) {
        VectorKernels.combine(factor, b, 0, b, chunk * CHUNK, n);
      }
    }
  }

  private void prepareSweeps() {
    LaplacianOperator laplacian = new LaplacianOperator(lattice, piece.spacing());
    for (int c = 0; c < image.length; c++) {
      RunLengthMask holes = piece.holes(c);
      sweeps[c] =
          c > 0 && piece.sharesHoles(c)
              ? sweeps[0]
              : new LaplacianVCycle(
                  laplacian,
                  fidelity == null ? holes : lattice.runs(),
                  fidelity == null ? null : fidelity.weights[c],
                  MultigridLevel.pyramid(laplacian, holes),
                  COARSE_GAIN);
    }
  }

  @Override
  public void step(boolean measured) {
    pool.sweep(lattice, this::shrink);
    relax(measured);
  }

  /** The d subproblem and the Bregman update (eqs. 16 and 19). */
  private void shrink(int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] scale = worker.zeros(0);
    for (int c = 0, k = 3; c < image.length; c++) {
      float[] centre = lattice.load(image[c], chunk, worker.buffer(1));
      for (int axis = 0; axis < axes; axis++, k++) {
        float[] sum = lattice.load(bregman[c][axis], chunk, worker.buffer(k));
        float[] next = lattice.forward(axis).orSelf(image[c], chunk, worker.buffer(2));
        BregmanKernels.addGradient(sum, reciprocalSpacing[axis], next, centre, scale, n);
      }
    }
    BregmanKernels.projection(scale, (float) (1 / gamma), OVER_RELAXATION, n);
    for (int c = 0, k = 3; c < image.length; c++) {
      for (int axis = 0; axis < axes; axis++, k++) {
        float[] b = lattice.load(bregman[c][axis], chunk, worker.buffer(1));
        BregmanKernels.blend(b, 1 - OVER_RELAXATION, worker.buffer(k), scale, n);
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
      pool.sweep(lattice, (chunk, worker) -> residual(channel, chunk, worker));
      sweeps[c].apply(residual, change, pool);
      imbalance += measured ? VectorKernels.dot(lattice, residual, change, pool) : 0;
      pool.sweep(lattice, (chunk, worker) -> finish(channel, chunk, worker));
    }
  }

  private void finish(int c, int chunk, WorkerBuffers worker) {
    VectorKernels.combine(
        1, image[c], OVER_RELAXATION, change, chunk * CHUNK, lattice.length(chunk));
    lattice.store(divergence(c, chunk, worker), divergence[c], chunk);
  }

  /** Returns div b in buffer 0. */
  private float[] divergence(int c, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] sum = worker.zeros(0);
    for (int axis = 0; axis < axes; axis++) {
      float[] own = lattice.load(bregman[c][axis], chunk, worker.buffer(1));
      float[] previous = lattice.backward(axis).orZero(bregman[c][axis], chunk, worker.buffer(2));
      VectorKernels.addDifference(sum, reciprocalSpacing[axis], own, previous, n);
    }
    return sum;
  }

  private void residual(int c, int chunk, WorkerBuffers worker) {
    float[] sum = divergence(c, chunk, worker);
    BregmanKernels.extrapolate(
        sum,
        lattice.load(divergence[c], chunk, worker.buffer(1)),
        2 / OVER_RELAXATION,
        lattice.length(chunk));
    if (fidelity != null) {
      float[] u = lattice.load(image[c], chunk, worker.buffer(1));
      BregmanKernels.pull(sum, fidelity.weights[c][chunk], fidelity.observed[c][chunk], u);
    }
    lattice.store(sum, divergence[c], chunk);
  }

  @Override
  public DualityGap gap() {
    DualityGap gap = meter.measure(bregman, gamma, pool);
    gap.imbalance = gamma * gamma * Math.max(0, imbalance);
    return gap;
  }
}
