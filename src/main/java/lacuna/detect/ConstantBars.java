package lacuna.detect;

import java.util.Arrays;
import java.util.function.IntFunction;
import lacuna.core.RunLengthMask;

/**
 * Finds whole rows and columns of one value between live ones. These show even where the data
 * beside them often has the same value, as in a gap of zeros among few counts.
 */
final class ConstantBars {
  private ConstantBars() {}

  /** Returns the bars among the flat pixels of one value that have at least some thickness. */
  static RunLengthMask find(RunLengthMask flat, WindowSource image, int plane, int thinnest) {
    RunLengthMask.Builder bars = new RunLengthMask.Builder(image.width, image.height);
    if (flat.pixels() < Math.min(image.width, image.height)) {
      return bars.build();
    }
    int[] inRow = new int[image.height];
    int[] inColumn = new int[image.width];
    for (int run = 0; run < flat.count(); run++) {
      inRow[flat.row(run)] += flat.length(run);
      for (int x = flat.start(run); x < flat.end(run); x++) {
        inColumn[x]++;
      }
    }
    for (int[] rows : PlaneOperations.stretches(image.height, y -> inRow[y] == image.width)) {
      if (isBar(
          rows, image.height, thinnest, y -> image.read(plane, 0, y, image.width, y + 1)[0])) {
        bars.add(PlaneOperations.rows(image, rows[0], rows[1]).build());
      }
    }
    for (int[] columns : PlaneOperations.stretches(image.width, x -> inColumn[x] == image.height)) {
      if (isBar(columns, image.width, thinnest, x -> column(image, plane, x))) {
        for (int y = 0; y < image.height; y++) {
          bars.add(y, columns[0], columns[1]);
        }
      }
    }
    return bars.build();
  }

  private static double[] column(WindowSource image, int plane, int x) {
    return Arrays.stream(image.read(plane, x, 0, x + 1, image.height))
        .mapToDouble(row -> row[0])
        .toArray();
  }

  private static boolean isBar(
      int[] stretch, int extent, int thinnest, IntFunction<double[]> line) {
    return stretch[1] - stretch[0] >= thinnest
        && stretch[0] > 0
        && stretch[1] < extent
        && isLive(line.apply(stretch[0] - 1))
        && isLive(line.apply(stretch[1]));
  }

  private static boolean isLive(double[] line) {
    int changes = 0;
    for (int i = 1; i < line.length; i++) {
      changes += Math.abs(line[i] - line[i - 1]) > 0 ? 1 : 0;
    }
    return changes >= Math.max(24, 0.15 * line.length);
  }
}
