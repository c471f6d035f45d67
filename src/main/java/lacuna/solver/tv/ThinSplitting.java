package lacuna.solver.tv;

import static lacuna.solver.grid.Lattice.CHUNK;

import java.util.Arrays;
import lacuna.solver.Piece;
import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Runs;
import lacuna.solver.grid.Team;
import lacuna.solver.grid.Worker;
import lacuna.solver.harmonic.Bridges;

/**
 * Split Bregman for thin holes with pinned known pixels, with a {@link Penalty} for each term.
 *
 * <p>The state is z = γ (b + d) and the factor t with t z = γ (d − b), which is all that the sweep
 * on eq. 18 needs. Shrinkage (eq. 16) is then t = 1 − 2 / max(1, |z|), and the Bregman update (eq.
 * 19) adds γ (∇u − d) to z. Rows are too short here for vector instructions, so the loops follow
 * tables of neighbours, and the sweep visits unknown cells only.
 */
final class ThinSplitting implements Iteration {
  private static final float OVER_RELAXATION = 1.6f;
  private static final float WARM_RELAXATION = 1.4f;

  /** See {@link Gap}. */
  private static final double SHARE = 0.05;

  private final Lattice lattice;
  private final Team team;
  private final float[][] image;
  private final float[] reciprocalSpacing;
  private final int[][] next;

  /** The red and the black cells of each channel. */
  private final Colour[][] colours;

  /** The variable z, by channel and axis. */
  private final float[][][] state;

  private final float[] factor;

  /** It is 0 where a gradient involves no unknown cell, and so z stays 0 there. */
  private final float[] gamma;

  private boolean fitted;
  private double imbalance;

  ThinSplitting(Piece piece, Team team) {
    this.team = team;
    lattice = piece.lattice();
    image = piece.values();
    int axes = lattice.dimensions();
    reciprocalSpacing = new float[axes];
    next = new int[axes][];
    int[][] previous = new int[axes][];
    team.each(
        2 * axes,
        (k, worker) ->
            (k < axes ? next : previous)[k % axes] =
                lattice.neighbours(k % axes, k < axes ? 1 : -1));
    gamma = new float[lattice.cells()];
    for (int axis = 0; axis < axes; axis++) {
      reciprocalSpacing[axis] = (float) (1 / piece.spacing()[axis]);
    }
    colours = new Colour[image.length][2];
    for (int c = 0; c < image.length; c++) {
      if (c > 0 && piece.sharesHoles(c)) {
        colours[c] = colours[0];
        continue;
      }
      Colour[] pair = colours[c];
      Runs holes = piece.holes(c);
      team.each(2, (parity, worker) -> pair[parity] = new Colour(lattice, holes, parity, previous));
      for (int[] neighbours : next) {
        Penalty.mark(piece.unknown(c), neighbours, gamma);
      }
    }
    Arrays.fill(previous, new int[0]);
    state = new float[image.length][axes][lattice.cells()];
    factor = new float[lattice.cells()];
    warmStart(piece);
  }

  /** With z = 0 and γ = 1, a sweep relaxes Laplace's equation. Longer runs need more sweeps. */
  private void warmStart(Piece piece) {
    Bridges.span(piece, team);
    long length = piece.holes(0).pixels() / Math.max(1, piece.holes(0).count());
    for (long sweep = Math.min(10, Math.max(3, 2 * length - 4)); sweep > 0; sweep--) {
      relax(WARM_RELAXATION);
    }
  }

  @Override
  public void adapt(Gap gap) {
    if (!fitted) {
      Penalty.fit(gamma, factor, gap.variation / gap.terms, next, state[0][0], state[0][1]);
      fitted = true;
    }
  }

  @Override
  public void step(boolean measured) {
    team.sweep(lattice, this::shrink);
    imbalance = relax(1);
  }

  private void shrink(int chunk, Worker worker) {
    float[] norm = worker.zeros(0);
    int n = lattice.length(chunk);
    for (int c = 0; c < image.length; c++) {
      for (int axis = 0; axis < next.length; axis++) {
        advance(
            state[c][axis], image[c], next[axis], reciprocalSpacing[axis], chunk * CHUNK, n, norm);
      }
    }
    Kernels.reflection(norm, n);
    lattice.store(norm, factor, chunk);
  }

