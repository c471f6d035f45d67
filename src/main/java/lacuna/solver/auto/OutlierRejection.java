package lacuna.solver.auto;

import lacuna.core.IntensityRange;
import lacuna.core.RunLengthMask;
import lacuna.core.StencilShape;
import lacuna.solver.DerivedVolume;
import lacuna.solver.MaskedVolume;

/**
 * Hides a volume's outliers, such as unmarked hot pixels, from the estimators, so that they spoil
 * neither the learning nor a fill. The pixels themselves are not changed. A larger bright patch
 * that touches a hole may be a real object, and stays visible.
 */
public final class OutlierRejection {
  /** A cluster of up to so many outliers is a defect wherever it lies. */
  private static final int LARGEST_DEFECT = 9;

  private OutlierRejection() {}

  public static MaskedVolume of(MaskedVolume volume) {
    RunLengthMask[] missing = new RunLengthMask[volume.channels()];
    boolean any = false;
    for (int c = 0; c < missing.length; c++) {
      missing[c] = volume.missing(c);
      if (volume.inliers(c).span() < volume.knownRange(c).span()) {
        RunLengthMask more = missing[c].union(outliers(volume, c));
        any |= !more.isAll();
        missing[c] = more.isAll() ? missing[c] : more;
      }
    }
    return any ? new DerivedVolume(volume, volume::wanted, c -> missing[c]) : volume;
  }

  private static RunLengthMask outliers(MaskedVolume volume, int channel) {
    IntensityRange inliers = volume.inliers(channel);
    RunLengthMask.Builder rejected = new RunLengthMask.Builder(volume.size());
    RunLengthMask.Builder above = new RunLengthMask.Builder(volume.size());
    int[] row = {0};
    volume.forEachKnownRow(
        channel,
        1,
        line -> {
          for (int x = 0; x < line.length; x++) {
            if (line[x] < inliers.low() || line[x] > inliers.high()) {
              (line[x] < inliers.low() ? rejected : above).add(row[0], x, x + 1);
            }
          }
          row[0]++;
        });
    RunLengthMask bright = above.build();
    StencilShape adjacent = StencilShape.box(bright.dimensions(), 1);
    RunLengthMask touching = bright.intersect(adjacent.dilate(volume.wanted(channel)));
    int[] root = adjacent.connect(bright);
    long[] pixels = new long[root.length];
    boolean[] touches = new boolean[root.length];
    for (int run = 0; run < root.length; run++) {
      pixels[root[run]] += bright.length(run);
      touches[root[run]] |=
          touching.startsBefore(
              touching.seek(bright.row(run), bright.start(run)), bright.row(run), bright.end(run));
    }
    for (int run = 0; run < root.length; run++) {
      if (pixels[root[run]] <= LARGEST_DEFECT || !touches[root[run]]) {
        rejected.add(bright.row(run), bright.start(run), bright.end(run));
      }
    }
    return rejected.build();
  }
}
