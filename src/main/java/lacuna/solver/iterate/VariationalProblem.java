package lacuna.solver.iterate;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.core.IntensityRange;
import lacuna.core.WorkerBuffers;
import lacuna.core.WorkerPool;
import lacuna.solver.HoleProblem;
import lacuna.solver.SolverParameter;
import lacuna.solver.SolverSettings;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;

/**
 * The data of an iterative method: the current values of the channels that are solved together, and
 * the fidelity term λ/2 Σ (u − f)² that ties the known cells to their data f. An infinite λ means
 * that they may not change at all.
 */
public final class VariationalProblem {
  /** The λ of known cells that may not change. */
  public static final double PINNED = Double.POSITIVE_INFINITY;

  /** Beyond this λ, a pixel is pinned to within a float's precision anyway. */
  private static final double STIFFEST = 1e12;

  private final SparseLattice lattice;
  private final double[] spacing;
  private final float[][] values;
  private final float[][] observed;
  private final boolean[][] unknown;
  private final boolean[] free;
  private final double lambda;

  private VariationalProblem(HoleProblem piece, int from, int to, double lambda) {
    this.lambda = lambda == PINNED ? lambda : Math.min(lambda, STIFFEST);
    lattice = piece.lattice();
    spacing = piece.spacing();
    values = Arrays.copyOfRange(piece.values(), from, to);
    observed = new float[to - from][];
    unknown = new boolean[to - from][];
    free = new boolean[lattice.cells()];
    for (int c = 0; c < values.length; c++) {
      observed[c] = denoises() ? values[c].clone() : values[c];
      unknown[c] = piece.unknown(from + c);
      for (int i = 0; i < free.length; i++) {
        free[i] |= unknown[c][i] || lambda != PINNED;
      }
    }
  }

  /** Returns the λ that settings ask for: {@link #PINNED} unless they denoise, by default 100. */
  public static double lambda(SolverSettings settings) {
    double lambda = settings.take(SolverParameter.LAMBDA, 100);
    return settings.denoise() ? lambda : PINNED;
  }

  /** Returns one problem for all channels. */
  public static List<VariationalProblem> joint(HoleProblem piece, double lambda) {
    return Collections.singletonList(new VariationalProblem(piece, 0, piece.channels(), lambda));
  }

  /** Returns a problem for each channel. */
  public static List<VariationalProblem> separate(HoleProblem piece, double lambda) {
    List<VariationalProblem> problems = new ArrayList<>();
    for (int c = 0; c < piece.channels(); c++) {
      problems.add(new VariationalProblem(piece, c, c + 1, lambda));
    }
    return problems;
  }

  public SparseLattice lattice() {
    return lattice;
  }

  public int dimensions() {
    return spacing.length;
  }

  public double spacing(int axis) {
    return spacing[axis];
  }

  public int channels() {
    return values.length;
  }

  /** Returns u, the piece's own arrays. */
  public float[][] values() {
    return values;
  }

  /** Returns f. It means nothing at unknown cells. */
  public float[] observed(int channel) {
    return observed[channel];
  }

  public boolean[] unknown(int channel) {
    return unknown[channel];
  }

  /** Returns for each cell whether it may change in some channel. */
  public boolean[] free() {
    return free;
  }

  public boolean denoises() {
    return lambda != PINNED;
  }

  /** Returns the λ of known cells. */
  public double lambda() {
    return lambda;
  }

  /** Returns λ for a cell, which is 0 if it is unknown. */
  public float lambda(int channel, int cell) {
    return unknown[channel][cell] ? 0 : (float) lambda;
  }

  /** Returns the range of a channel's known values, within which a TV model has a minimiser. */
  public IntensityRange knownRange(int channel) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < free.length; i++) {
      if (!unknown[channel][i]) {
        low = Math.min(low, observed[channel][i]);
        high = Math.max(high, observed[channel][i]);
      }
    }
    return low <= high ? new IntensityRange(low, high) : new IntensityRange(0, 0);
  }

  /** Returns for each cell whether its forward-difference gradient reads a free cell. */
  public boolean[] terms() {
    boolean[] terms = free.clone();
    for (int axis = 0; !denoises() && axis < spacing.length; axis++) {
      int[] next = lattice.neighbours(axis, 1);
      for (int i = 0; i < terms.length; i++) {
        terms[i] |= free[next[i]];
      }
    }
    return terms;
  }

  /** Returns the fidelity term over one chunk of the lattice. */
  public double misfit(int chunk) {
    double sum = 0;
    for (int c = 0; denoises() && c < values.length; c++) {
      for (int i = chunk * CHUNK, end = i + lattice.length(chunk); i < end; i++) {
        double error = unknown[c][i] ? 0 : values[c][i] - observed[c][i];
        sum += error * error;
      }
    }
    return denoises() ? lambda / 2 * sum : 0;
  }

  /** Returns Σ (√(lift² + |∇u|²) − lift) over some {@link #terms}, plus the fidelity term. */
  public double energy(boolean[] terms, double lift, WorkerPool pool) {
    return pool.sum(lattice, (chunk, w) -> variation(terms, lift, chunk, w) + misfit(chunk));
  }

  private double variation(boolean[] terms, double lift, int chunk, WorkerBuffers worker) {
    int n = lattice.length(chunk);
    float[] squares = worker.buffer(0);
    Arrays.fill(squares, 0, n, 0);
    for (float[] u : values) {
      float[] centre = lattice.load(u, chunk, worker.buffer(1));
      for (int axis = 0; axis < spacing.length; axis++) {
        float[] step = lattice.forward(axis).orSelf(u, chunk, worker.buffer(2));
        VectorKernels.addScaled(step, -1, centre, n);
        VectorKernels.addProduct(
            squares, (float) (1 / (spacing[axis] * spacing[axis])), step, step, n);
      }
    }
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += terms[chunk * CHUNK + i] ? Math.sqrt(lift * lift + squares[i]) - lift : 0;
    }
    return sum;
  }
}
