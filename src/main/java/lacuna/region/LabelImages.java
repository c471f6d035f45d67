package lacuna.region;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import lacuna.core.RunLengthMask;

/**
 * Tells images of labels, in which a value names an object or a class, from images of intensities.
 *
 * <p>Labels are whole numbers that are constant over regions. So a pixel at a boundary still equals
 * some of its neighbours, which it does not in noise or on a blurred edge. A smooth ramp of whole
 * numbers has flat terraces too, but it takes many values and moves by one step at a time.
 */
public final class LabelImages {
  /**
   * The test stops once it has seen this many boundary pixels, or the second number in a plainly
   * noisy image.
   */
  private static final int ENOUGH_BOUNDARY = 4000;

  private static final int FEWEST_BOUNDARY = 200;

  /** The share of boundary pixels that must equal a quarter of their known neighbours. */
  private static final double LEAST_COHERENT = 0.9;

  /**
   * The same in a binary image, which may be speckled but is not as scattered as rare counts are.
   */
  private static final double LEAST_COHERENT_IF_BINARY = 0.25;

  /** The largest share of pixels that may lie on the upper side of a boundary. */
  private static final double MOST_BOUNDARY = 0.35;

  /** An image is a ramp if it has more values than this, and this share of its steps are 1. */
  private static final int FEW_CLASSES = 8;

  private static final double MOST_UNIT_STEPS = 0.7;

  /** A prime. Rows are visited in steps of it, so that an early stop has seen all parts. */
  private static final long ROW_STEP = 2_147_483_647L;

  private final Set<Double> values = new HashSet<>();
  private boolean whole = true;
  private long pixels;
  private long boundary;
  private long coherent;
  private long unitSteps;

  private LabelImages(MaskedImage image, int channel) {
    int[] planes = image.layout.planesOfChannel(channel);
    int[] size = image.layout.sizeOf("");
    RowAccess.Cursor cursor = image.rows.cursor();
    Map<Integer, RunLengthMask> missing = new HashMap<>();
    // Three consecutive rows, with NaN beyond the border and where there is no data.
    double[][] lines = new double[3][size[0]];
    long rows = (long) planes.length * size[1];
    for (long k = 0; k < rows && !isDecided(); k++) {
      long row = (k * ROW_STEP + rows / 2) % rows;
      int plane = planes[(int) (row / size[1])];
      RunLengthMask holes =
          missing.computeIfAbsent(
              plane, p -> image.missing(image.wanted.select(new int[] {p}, size), new int[] {p}));
      for (int i = 0; i < lines.length; i++) {
        int y = (int) (row % size[1]) + i - 1;
        if (y < 0 || y >= size[1]) {
          Arrays.fill(lines[i], Double.NaN);
        } else {
          cursor.read(plane, y, 0, size[0], lines[i]);
          holes.blank(y, 0, size[0], lines[i]);
        }
      }
      for (int x = 0; x < size[0]; x++) {
        count(lines, x);
      }
    }
  }

  /**
   * Returns for each channel whether its known pixels are labels.
   *
   * @param together whether the channels form one colour, so that all are labels or none is
   */
  public static boolean[] channels(MaskedImage image, boolean together) {
    boolean[] labels = new boolean[image.size('C')];
    boolean any = false;
    for (int c = 0; c < labels.length; c++) {
      LabelImages counts = new LabelImages(image, c);
      labels[c] = counts.areLabels();
      any |= labels[c];
      if (together && !labels[c] && !(counts.whole && counts.values.size() < 2)) {
        return new boolean[labels.length];
      }
    }
    if (together) {
      Arrays.fill(labels, any);
    }
    return labels;
  }

  private void count(double[][] lines, int x) {
    double[] line = lines[1];
    double value = line[x];
    if (Double.isNaN(value)) {
      return;
    }
    pixels++;
    whole &= value == Math.rint(value);
    if (values.size() <= FEW_CLASSES && (x == 0 || value != line[x - 1])) {
      values.add(value);
    }
    int left = Math.max(0, x - 1);
    int right = Math.min(line.length - 1, x + 1);
    if (value > line[left] || value > line[right] || value > lines[0][x] || value > lines[2][x]) {
      // The counts start at -1 because the loops include the pixel itself.
      int known = -1;
      int equal = -1;
      boolean steep = false;
      for (double[] row : lines) {
        for (int u = left; u <= right; u++) {
          known += Double.isNaN(row[u]) ? 0 : 1;
          equal += row[u] == value ? 1 : 0;
          steep |= value - row[u] > 1;
        }
      }
      boundary++;
      coherent += 4 * equal >= known ? 1 : 0;
      unitSteps += steep ? 0 : 1;
    }
  }

  private boolean isDecided() {
    boolean noisy =
        boundary >= FEWEST_BOUNDARY && values.size() > FEW_CLASSES && 2 * coherent < boundary;
    return !whole || noisy || boundary >= ENOUGH_BOUNDARY;
  }

  private boolean areLabels() {
    if (!whole || boundary == 0) {
      return false;
    }
    if (values.size() <= 2) {
      return coherent >= LEAST_COHERENT_IF_BINARY * boundary;
    }
    boolean ramp = values.size() > FEW_CLASSES && unitSteps > MOST_UNIT_STEPS * boundary;
    return !ramp && coherent >= LEAST_COHERENT * boundary && boundary <= MOST_BOUNDARY * pixels;
  }
}
