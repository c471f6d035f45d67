package lacuna.solver.exemplar;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;

/**
 * Holes that are filled with texture together. A grid is laid over the image, and a group has the
 * holes that begin in one of its squares, and the parts of longer holes that cross that square.
 * Wider holes use a coarser grid.
 */
final class HoleGroup {
  private static final int PLANAR_CELL = 256;
  private static final int STACK_CELL = 128;
  private static final int CELL_PLANES = 16;

  final RunLengthMask pixels;

  /** About the greatest distance in x and y from a pixel of these holes to a known one. */
  final int depth;

  private HoleGroup(RunLengthMask pixels, int depth) {
    this.pixels = pixels;
    this.depth = depth;
  }

  /**
   * Cuts holes into groups, and those into rounds. The groups of a round lie in cells that do not
   * touch, and continue what earlier rounds have filled.
   */
  static Collection<List<HoleGroup>> rounds(RunLengthMask holes) {
    int axes = holes.dimensions();
    int[] roots = StencilShape.box(axes, 1).connect(holes);
    int[] depths = new int[roots.length];
    int[] lengths = new int[roots.length];
    for (int run = 0; run < roots.length; run++) {
      int root = roots[run];
      depths[root] = probeDepth(holes, run, depths[root]);
      int across = Math.max(holes.end(run) - holes.start(root), holes.end(root) - holes.start(run));
      int down =
          Math.abs(holes.coordinate(holes.row(run), 1) - holes.coordinate(holes.row(root), 1));
      int through = (holes.row(run) - holes.row(root)) / holes.size(1) * STACK_CELL / CELL_PLANES;
      lengths[root] = Math.max(lengths[root], Math.max(through, Math.max(across, down)));
    }
    Map<List<Integer>, Cell> cells = new LinkedHashMap<>();
    for (int run = 0; run < roots.length; run++) {
      int root = roots[run];
      int side = axes == 2 ? PLANAR_CELL : STACK_CELL;
      while (side < 4 * depths[root]) {
        side *= 2;
      }
      boolean whole = 2 * lengths[root] <= side;
      for (int x = holes.start(run), end; x < holes.end(run); x = end) {
        end = whole ? holes.end(run) : Math.min(holes.end(run), (x / side + 1) * side);
        List<Integer> key =
            key(holes, holes.row(whole ? root : run), whole ? holes.start(root) : x, side);
        Cell cell = cells.computeIfAbsent(key, k -> new Cell(holes.size()));
        cell.pixels.add(holes.row(run), x, end);
        cell.depth = Math.max(cell.depth, depths[root]);
      }
    }
    Map<Long, List<HoleGroup>> rounds = new TreeMap<>();
    cells.forEach(
        (key, cell) -> {
          long round = key.get(axes);
          for (int axis = 0; axis < axes; axis++) {
            round = 2 * round + key.get(axis) % 2;
          }
          rounds
              .computeIfAbsent(round, r -> new ArrayList<>())
              .add(new HoleGroup(cell.pixels.build(), cell.depth));
        });
    return rounds.values();
  }

  /** Returns the position of a pixel's cell along each axis, and then the cell's side. */
  private static List<Integer> key(RunLengthMask grid, int row, int x, int side) {
    List<Integer> key = new ArrayList<>();
    key.add(x / side);
    for (int axis = 1; axis < grid.dimensions(); axis++) {
      key.add(grid.coordinate(row, axis) / (axis == 1 ? side : CELL_PLANES));
    }
    key.add(side);
    return key;
  }

  /** Raises a depth for as long as a run's middle has no known pixel that far along any axis. */
  private static int probeDepth(RunLengthMask holes, int run, int least) {
    boolean left = holes.start(run) == 0;
    boolean right = holes.end(run) == holes.size(0);
    int x = left == right ? holes.start(run) + holes.length(run) / 2 : left ? 0 : holes.size(0) - 1;
    int limit =
        left && right
            ? holes.size(1)
            : left || right ? holes.length(run) : (holes.length(run) + 1) / 2;
    int depth = Math.max(1, least);
    while (depth < limit && holes.encloses(holes.row(run), x, depth)) {
      depth++;
    }
    return depth;
  }

  private static final class Cell {
    final RunLengthMask.Builder pixels;
    int depth;

    Cell(int[] size) {
      pixels = new RunLengthMask.Builder(size);
    }
  }
}
