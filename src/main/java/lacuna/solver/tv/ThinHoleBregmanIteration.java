package lacuna.solver.tv;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.ThinHoleTables;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.harmonic.RowInterpolation;

/**
 * Split Bregman on a {@link ThinHoleTables} with pinned known pixels. Each term has its own γ,
 * inverse to the gradient around it, so that faint noise and strong edges converge together.
 *
 * <p>The state is z = γ (b + d) and the factor t with t z = γ (d − b), which is all that the sweep
 * on eq. 18 needs. Shrinkage (eq. 16) is then t = 1 − 2 / max(1, |z|), and the Bregman update (eq.
 * 19) adds γ (∇u − d) to z. Where a gradient involves no unknown cell, γ is 0 and so z stays 0.
 */
final class ThinHoleBregmanIteration implements BregmanIteration {
  /** γ times the local gradient. */
  private static final float STRENGTH = 0.5f;

  /**
   * The share of the mean gradient that is added to the local one, so that flat regions can move.
   */
  private static final float FLOOR = 0.1f;

  /** See {@link DualityGap}. */
  private static final double SHARE = 0.1;

  private final HoleProblem piece;
  private final SparseLattice lattice;
  private final ThinHoleTables plane;
  private final WorkerPool pool;
  private final char[][][] colours;

  /** See {@link ThinHoleBregmanKernels}. */
  private final float[] terms;

  private final float[][] states;
  private boolean fitted;
  private double imbalance;

  ThinHoleBregmanIteration(HoleProblem piece, ThinHoleTables plane, WorkerPool pool) {
    this.piece = piece;
    this.plane = plane;
    this.pool = pool;
    lattice = piece.lattice();
    pool.checkpoint();
    colours = plane.unknowns(2);
    terms = new float[2 * plane.up.length];
    states = new float[piece.channels()][];
    pool.checkpoint();
    markTerms();
    RowInterpolation.span(piece, pool);
    pool.each(states.length, (c, worker) -> load(c));
    // With z = 0 and γ = 1, a sweep relaxes Laplace's equation.
    for (int sweep = 0; sweep < 1.5 * plane.depth(); sweep++) {
      relax();
    }
  }

  private void markTerms() {
    for (char[][] colour : colours) {
      for (int chunk = 0; chunk < colour.length; chunk++) {
        ThinHoleBregmanKernels.mark(terms, plane.up, place(chunk), colour[chunk]);
      }
    }
    // In the first column, the place before a cell is not its neighbour.
    boolean[] unknown = piece.unknown(0);
    for (int place : plane.leftmost) {
      int before = place - 1;
      int cell = before - ThinHoleTables.SPARE;
      boolean free =
          cell >= 0 && (unknown[cell] || unknown[plane.down[before] - ThinHoleTables.SPARE]);
      terms[2 * before] = free ? 1 : 0;
    }
    for (int place : plane.rightmost) {
      terms[2 * place] *= -1;
    }
  }

  private static int place(int chunk) {
    return chunk * CHUNK + ThinHoleTables.SPARE;
  }

  private void load(int c) {
    states[c] = new float[3 * plane.up.length];
    for (int chunk = 0; chunk < lattice.chunks(); chunk++) {
      ThinHoleBregmanKernels.copy(
          piece.values()[c],
          chunk * CHUNK,
          1,
          states[c],
          3 * place(chunk),
          3,
          lattice.length(chunk));
    }
  }

  @Override
  public void publish() {
    for (int c = 0; c < states.length; c++) {
      for (int chunk = 0; chunk < lattice.chunks(); chunk++) {
        ThinHoleBregmanKernels.copy(
            states[c],
            3 * place(chunk),
            3,
            piece.values()[c],
            chunk * CHUNK,
            1,
            lattice.length(chunk));
      }
    }
  }

  @Override
  public void adapt(DualityGap gap) {
    if (fitted) {
      return;
    }
    fitted = true;
    float[][] means = lattice.chunked();
    pool.sweep(
        lattice,
        (chunk, worker) ->
            ThinHoleBregmanKernels.average(
                terms, plane.up, plane.down, place(chunk), lattice.length(chunk), means[chunk]));
    for (int chunk = 0; chunk < means.length; chunk++) {
      ThinHoleBregmanKernels.fit(
          terms, place(chunk), means[chunk], STRENGTH, FLOOR * (float) (gap.variation / gap.terms));
    }
  }

  /**
   * The gap closes about as the square of the iterations, and measuring it costs as much as one.
   */
  @Override
  public int stepsBeforeCheck(int iteration, double excess) {
    return (int) Math.max(2, iteration * Math.min(1, Math.pow(excess, 0.35) - 1));
  }

  @Override
  public void step(boolean measured) {
    pool.sweep(lattice, this::shrink);
    imbalance = relax();
  }

  private void shrink(int chunk, WorkerBuffers worker) {
    float[] norm = worker.zeros(0);
    int n = lattice.length(chunk);
    for (float[] state : states) {
      ThinHoleBregmanKernels.advance(terms, state, plane.down, place(chunk), n, norm);
    }
    BregmanKernels.reflection(norm, n);
    ThinHoleBregmanKernels.copy(norm, 0, 1, terms, 2 * place(chunk) + 1, 2, n);
  }

  /**
   * One red-black Gauss–Seidel sweep. Returns the residual's squared norm, in the sweep's metric.
   */
  private double relax() {
    double sum = 0;
    for (char[][] colour : colours) {
      sum += pool.sum(lattice, (chunk, worker) -> relax(chunk, colour[chunk]));
    }
    return sum;
  }

  private double relax(int chunk, char[] cells) {
    double sum = 0;
    for (float[] state : states) {
      sum += ThinHoleBregmanKernels.relax(terms, state, plane.up, plane.down, place(chunk), cells);
    }
    return sum;
  }

  @Override
  public DualityGap gap() {
    DualityGap[] parts = new DualityGap[lattice.chunks()];
    pool.sweep(lattice, (chunk, worker) -> parts[chunk] = measure(chunk, worker));
    DualityGap gap = DualityGap.sum(parts, SHARE);
    gap.imbalance = imbalance;
    return gap;
  }

  private DualityGap measure(int chunk, WorkerBuffers worker) {
    float[] norm = worker.zeros(0);
    float[] along = worker.zeros(1);
    int n = lattice.length(chunk);
    for (float[] state : states) {
      ThinHoleBregmanKernels.project(terms, state, plane.down, place(chunk), n, norm, along);
    }
    VectorKernels.root(norm, n);
    DualityGap gap = ThinHoleBregmanKernels.total(terms, place(chunk), n, norm, along);
    if (!fitted) {
      // While z is 0, t has no effect, and so it can carry the magnitudes to the fit of γ.
      ThinHoleBregmanKernels.copy(norm, 0, 1, terms, 2 * place(chunk) + 1, 2, n);
    }
    return gap;
  }
}
