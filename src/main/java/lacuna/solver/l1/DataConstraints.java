package lacuna.solver.l1;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import lacuna.core.IntensityRange;
import lacuna.core.WorkerBuffers;
import lacuna.solver.HoleProblem;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.PointwiseKernels;
import lacuna.solver.iterate.VariationalProblem;

/**
 * The part of the {@code l1} model that is not the total variation: the lower and upper bound on
 * all values, and the constraint or penalty that ties known pixels to their data.
 *
 * <p>The bounds are the pixel type's range, narrowed to that of the known values. Clipping to them
 * never raises the energy, so the optimum is the same, and the duality gap is tighter.
 */
final class DataConstraints {
  private final VariationalProblem problem;
  private final SparseLattice lattice;
  private final float[] observed;
  private final float low;
  private final float high;

  /** 1 at known cells and 0 at unknown ones. */
  private final float[][] known;

  /** The bound on ‖Hu − g‖ in eq. 2, or NaN for the other forms. */
  private final double radius;

  DataConstraints(VariationalProblem problem, HoleProblem piece, double epsilon) {
    this.problem = problem;
    lattice = problem.lattice();
    observed = problem.observed(0).clone();
    IntensityRange range = problem.knownRange(0);
    low = Math.max(piece.floor(), (float) range.low());
    high = Math.min(piece.ceiling(), (float) range.high());
    known = lattice.chunked();
    int count = 0;
    for (int i = 0; i < observed.length; i++) {
      if (!problem.unknown(0)[i]) {
        known[i / CHUNK][i % CHUNK] = 1;
        count++;
      }
    }
    radius = epsilon * Math.sqrt(count);
  }

  /** Returns whether the form is eq. 2, whose projection needs the whole {@link #distance}. */
  boolean isBall() {
    return !Double.isNaN(radius);
  }

  /** Returns the squared distance from the data of a chunk's known cells, given as offsets. */
  double distance(float[] offset, float[] anchor, int chunk, WorkerBuffers worker) {
    float[] error = data(anchor, chunk, worker);
    PointwiseKernels.subtract(error, offset, 1, anchor.length);
    return squaresAtKnown(error, chunk);
  }

  private float[] data(float[] anchor, int chunk, WorkerBuffers worker) {
    float[] data = lattice.load(observed, chunk, worker.buffer(3));
    PointwiseKernels.subtract(data, anchor, 1, anchor.length);
    return data;
  }

  /** Returns the share of their distance from the data that known cells keep in a step of τ. */
  float keep(double tau, double squaredDistance) {
    return (float)
        (isBall()
            ? Math.min(1, radius / Math.sqrt(squaredDistance + Double.MIN_NORMAL))
            : 1 / (1 + tau * problem.lambda()));
  }

  /** Applies the proximal map to a chunk, which is given as offsets from an anchor. */
  void enforce(float[] offset, float[] anchor, float keep, int chunk, WorkerBuffers worker) {
    pull(offset, data(anchor, chunk, worker), known[chunk], 1 - keep);
    box(offset, anchor, low, high);
  }

  private static void box(float[] offset, float[] anchor, float low, float high) {
    for (int i = 0; i < anchor.length; i++) {
      offset[i] = Math.max(low - anchor[i], Math.min(high - anchor[i], offset[i]));
    }
  }

  private static void pull(float[] values, float[] data, float[] known, float share) {
    for (int i = 0; i < known.length; i++) {
      values[i] += share * known[i] * (data[i] - values[i]);
    }
  }

  /**
   * Returns how far a chunk is from minimising this part less ⟨div p, u⟩: its share of the duality
   * gap. For eq. 2, {@link #support} must be added to the sum over all chunks.
   */
  double gap(float[] divergence, int chunk) {
    float[] u = problem.values()[0];
    double lambda = problem.lambda();
    double gap = 0;
    for (int i = 0, cell = chunk * CHUNK; i < known[chunk].length; i++, cell++) {
      double push = divergence[i];
      double error = u[cell] - observed[cell];
      if (known[chunk][i] == 0) {
        gap += push * ((push > 0 ? high : low) - u[cell]);
      } else if (isBall()) {
        gap -= push * error;
      } else if (problem.denoises()) {
        gap += (push - lambda * error) * (push - lambda * error) / (2 * lambda);
      }
    }
    return gap;
  }

  /** Returns the sum of the squares of a chunk's known cells. The buffer is spoilt. */
  double squaresAtKnown(float[] buffer, int chunk) {
    VectorKernels.multiply(buffer, known[chunk], 0, lattice.length(chunk));
    return VectorKernels.dot(buffer, buffer, 0, lattice.length(chunk));
  }

  /** Returns the most that ⟨div p, u − f⟩ can be on the ball, from Σ (div p)² at known cells. */
  double support(double squares) {
    return isBall() ? radius * Math.sqrt(squares) : 0;
  }
}
