package lacuna.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.cluster.zarr.Box;
import lacuna.ops.Mask;

/**
 * The parts of the image that are solved in order to fill one block.
 *
 * <p>The block's holes are followed outwards for as long as memory allows. Those that end are
 * solved whole; one that other blocks share is solved on its own, so that each of them gets the
 * same bits. The others are cut off at some multiple of their depth, because the effect of a cut
 * dies away exponentially over that length.
 */
final class Window {
  /** Along a strip of half-width d, the effect of a cut falls by exp(-π L / 2d): 10⁻⁴ at L = 6d. */
  private static final int DEPTHS = 6;

  private static final int LEAST_OVERLAP = 16;

  final List<Part> parts = new ArrayList<>();

  /** Whether some hole goes on beyond the window. */
  final boolean isCut;

  /** Finds the window of a core, with memory in proportion to a block of so many samples. */
  Window(Box core, Box bounds, Marks marks, Recipe recipe, long samples) {
    long[] margin = recipe.margin();
    if (recipe.denoises()) {
      Box box = core.grow(margin).intersect(bounds);
      parts.add(new Part(box, false, marks.in(box)));
      isCut = !box.equals(bounds);
      return;
    }
    long[] halo = margin.clone();
    for (int axis : recipe.linked()) {
      halo[axis] += axis < Box.C ? 2 * LEAST_OVERLAP : 2 * Holes.REACH;
    }
    Box probe = core.grow(halo).intersect(bounds);
    Mask all = marks.in(probe);
    Holes holes = new Holes(all, probe, core, bounds, recipe);
    while (!holes.openAxes.isEmpty()) {
      holes.openAxes.stream().forEach(axis -> halo[axis] *= 2);
      Box wider = core.grow(halo).intersect(bounds);
      double growth = (double) wider.volume() / probe.volume();
      if (wider.volume() > 3 * samples || all.count() * growth > samples) {
        break;
      }
      Mask more = marks.in(wider);
      Holes further = new Holes(more, wider, core, bounds, recipe);
      if (further.pixels * core.size(Box.C) > samples / 6) {
        break;
      }
      probe = wider;
      all = more;
      holes = further;
    }
    isCut = !holes.openAxes.isEmpty();
    Box wanted = core.grow(overlap(holes.depth(recipe.spacing), recipe)).intersect(bounds);
    Box cut = around(holes.openExtent, margin, core).intersect(wanted);
    Box box = around(holes.closedExtent, margin, core).union(cut).intersect(probe);
    boolean isCramped = fallsShort(probe, wanted, holes) && !narrows(holes, core, bounds, recipe);
    if (box.volume() > 0) {
      parts.add(
          new Part(
              box,
              isCramped,
              recipe.isLocal()
                  ? select(holes.mask(box), box, marks)
                  : Masks.crop(all, probe, box)));
    }
    for (int[] hole : holes.shared) {
      Box own = around(holes.runs.extent(hole, hole.length), margin, core).intersect(bounds);
      parts.add(
          new Part(own, false, select(holes.runs.mask(Arrays.stream(hole), own), own, marks)));
    }
  }

  /** Returns how far beyond a block to solve holes of some depth. */
  static long[] overlap(double depth, Recipe recipe) {
    long[] overlap = recipe.margin();
    for (int axis : recipe.linked()) {
      double length = Math.min(Integer.MAX_VALUE, DEPTHS * depth / recipe.spacing[axis]);
      overlap[axis] = Math.max(overlap[axis], (long) length + leastOverlap(axis));
    }
    return overlap;
  }

  private static int leastOverlap(int axis) {
    return axis < Box.C ? LEAST_OVERLAP : Holes.REACH;
  }

  /** Returns whether a box lacks some of the wanted overlap along an axis where a hole is open. */
  static boolean fallsShort(Box probe, Box wanted, Holes holes) {
    return holes.openAxes.stream()
        .anyMatch(
            axis -> wanted.start(axis) < probe.start(axis) || wanted.end(axis) > probe.end(axis));
  }

  /**
   * Returns whether the open holes, however deep in places, are thin for long enough between a core
   * and every cut. So it is with a scratch that runs through a speck.
   */
  private static boolean narrows(Holes holes, Box core, Box bounds, Recipe recipe) {
    Box probe = holes.runs.box;
    for (int axis : holes.openAxes.stream().toArray()) {
      double[] profile = holes.profile(axis);
      int start = (int) (core.start(axis) - probe.start(axis));
      int end = (int) (core.end(axis) - probe.start(axis));
      double[] before = Arrays.copyOfRange(profile, 0, start);
      double[] after = Arrays.copyOfRange(profile, end, profile.length);
      if ((probe.start(axis) > bounds.start(axis) && !damps(before, axis, recipe))
          || (probe.end(axis) < bounds.end(axis) && !damps(after, axis, recipe))) {
        return false;
      }
    }
    return true;
  }

  /** Measures an overlap, less the least one, in the depth of the holes at each of its steps. */
  private static boolean damps(double[] depths, int axis, Recipe recipe) {
    double step = recipe.spacing[axis];
    double mean = Arrays.stream(depths).map(depth -> Math.min(1, step / depth)).average().orElse(0);
    return mean * (depths.length - leastOverlap(axis)) >= DEPTHS;
  }

  private static Box around(Box extent, long[] margin, Box core) {
    return extent.volume() == 0
        ? extent
        : extent.grow(margin).with(Box.C, core.start(Box.C), core.end(Box.C));
  }

  /** Returns the mask of some holes in each channel. */
  private static Mask select(Mask holes, Box box, Marks marks) {
    return box.size(Box.C) == 1 ? holes : Masks.intersect(marks.in(box), holes);
  }

  /** A box and its unknowns, which are solved in one call. */
  static final class Part {
    final Box box;

    /** Whether a hole is cut off too near the block, so that it needs a {@link Guide}. */
    final boolean isCramped;

    final Mask mask;

    Part(Box box, boolean isCramped, Mask mask) {
      this.box = box;
      this.isCramped = isCramped;
      this.mask = mask;
    }
  }
}
