package lacuna.region;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.core.WorkerPool;
import lacuna.solver.MaskedVolume;

/**
 * Groups a volume's holes into the sets that can be solved apart. A set shares one scale and one
 * stopping rule, so small holes are packed together only if their rims have a like level and
 * contrast.
 *
 * <p>The loops over runs only call methods, because a cold JVM compiles those sooner than one long
 * loop.
 */
final class HolePartitioner {
  /** Small holes are packed to about this many pixels: long loops, but within the cache. */
  private static final int PACK = 3000;

  /** A hole of this size is worth a piece of its own. */
  private static final int ALONE = 1000;

  private final RunLengthMask missing;
  private final MaskedVolume volume;
  private final StencilShape stencil;

  /** The first run of each run's hole. The other arrays are about holes, by that run. */
  private final int[] root;

  private final long[] pixels;
  private final boolean[] needed;
  private final RunLengthMask.Builder[] groupOf;
  private final List<RunLengthMask.Builder> groups = new ArrayList<>();

  /** The pack that is being filled for each class of rim, and its pixels so far. */
  private final Map<Long, RunLengthMask.Builder> packs = new HashMap<>();

  private final Map<Long, Long> packed = new HashMap<>();

  private HolePartitioner(MaskedVolume volume, RunLengthMask missing, StencilShape stencil) {
    this.missing = missing;
    this.volume = volume;
    this.stencil = stencil;
    root = stencil.connect(missing);
    pixels = new long[root.length];
    needed = new boolean[root.length];
    groupOf = new RunLengthMask.Builder[root.length];
  }

  /**
   * Returns groups of missing pixels, of any channel, that share no stencil term with another
   * group. Holes of NaNs that touch nothing to be filled are left out.
   */
  static List<RunLengthMask> cut(MaskedVolume volume, StencilShape stencil, WorkerPool pool) {
    RunLengthMask missing = volume.missingInAnyChannel();
    RunLengthMask wanted = volume.wantedInAnyChannel();
    return isDenselyScattered(wanted)
        ? Collections.singletonList(missing)
        : new HolePartitioner(volume, missing, stencil).cut(wanted, pool);
  }

  /** Returns whether most of a plane is lost in short runs, which leaves one piece anyway. */
  private static boolean isDenselyScattered(RunLengthMask holes) {
    return holes.dimensions() == 2
        && holes.pixels() > 0.6 * holes.rows() * holes.size(0)
        && holes.pixels() < 20L * holes.count();
  }

  private List<RunLengthMask> cut(RunLengthMask wanted, WorkerPool pool) {
    boolean all = wanted.pixels() == missing.pixels();
    for (int run = 0; !all && run < wanted.count(); run++) {
      needed[root[missing.seek(wanted.row(run), wanted.start(run))]] = true;
    }
    for (int run = 0; run != root.length; run++) {
      pixels[root[run]] += missing.length(run);
    }
    RimRanges rims =
        new RimRanges(
            volume,
            missing,
            stencil,
            root,
            hole -> pixels[hole] < ALONE && (all || needed[hole]),
            pool);
    for (int run = 0; run != root.length; run++) {
      place(run, all, rims);
    }
    List<RunLengthMask> cut = new ArrayList<>();
    for (RunLengthMask.Builder builder : groups) {
      cut.add(builder.build());
    }
    return cut;
  }

  private void place(int run, boolean all, RimRanges rims) {
    if (all || needed[root[run]]) {
      if (root[run] == run) {
        groupOf[run] = pixels[run] < ALONE ? packFor(rims.classOf(run), pixels[run]) : newGroup();
      }
      groupOf[root[run]].add(missing.row(run), missing.start(run), missing.end(run));
    }
  }

  private RunLengthMask.Builder packFor(long rimClass, long size) {
    RunLengthMask.Builder pack = packs.computeIfAbsent(rimClass, key -> newGroup());
    if (packed.merge(rimClass, size, Long::sum) >= PACK) {
      packs.remove(rimClass);
      packed.remove(rimClass);
    }
    return pack;
  }

  private RunLengthMask.Builder newGroup() {
    RunLengthMask.Builder group = new RunLengthMask.Builder(missing.size());
    groups.add(group);
    return group;
  }
}
