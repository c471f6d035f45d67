package lacuna.solver.grid;

import java.util.Arrays;

/**
 * Says where each cell's neighbour in one direction is stored. Consecutive cells mostly have their
 * neighbours at the same distance in the array, so this is a list of stretches of cells, each with
 * that distance.
 */
final class NeighbourLinks {
  private int[] data;
  private int count;

  NeighbourLinks(int capacity) {
    data = new int[3 * Math.max(capacity, 1)];
  }

  void add(int start, int end, int distance) {
    if (start >= end) {
      return;
    }
    if (3 * count == data.length) {
      data = Arrays.copyOf(data, 2 * data.length);
    }
    data[3 * count] = start;
    data[3 * count + 1] = end;
    data[3 * count + 2] = distance;
    count++;
  }

  /** Enters one stretch in a table of each cell's neighbour. */
  void apply(int link, int[] neighbours) {
    for (int i = start(link), end = end(link), distance = distance(link); i < end; i++) {
      neighbours[i] = i + distance;
    }
  }

  int count() {
    return count;
  }

  int start(int link) {
    return data[3 * link];
  }

  int end(int link) {
    return data[3 * link + 1];
  }

  int distance(int link) {
    return data[3 * link + 2];
  }
}
