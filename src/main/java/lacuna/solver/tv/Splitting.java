package lacuna.solver.tv;

import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.Piece;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Runs;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Vectors;
import lacuna.solver.grid.Worker;
import lacuna.solver.linear.Coarsening;
import lacuna.solver.linear.Laplacian;
import lacuna.solver.linear.Multigrid;
import org.jspecify.annotations.Nullable;

/**
 * The state of split Bregman on one piece, and its two steps.
 *
 * <p>The variable d is never stored. With b′ = b + ∇u − d (eq. 19), eq. 16 says that b′ is b + ∇u
 * projected onto the ball of radius 1/γ, and the residual of eq. 18 is div(2b′ − b) − λ/γ (u − f).
 */
final class Splitting {
  private static final float OVER_RELAXATION = 1.8f;

  private final Piece piece;
  private final Lattice lattice;
  private final @Nullable Fidelity fidelity;
  private final Team team;
  private final int axes;
  private final float[] reciprocalSpacing;
  private final float[][] image;

  /** The Bregman variable b, by channel and axis. */
  private final float[][][] bregman;

  /** div b as the last {@link #relax} saw it, by channel. */
  private final float[][][] divergence;

  private final Multigrid[] sweeps;
  private final float[] residual;
  private final float[] change;
  private double gamma = 1;

  Splitting(Piece piece, @Nullable Fidelity fidelity, Team team) {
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
    bregman = new float[image.length][axes][lattice.cells()];
    divergence = new float[image.length][][];
    for (int c = 0; c < image.length; c++) {
      divergence[c] = lattice.chunked();
    }
    sweeps = new Multigrid[image.length];
    residual = new float[lattice.cells()];
    change = new float[lattice.cells()];
  }

  void setGamma(double gamma) {
    this.gamma = gamma;
    if (fidelity != null) {
      fidelity.divideBy(gamma);
    }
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
                  Coarsening.pyramid(laplacian, holes, 4),
                  0.5f);
    }
  }

  /** The d subproblem and the Bregman update (eqs. 16 and 19). */
  void shrink() {
    team.sweep(lattice, this::shrink);
  }

  private void shrink(int chunk, Worker worker) {
    int n = lattice.length(chunk);
    float[] scale = worker.buffer(0);
    Arrays.fill(scale, 0, n, 0);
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
  void relax() {
    for (int c = 0; c < image.length; c++) {
      int channel = c;
      float[] u = image[c];
      team.sweep(lattice, (chunk, worker) -> residual(channel, chunk, worker));
      sweeps[c].apply(residual, change, team);
      team.sweep(
          lattice,
          (chunk, worker) ->
              Vectors.combine(1, u, OVER_RELAXATION, change, chunk * CHUNK, lattice.length(chunk)));
    }
  }

  private void residual(int c, int chunk, Worker worker) {
    int n = lattice.length(chunk);
    float[] sum = worker.buffer(0);
    Arrays.fill(sum, 0, n, 0);
    for (int axis = 0; axis < axes; axis++) {
      float[] own = lattice.load(bregman[c][axis], chunk, worker.buffer(1));
      float[] previous = lattice.backward(axis).orZero(bregman[c][axis], chunk, worker.buffer(2));
      Vectors.addDifference(sum, reciprocalSpacing[axis], own, previous, n);
    }
    Kernels.extrapolate(sum, divergence[c][chunk], 2 / OVER_RELAXATION);
    if (fidelity != null) {
      float[] u = lattice.load(image[c], chunk, worker.buffer(1));
      Kernels.pull(sum, fidelity.weights[c][chunk], fidelity.observed[c][chunk], u);
    }
    lattice.store(sum, residual, chunk);
  }

  /** Measures the current iterate. */
  Gap gap() {
    double[][] parts = new double[lattice.chunks()][];
    float[] free = residual;
    Arrays.fill(free, fidelity == null ? 0 : 1);
    for (int c = 0; fidelity == null && c < image.length; c++) {
      boolean[] unknown = piece.unknown(c);
      for (int i = 0; i < free.length && (c == 0 || !piece.sharesHoles(c)); i++) {
        free[i] += unknown[i] ? 1 : 0;
      }
    }
    team.sweep(lattice, (chunk, worker) -> parts[chunk] = measure(free, chunk, worker));
    double[] sums = new double[Gap.SUMS];
    for (double[] part : parts) {
      Arrays.setAll(sums, k -> sums[k] + part[k]);
    }
    return new Gap(sums);
  }

  private double[] measure(float[] free, int chunk, Worker worker) {
    int n = lattice.length(chunk);
    double[] sums = new double[Gap.SUMS];
    float[] touch = lattice.load(free, chunk, worker.buffer(0));
    for (int axis = 0; axis < axes; axis++) {
      Vectors.addScaled(touch, 1, lattice.forward(axis).orSelf(free, chunk, worker.buffer(1)), n);
    }
    float[] norm = new float[n];
    float[] along = new float[n];
    float[] size = new float[n];
    for (int c = 0; c < image.length; c++) {
      float[] centre = lattice.load(image[c], chunk, worker.buffer(1));
      for (int axis = 0; axis < axes; axis++) {
        float[] b = lattice.load(bregman[c][axis], chunk, worker.buffer(3));
        float[] next = lattice.forward(axis).orSelf(image[c], chunk, worker.buffer(2));
        for (int i = 0; i < n; i++) {
          float g = reciprocalSpacing[axis] * (next[i] - centre[i]);
          norm[i] += g * g;
          along[i] += g * b[i];
          size[i] += b[i] * b[i];
        }
      }
      for (int i = 0; i < n; i++) {
        double r = divergence[c][chunk][i];
        if (fidelity != null) {
          double e = centre[i] - fidelity.observed[c][chunk][i];
          double w = fidelity.weights[c][chunk][i];
          sums[Gap.FIDELITY] += 0.5 * w * fidelity.scale() * e * e;
          sums[Gap.IMBALANCE] += gamma * Math.abs(r - w * e) / (1 + w);
        } else if (piece.unknown(c)[chunk * CHUNK + i]) {
          sums[Gap.IMBALANCE] += gamma * Math.abs(r);
        }
      }
    }
    for (int i = 0; i < n; i++) {
      if (touch[i] > 0) {
        sums[Gap.TERMS]++;
        sums[Gap.VARIATION] += Math.sqrt(norm[i]);
        sums[Gap.ALIGNMENT] += along[i] / Math.max(1 / gamma, Math.sqrt(size[i]));
      }
    }
    return sums;
  }
}
