package lacuna.solver.kriging;

import java.util.Arrays;
import lacuna.core.ArrayShape;
import lacuna.solver.adaptive.BlockWindow;

/**
 * Finds the known pixels that matter most to some targets: the nearest along paths that cross
 * missing pixels cheaply. So a tile in a hole sees the whole rim, and a tile on a scratch both
 * sides. Not thread-safe.
 */
final class KrigingNeighbourhood {

  /** The cost of a step from a known pixel, from the edge of a gap, and from deep in one. */
  private static final int KNOWN_COST = 10;

  private static final int EDGE_COST = 6;
  private static final int DEEP_COST = 1;
  private static final int BUCKETS = 32;

  private final ArrayShape box;
  private final int[] steps;
  private final int straight;
  private final int[] boundary;
  private final int[] visited;
  private final int[][] buckets = new int[BUCKETS][64];
  private final int[] filled = new int[BUCKETS];
  private int visit;

  /** Creates a finder for a window, whose paths stay inside a smaller box around the seeds. */
  KrigingNeighbourhood(ArrayShape box, ArrayShape enclosure) {
    this.box = box;
    int[] all = new int[2 * box.size.length * box.size.length];
    int count = 0;
    for (int a = 0; a < box.size.length; a++) {
      if (box.size[a] > 1) {
        all[count++] = box.stride[a];
        all[count++] = -box.stride[a];
      }
    }
    straight = count;
    for (int i = 0; i < straight; i++) {
      for (int j = (i | 1) + 1; j < straight; j++) {
        all[count++] = all[i] + all[j];
      }
    }
    steps = Arrays.copyOf(all, count);
    visited = new int[box.count];
    boundary = boundary(enclosure);
  }

  /**
   * Lists known pixels, nearest first, and returns how many it found.
   *
   * @param corner the first pixel of the enclosure
   */
  int find(byte[] state, int[] seeds, int seedCount, int corner, int[] found, int wanted) {
    visit++;
    for (int offset : boundary) {
      visited[corner + offset] = visit;
    }
    Arrays.fill(filled, 0);
    int waiting = 0;
    for (int i = 0; i < seedCount; i++, waiting++) {
      push(seeds[i], 0);
    }
    int count = 0;
    for (int distance = 0; waiting > 0 && count < wanted; distance++) {
      int bucket = distance % BUCKETS;
      for (int k = 0; k < filled[bucket] && count < wanted; k++, waiting--) {
        int pixel = buckets[bucket][k];
        if (state[pixel] == BlockWindow.KNOWN) {
          found[count++] = pixel;
        }
        waiting += expand(state, pixel, distance);
      }
      filled[bucket] = 0;
    }
    return count;
  }

  /** Returns whether no known pixel touches a missing one. */
  boolean isDeep(byte[] state, int pixel) {
    for (int step : steps) {
      if (state[pixel + step] == BlockWindow.KNOWN) {
        return false;
      }
    }
    return true;
  }

  private int expand(byte[] state, int pixel, int distance) {
    int cost =
        state[pixel] == BlockWindow.KNOWN
            ? KNOWN_COST
            : isDeep(state, pixel) ? DEEP_COST : EDGE_COST;
    int added = 0;
    for (int k = 0; k < steps.length; k++) {
      int next = pixel + steps[k];
      if (visited[next] != visit && state[next] != BlockWindow.OUTSIDE) {
        push(next, distance + (k < straight ? cost : (3 * cost + 1) / 2));
        added++;
      }
    }
    return added;
  }

  private void push(int pixel, int distance) {
    int bucket = distance % BUCKETS;
    if (filled[bucket] == buckets[bucket].length) {
      buckets[bucket] = Arrays.copyOf(buckets[bucket], 2 * filled[bucket]);
    }
    buckets[bucket][filled[bucket]++] = pixel;
    visited[pixel] = visit;
  }

  /** Returns the offsets of the outermost pixels of a smaller box. */
  private int[] boundary(ArrayShape inner) {
    int[] offsets = inner.offsetsIn(box);
    int count = 0;
    for (int i = 0; i < offsets.length; i++) {
      boolean outermost = false;
      for (int axis = 0; axis < inner.size.length; axis++) {
        int position = inner.coordinate(i, axis);
        outermost |= inner.size[axis] > 1 && (position == 0 || position == inner.size[axis] - 1);
      }
      if (outermost) {
        offsets[count++] = offsets[i];
      }
    }
    return Arrays.copyOf(offsets, count);
  }
}
