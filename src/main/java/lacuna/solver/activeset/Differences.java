package lacuna.solver.activeset;

import lacuna.solver.grid.Lattice;
import lacuna.solver.grid.Vectors;
import lacuna.solver.grid.Worker;
import lacuna.solver.iterate.Loops;
import lacuna.solver.iterate.Problem;

/**
 * The gradient and the divergence, a chunk at a time. A gradient has a <em>component</em> for each
 * channel and axis. This class uses a worker's buffers 0 and 1, and those from 6 on.
 */
final class Differences {
  final int axes;
  final int components;
  private final Lattice lattice;
  private final float[] reciprocal;

  Differences(Problem problem) {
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
  static float[] component(int k, Worker worker) {
    return worker.buffer(6 + k);
  }

  void gradient(float[][] channels, int chunk, Worker worker) {
    for (int c = 0, k = 0; c < channels.length; c++) {
      float[] centre = lattice.load(channels[c], chunk, worker.buffer(0));
      for (int axis = 0; axis < axes; axis++, k++) {
        float[] next = lattice.forward(axis).orSelf(channels[c], chunk, component(k, worker));
        Loops.subtract(next, centre, reciprocal[axis], lattice.length(chunk));
      }
    }
  }

  /** Adds a multiple of one channel's divergence to a buffer. */
  void addDivergence(float[] sum, float scale, float[][] field, int c, int chunk, Worker worker) {
    for (int axis = 0; axis < axes; axis++) {
      float[] own = lattice.load(field[c * axes + axis], chunk, worker.buffer(0));
      float[] before =
          lattice.backward(axis).orZero(field[c * axes + axis], chunk, worker.buffer(1));
      Vectors.addDifference(sum, scale * reciprocal[axis], own, before, lattice.length(chunk));
    }
  }
}
