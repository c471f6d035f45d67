package lacuna.solver.activeset;

import lacuna.core.WorkerBuffers;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.grid.VectorKernels;
import lacuna.solver.iterate.PointwiseKernels;
import lacuna.solver.iterate.VariationalProblem;

/**
 * Computes the gradient and the divergence by finite differences, for one chunk of cells at a time.
 * A gradient has one <em>component</em> for each channel and axis. This class overwrites a worker's
 * scratch buffers 0 and 1, and those from 6 on.
 */
final class FiniteDifferences {
  final int axes;
  final int components;
  private final SparseLattice lattice;
  private final float[] reciprocal;

  FiniteDifferences(VariationalProblem problem) {
    lattice = problem.lattice();
    axes = problem.dimensions();
    components = axes * problem.channels();
    reciprocal = new float[axes];
    for (int axis = 0; axis < axes; axis++) {
      reciprocal[axis] = (float) (1 / problem.spacing(axis));
    }
  }

  /** Returns 1 / spacing along an axis. */
  float reciprocal(int axis) {
    return reciprocal[axis];
  }

  /** Returns the buffer in which {@link #gradient} leaves a component. */
  static float[] component(int k, WorkerBuffers worker) {
    return worker.buffer(6 + k);
  }

  void gradient(float[][] channels, int chunk, WorkerBuffers worker) {
    for (int c = 0, k = 0; c < channels.length; c++) {
      float[] centre = lattice.load(channels[c], chunk, worker.buffer(0));
      for (int axis = 0; axis < axes; axis++, k++) {
        float[] next = lattice.forward(axis).orSelf(channels[c], chunk, component(k, worker));
        PointwiseKernels.subtract(next, centre, reciprocal[axis], lattice.length(chunk));
      }
    }
  }

  /** Adds a multiple of one channel's divergence to a buffer. */
  void addDivergence(
      float[] sum, float scale, float[][] field, int c, int chunk, WorkerBuffers worker) {
    for (int axis = 0; axis < axes; axis++) {
      float[] own = lattice.load(field[c * axes + axis], chunk, worker.buffer(0));
      float[] before =
          lattice.backward(axis).orZero(field[c * axes + axis], chunk, worker.buffer(1));
      VectorKernels.addDifference(
          sum, scale * reciprocal[axis], own, before, lattice.length(chunk));
    }
  }
}
