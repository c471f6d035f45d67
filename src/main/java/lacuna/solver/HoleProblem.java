package lacuna.solver;

import java.util.Arrays;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;
import lacuna.solver.grid.SparseLattice;
import org.jspecify.annotations.Nullable;

/**
 * The input and the working memory of one call to a solver: one or more holes, and the known pixels
 * around them that the solver needs. The solvers call this a <em>piece</em> of the image. Small
 * holes are packed together, so a piece need not be connected.
 *
 * <p>Only those pixels are stored, one after another in a flat array for each channel. Each stored
 * pixel is called a <em>cell</em>, and the {@link SparseLattice} says where each cell lies and
 * which are its neighbours. Every pixel that the solver's stencil reaches from an unknown pixel is
 * stored, unless it lies outside the image.
 *
 * <p>Known values are finite and scaled to about [0, 1], and unknown ones start at 0. Channels may
 * have different holes. The arrays are not copied: the solver writes its result into them.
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

  /**
   * Marks the cells of one run of a channel's holes as unknown. The search for the lattice's run
   * that contains it starts at {@code from}, and the index of that run is returned.
   */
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

  /** Returns the values, indexed by channel and then by cell. */
  public float[][] values() {
    return values;
  }

  public RunLengthMask holes(int channel) {
    return holes[channel];
  }

  /**
   * Returns, for each run of a channel's holes (a stretch of unknown pixels along x), the index of
   * its first cell. The caller must not change the array.
   */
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

  /**
   * Returns the weight λ of the data term for each channel and cell, or null unless the user has
   * given an image of such weights.
   */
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
