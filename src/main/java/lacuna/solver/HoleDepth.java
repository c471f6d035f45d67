package lacuna.solver;

import java.util.OptionalDouble;
import lacuna.core.RowBands;
import lacuna.core.RunLengthMask;
import lacuna.core.WorkerPool;

/**
 * Tests whether a piece consists of thin holes, such as scratches and lone pixels, which solvers
 * can fill without multigrid. The piece must be a plane of square pixels, with the same holes in
 * all channels.
 *
 * <p>Thinness is judged by each unknown pixel's <em>depth</em>: the fewest steps up or to the left
 * that lead to a known pixel.
 */
public final class HoleDepth {
  /** A hole is thin if no cell is deeper than the first, and few are deeper than the second. */
  private static final int DEEPEST = 20;

  private static final int DEEP = 8;
  private static final double FEW = 0.08;

  /** For each column, the row after its last unknown cell so far, and that cell's depth. */
  private final int[] nextRows;

  private final byte[] depths;
  private int deepest;
  private long deep;
  private long total;

  private HoleDepth(int width) {
    nextRows = new int[width];
    depths = new byte[width];
  }

  /** Returns the mean depth of the unknown cells, or nothing if the piece is of another kind. */
  public static OptionalDouble ifThin(HoleProblem piece, WorkerPool pool) {
    double[] spacing = piece.spacing();
    RunLengthMask holes = piece.holes(0);
    boolean suits = spacing.length == 2 && spacing[1] == 1 && piece.lattice().cells() < 1 << 29;
    // Depth is measured to the border too, so in a narrow strip it would say nothing.
    suits &= Math.min(holes.size(0), holes.size(1)) > DEEPEST;
    for (int c = 1; c < piece.channels(); c++) {
      suits &= piece.sharesHoles(c);
    }
    if (!suits) {
      return OptionalDouble.empty();
    }
    HoleDepth all = new HoleDepth(0);
    new RowBands(holes)
        .each(
            pool,
            (band, from, to) -> {
              HoleDepth part = new HoleDepth(holes.size(0));
              part.measure(holes, from, to);
              all.add(part);
            });
    return all.deepest <= DEEPEST && all.deep <= FEW * holes.pixels()
        ? OptionalDouble.of((double) all.total / holes.pixels())
        : OptionalDouble.empty();
  }

  private synchronized void add(HoleDepth part) {
    deepest = Math.max(deepest, part.deepest);
    deep += part.deep;
    total += part.total;
  }

  /** Measures some rows' runs. The rows before them lead in, and do not count. */
  private void measure(RunLengthMask holes, int from, int to) {
    RowBands.forRuns(
        holes.seek(holes.row(from) - DEEPEST, 0),
        to,
        run -> {
          if (deepest <= DEEPEST) {
            measure(holes, run, run >= from);
          }
        });
  }

  private void measure(RunLengthMask holes, int run, boolean counts) {
    int row = holes.row(run);
    int depth = 0;
    int most = 0;
    int count = 0;
    long sum = 0;
    for (int x = holes.start(run), end = holes.end(run); x != end; x++) {
      int adjacent = (row - nextRows[x] - 1) >> 31;
      depth = Math.min(depth, depths[x] & adjacent) + 1;
      depths[x] = (byte) depth;
      nextRows[x] = row + 1;
      most = Math.max(most, depth);
      count += (DEEP - depth) >>> 31;
      sum += depth;
    }
    deepest = Math.max(deepest, most);
    deep += counts ? count : 0;
    total += counts ? sum : 0;
  }
}
