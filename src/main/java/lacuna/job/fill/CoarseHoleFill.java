package lacuna.job.fill;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.SharedCache;
import lacuna.image.Xyczt;
import lacuna.job.mask.BlockGrids;
import lacuna.job.mask.IntervalMasks;
import lacuna.ops.Inpaint;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;

/**
 * Fills a hole at low resolution, when it is too wide to be solved whole in memory. Where the side
 * of a window cuts through the hole, the pixels on that side are fixed to the values of this fill,
 * so that neighbouring blocks join up. A <em>cell</em> here is one pixel of the low-resolution
 * image.
 */
final class CoarseHoleFill {
  private final Interval region;
  private final long[] cell = {1, 1, 1, 1, 1};
  private final double[] spacing;
  private final SampleBlock coarse;

  /** Averages the known pixels of a region into few enough cells. Cells with none are NaN. */
  private CoarseHoleFill(Interval region, BlockPlan plan) {
    this.region = region;
    spacing = plan.spacing.clone();
    while (Intervals.numElements(cells()) > plan.samples / 8) {
      int finest =
          Arrays.stream(plan.linked())
              .filter(axis -> cells().dimension(axis) > 2)
              .reduce((a, b) -> spacing[b] < spacing[a] ? b : a)
              .orElse(-1);
      if (finest < 0) {
        break;
      }
      cell[finest] *= 2;
      spacing[finest] *= 2;
    }
    coarse = new SampleBlock(cells(), SampleType.FLOAT64);
    int[] counts = new int[coarse.size()];
    CellGrid blocks = BlockGrids.of(plan.image.dimensionsAsLongArray(), plan.samples / 4, 1, X, Y);
    for (Interval block : Xyczt.cells(blocks, region)) {
      Interval part = Intervals.intersect(block, region);
      accumulate(plan.image.read(part), plan.mask.in(part).invert(), counts);
    }
    for (int i = 0; i < counts.length; i++) {
      coarse.set(i, coarse.get(i) / counts[i]);
    }
    if (method(plan) == Method.BIHARMONIC) {
      dropCutCells(counts, plan);
    }
  }

  /** Returns the method that stands in for the chosen one on coarse cells. */
  private static Method method(BlockPlan plan) {
    if (plan.learns() || plan.method() == Method.BIHARMONIC) {
      return Method.BIHARMONIC;
    }
    return plan.method() == Method.TV ? Method.TV : Method.HARMONIC;
  }

  /**
   * Makes unknown each cell that the hole's edge cuts: one between an empty cell and a fuller one.
   * Its mean lies off its centre, which would falsify the slope that a biharmonic fill continues.
   */
  private void dropCutCells(int[] counts, BlockPlan plan) {
    int stride = 1;
    for (int axis = 0; axis < AXES; axis++) {
      int size = (int) coarse.dimension(axis);
      for (int i = 0; plan.links(axis) && i < counts.length; i++) {
        int at = i / stride % size;
        if (at > 0 && at < size - 1 && isCut(counts[i - stride], counts[i], counts[i + stride])) {
          coarse.set(i, Double.NaN);
        }
      }
      stride *= size;
    }
  }

  private static boolean isCut(int before, int count, int after) {
    return Math.min(before, after) == 0 && count < Math.max(before, after);
  }

  /**
   * Returns what gives each window its coarse fill. Regions double in size until one holds enough
   * of the hole. They lie on a grid, so that neighbouring blocks share them.
   */
  static Function<Interval, CoarseHoleFill> around(BlockPlan plan) {
    // The key is a centre and the region around it.
    SharedCache<List<Interval>, Optional<CoarseHoleFill>> recent =
        SharedCache.weighing(
            key -> {
              CoarseHoleFill fill = new CoarseHoleFill(key.get(1), plan);
              return fill.suffices(key.get(0), plan)
                  ? Optional.of(fill.solve(plan))
                  : Optional.empty();
            },
            fill -> fill.isPresent() ? plan.samples : 0);
    return window -> {
      long length = Long.highestOneBit(Math.max(window.dimension(X), window.dimension(Y)));
      for (; ; length *= 2) {
        int[] step = {1, 1, 1, 1, 1};
        long[] halo = new long[AXES];
        for (int axis : plan.linked()) {
          long steps = Long.highestOneBit((long) (length / plan.spacing[axis]));
          step[axis] = (int) Math.max(1, Math.min(1 << 30, steps));
          halo[axis] = 2L * step[axis];
        }
        Interval centre =
            Xyczt.cover(new CellGrid(plan.image.dimensionsAsLongArray(), step), window);
        Optional<CoarseHoleFill> fill =
            recent.get(Arrays.asList(centre, BlockGrids.grow(centre, halo, plan.image)));
        if (fill.isPresent()) {
          return fill.get();
        }
      }
    };
  }

