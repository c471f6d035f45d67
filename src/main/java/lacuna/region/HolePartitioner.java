package lacuna.region;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.solver.MaskedVolume;

/**
 * Groups a volume's holes into the sets that can be solved apart. The loops over runs only call
 * methods, because a cold JVM compiles those sooner than one long loop.
 */
final class HolePartitioner {
  /** Small holes are packed to about this many pixels: long loops, but within the cache. */
  private static final int PACK = 3000;

  private final RunLengthMask missing;

  /** The first run of each run's hole. The other arrays are about holes, by that run. */
  private final int[] root;

  private final long[] pixels;
  private final boolean[] needed;
  private final RunLengthMask.Builder[] groupOf;
  private final List<RunLengthMask.Builder> groups = new ArrayList<>();
  private RunLengthMask.Builder pack;
  private long packed;

  private HolePartitioner(RunLengthMask missing, StencilShape stencil) {
    this.missing = missing;
    root = stencil.connect(missing);
    pixels = new long[root.length];
    needed = new boolean[root.length];
    groupOf = new RunLengthMask.Builder[root.length];
    pack = new RunLengthMask.Builder(missing.size());
  }

  /**
   * Returns groups of missing pixels, of any channel, that share no stencil term with another
   * group. Holes of NaNs that touch nothing to be filled are left out.
   */
  static List<RunLengthMask> cut(MaskedVolume volume, StencilShape stencil) {
    RunLengthMask missing = volume.missingInAnyChannel();
    RunLengthMask wanted = volume.wantedInAnyChannel();
    return isDenselyScattered(wanted)
        ? Collections.singletonList(missing)
        : new HolePartitioner(missing, stencil).cut(wanted);
  }

  /** Returns whether most of a plane is lost in short runs, which leaves one piece anyway. */
  private static boolean isDenselyScattered(RunLengthMask holes) {
    return holes.dimensions() == 2
        && holes.pixels() > 0.6 * holes.rows() * holes.size(0)
        && holes.pixels() < 20L * holes.count();
  }

  private List<RunLengthMask> cut(RunLengthMask wanted) {
    boolean all = wanted.pixels() == missing.pixels();
    for (int run = 0; !all && run < wanted.count(); run++) {
      needed[root[missing.seek(wanted.row(run), wanted.start(run))]] = true;
    }
    for (int run = 0; run != root.length; run++) {
      pixels[root[run]] += missing.length(run);
    }
    for (int run = 0; run != root.length; run++) {
      place(run, all);
    }
    List<RunLengthMask> cut = new ArrayList<>();
    for (RunLengthMask.Builder builder : groups) {
      cut.add(builder.build());
    }
    return cut;
  }

  private void place(int run, boolean all) {
    if (all || needed[root[run]]) {
      if (root[run] == run) {
        groupOf[run] = groupFor(pixels[run]);
      }
      groupOf[root[run]].add(missing.row(run), missing.start(run), missing.end(run));
    }
  }

  private RunLengthMask.Builder groupFor(long size) {
    if (size < PACK && packed > 0 && packed < PACK) {
      packed += size;
      return pack;
    }
    RunLengthMask.Builder group = new RunLengthMask.Builder(missing.size());
    groups.add(group);
    if (size < PACK) {
      pack = group;
      packed = size;
    }
    return group;
  }
}
