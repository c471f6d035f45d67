package lacuna.engine;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import lacuna.core.HeapGuard;
import lacuna.core.IntensityRange;
import lacuna.core.RefusedInputException;
import lacuna.core.RunLengthMask;
import lacuna.region.MaskedImage;
import lacuna.region.PlaneGeometry;
import lacuna.region.RowAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;

/**
 * Presents values that wrap around, such as phases, as two channels: the cosine and the sine of
 * their angle. Those are continuous where the values jump, and the angle of their fill is the fill.
 */
final class PhaseCoding implements ChannelCoding {
  /**
   * Values may span this many periods, which allows for a period that was given to a few digits.
   */
  private static final double WIDEST = 1.02;

  private final MaskedImage image;
  private final RowAccess rows;
  private final double period;

  /** The lowest value of the period in which each channel's values lie. */
  private final double[] starts;

  PhaseCoding(MaskedImage image, RowAccess rows, FillRequest request) {
    this.image = image;
    this.rows = rows;
    period = request.period;
    starts = new double[image.size('C')];
    Arrays.setAll(
        starts,
        c ->
            start(
                image.knownRange(c).span() <= WIDEST * period
                    ? image.knownRange(c)
                    : image.inliers(c)));
  }

  /**
   * Returns the start of the period that holds some values: 0 or half a period below, if either
   * fits.
   */
  private double start(IntensityRange known) {
    if (known.high() - known.low() > WIDEST * period) {
      throw new RefusedInputException(
          String.format(
              Locale.ROOT,
              "The values run from %.6g to %.6g, which is more than the period of %.6g. Give the period in the image's units, such as 360 for degrees.",
              known.low(),
              known.high(),
              period));
    }
    boolean fromZero = known.low() >= 0 && known.high() <= WIDEST * period;
    boolean centred = Math.max(-known.low(), known.high()) <= WIDEST * period / 2;
    return fromZero == centred
        ? (known.low() + known.high() - period) / 2
        : fromZero ? 0 : -period / 2;
  }

  private double start(int plane) {
    return starts[image.position(plane, 'C')];
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> encode(
      RandomAccessibleInterval<? extends RealType<?>> phases) {
    long[] dimensions = Arrays.copyOf(rows.dimensions(), rows.dimensions().length + 1);
    dimensions[dimensions.length - 1] = 2;
    HeapGuard.require((double) Float.BYTES * Intervals.numElements(dimensions));
    Img<FloatType> coded = PlanarImgs.floats(dimensions);
    int[] sources =
        PlaneGeometry.match("truth image", phases.dimensionsAsLongArray(), rows.dimensions());
    RowAccess.Cursor from = RowAccess.of(phases).cursor();
    RowAccess.Cursor to = RowAccess.of(coded).cursor();
    double[][] lines = new double[2][image.size('X')];
    for (int plane = 0; plane < sources.length; plane++) {
      double middle = start(plane) + period / 2;
      for (int y = 0; y < image.size('Y'); y++) {
        from.read(sources[plane], y, 0, lines[0].length, lines[0]);
        for (int x = 0; x < lines[0].length; x++) {
          // A value far outside the period is a marker for missing data, and no angle.
          double angle =
              Math.abs(lines[0][x] - middle) < period
                  ? 2 * Math.PI * lines[0][x] / period
                  : Double.NaN;
          lines[0][x] = Math.cos(angle);
          lines[1][x] = Math.sin(angle);
        }
        to.write(plane, y, 0, lines[0].length, lines[0]);
        to.write(plane + sources.length, y, 0, lines[1].length, lines[1]);
      }
    }
    return Views.translate(coded, Arrays.copyOf(phases.minAsLongArray(), dimensions.length));
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> encodeWeights(
      RandomAccessibleInterval<? extends RealType<?>> weights) {
    return weights;
  }

  @Override
  public RunLengthMask encode(RunLengthMask pixels) {
    long[] size = Arrays.stream(pixels.size()).asLongStream().toArray();
    long[] coded = Arrays.copyOf(size, size.length + 1);
    coded[size.length] = 2;
    return PlaneGeometry.expand(pixels, size, coded);
  }

  @Override
  public void adapt(FillRequest coded) {
    coded.period = 0;
    coded.ranges = new double[] {-1, 1};
    coded.bounds = null;
    coded.clippingLevels = new double[0];
  }

  @Override
  public void decode(RandomAccessibleInterval<? extends RealType<?>> coded, RunLengthMask pixels) {
    combine(
        RowAccess.of(coded),
        rows,
        pixels,
        plane ->
            (cosine, sine) -> {
              double value = Math.atan2(sine, cosine) * period / (2 * Math.PI);
              // A whole number is wrapped after rounding, so that 255.7 of 256 becomes 0.
              value = rows.isInteger() ? Math.rint(value) : value;
              return value - period * Math.floor((value - start(plane)) / period);
            });
  }

  /** Errors lie mostly along the unit circle. None exceeds that of a random angle. */
  @Override
  public void decodeErrors(Img<FloatType> coded, Img<FloatType> errors, RunLengthMask pixels) {
    combine(
        RowAccess.of(coded),
        RowAccess.of(errors),
        pixels,
        plane ->
            (cosine, sine) ->
                period * Math.min(Math.hypot(cosine, sine) / (2 * Math.PI), 1 / Math.sqrt(12)));
  }

  /** Sets some pixels to a function of their two coded channels. Where that is NaN they stay. */
  private static void combine(
      RowAccess coded,
      RowAccess target,
      RunLengthMask pixels,
      IntFunction<DoubleBinaryOperator> ofPlane) {
    RowAccess.Cursor from = coded.cursor();
    RowAccess.Cursor to = target.cursor();
    double[][] lines = new double[3][pixels.size(0)];
    for (int run = 0; run < pixels.count(); run++) {
      int plane = pixels.row(run) / pixels.size(1);
      int y = pixels.row(run) % pixels.size(1);
      from.read(plane, y, pixels.start(run), pixels.length(run), lines[0]);
      from.read(
          plane + PlaneGeometry.planes(pixels.size()),
          y,
          pixels.start(run),
          pixels.length(run),
          lines[1]);
      DoubleBinaryOperator function = ofPlane.apply(plane);
      for (int i = 0; i < pixels.length(run); i++) {
        lines[2][0] = function.applyAsDouble(lines[0][i], lines[1][i]);
        if (!Double.isNaN(lines[2][0])) {
          to.write(plane, y, pixels.start(run) + i, 1, lines[2]);
        }
      }
    }
  }
}
