package lacuna.solver.adaptive;

import java.util.BitSet;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import lacuna.core.ArrayShape;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;

/**
 * The base of the estimators that predict a missing pixel from its surroundings, such as kriging.
 * It copies each block of the volume that has pixels to predict into a {@link BlockWindow}, lets a
 * subclass make predictions there, and averages the predictions where blocks overlap. They are
 * added in a fixed order, so the number of threads does not change the result.
 */
public abstract class BlockEstimator {
  private static final int BLOCKS_AT_ONCE = 256;

  /** One thread's work arrays. */
  protected interface BlockPredictor {
    /** Predicts from the tiles or patches that are anchored in the window's central block. */
    void predict(PredictionAccumulator predictions);
  }

  /** The extent of a block along each axis. */
  protected final int[] block;

  /** The surroundings that a block needs. */
  protected final int[] margin;

  /** How far beyond its block a prediction can fall. */
  protected final int[] reach;

  protected final int axes;

  protected BlockEstimator(int axes) {
    this.axes = axes;
    block = new int[axes];
    margin = new int[axes];
    reach = new int[axes];
  }

  protected abstract BlockPredictor predictor(BlockWindow window);

  /** Returns the improved estimate. Slots that get no prediction keep the pilot's value. */
  public final PixelPrediction improve(MissingPixels gaps, double[][] pilot, RunContext run) {
    ArrayShape extent = ArrayShape.of(axes, axis -> block[axis] + 2 * margin[axis]);
    ArrayShape grid =
        ArrayShape.of(axes, axis -> (gaps.slots.size(axis) + block[axis] - 1) / block[axis]);
    int[][] corners = corners(near(gaps.targets(), grid), grid);
    double[][][] sums = new double[3][gaps.channels()][gaps.count()];
    Queue<Workspace> workspaces = new ConcurrentLinkedQueue<>();
    for (int done = 0; done < corners.length; done += BLOCKS_AT_ONCE) {
      int start = done;
      PredictionAccumulator.BlockSums[] results =
          new PredictionAccumulator.BlockSums[Math.min(BLOCKS_AT_ONCE, corners.length - done)];
      run.pool()
          .each(
              results.length,
              (i, worker) -> {
                Workspace free = workspaces.poll();
                Workspace workspace =
                    free != null ? free : new Workspace(new BlockWindow(gaps, extent));
                workspace.window.load(corners[start + i], pilot);
                workspace.predictor.predict(workspace.predictions);
                results[i] = workspace.predictions.close();
                workspaces.add(workspace);
              });
      for (PredictionAccumulator.BlockSums blockSums : results) {
        count(blockSums, sums);
      }
      run.progress((double) (done + results.length) / corners.length);
    }
    for (int c = 0; c < pilot.length; c++) {
      divide(sums[0][c], sums[1][c], sums[2][c], pilot[c]);
    }
    return new PixelPrediction(sums[0], sums[1], sums[2]);
  }

  private static void divide(
      double[] weights, double[] values, double[] variances, double[] pilot) {
    for (int slot = 0; slot < pilot.length; slot++) {
      values[slot] = weights[slot] > 0 ? values[slot] / weights[slot] : pilot[slot];
      variances[slot] = weights[slot] > 0 ? variances[slot] / weights[slot] : 0;
    }
  }

  private static void count(PredictionAccumulator.BlockSums blockSums, double[][][] sums) {
    for (int c = 0; c < blockSums.sums.length; c++) {
      for (int k = 0; k < blockSums.slots.length; k++) {
        for (int part = 0; part < 3; part++) {
          sums[part][c][blockSums.slots[k]] += blockSums.sums[c][3 * k + part];
        }
      }
    }
  }

  /** Returns the blocks whose predictions can fall on a target, by their index in a grid. */
  private BitSet near(RunLengthMask targets, ArrayShape grid) {
    BitSet near = new BitSet();
    for (int run = 0; run < targets.count(); run++) {
      mark(targets, run, grid, axes - 1, 0, near);
    }
    return near;
  }

  /** Marks the blocks near a run along an axis and all before it, from some block on. */
  private void mark(
      RunLengthMask targets, int run, ArrayShape grid, int axis, int corner, BitSet near) {
    int first = axis == 0 ? targets.start(run) : targets.coordinate(targets.row(run), axis);
    int last = axis == 0 ? targets.end(run) - 1 : first;
    int low = Math.max(0, first - reach[axis]) / block[axis];
    int high = Math.min(grid.size[axis] - 1, (last + reach[axis]) / block[axis]);
    if (axis == 0) {
      near.set(corner + low, corner + high + 1);
      return;
    }
    for (int at = low; at <= high; at++) {
      mark(targets, run, grid, axis - 1, corner + at * grid.stride[axis], near);
    }
  }

  /** Returns the first pixel of each block's window. */
  private int[][] corners(BitSet blocks, ArrayShape grid) {
    int[][] corners = new int[blocks.cardinality()][axes];
    for (int k = 0, index = blocks.nextSetBit(0);
        index >= 0;
        k++, index = blocks.nextSetBit(index + 1)) {
      for (int axis = 0; axis < axes; axis++) {
        corners[k][axis] = grid.coordinate(index, axis) * block[axis] - margin[axis];
      }
    }
    return corners;
  }

  private final class Workspace {
    final BlockWindow window;
    final PredictionAccumulator predictions;
    final BlockPredictor predictor;

    Workspace(BlockWindow window) {
      this.window = window;
      predictions = new PredictionAccumulator(window);
      predictor = predictor(window);
    }
  }
}
