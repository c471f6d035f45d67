package lacuna.detect;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds planes of a sequence in which the picture has vanished: a few in a row whose contrast is a
 * small share of that just before and just after, and that hold nothing but noise. At an end of the
 * sequence they must be blank. If the planes around them do not show one scene, the stack may be a
 * list of channels, and they are doubtful.
 */
public final class BlankFrameScan {
  private static final int MOST_IN_A_ROW = 8;
  private static final double SHARE = 0.1;

  // A plane's content is judged on the means of blocks, within up to 3×3 windows.
  private static final int WINDOW = 128;
  private static final int BLOCK = 8;

  /** The planes that were dropped, and those that may have been. */
  public final BitSet certain = new BitSet();

  public final BitSet possible = new BitSet();

  private final WindowSource image;
  private final double[] contrast;

  /**
   * Searches an image along z and t.
   *
   * @param contrast the mean absolute deviation of each plane from its mean
   */
  public BlankFrameScan(WindowSource image, PlaneGroups groups, double[] contrast) {
    this.image = image;
    this.contrast = contrast.clone();
    for (char axis : new char[] {'Z', 'T'}) {
      for (int[] sequence : groups.along(axis)) {
        search(sequence);
      }
    }
    for (int[] picture : groups.pictures()) {
      for (BitSet planes : new BitSet[] {certain, possible}) {
        if (!Arrays.stream(picture).allMatch(planes::get)) {
          Arrays.stream(picture).forEach(planes::clear);
        }
      }
    }
  }

  private void search(int[] sequence) {
    int n = sequence.length;
    for (int first = 0; first < n; first++) {
      double highest = 0;
      for (int end = first + 1; end <= Math.min(n, first + MOST_IN_A_ROW); end++) {
        highest = Math.max(highest, contrast[sequence[end - 1]]);
        double before = first > 0 ? contrast[sequence[first - 1]] : Double.POSITIVE_INFINITY;
        double after = end < n ? contrast[sequence[end]] : Double.POSITIVE_INFINITY;
        boolean inside = first > 0 && end < n;
        if (highest < SHARE * Math.min(before, after)
            && (inside || highest == 0)
            && end - first < n) {
          boolean oneScene =
              highest == 0 || correlation(image, sequence[first - 1], sequence[end]) > 0.5;
          for (int k = first; k < end; k++) {
            if (contrast[sequence[k]] == 0 || !hasContent(image, sequence[k])) {
              possible.set(sequence[k]);
              certain.set(sequence[k], oneScene || certain.get(sequence[k]));
            }
          }
        }
      }
    }
  }

  private static double[][][] windows(WindowSource image, int plane) {
    int width = Math.min(WINDOW, image.width);
    int height = Math.min(WINDOW, image.height);
    int columns = Math.min(3, (image.width + WINDOW - 1) / WINDOW);
    int rows = Math.min(3, (image.height + WINDOW - 1) / WINDOW);
    double[][][] windows = new double[columns * rows][][];
    for (int k = 0; k < windows.length; k++) {
      int left = origin(k % columns, columns, image.width, width);
      int top = origin(k / columns, rows, image.height, height);
      windows[k] = image.read(plane, left, top, left + width, top + height);
    }
    return windows;
  }

  private static int origin(int index, int count, int extent, int size) {
    return (int) Math.max(0, Math.min(extent - size, (index + 0.5) * extent / count - size / 2.0));
  }

  /**
   * Returns whether the means of blocks vary more than the pixels' noise explains, by an F-test.
   * The mixed difference of four blocks ignores the row and column pattern of a dark frame.
   */
  static boolean hasContent(WindowSource image, int plane) {
    double[] fine = new double[2];
    double[] coarse = new double[2];
    for (double[][] window : windows(image, plane)) {
      addMixedDifferences(window, 1, fine);
      addMixedDifferences(PlaneOperations.bin(window, BLOCK), 3, coarse);
    }
    double ratio = BLOCK * BLOCK * (coarse[0] / coarse[1]) / (fine[0] / fine[1]);
    return ratio > 1.1 + 7 / Math.sqrt(coarse[1]);
  }

  private static void addMixedDifferences(double[][] v, int lag, double[] sums) {
    for (int y = lag; y < v.length; y++) {
      for (int x = lag; x < v[y].length; x++) {
        double mixed = v[y][x] - v[y - lag][x] - v[y][x - lag] + v[y - lag][x - lag];
        if (Double.isFinite(mixed)) {
          sums[0] += mixed * mixed;
          sums[1]++;
        }
      }
    }
  }

  /** Returns the correlation of the block means of two planes. */
  static double correlation(WindowSource image, int first, int second) {
    return PlaneOperations.correlation(blockMeans(image, first), blockMeans(image, second));
  }

  private static double[] blockMeans(WindowSource image, int plane) {
    int side = Math.max(1, Math.min(BLOCK, Math.max(image.width, image.height) / 8));
    return Arrays.stream(windows(image, plane))
        .flatMap(window -> Arrays.stream(PlaneOperations.bin(window, side)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