  private Interval cells() {
    return cells(region);
  }

  /** Returns the cells that a box overlaps, counted from the region's start. */
  private Interval cells(Interval box) {
    return Xyczt.interval(
        axis -> Math.floorDiv(box.min(axis) - region.min(axis), cell[axis]),
        axis -> ((box.max(axis) + 1) - region.min(axis) + cell[axis] - 1) / cell[axis]);
  }

  private long cell(long position, int axis) {
    return (position - region.min(axis)) / cell[axis];
  }

  private void accumulate(SampleBlock pixels, Mask known, int[] counts) {
    Interval box = pixels;
    known.forEachRun(
        (plane, y, x, length) -> {
          int row =
              coarse.index(
                  0,
                  cell(box.min(Y) + y, Y),
                  cell(Xyczt.position(box, plane, C), C),
                  cell(Xyczt.position(box, plane, Z), Z),
                  cell(Xyczt.position(box, plane, T), T));
          for (int i = x; i < x + length; i++) {
            double value = pixels.get(pixels.row(plane, y) + i);
            int at = row + (int) cell(box.min(X) + i, X);
            if (Double.isFinite(value)) {
              coarse.set(at, coarse.get(at) + value);
              counts[at]++;
            }
          }
        });
  }

  private boolean suffices(Interval centre, BlockPlan plan) {
    Mask mask = Mask.ofNonFinite(coarse.img());
    BlockHoles holes = new BlockHoles(mask, cells(), cells(centre), cells(plan.image), plan);
    Interval wanted =
        BlockGrids.grow(centre, FillWindows.overlap(holes.depth(spacing), plan), plan.image);
    return !FillWindows.fallsShort(region, wanted, holes);
  }

  private CoarseHoleFill solve(BlockPlan plan) {
    Inpaint.inPlace(
        method(plan), coarse.img(), Mask.ofNonFinite(coarse.img()), plan.coarseOptions(spacing));
    return this;
  }

  /**
   * Gives the unknown pixels at a window's inner sides the coarse fill's values, and returns the
   * rest.
   */
  Mask setBoundaryValues(SampleBlock pixels, Mask mask, BlockPlan plan) {
    Interval box = pixels;
    Interval inner =
        Xyczt.interval(
            a -> box.min(a) + (plan.links(a) && box.min(a) > 0 ? BlockHoles.REACH : 0),
            a ->
                (box.max(a) + 1)
                    - (plan.links(a) && box.max(a) < plan.image.max(a) ? BlockHoles.REACH : 0));
    Mask free = IntervalMasks.reframe(IntervalMasks.reframe(mask, box, inner), inner, box);
    Mask rim = mask.minus(free);
    rim.forEachRun(
        (plane, y, x, length) -> {
          long[] position = new long[AXES];
          Arrays.setAll(position, a -> a < C ? box.min(a) + y : Xyczt.position(box, plane, a));
          for (int i = x; i < x + length; i++) {
            position[X] = box.min(X) + i;
            pixels.set(pixels.row(plane, y) + i, interpolate(position, new long[AXES], 0));
          }
        });
    return free;
  }

  /** Interpolates linearly along each axis from one on, in the cell chosen along those before. */
  private double interpolate(long[] position, long[] at, int axis) {
    if (axis == AXES) {
      return coarse.get(coarse.index(at[0], at[1], at[2], at[3], at[4]));
    }
    double exact = (position[axis] - region.min(axis) + 0.5) / cell[axis] - 0.5;
    double inside = Math.max(0, Math.min(coarse.dimension(axis) - 1.0, exact));
    at[axis] = (long) inside;
    double share = inside - at[axis];
    double below = interpolate(position, at, axis + 1);
    if (share == 0) {
      return below;
    }
    at[axis]++;
    return below + share * (interpolate(position, at, axis + 1) - below);
  }
}
