package lacuna.solver.nlbayes;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.solver.adaptive.BlockWindow;
import lacuna.solver.grid.VectorKernels;

/**
 * Finds the patches nearby that are most like a given one, and that have data where it has none. It
 * compares one pixel of the patch with all places at once, in a loop that vectorises. Not
 * thread-safe.
 */
final class BlockMatcher {
  static final int MATCHES = 64;

  /** How much an estimated pixel counts beside a known one. */
  private static final float PILOT_WEIGHT = 0.5f;

  /** The share of a difference in mean brightness that is left out of the distance. */
  private static final float MEAN_REMOVED = 0.9f;

  /** The first pixel of each match. */
  final int[] anchors = new int[MATCHES];

  /** The square root of each match's share. The shares add up to 1. */
  final double[] roots = new double[MATCHES];

  private final BlockWindow window;
  private final int[] offsets;
  private final double[] emphasis;

  /** The box that the patch covers as it moves over all places. */
  private final ArrayShape area;

  private final int[] areaRows;
  private final int[] inArea;
  private final int[] places;
  private final int[] moves;
  private final int toArea;

  /** For each pixel of the window, the penalty for using it as an example: 0 if it is known. */
  private final float[] penalty;

  private final float[] cut;
  private final float[] shifted;
  private final float[] sums;
  private final float[] squares;
  private final float[] distances;
  private final float[] penalties;
  private final long[] keys;

  /** Creates a matcher that searches up to a radius along each axis. */
  BlockMatcher(BlockWindow window, ArrayShape patch, double[] emphasis, int[] radius) {
    this.window = window;
    this.emphasis = emphasis;
    ArrayShape range = ArrayShape.of(radius.length, a -> 2 * radius[a] + 1);
    area = ArrayShape.of(radius.length, a -> range.size[a] + patch.size[a] - 1);
    offsets = patch.offsetsIn(window.box);
    areaRows = area.rowsIn(window.box);
    inArea = patch.offsetsIn(area);
    places = range.offsetsIn(area);
    moves = range.offsetsIn(window.box);
    toArea = -window.box.index(a -> radius[a]);
    int span = places[places.length - 1] + 1;
    penalty = new float[window.box.count];
    cut = new float[area.count];
    shifted = new float[span];
    sums = new float[span];
    squares = new float[span];
    distances = new float[span];
    penalties = new float[span];
    keys = new long[places.length];
  }

  /** Finds the penalties of a newly loaded window. */
  void prepareBlock() {
    Arrays.fill(penalty, 0);
    for (byte[] state : window.state) {
      for (int i = 0; i < penalty.length; i++) {
        penalty[i] =
            state[i] == BlockWindow.KNOWN ? penalty[i] : state[i] == BlockWindow.MISSING ? 1 : 3;
      }
    }
  }

  /** Finds the matches of the patch with a given first pixel, which has a missing pixel. */
  void match(int anchor) {
    Arrays.fill(distances, 0);
    for (int c = 0; c < window.values.length; c++) {
      addDistances(anchor, window.values[c], window.state[c]);
    }
    measurePenalties(anchor);
    for (int i = 0; i < keys.length; i++) {
      float unsure = penalties[places[i]];
      boolean useless = i == keys.length / 2 || unsure > 1.2f;
      float cost = useless ? 1e30f : (Math.abs(distances[places[i]]) + 1e-9f) * (1 + unsure);
      keys[i] = (long) Float.floatToRawIntBits(cost) << 32 | i;
    }
    selectSmallest(keys, Math.min(MATCHES, keys.length));
    applyWeights(anchor);
  }

  private void addDistances(int anchor, float[] values, byte[] state) {
    cutOut(values, anchor);
    Arrays.fill(sums, 0);
    Arrays.fill(squares, 0);
    float total = 0;
    for (int i = 0; i < offsets.length; i++) {
      int pixel = anchor + offsets[i];
      if (state[pixel] != BlockWindow.OUTSIDE) {
        float weight = (float) emphasis[i] * (state[pixel] == BlockWindow.KNOWN ? 1 : PILOT_WEIGHT);
        total += weight;
        System.arraycopy(cut, inArea[i], shifted, 0, shifted.length);
        compare(shifted, values[pixel], weight, sums, squares);
      }
    }
    VectorKernels.addScaled(distances, 1, squares, squares.length);
    VectorKernels.addProduct(distances, -MEAN_REMOVED / total, sums, sums, sums.length);
  }

  private static void compare(
      float[] others, float value, float weight, float[] sums, float[] squares) {
    for (int i = 0; i < others.length; i++) {
      float difference = others[i] - value;
      float weighted = weight * difference;
      sums[i] += weighted;
      squares[i] += weighted * difference;
    }
  }

  /** Finds each place's mean penalty over the pixels that the patch lacks. */
  private void measurePenalties(int anchor) {
    cutOut(penalty, anchor);
    Arrays.fill(penalties, 0);
    int count = 0;
    for (int i = 0; i < offsets.length; i++) {
      if (penalty[anchor + offsets[i]] == 1) {
        System.arraycopy(cut, inArea[i], shifted, 0, shifted.length);
        VectorKernels.addScaled(penalties, 1, shifted, shifted.length);
        count++;
      }
    }
    VectorKernels.combine(1f / count, penalties, 0, shifted, 0, penalties.length);
  }

  private void cutOut(float[] values, int anchor) {
    int width = area.size[0];
    for (int r = 0; r < areaRows.length; r++) {
      System.arraycopy(values, anchor + toArea + areaRows[r], cut, r * width, width);
    }
  }

  private void applyWeights(int anchor) {
    int count = Math.min(MATCHES, keys.length);
    double farthest = 0;
    for (int k = 0; k < count; k++) {
      farthest = Math.max(farthest, cost(keys[k]));
    }
    double total = 0;
    Arrays.fill(anchors, anchor);
    Arrays.fill(roots, 0);
    for (int k = 0; k < count; k++) {
      int place = (int) keys[k];
      double trust = 1.05 - Math.min(1, 0.8 * penalties[places[place]]);
      roots[k] = trust * farthest / (cost(keys[k]) + 0.1 * farthest);
      total += roots[k];
      anchors[k] = anchor + toArea + moves[place];
    }
    for (int k = 0; k < count; k++) {
      roots[k] = Math.sqrt(roots[k] / total);
    }
  }

  private static float cost(long key) {
    return Float.intBitsToFloat((int) (key >> 32));
  }

  /** Moves the smallest keys to the front, by Hoare's selection. */
  private static void selectSmallest(long[] keys, int count) {
    int low = 0;
    int high = keys.length - 1;
    while (low < high) {
      long pivot = keys[count - 1];
      int i = low;
      int j = high;
      while (i <= j) {
        while (keys[i] < pivot) {
          i++;
        }
        while (keys[j] > pivot) {
          j--;
        }
        if (i <= j) {
          long swap = keys[i];
          keys[i++] = keys[j];
          keys[j--] = swap;
        }
      }
      low = j < count - 1 ? i : low;
      high = i > count - 1 ? j : high;
    }
  }
}
