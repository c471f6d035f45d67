package lacuna.stripes;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import net.imglib2.Interval;

/**
 * An image to be searched for stripes, and which of its samples can show them. The others are
 * neither used nor changed: NaN, no data, saturation, flat padding, and what the user has masked.
 */
public final class StripeSource {
  /** Floats of this magnitude mark missing data. */
  private static final double HUGE = 1e30;

  final LazyImage image;
  private final Function<Interval, BitSet> masked;

  /** The highest value that the camera can give. */
  final double saturation;

  /** Takes an image without a mask. */
  public StripeSource(LazyImage image) {
    this(image, part -> new BitSet());
  }

  /**
   * Takes an image with a mask.
   *
   * @param masked gives the masked samples of an interval of one plane, numbered row by row
   */
  public StripeSource(LazyImage image, Function<Interval, BitSet> masked) {
    this.image = image;
    this.masked = masked;
    int bits = image.metadata.significantBits;
    boolean declared = bits > 0 && !image.type.isFloat() && !image.type.isSignedInteger();
    saturation = declared ? Math.pow(2, bits) - 1 : image.type.zero().getMaxValue();
  }

  /** Returns the number of channels that hold intensities, which an opacity does not. */
  int channels() {
    return image.channels() - (image.metadata.transparent ? 1 : 0);
  }

  int planesPerChannel() {
    return image.slices() * image.frames();
  }

  /** Returns the numbers of up to so many planes of a channel, evenly spread. */
  int[] samplePlanes(int channel, int most) {
    int[] planes = new int[Math.min(most, planesPerChannel())];
    Arrays.setAll(
        planes,
        n -> channel + image.channels() * (int) ((n + 0.5) * planesPerChannel() / planes.length));
    return planes;
  }

  int lengthAcross(StripeDirection direction) {
    return direction.transposed ? image.height() : image.width();
  }

  int lengthAlong(StripeDirection direction) {
    return direction.transposed ? image.width() : image.height();
  }

  /**
   * Returns the rows of a box, each of which runs across the stripes. They have NaN outside the
   * image, and where a sample cannot show stripes.
   *
   * @param keepEnds whether the ends of a flat run count, as they do for estimating
   */
  double[][] read(int plane, StripeDirection direction, LineBox box, boolean keepEnds) {
    double[][] rows = new double[box.height][box.width];
    for (double[] row : rows) {
      Arrays.fill(row, Double.NaN);
    }
    // The margin shows whether a run at the box's edge is flat.
    int left = Math.max(0, box.left - RowGaps.FLAT_RUN);
    int right = Math.min(lengthAcross(direction), box.left + box.width + RowGaps.FLAT_RUN);
    int height = Math.min(box.height, lengthAlong(direction) - box.top);
    int from = Math.max(0, box.left);
    int count = Math.min(right, box.left + box.width) - from;
    if (count <= 0 || height <= 0) {
      return rows;
    }
    Interval part =
        Xyczt.with(Xyczt.plane(image, plane), direction.transposed ? Y : X, left, right);
    part = Xyczt.with(part, direction.transposed ? X : Y, box.top, (long) box.top + height);
    SampleBlock block = image.read(part);

    BitSet hidden = masked.apply(part);
    double[] line = new double[right - left];
    for (int y = 0; y < height; y++) {
      readLine(
          block,
          hidden,
          direction.transposed ? y : y * line.length,
          direction.transposed ? height : 1,
          line);
      RowGaps.dropFlatRuns(line, keepEnds);
      System.arraycopy(line, from - left, rows[y], from - box.left, count);
    }
    return rows;
  }

  private void readLine(SampleBlock block, BitSet hidden, int first, int step, double[] line) {
    double noData = image.metadata.noData;
    for (int x = 0; x < line.length; x++) {
      double value = block.get(first + x * step);
      boolean shows = Math.abs(value) < HUGE && value != noData && value != saturation;
      line[x] = shows && !hidden.get(first + x * step) ? value : Double.NaN;
    }
  }
}
