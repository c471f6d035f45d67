package lacuna.blockwise.fill;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BoxMasks;
import lacuna.io.zarr.XycztBox;
import lacuna.ops.Mask;

/**
 * The parts of the image that are solved in order to fill one block.
 *
 * <p>The block's holes are followed outwards for as long as memory allows. Those that end are
 * solved whole; one that other blocks share is solved on its own, so that each of them gets the
 * same bits. The others are cut off at some multiple of their depth, because the effect of a cut
 * dies away exponentially over that length.
 */
final class FillWindows {
  /** Along a strip of half-width d, the effect of a cut falls by exp(-π L / 2d): 10⁻⁴ at L = 6d. */
  private static final int DEPTHS = 6;

  private static final int LEAST_OVERLAP = 16;

  final List<Window> windows = new ArrayList<>();

  /** Whether some hole goes on beyond the window. */
  final boolean isCut;

  /** Finds the window of a core, with memory in proportion to a block of so many samples. */
  FillWindows(
      XycztBox core,
      XycztBox bounds,
      BlockMaskSource maskSource,
      BlockFillOptions fillOptions,
      long samples) {
    long[] margin = fillOptions.margin();
    if (fillOptions.denoises()) {
      XycztBox box = core.grow(margin).intersect(bounds);
      windows.add(new Window(box, false, maskSource.in(box)));
      isCut = !box.equals(bounds);
      return;
    }
    long[] halo = margin.clone();
    for (int axis : fillOptions.linked()) {
      halo[axis] += axis < XycztBox.C ? 2 * LEAST_OVERLAP : 2 * BlockHoles.REACH;
    }
    XycztBox probe = core.grow(halo).intersect(bounds);
    Mask all = maskSource.in(probe);
    BlockHoles holes = new BlockHoles(all, probe, core, bounds, fillOptions);
    while (!holes.openAxes.isEmpty()) {
      holes.openAxes.stream().forEach(axis -> halo[axis] *= 2);
      XycztBox wider = core.grow(halo).intersect(bounds);
      double growth = (double) wider.volume() / probe.volume();
      if (wider.volume() > 3 * samples || all.count() * growth > samples) {
        break;
      }
      Mask more = maskSource.in(wider);
      BlockHoles further = new BlockHoles(more, wider, core, bounds, fillOptions);
      if (further.pixels * core.size(XycztBox.C) > samples / 6) {
        break;
      }
      probe = wider;
      all = more;
      holes = further;
    }
    isCut = !holes.openAxes.isEmpty();
    XycztBox wanted =
        core.grow(overlap(holes.depth(fillOptions.spacing), fillOptions)).intersect(bounds);
    XycztBox cut = around(holes.openExtent, margin, core).intersect(wanted);
    XycztBox box = around(holes.closedExtent, margin, core).union(cut).intersect(probe);
    boolean needsCoarseFill =
        fallsShort(probe, wanted, holes) && !isThinTowardsCuts(holes, core, bounds, fillOptions);
    if (box.volume() > 0) {
      windows.add(
          new Window(
              box,
              needsCoarseFill,
              fillOptions.isLocal()
                  ? select(holes.mask(box), box, maskSource)
                  : BoxMasks.reframe(all, probe, box)));
    }
    for (int[] hole : holes.shared) {
      XycztBox own = around(holes.runs.extent(hole, hole.length), margin, core).intersect(bounds);
      Mask kept = select(holes.runs.mask(Arrays.stream(hole), own), own, maskSource);
      windows.add(new Window(own, false, fillOptions.isLocal() ? kept : maskSource.in(own), kept));
    }
  }

  /** Returns how far beyond a block to solve holes of some depth. */
  static long[] overlap(double depth, BlockFillOptions fillOptions) {
    long[] overlap = fillOptions.margin();
    for (int axis : fillOptions.linked()) {
      double length = Math.min(Integer.MAX_VALUE, DEPTHS * depth / fillOptions.spacing[axis]);
      overlap[axis] = Math.max(overlap[axis], (long) length + leastOverlap(axis));
    }
    return overlap;
  }

  private static int leastOverlap(int axis) {
    return axis < XycztBox.C ? LEAST_OVERLAP : BlockHoles.REACH;
  }

  /** Returns whether a box lacks some of the wanted overlap along an axis where a hole is open. */
  static boolean fallsShort(XycztBox probe, XycztBox wanted, BlockHoles holes) {
    return holes.openAxes.stream()
        .anyMatch(
            axis -> wanted.start(axis) < probe.start(axis) || wanted.end(axis) > probe.end(axis));
  }

  /**
   * Returns whether the open holes, however deep in places, are thin for long enough between a core
   * and every cut. So it is with a scratch that runs through a speck.
   */
  private static boolean isThinTowardsCuts(
      BlockHoles holes, XycztBox core, XycztBox bounds, BlockFillOptions fillOptions) {
    XycztBox probe = holes.runs.box;
    for (int axis : holes.openAxes.stream().toArray()) {
      double[] profile = holes.profile(axis);
      int start = (int) (core.start(axis) - probe.start(axis));
      int end = (int) (core.end(axis) - probe.start(axis));
      double[] before = Arrays.copyOfRange(profile, 0, start);
      double[] after = Arrays.copyOfRange(profile, end, profile.length);
      if ((probe.start(axis) > bounds.start(axis) && !attenuatesCut(before, axis, fillOptions))
          || (probe.end(axis) < bounds.end(axis) && !attenuatesCut(after, axis, fillOptions))) {
        return false;
      }
    }
    return true;
  }

  /** Measures an overlap, less the least one, in the depth of the holes at each of its steps. */
  private static boolean attenuatesCut(double[] depths, int axis, BlockFillOptions fillOptions) {
    double step = fillOptions.spacing[axis];
    double mean = Arrays.stream(depths).map(depth -> Math.min(1, step / depth)).average().orElse(0);
    return mean * (depths.length - leastOverlap(axis)) >= DEPTHS;
  }

  private static XycztBox around(XycztBox extent, long[] margin, XycztBox core) {
    return extent.volume() == 0
        ? extent
        : extent.grow(margin).with(XycztBox.C, core.start(XycztBox.C), core.end(XycztBox.C));
  }

  /** Returns the mask of some holes in each channel. */
  private static Mask select(Mask holes, XycztBox box, BlockMaskSource maskSource) {
    return box.size(XycztBox.C) == 1 ? holes : BoxMasks.intersect(maskSource.in(box), holes);
  }

  /** A box and its unknowns, which are solved in one call. */
  static final class Window {
    final XycztBox box;

    /** Whether a hole is cut off too near the block, so that it needs a {@link CoarseHoleFill}. */
    final boolean needsCoarseFill;

    final Mask mask;

    /** The unknowns whose fill is used. */
    final Mask kept;

    Window(XycztBox box, boolean needsCoarseFill, Mask mask) {
      this(box, needsCoarseFill, mask, mask);
    }

    Window(XycztBox box, boolean needsCoarseFill, Mask mask, Mask kept) {
      this.kept = kept;
      this.box = box;
      this.needsCoarseFill = needsCoarseFill;
      this.mask = mask;
    }
  }
}
