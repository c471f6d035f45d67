package lacuna.solver.linear;

import static lacuna.solver.grid.SparseLattice.CHUNK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.solver.grid.SparseLattice;

/**
 * One coarse level of a multigrid solver: the holes of the next finer level at half the resolution.
 *
 * <p>A coarse cell is unknown only if all its fine cells are, so thin damage has no coarse levels
 * and costs nothing there. Only the most finely sampled axes are halved, until voxels are nearly
 * cubic.
 */
public final class MultigridLevel {
  private final int[] factors;
  private final RunLengthMask holes;
  private final LaplacianOperator laplacian;

  /** For each coarse chunk, triples of coarse cell, fine cell and number of fine cells. */
  private final int[][] spans;

  private MultigridLevel(LaplacianOperator fine, int[] factors, RunLengthMask holes) {
    this.factors = factors;
    this.holes = holes;
    SparseLattice lattice =
        new SparseLattice(StencilShape.diamond(holes.dimensions(), 1).dilate(holes));
    laplacian = new LaplacianOperator(lattice, widen(fine.spacing(), factors));
    spans = spans(fine.lattice(), lattice, holes, factors);
  }

  /** Returns ever coarser copies of some holes, or none unless they are wide enough to repay it. */
  public static List<MultigridLevel> pyramid(LaplacianOperator fine, RunLengthMask holes) {
    List<int[]> factors = new ArrayList<>();
    List<RunLengthMask> levels = new ArrayList<>();
    double[] spacing = fine.spacing();
    for (RunLengthMask level = holes; !level.isAll(); ) {
      int[] halved = factors(level, spacing);
      level = halve(level, halved);
      if (level.isEmpty()) {
        break;
      }
      factors.add(halved);
      levels.add(level);
      spacing = widen(spacing, halved);
    }
    List<MultigridLevel> pyramid = new ArrayList<>();
    boolean wide =
        levels.size() > 2 || (levels.size() == 2 && share(levels.get(1)) > 0.05 * share(holes));
    for (int k = 0; wide && k < levels.size(); k++) {
      LaplacianOperator above = k == 0 ? fine : pyramid.get(k - 1).laplacian;
      pyramid.add(new MultigridLevel(above, factors.get(k), levels.get(k)));
    }
    return pyramid;
  }

  private static double share(RunLengthMask set) {
    return (double) set.pixels() / set.size(0) / set.rows();
  }

  private static int[] factors(RunLengthMask grid, double[] spacing) {
    double finest = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < spacing.length; axis++) {
      finest = grid.size(axis) > 1 ? Math.min(finest, spacing[axis]) : finest;
    }
    int[] factors = new int[spacing.length];
    for (int axis = 0; axis < spacing.length; axis++) {
      factors[axis] = grid.size(axis) > 1 && spacing[axis] < 1.5 * finest ? 2 : 1;
    }
    return factors;
  }

  private static double[] widen(double[] spacing, int[] factors) {
    double[] wider = new double[spacing.length];
    for (int axis = 0; axis < wider.length; axis++) {
      wider[axis] = spacing[axis] * factors[axis];
    }
    return wider;
  }

  private static RunLengthMask halve(RunLengthMask set, int[] factors) {
    RunLengthMask halved = factors[0] == 2 ? halveRows(set) : set;
    for (int axis = 1; axis < factors.length; axis++) {
      halved = factors[axis] == 2 ? halveAcross(halved, axis) : halved;
    }
    return halved;
  }

  private static RunLengthMask halveRows(RunLengthMask set) {
    int[] size = set.size();
    size[0] = (size[0] + 1) / 2;
    RunLengthMask.Builder halved = new RunLengthMask.Builder(size);
    for (int run = 0; run < set.count(); run++) {
      int end = set.end(run) == set.size(0) ? size[0] : set.end(run) / 2;
      halved.add(set.row(run), (set.start(run) + 1) / 2, end);
    }
    return halved.build();
  }

  private static RunLengthMask halveAcross(RunLengthMask set, int axis) {
    int[] size = set.size();
    int extent = size[axis];
    int stride = set.stride(axis);
    size[axis] = (extent + 1) / 2;
    RunLengthMask.Builder even = new RunLengthMask.Builder(size);
    RunLengthMask.Builder odd = new RunLengthMask.Builder(size);
    for (int run = 0; run < set.count(); run++) {
      int above = set.row(run) / stride;
      int position = above % extent;
      int row = (above / extent * size[axis] + position / 2) * stride + set.row(run) % stride;
      if (position % 2 == 0) {
        even.add(row, set.start(run), set.end(run));
      }
      if (position % 2 == 1 || position == extent - 1) {
        odd.add(row, set.start(run), set.end(run));
      }
    }
    return even.build().intersect(odd.build());
  }

  private static int[][] spans(
      SparseLattice fine, SparseLattice coarse, RunLengthMask holes, int[] factors) {
    int[][] spans = new int[coarse.chunks()][0];
    int[] used = new int[spans.length];
    int[] first = coarse.locate(holes);
    for (int run = 0; run < holes.count(); run++) {
      for (int row : fineRows(fine.runs(), holes, holes.row(run), factors)) {
        int x = holes.start(run) * factors[0];
        int cell = fine.cell(row, x);
        int left = Math.min(holes.end(run) * factors[0], fine.runs().size(0)) - x;
        for (int at = first[run]; left > 0; at = (at / CHUNK + 1) * CHUNK) {
          int chunk = at / CHUNK;
          int length = Math.min(left, (CHUNK - at % CHUNK) * factors[0]);
          if (used[chunk] == spans[chunk].length) {
            spans[chunk] = Arrays.copyOf(spans[chunk], 2 * used[chunk] + 12);
          }
          spans[chunk][used[chunk]++] = at;
          spans[chunk][used[chunk]++] = cell;
          spans[chunk][used[chunk]++] = length;
          cell += length;
          left -= length;
        }
      }
    }
    for (int chunk = 0; chunk < spans.length; chunk++) {
      spans[chunk] = Arrays.copyOf(spans[chunk], used[chunk]);
    }
    return spans;
  }

  private static int[] fineRows(RunLengthMask fine, RunLengthMask coarse, int row, int[] factors) {
    int[] rows = {0};
    for (int axis = 1; axis < factors.length; axis++) {
      int position = coarse.coordinate(row, axis) * factors[axis];
      int count = Math.min(factors[axis], fine.size(axis) - position);
      int[] more = new int[rows.length * count];
      for (int i = 0; i < more.length; i++) {
        more[i] = rows[i / count] + (position + i % count) * fine.stride(axis);
      }
      rows = more;
    }
    return rows;
  }

  public RunLengthMask holes() {
    return holes;
  }

  public LaplacianOperator laplacian() {
    return laplacian;
  }

  boolean halves(int axis) {
    return factors[axis] == 2;
  }

  /**
   * Returns for each coarse chunk its triples of coarse cell, fine cell and number of fine cells.
   */
  int[][] spans() {
    return spans;
  }
}
