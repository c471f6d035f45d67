package lacuna.solver.longrange;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import lacuna.core.RunLengthMask;

/**
 * The missing pixels in one small square of a plane. They are all predicted from the same matching
 * places elsewhere in the image.
 */
final class HoleTile {
  static final int SIDE = 12;

  /** How far from a tile's centre its prediction is used. */
  static final int SPREAD = 15;

  /** Tiles within a square of this side share a {@link SearchWindow}, up to a number of them. */
  private static final int BLOCK = 16 * SIDE;

  private static final int MOST_IN_BATCH = 80;

  final int plane;

  /** The greatest width of the hole among the targets. */
  float width;

  private final long[] sums = new long[2];
  private int count;

  private HoleTile(int plane) {
    this.plane = plane;
  }

  /** Returns the targets' centroid along x or y. */
  int centre(int axis) {
    return (int) ((sums[axis] + count / 2) / count);
  }

  /** Cuts targets into tiles, in batches that lie close together in one plane. */
  static List<List<HoleTile>> batches(RunLengthMask targets, IntToDoubleFunction widths) {
    int height = targets.size(1);
    Map<Long, Map<Long, HoleTile>> blocks = new TreeMap<>();
    for (int run = 0, index = 0; run < targets.count(); run++) {
      int plane = targets.row(run) / height;
      int y = targets.row(run) % height;
      for (int x = targets.start(run); x < targets.end(run); x++) {
        HoleTile tile =
            blocks
                .computeIfAbsent(
                    (long) (plane * height + y - y % BLOCK) << 32 | x / BLOCK,
                    key -> new TreeMap<>())
                .computeIfAbsent((long) (y / SIDE) << 32 | x / SIDE, key -> new HoleTile(plane));
        tile.sums[0] += x;
        tile.sums[1] += y;
        tile.count++;
        tile.width = Math.max(tile.width, (float) widths.applyAsDouble(index++));
      }
    }
    List<List<HoleTile>> batches = new ArrayList<>();
    for (Map<Long, HoleTile> block : blocks.values()) {
      List<HoleTile> tiles = new ArrayList<>(block.values());
      int parts = (tiles.size() + MOST_IN_BATCH - 1) / MOST_IN_BATCH;
      for (int part = 0; part < parts; part++) {
        batches.add(tiles.subList(tiles.size() * part / parts, tiles.size() * (part + 1) / parts));
      }
    }
    return batches;
  }
}
