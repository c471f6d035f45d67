package lacuna.solver;

import lacuna.core.RunLengthMask;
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
  private final boolean[][] unknown;
  private final float[][] values;
  private float @Nullable [][] weights;
  private float floor = Float.NEGATIVE_INFINITY;
  private float ceiling = Float.POSITIVE_INFINITY;

  /** Creates a piece whose values are all 0, with one set of holes for each channel. */
  public HoleProblem(SparseLattice lattice, double[] spacing, RunLengthMask... holes) {
    this.lattice = lattice;
    this.spacing = spacing.clone();
    this.holes = holes.clone();
    unknown = new boolean[holes.length][];
    values = new float[holes.length][lattice.cells()];
    for (int c = 0; c < holes.length; c++) {
      unknown[c] = c > 0 && holes[c].equals(holes[0]) ? unknown[0] : lattice.flag(holes[c]);
    }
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
