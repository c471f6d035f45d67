package lacuna.solver;

import java.util.Arrays;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import org.jspecify.annotations.Nullable;

/**
 * One independent problem: some holes, and the known pixels that a solver's stencil reaches from
 * them. Small holes are packed together, so a piece need not be connected.
 *
 * <p>Known values are finite and scaled to about [0, 1]; unknown ones start at 0. Channels may have
 * different holes. A cell within the stencil of an unknown is missing from the lattice only where
 * the image ends. The arrays are handed out for the solver to work in.
 */
public final class HoleProblem {
  private final SparseLattice lattice;
  private final double[] spacing;
  private final RunLengthMask[] holes;
  private final int[][] firstCells;
  private final boolean[][] unknown;
  private final float[][] values;
  private float @Nullable [][] weights;
  private float floor = Float.NEGATIVE_INFINITY;
  private float ceiling = Float.POSITIVE_INFINITY;

  /** Creates a piece whose values are all 0, with one set of holes for each channel. */
  public HoleProblem(
      SparseLattice lattice, double[] spacing, RunLengthMask[] holes, WorkerPool pool) {
    this.lattice = lattice;
    this.spacing = spacing.clone();
    this.holes = holes.clone();
    firstCells = new int[holes.length][];
    unknown = new boolean[holes.length][];
    values = new float[holes.length][];
    for (int c = 0; c < holes.length; c++) {
      values[c] = new float[lattice.cells()];
      boolean shared = c > 0 && holes[c].equals(holes[0]);
      firstCells[c] = shared ? firstCells[0] : new int[holes[c].count()];
      unknown[c] = shared ? unknown[0] : new boolean[lattice.cells()];
      if (!shared) {
        locate(c, pool);
      }
    }
  }

  private void locate(int channel, WorkerPool pool) {
    RunLengthMask own = holes[channel];
    new RowBands(own)
        .each(
            pool,
            (band, from, to) -> {
              int[] cursor = {lattice.runs().seek(own.row(from), 0)};
              RowBands.forRuns(from, to, run -> cursor[0] = locate(channel, run, cursor[0]));
            });
  }

  /** Flags a run of a channel's holes, searching from a run of the lattice on; returns its own. */
  private int locate(int channel, int run, int from) {
    RunLengthMask own = holes[channel];
    int found = from;
    while (lattice.runs().isBefore(found, own.row(run), own.start(run))) {
      found++;
    }
    int first = lattice.first(found) + own.start(run) - lattice.runs().start(found);
    firstCells[channel][run] = first;
    Arrays.fill(unknown[channel], first, first + own.length(run), true);
    return found;
  }

  public SparseLattice lattice() {
    return lattice;
  }

  /** Returns the distance between neighbours along each axis, relative to x. */
  public double[] spacing() {
    return spacing.clone();
  }

  public int channels() {
    return values.length;
  }

  /** Returns the field of each channel. */
  public float[][] values() {
    return values;
  }

  public RunLengthMask holes(int channel) {
    return holes[channel];
  }

  /** Returns the cell at which each run of a channel's holes starts. Do not change it. */
  public int[] firstCells(int channel) {
    return firstCells[channel];
  }

  /** Returns for each cell whether it is in the channel's holes. Do not change it. */
  public boolean[] unknown(int channel) {
    return unknown[channel];
  }

  /** Returns whether a channel has the first channel's holes, so that work can be shared. */
  public boolean sharesHoles(int channel) {
    return unknown[channel] == unknown[0];
  }

  /** Returns the user's λ for each channel and cell, if there is a λ image. */
  public float @Nullable [][] weights() {
    return weights;
  }

  public void setWeights(float[][] weights) {
    this.weights = weights;
  }

  /** Returns the lowest value of the pixel type, on the piece's scale. */
  public float floor() {
    return floor;
  }

  /** Returns the highest value of the pixel type, on the piece's scale. */
  public float ceiling() {
    return ceiling;
  }

  public void setBounds(float floor, float ceiling) {
    this.floor = floor;
    this.ceiling = ceiling;
  }
}
