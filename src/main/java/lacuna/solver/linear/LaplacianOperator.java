package lacuna.solver.linear;

import lacuna.core.RunLengthMask;
import lacuna.core.WorkerBuffers;
import lacuna.solver.grid.NeighbourShift;
import lacuna.solver.grid.SparseLattice;

/**
 * The Laplacian Δ = div ∇ on a lattice, with forward differences that are zero across its border.
 * It uses a worker's buffers 0 to 2; callers take theirs from {@link #FREE_BUFFER} on.
 */
public final class LaplacianOperator {
  /** The first of a worker's buffers that this class leaves alone. */
  public static final int FREE_BUFFER = 3;

  private final SparseLattice lattice;
  private final double[] spacing;
  private final float[] weights;
  private final Stage[] stages;

  public LaplacianOperator(SparseLattice lattice, double[] spacing) {
    this.lattice = lattice;
    this.spacing = spacing.clone();
    weights = new float[spacing.length];
    for (int axis = 0; axis < weights.length; axis++) {
      weights[axis] =
          lattice.runs().size(axis) > 1 ? (float) (1 / (spacing[axis] * spacing[axis])) : 0;
    }
    stages = new Stage[1 + 3 * weights.length];
    stages[0] = new Centre();
    for (int axis = 0; axis < weights.length; axis++) {
      stages[3 * axis + 1] = new Neighbour(lattice.forward(axis), 1);
      stages[3 * axis + 2] = new Neighbour(lattice.backward(axis), 2);
      stages[3 * axis + 3] = new SecondDifference(weights[axis]);
    }
  }

  public SparseLattice lattice() {
    return lattice;
  }

  double[] spacing() {
    return spacing;
  }

  /** Returns a bound on the eigenvalues of −Δ. */
  public double norm() {
    double sum = 0;
    for (float weight : weights) {
      sum += weight;
    }
    return 4 * sum;
  }

  /** Returns the diagonal of −Δ within a row, from the axes other than x. */
  float diagonalAcross(int row) {
    RunLengthMask grid = lattice.runs();
    float sum = 0;
    for (int axis = 1; axis < weights.length; axis++) {
      sum += diagonalAlong(axis, grid.coordinate(row, axis));
    }
    return sum;
  }

  /** Returns one axis's share of the diagonal of −Δ at a position along it. */
  float diagonalAlong(int axis, int position) {
    boolean border = position == 0 || position == lattice.runs().size(axis) - 1;
    return border ? weights[axis] : 2 * weights[axis];
  }

  /** Adds Δ of a field to a buffer, for one chunk. Returns a buffer with the field's own values. */
  public float[] add(float[] field, int chunk, WorkerBuffers worker, float[] sum) {
    for (Stage stage : stages) {
      stage.run(field, chunk, worker, sum);
    }
    return worker.buffer(0);
  }

  /** Returns Δ of a field for one chunk, in the buffer numbered {@link #FREE_BUFFER}. */
  public float[] of(float[] field, int chunk, WorkerBuffers worker) {
    float[] sum = worker.zeros(FREE_BUFFER);
    add(field, chunk, worker, sum);
    return sum;
  }

  /**
   * A part of {@link #add}. Three kinds are called from one place, so the JIT compiles each once
   * instead of within every caller.
   */
  private abstract static class Stage {
    abstract void run(float[] field, int chunk, WorkerBuffers worker, float[] sum);
  }

  private final class Centre extends Stage {
    @Override
    void run(float[] field, int chunk, WorkerBuffers worker, float[] sum) {
      lattice.load(field, chunk, worker.buffer(0));
    }
  }

  private static final class Neighbour extends Stage {
    private final NeighbourShift shift;
    private final int buffer;

    Neighbour(NeighbourShift shift, int buffer) {
      this.shift = shift;
      this.buffer = buffer;
    }

    @Override
    void run(float[] field, int chunk, WorkerBuffers worker, float[] sum) {
      shift.orSelf(field, chunk, worker.buffer(buffer));
    }
  }

  private final class SecondDifference extends Stage {
    private final float weight;

    SecondDifference(float weight) {
      this.weight = weight;
    }

    @Override
    void run(float[] field, int chunk, WorkerBuffers worker, float[] sum) {
      float[] centre = worker.buffer(0);
      float[] next = worker.buffer(1);
      float[] previous = worker.buffer(2);
      float factor = weight;
      for (int i = 0, n = lattice.length(chunk); i < n; i++) {
        sum[i] += factor * ((previous[i] - centre[i]) + (next[i] - centre[i]));
      }
    }
  }
}
