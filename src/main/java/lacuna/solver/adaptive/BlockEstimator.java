package lacuna.solver.adaptive;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import lacuna.core.ArrayShape;
import lacuna.core.RunContext;
import lacuna.core.RunLengthMask;

/**
 * Improves an estimate from what lies around each target, block by block. Only blocks near targets
 * are read, and their predictions are added in a fixed order, so threads do not change the result.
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
    int[] blocks =
        ArrayShape.vector(axes, axis -> (gaps.slots.size(axis) + block[axis] - 1) / block[axis]);
    int[][] corners = corners(near(gaps.targets(), blocks));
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
      for (int slot = 0; slot < pilot[c].length; slot++) {
        double weight = sums[0][c][slot];
        sums[1][c][slot] = weight > 0 ? sums[1][c][slot] / weight : pilot[c][slot];
        sums[2][c][slot] = weight > 0 ? sums[2][c][slot] / weight : 0;
      }
    }
    return new PixelPrediction(sums[0], sums[1], sums[2]);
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

  /** Returns the blocks whose predictions can fall on a target, as pixels of a grid of blocks. */
  private RunLengthMask near(RunLengthMask targets, int[] blocks) {
    RunLengthMask.Builder near = new RunLengthMask.Builder(blocks);
    int[] low = new int[blocks.length];
    int[] extent = new int[blocks.length];
    ArrayShape rows = ArrayShape.of(blocks.length, axis -> axis == 0 ? 1 : blocks[axis]);
    for (int run = 0; run < targets.count(); run++) {
      for (int axis = 0; axis < blocks.length; axis++) {
        int first = axis == 0 ? targets.start(run) : targets.coordinate(targets.row(run), axis);
        int last = axis == 0 ? targets.end(run) - 1 : first;
        low[axis] = Math.max(0, first - reach[axis]) / block[axis];
        extent[axis] =
            Math.min(blocks[axis] - 1, (last + reach[axis]) / block[axis]) + 1 - low[axis];
      }
      int corner = rows.index(axis -> axis == 0 ? 0 : low[axis]);
      for (int offset : new ArrayShape(extent).rowsIn(rows)) {
        near.add(corner + offset, low[0], low[0] + extent[0]);
      }
    }
    return near.build();
  }

  /** Returns the first pixel of each block's window. */
  private int[][] corners(RunLengthMask blocks) {
    int[][] corners = new int[(int) blocks.pixels()][block.length];
    int count = 0;
    for (int run = 0; run < blocks.count(); run++) {
      for (int x = blocks.start(run); x < blocks.end(run); x++, count++) {
        for (int axis = 0; axis < block.length; axis++) {
          int position = axis == 0 ? x : blocks.coordinate(blocks.row(run), axis);
          corners[count][axis] = position * block[axis] - margin[axis];
        }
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
