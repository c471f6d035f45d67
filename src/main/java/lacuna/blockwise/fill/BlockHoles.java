package lacuna.blockwise.fill;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import lacuna.io.zarr.XycztBox;
import lacuna.ops.Mask;

/**
 * The holes that touch a block, as far as they can be followed in a larger box. A hole is open if
 * it comes so near a side of that box that it may go on beyond.
 */
final class BlockHoles {
  /** Unknowns this far apart share a term of the widest stencil, the biharmonic one. */
  static final int REACH = 2;

  private static final int MOST_SAMPLED_RUNS = 20_000;

  /** A smaller hole is solved so exactly that its blocks agree without sharing it. */
  private static final int LEAST_SHARED = 32;

  final MaskRunIndex runs;

  /** The axes along which some hole is open. */
  final BitSet openAxes = new BitSet();

  /** The runs of each closed hole that other blocks share, and that can be solved on its own. */
  final List<int[]> shared = new ArrayList<>();

  /** The box around the open holes, and that around the closed ones that are not shared. */
  XycztBox openExtent = XycztBox.ofSize(0, 0, 0, 0, 0);

  XycztBox closedExtent = openExtent;
  long pixels;

  private final BlockFillOptions fillOptions;
  private final long[] margin;
  private final int[] linked;
  private final BitSet reached = new BitSet();
  private final BitSet open = new BitSet();
  private final BitSet solvedSeparately = new BitSet();
  private final int[] queue;

  /** Follows the holes of a core through the mask of a box. */
  BlockHoles(
      Mask mask, XycztBox box, XycztBox core, XycztBox bounds, BlockFillOptions fillOptions) {
    this.fillOptions = fillOptions;
    margin = fillOptions.margin();
    linked = fillOptions.linked();
    runs = new MaskRunIndex(mask, box);
    queue = new int[runs.starts.length];
    XycztBox flat = core.with(XycztBox.C, 0, 1);
    // Two blocks would copy different texture into their halves of a hole.
    boolean separable = fillOptions.isLocal() || fillOptions.copiesTexture();
    for (int run = 0; run < queue.length; run++) {
      if (!reached.get(run) && runs.touches(run, flat)) {
        long before = pixels;
        int count = follow(run);
        XycztBox extent = runs.extent(queue, count);
        if (recordOpenAxes(extent, bounds)) {
          openExtent = openExtent.union(extent);
          Arrays.stream(queue, 0, count).forEach(open::set);
        } else if (separable
            && pixels - before >= LEAST_SHARED
            && !extent.intersect(flat).equals(extent)) {
          shared.add(Arrays.copyOf(queue, count));
          Arrays.stream(queue, 0, count).forEach(solvedSeparately::set);
        } else {
          closedExtent = closedExtent.union(extent);
        }
      }
    }
  }

  /** Returns whether a hole lacks its margin in the box, and notes along which axes. */
  private boolean recordOpenAxes(XycztBox extent, XycztBox bounds) {
    XycztBox needed = extent.grow(margin).intersect(bounds.with(XycztBox.C, 0, 1));
    boolean isOpen = false;
    for (int axis = 0; axis < XycztBox.AXES; axis++) {
      if (needed.start(axis) < runs.box.start(axis) || needed.end(axis) > runs.box.end(axis)) {
        isOpen = true;
        openAxes.set(axis);
      }
    }
    return isOpen;
  }

  /** Puts the runs of one hole in the queue, and returns their number. */
  private int follow(int seed) {
    int dz = fillOptions.links(XycztBox.Z) ? REACH : 0;
    int dt = fillOptions.links(XycztBox.T) ? REACH : 0;
    int count = 0;
    queue[count++] = seed;
    reached.set(seed);
    for (int done = 0; done < count; done++) {
      int run = queue[done];
      pixels += runs.ends[run] - runs.starts[run];
      for (int t = -dt; t <= dt; t++) {
        for (int z = -dz; z <= dz; z++) {
          int left = REACH - Math.abs(t) - Math.abs(z);
          for (int y = -left; y <= left; y++) {
            count = enqueue(run, runs.row(run, y, z, t), left - Math.abs(y), count);
          }
        }
      }
    }
    return count;
  }

  /** Queues the runs of a row that come within some pixels of a run along x. */
  private int enqueue(int run, int row, int within, int queued) {
    int count = queued;
    if (row >= 0) {
      for (int other = runs.after(row, runs.starts[run] - within);
          other <= runs.last(row) && runs.starts[other] < runs.ends[run] + within;
          other++) {
        if (!reached.get(other)) {
          reached.set(other);
          queue[count++] = other;
        }
      }
    }
    return count;
  }

  /** Returns the holes that are not shared, as a mask of one channel of a box. */
  Mask mask(XycztBox box) {
    return runs.mask(reached.stream().filter(run -> !solvedSeparately.get(run)), box);
  }

  /**
   * Returns about the greatest distance from a pixel of the open holes to a known one, at most
   * twice too large. It is infinite if some pixel sees no known one along any axis.
   *
   * @param spacing the length of a step along each axis
   */
  double depth(double[] spacing) {
    double deepest = 0;
    for (int run : sampledRuns()) {
      deepest = Math.max(deepest, depth(run, spacing));
    }
    return deepest;
  }

  /** Returns the depth of the open holes at each position along an axis, from the box's start. */
  double[] profile(int axis) {
    double[] profile = new double[(int) runs.box.size(axis)];
    for (int run : sampledRuns()) {
      double depth = depth(run, fillOptions.spacing);
      for (long position = runs.start(run, axis); position < runs.end(run, axis); position++) {
        int at = (int) (position - runs.box.start(axis));
        profile[at] = Math.max(profile[at], depth);
      }
    }
    return profile;
  }

  /** Returns the open runs, or an even sample of them. */
  private int[] sampledRuns() {
    int[] all = open.stream().toArray();
    int every = all.length / MOST_SAMPLED_RUNS + 1;
    return IntStream.range(0, (all.length + every - 1) / every).map(i -> all[i * every]).toArray();
  }

  private double depth(int run, double[] spacing) {
    double nearest = Double.POSITIVE_INFINITY;
    for (int axis : linked) {
      for (int step = 1; step < runs.box.size(axis) && step * spacing[axis] < nearest; step *= 2) {
        if (runs.isKnown(run, axis, step) || runs.isKnown(run, axis, -step)) {
          nearest = step * spacing[axis];
        }
      }
    }
    return nearest;
  }
}
