package lacuna.detect.lines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lacuna.core.RunLengthMask;
import lacuna.detect.DefectKind;
import lacuna.detect.Finding;
import lacuna.detect.WindowSource;

/**
 * Seeks the bad rows of one channel in the others. A scanning beam records all channels at once, so
 * its streaks lie in the same place in each, but may be plain in only one. Since the place is
 * known, far less evidence is needed than in a search.
 */
public final class SharedStreaks {
  /** The standard errors by which all of a channel's streaks together must stand out in another. */
  private static final double NEEDED = 4.5;

  private SharedStreaks() {}

  /** Returns the findings that those in a tile's single-plane pictures lead to. */
  public static List<Finding> find(List<Finding> known, WindowSource source, int[][] pictures) {
    List<Finding> shared = new ArrayList<>();
    for (int[] target : pictures) {
      RunLengthMask taken = new RunLengthMask.Builder(source.width, source.height).build();
      for (Finding finding : rowsIn(known, target)) {
        taken = taken.union(finding.pixels());
      }
      for (int[] origin : pictures) {
        List<Finding> streaks = origin[0] == target[0] ? new ArrayList<>() : rowsIn(known, origin);
        double[] evidence =
            streaks.stream().mapToDouble(streak -> significance(streak, source, target)).toArray();
        double together =
            Arrays.stream(evidence).map(z -> Math.max(-NEEDED, Math.min(NEEDED + 1, z))).sum()
                / Math.sqrt(evidence.length);
        for (int k = 0; k < evidence.length && Math.abs(together) > NEEDED; k++) {
          RunLengthMask rest = streaks.get(k).pixels().minus(taken);
          if (!rest.isEmpty() && evidence[k] / together > 0) {
            shared.add(
                new Finding.Builder(
                        DefectKind.LINES,
                        rest,
                        streaks.get(k).score(),
                        "Another channel has a plain streak here, and this one shows it too.")
                    .in(target));
            taken = taken.union(rest);
          }
        }
      }
    }
    return shared;
  }

  private static List<Finding> rowsIn(List<Finding> findings, int[] picture) {
    List<Finding> rows = new ArrayList<>();
    for (Finding finding : findings) {
      if (finding.kind() == DefectKind.LINES
          && finding.isIn(picture[0])
          && finding.isSure()
          && finding.pixels().count() == 1) {
        rows.add(finding);
      }
    }
    return rows;
  }

  /** Returns a row's mean excess over its sides in some picture, in standard errors. */
  private static double significance(Finding streak, WindowSource source, int[] picture) {
    RunLengthMask pixels = streak.pixels();
    int y = pixels.row(0);
    LineStrip strip =
        new LineStrip(
            source, picture, new BadLine(y, y + 1, pixels.start(0), pixels.end(0)), false);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < strip.length; i++) {
      double excess = strip.at(i, y) - strip.expected(i, y);
      sum += Double.isNaN(excess) ? 0 : excess;
      squares += Double.isNaN(excess) ? 0 : excess * excess;
    }
    return squares > 0 ? sum / Math.sqrt(squares) : 0;
  }
}
