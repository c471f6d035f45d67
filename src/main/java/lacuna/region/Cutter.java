package lacuna.region;

import java.util.ArrayList;
import java.util.List;
import lacuna.solver.Volume;
import lacuna.solver.grid.Runs;
import lacuna.solver.grid.Stencil;

/** Groups a volume's holes into the sets that can be solved apart. */
final class Cutter {
  /** Small holes are packed to about this many pixels: long loops, but within the cache. */
  private static final int PACK = 3000;

  private Cutter() {}

  /**
   * Returns groups of missing pixels, of any channel, that share no stencil term with another
   * group. Holes of NaNs that touch nothing to be filled are left out.
   */
  static List<Runs> cut(Volume volume, Stencil stencil) {
    Runs missing = volume.missingInAnyChannel();
    Runs wanted = volume.wantedInAnyChannel();
    int[] root = stencil.connect(missing);
    long[] pixels = new long[root.length];
    for (int run = 0; run < root.length; run++) {
      pixels[root[run]] += missing.length(run);
    }
    boolean all = wanted.pixels() == missing.pixels();
    boolean[] needed = new boolean[root.length];
    for (int run = 0; !all && run < wanted.count(); run++) {
      needed[root[missing.seek(wanted.row(run), wanted.start(run))]] = true;
    }
    List<Runs.Builder> groups = new ArrayList<>();
    int[] group = new int[root.length];
    int open = 0;
    long packed = PACK;
    for (int run = 0; run < root.length; run++) {
      if (!all && !needed[root[run]]) {
        continue;
      }
      if (root[run] == run) {
        boolean alone = pixels[run] >= PACK;
        if (alone || packed >= PACK) {
          groups.add(new Runs.Builder(missing.size()));
        }
        if (!alone && packed >= PACK) {
          open = groups.size() - 1;
          packed = 0;
        }
        group[run] = alone ? groups.size() - 1 : open;
        packed += alone ? 0 : pixels[run];
      }
      groups.get(group[root[run]]).add(missing.row(run), missing.start(run), missing.end(run));
    }
    List<Runs> cut = new ArrayList<>();
    for (Runs.Builder builder : groups) {
      cut.add(builder.build());
    }
    return cut;
  }
}
