package lacuna.job.fill;

import static lacuna.image.Xyczt.C;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.image.Xyczt;
import lacuna.job.mask.BlockGrids;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Chooses the windows, or boxes of the image, that must be solved in order to fill one block.
 *
 * <p>The block's holes are traced outwards for as long as memory allows. A hole that ends within
 * that distance is solved whole. Any other is cut off at six times its depth from the block, where
 * the depth is the greatest distance from a pixel of the hole to a known pixel. That is enough,
 * because the error that a cut causes falls exponentially with the distance, measured in depths.
 */
final class FillWindows {
  /** Along a strip of half-width d, the effect of a cut falls by exp(-π L / 2d): 10⁻⁴ at L = 6d. */
  private static final int DEPTHS = 6;

  private static final int LEAST_OVERLAP = 16;

  final List<Window> windows = new ArrayList<>();

  /** Whether some hole goes on beyond its window. */
  final boolean isCut;

  FillWindows(Interval core, BlockPlan plan) {
    long[] margin = plan.margin();
    if (plan.denoises) {
      Interval box = BlockGrids.grow(core, margin, plan.image);
      windows.add(new Window(box, false, plan.mask.in(box)));
      isCut = !Intervals.equals(box, plan.image);
      return;
    }
    BlockHoles holes = follow(core, plan);
    Interval probe = Xyczt.with(holes.runs.box, C, core.min(C), core.max(C) + 1);
    isCut = !holes.openAxes.isEmpty();
    Interval wanted = BlockGrids.grow(core, overlap(holes.depth(plan.spacing), plan), plan.image);
    Interval cut = Intervals.intersect(around(holes.openExtent, margin, core), wanted);
    Interval box =
        Intervals.intersect(Intervals.union(around(holes.closedExtent, margin, core), cut), probe);
    if (!Intervals.isEmpty(box)) {
      boolean coarse = fallsShort(probe, wanted, holes) && !isThinTowardsCuts(holes, core, plan);
      windows.add(new Window(box, coarse, plan.mask.in(box).intersect(holes.mask(box))));
    }
    for (int[] hole : holes.shared) {
      Interval own =
          Intervals.intersect(
              around(holes.runs.extent(hole, hole.length), margin, core), plan.image);
      windows.add(
          new Window(
              own, false, plan.mask.in(own).intersect(holes.runs.mask(Arrays.stream(hole), own))));
    }
  }

  /**
   * Follows a block's holes through ever more of its surroundings, until they end or are too many.
   */
  private static BlockHoles follow(Interval core, BlockPlan plan) {
    long[] halo = plan.margin();
    for (int axis : plan.linked()) {
      halo[axis] += axis < C ? 2 * LEAST_OVERLAP : 2 * BlockHoles.REACH;
    }
    Interval probe = BlockGrids.grow(core, halo, plan.image);
    Mask all = plan.mask.in(probe);
    BlockHoles holes = new BlockHoles(all, probe, core, plan.image, plan);
    while (!holes.openAxes.isEmpty()) {
      holes.openAxes.stream().forEach(axis -> halo[axis] *= 2);
      Interval wider = BlockGrids.grow(core, halo, plan.image);
      long volume = Intervals.numElements(wider);
      if ((double) all.count() * volume / Intervals.numElements(probe) > plan.samples) {
        break;
      }
      all = plan.mask.in(wider);
      BlockHoles further = new BlockHoles(all, wider, core, plan.image, plan);
      // Only the box around the holes will be read, however far the mask was searched.
      Interval needed =
          Xyczt.with(
              Intervals.union(core, Intervals.union(further.openExtent, further.closedExtent)),
              C,
              core.min(C),
              core.max(C) + 1);
      if (Intervals.numElements(needed) > 3 * plan.samples
          || further.pixels * core.dimension(C) > plan.samples / 6) {
        break;
      }
      probe = wider;
      holes = further;
    }
    return holes;
  }

  /** Returns how far beyond a block to solve holes of some depth. */
  static long[] overlap(double depth, BlockPlan plan) {
    long[] overlap = plan.margin();
    for (int axis : plan.linked()) {
      double length = Math.min(Integer.MAX_VALUE, DEPTHS * depth / plan.spacing[axis]);
      overlap[axis] = Math.max(overlap[axis], (long) length + leastOverlap(axis));
    }
    return overlap;
  }

  private static int leastOverlap(int axis) {
    return axis < C ? LEAST_OVERLAP : BlockHoles.REACH;
  }

  /** Returns whether a box lacks some of the wanted overlap along an axis where a hole is open. */
  static boolean fallsShort(Interval probe, Interval wanted, BlockHoles holes) {
    return holes.openAxes.stream()
        .anyMatch(axis -> wanted.min(axis) < probe.min(axis) || wanted.max(axis) > probe.max(axis));
  }

  /**
   * Returns whether the open holes, however deep in places, are thin for long enough between a core
   * and every cut. So it is with a scratch that runs through a speck.
   */
  private static boolean isThinTowardsCuts(BlockHoles holes, Interval core, BlockPlan plan) {
    Interval probe = holes.runs.box;
    for (int axis : holes.openAxes.stream().toArray()) {
      double[] profile = holes.profile(axis);
      int start = (int) (core.min(axis) - probe.min(axis));
      double[] before = Arrays.copyOfRange(profile, 0, start);
      double[] after =
          Arrays.copyOfRange(profile, start + (int) core.dimension(axis), profile.length);
      if ((probe.min(axis) > 0 && !attenuatesCut(before, axis, plan))
          || (probe.max(axis) < plan.image.max(axis) && !attenuatesCut(after, axis, plan))) {
        return false;
      }
    }
    return true;
  }

  /** Measures an overlap, less the least one, in the depth of the holes at each of its steps. */
  private static boolean attenuatesCut(double[] depths, int axis, BlockPlan plan) {
    double step = plan.spacing[axis];
    double mean = Arrays.stream(depths).map(depth -> Math.min(1, step / depth)).average().orElse(0);
    return mean * (depths.length - leastOverlap(axis)) >= DEPTHS;
  }

  private static Interval around(Interval extent, long[] margin, Interval core) {
    return Intervals.isEmpty(extent)
        ? extent
        : Xyczt.with(Intervals.expand(extent, margin), C, core.min(C), core.max(C) + 1);
  }

  /** A box, and the holes in it that are solved in one call. Its other holes are ignored. */
  static final class Window {
    final Interval box;

    /** Whether a hole is cut off too near the block, so that it needs a {@link CoarseHoleFill}. */
    final boolean needsCoarseFill;

    final Mask holes;

    Window(Interval box, boolean needsCoarseFill, Mask holes) {
      this.box = box;
      this.needsCoarseFill = needsCoarseFill;
      this.holes = holes;
    }
  }
}
