package lacuna.solver.bscb;

import java.util.Arrays;
import lacuna.core.WorkerBuffers;
import lacuna.solver.grid.SparseLattice;
import lacuna.solver.iterate.AxialNeighbours;
import lacuna.solver.iterate.CellBatches;

/**
 * Tracks how far the transport has advanced into the holes, which is one pixel in each step. At
 * that front, the direction of a level line is computed only from pixels that are known or already
 * updated (Iwanski, figure 5).
 */
final class TransportFront {
  /** The first of a worker's buffers that this class uses. */
  private static final int BUFFER = 7;

  /** The step at which each cell is first updated, which is 0 for a known one. */
  private final float[] depth;

  private final boolean[] touchesHole;
  private int deepest;

  TransportFront(SparseLattice lattice, boolean[] unknown) {
    int[][] tables = new int[4][];
    Arrays.setAll(tables, arm -> lattice.neighbours(arm / 2, 1 - 2 * (arm % 2)));
    depth = new float[unknown.length];
    touchesHole = unknown.clone();
    int[] queue = new int[unknown.length];
    int queued = 0;
    for (int cell = 0; cell < unknown.length; cell++) {
      if (!unknown[cell]) {
        queue[queued++] = cell;
      }
    }
    for (int k = 0; k < queued; k++) {
      int cell = queue[k];
      for (int[] table : tables) {
        int other = table[cell];
        touchesHole[cell] |= unknown[other];
        if (unknown[other] && depth[other] == 0) {
          depth[other] = depth[cell] + 1;
          deepest = (int) depth[other];
          queue[queued++] = other;
        }
      }
    }
  }

  /** Returns the step at which the last pixel is reached. */
  int deepest() {
    return deepest;
  }

  /** Returns whether a cell is unknown or beside an unknown one. */
  boolean touchesHole(int cell) {
    return touchesHole[cell];
  }

  /** Replaces {@code ahead} by the mean of those one-sided differences that may be used. */
  void differentiate(
      AxialNeighbours star,
      int axis,
      long step,
      int batch,
      float[] ahead,
      float[] own,
      float[] behind,
      WorkerBuffers worker) {
    float[] depthAhead = star.arm(2 * axis).read(depth, batch, worker.buffer(BUFFER));
    float[] depthBehind = star.arm(2 * axis + 1).read(depth, batch, worker.buffer(BUFFER + 1));
    for (int i = 0; i < own.length; i++) {
      boolean forward = depthAhead[i] < step;
      boolean backward = depthBehind[i] < step;
      float sum = (forward ? ahead[i] - own[i] : 0) + (backward ? own[i] - behind[i] : 0);
      ahead[i] = forward && backward ? sum / 2 : sum;
    }
  }

  /** Sets the speed to 0 at the cells that the front has not reached. */
  void holdBack(CellBatches cells, long step, int batch, float[] speed, WorkerBuffers worker) {
    float[] own = cells.read(depth, batch, worker.buffer(BUFFER));
    for (int i = 0; i < cells.length(batch); i++) {
      speed[i] = own[i] <= step ? speed[i] : 0;
    }
  }
}