  /** Updates one component of z, and adds its square to the squared norm. */
  private void advance(
      float[] z, float[] u, int[] ahead, float weight, int from, int n, float[] norm) {
    float[] g = gamma;
    float[] t = factor;
    float gain = OVER_RELAXATION * weight;
    for (int k = 0; k < n; k++) {
      int i = from + k;
      float keep = 1 - OVER_RELAXATION / 2 - OVER_RELAXATION / 2 * t[i];
      float value = keep * z[i] + gain * g[i] * (u[ahead[i]] - u[i]);
      z[i] = value;
      norm[k] += value * value;
    }
  }

  /**
   * One red-black Gauss–Seidel sweep. Returns the residual's squared norm, in the sweep's metric.
   */
  private double relax(float omega) {
    double sum = 0;
    for (int parity = 0; parity < 2; parity++) {
      int half = parity;
      sum += team.sum(lattice, (chunk, worker) -> relax(half, omega, chunk, worker));
    }
    return sum;
  }

  private double relax(int parity, float omega, int chunk, Worker worker) {
    double sum = 0;
    for (int c = 0; c < image.length; c++) {
      Colour colour = colours[c][parity];
      float[] residual = worker.zeros(0);
      float[] diagonal = worker.zeros(1);
      for (int axis = 0; axis < next.length; axis++) {
        collect(colour, chunk, axis, image[c], state[c][axis], residual, diagonal);
      }
      sum += move(colour, chunk, omega, image[c], residual, diagonal);
    }
    return sum;
  }

  /** Adds one axis's share of the residual of eq. 18, and of its diagonal. */
  private void collect(
      Colour colour,
      int chunk,
      int axis,
      float[] u,
      float[] z,
      float[] residual,
      float[] diagonal) {
    float[] g = gamma;
    float[] t = factor;
    char[] places = colour.places;
    int[] ahead = next[axis];
    int[] behind = colour.previous[axis];
    float weight = reciprocalSpacing[axis];
    float squared = weight * weight;
    int origin = chunk * CHUNK;
    int from = colour.starts[chunk];
    for (int k = 0, n = colour.starts[chunk + 1] - from; k < n; k++) {
      int i = origin + places[from + k];
      int j = behind[from + k];
      float pull = g[i] * (u[ahead[i]] - u[i]) + g[j] * (u[j] - u[i]);
      residual[k] += squared * pull - weight * (t[i] * z[i] - t[j] * z[j]);
      diagonal[k] += squared * (g[i] + g[j]);
    }
  }

  private static float move(
      Colour colour, int chunk, float omega, float[] u, float[] residual, float[] diagonal) {
    char[] places = colour.places;
    int origin = chunk * CHUNK;
    int from = colour.starts[chunk];
    float sum = 0;
    for (int k = 0, n = colour.starts[chunk + 1] - from; k < n; k++) {
      float change = residual[k] / diagonal[k];
      u[origin + places[from + k]] += omega * change;
      sum += change * residual[k];
    }
    return sum;
  }

  @Override
  public Gap gap() {
    Gap gap = Gap.sum(lattice, team, SHARE, this::measure);
    gap.imbalance = imbalance;
    return gap;
  }

  private Gap measure(int chunk, Worker worker) {
    float[] norm = worker.zeros(0);
    float[] along = worker.zeros(1);
    int n = lattice.length(chunk);
    for (int c = 0; c < image.length; c++) {
      for (int axis = 0; axis < next.length; axis++) {
        project(
            state[c][axis],
            image[c],
            next[axis],
            reciprocalSpacing[axis],
            chunk * CHUNK,
            n,
            norm,
            along);
      }
    }
    Gap gap = total(chunk * CHUNK, n, norm, along);
    if (!fitted) {
      // While z is 0, t has no effect, and so it can carry the magnitudes to the fit of γ.
      lattice.store(norm, factor, chunk);
    }
    return gap;
  }

  private static void project(
      float[] z,
      float[] u,
      int[] ahead,
      float weight,
      int from,
      int n,
      float[] norm,
      float[] along) {
    for (int k = 0; k < n; k++) {
      float gradient = weight * (u[ahead[from + k]] - u[from + k]);
      norm[k] += gradient * gradient;
      along[k] += gradient * z[from + k];
    }
  }

  /** Sums a chunk's terms, and replaces each squared norm by the term's magnitude. */
  private Gap total(int from, int n, float[] norm, float[] along) {
    Gap gap = new Gap();
    for (int k = 0; k < n; k++) {
      float g = gamma[from + k];
      float counts = g / (g + Float.MIN_NORMAL);
      gap.terms += counts;
      gap.squares += g * norm[k];
      gap.alignment += 0.5f * (1 - factor[from + k]) * along[k];
      norm[k] = counts * (float) Math.sqrt(norm[k]);
      gap.variation += norm[k];
    }
    return gap;
  }
}
