package lacuna.solver.epll;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import lacuna.core.ArrayShape;
import lacuna.core.IntensityRange;
import lacuna.core.WorkerPool;
import lacuna.solver.adaptive.BlockWindow;

/**
 * Patches drawn from some windows, on a common scale, to learn a {@link PatchMixtureModel} from.
 */
final class TrainingPatches {
  private static final int PER_TASK = 2000;

  final ArrayShape shape;
  final int channels;
  final IntensityRange range;

  /** Each patch as a vector. */
  final float[][] vectors;

  /** The share of the patches' pixels that come from an estimate, not from data. */
  final double estimated;

  /** Whether there were more patches to draw from than were wanted. */
  final boolean plentiful;

  /**
   * Draws patches.
   *
   * @param whole whether to take only patches with no missing pixel
   */
  TrainingPatches(
      List<BlockWindow> windows, ArrayShape shape, boolean whole, int most, WorkerPool pool) {
    this.shape = shape;
    channels = windows.get(0).values.length;
    IntensityRange all = IntensityRange.EMPTY;
    List<int[]> anchors = new ArrayList<>();
    int total = 0;
    for (BlockWindow window : windows) {
      all = all.union(new IntensityRange(window.offset, window.offset + window.span));
      anchors.add(anchors(window, shape, whole));
      total += anchors.get(anchors.size() - 1).length;
    }
    range = all;
    plentiful = total >= most;
    List<Supplier<float[]>> drawn = new ArrayList<>();
    Random random = new Random(1);
    int copies = (int) Math.max(1, Math.min(2, most / (total + 1.0)));
    long missing = 0;
    for (int w = 0; w < windows.size(); w++) {
      BlockWindow window = windows.get(w);
      int[][] views = symmetries(window.box);
      for (int anchor : anchors.get(w)) {
        int view = random.nextInt(views.length);
        for (int copy = 0; copy < copies && random.nextInt(total) < most; copy++) {
          int[] offsets = views[(view + copy) % views.length];
          drawn.add(() -> read(window, anchor, offsets));
          missing += window.state[0][anchor] == BlockWindow.MISSING ? 1 : 0;
        }
      }
    }
    float[][] read = new float[drawn.size()][];
    inParts(read.length, pool, i -> read[i] = drawn.get(i).get());
    vectors = read;
    estimated = missing / (vectors.length + 1.0);
  }

  /** Runs a short task for each of many patches. */
  static void inParts(int count, WorkerPool pool, IntConsumer task) {
    pool.each(
        (count + PER_TASK - 1) / PER_TASK,
        (part, worker) -> {
          for (int i = part * PER_TASK; i < Math.min(count, (part + 1) * PER_TASK); i++) {
            task.accept(i);
          }
        });
  }

  /** Returns the first pixel of each patch that fits in a window. */
  static int[] anchors(BlockWindow window, ArrayShape shape, boolean whole) {
    ArrayShape box = window.box;
    boolean[] blocked = new boolean[box.count];
    for (int c = 0; whole && c < window.state.length; c++) {
      for (int i = 0; i < box.count; i++) {
        blocked[i] |= window.state[c][i] != BlockWindow.KNOWN;
      }
    }
    for (int axis = 0; axis < box.size.length; axis++) {
      if (box.size[axis] < shape.size[axis]) {
        return new int[0];
      }
      for (int step = 1, stride = box.stride[axis]; step < shape.size[axis]; step++) {
        for (int i = 0; i + stride < box.count; i++) {
          blocked[i] |= blocked[i + stride];
        }
      }
    }
    int[] anchors =
        ArrayShape.of(box.size.length, a -> box.size[a] - shape.size[a] + 1).offsetsIn(box);
    return Arrays.stream(anchors).filter(anchor -> !blocked[anchor]).toArray();
  }

  /**
   * Returns the offsets of a patch's pixels as it is, and after a half turn. Mirrors would lose the
   * image's preferred direction.
   */
  private int[][] symmetries(ArrayShape box) {
    int[] upright = shape.offsetsIn(box);
    return new int[][] {upright, ArrayShape.vector(shape.count, i -> upright[shape.count - 1 - i])};
  }

  private float[] read(BlockWindow window, int anchor, int[] offsets) {
    float gain = (float) (window.span / range.span());
    float shift = (float) ((window.offset - range.offset()) / range.span());
    float[] vector = new float[channels * offsets.length];
    for (int c = 0, k = 0; c < channels; c++) {
      for (int offset : offsets) {
        vector[k++] = shift + gain * window.values[c][anchor + offset];
      }
    }
    return vector;
  }
}
