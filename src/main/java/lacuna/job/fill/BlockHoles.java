package lacuna.job.fill;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.Z;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import lacuna.image.Xyczt;
import lacuna.job.mask.BlockGrids;
import lacuna.ops.Mask;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * Finds the holes that touch a block, and traces each through the mask of a larger box around the
 * block.
 *
 * <p>A hole is <em>open</em> if it comes so near a side of that box that it may go on beyond it,
 * and <em>closed</em> otherwise. A closed hole is <em>shared</em> if it reaches into other blocks
 * and each of them solves it separately from its other holes, so that all get the same values.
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
  Interval openExtent = Xyczt.interval(axis -> 0, axis -> 0);

  Interval closedExtent = openExtent;
  long pixels;

  private final BlockPlan plan;
  private final long[] margin;
  private final int[] linked;
  private final BitSet reached = new BitSet();
  private final BitSet open = new BitSet();
  private final BitSet solvedSeparately = new BitSet();
  private final int[] queue;

  /** Follows the holes of a core through the mask of a box. */
  BlockHoles(Mask mask, Interval box, Interval core, Interval bounds, BlockPlan plan) {
    this.plan = plan;
    margin = plan.margin();
    linked = plan.linked();
    runs = new MaskRunIndex(mask, box);
    queue = new int[runs.starts.length];
    Interval flat = Xyczt.with(core, C, 0, 1);

    for (int run = 0; run < queue.length; run++) {
      if (!reached.get(run) && runs.touches(run, flat)) {
        long before = pixels;
        int count = follow(run);
        Interval extent = runs.extent(queue, count);
        if (recordOpenAxes(extent, bounds)) {
          openExtent = Intervals.union(openExtent, extent);
          Arrays.stream(queue, 0, count).forEach(open::set);
        } else if (plan.solvesSharedHolesAlone()
            && pixels - before >= LEAST_SHARED
            && !Intervals.contains(flat, extent)) {
          shared.add(Arrays.copyOf(queue, count));
          Arrays.stream(queue, 0, count).forEach(solvedSeparately::set);
        } else {
          closedExtent = Intervals.union(closedExtent, extent);
        }
      }
    }
  }

  /** Returns whether a hole lacks its margin in the box, and notes along which axes. */
  private boolean recordOpenAxes(Interval extent, Interval bounds) {
    Interval needed = BlockGrids.grow(extent, margin, Xyczt.with(bounds, C, 0, 1));
    boolean isOpen = false;
    for (int axis = 0; axis < AXES; axis++) {
      if (needed.min(axis) < runs.box.min(axis) || needed.max(axis) > runs.box.max(axis)) {
        isOpen = true;
        openAxes.set(axis);
      }
    }
    return isOpen;
  }

  /** Puts the runs of one hole in the queue, and returns their number. */
  private int follow(int seed) {
    int dz = plan.links(Z) ? REACH : 0;
    int dt = plan.links(T) ? REACH : 0;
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
  Mask mask(Interval box) {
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
    double[] profile = new double[(int) runs.box.dimension(axis)];
    for (int run : sampledRuns()) {
      double depth = depth(run, plan.spacing);
      for (long position = runs.start(run, axis); position < runs.end(run, axis); position++) {
        int at = (int) (position - runs.box.min(axis));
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
      for (int step = 1;
          step < runs.box.dimension(axis) && step * spacing[axis] < nearest;
          step *= 2) {
        if (runs.isKnown(run, axis, step) || runs.isKnown(run, axis, -step)) {
          nearest = step * spacing[axis];
        }
      }
    }
    return nearest;
  }
}
