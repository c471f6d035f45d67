package lacuna.ops;

import java.util.Arrays;
import java.util.stream.Collectors;
import lacuna.metrics.ErrorSums;
import lacuna.region.ImagePlaneSource;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * How far a restored image is from the truth, over the whole image and over a mask.
 *
 * <pre>{@code
 * double decibels = Errors.measure(restored, truth, mask).overMask().psnr();
 * }</pre>
 *
 * <p>All planes and channels count alike. Samples that are NaN or infinite in either image are left
 * out, and so are the MSSIM windows that hold one.
 */
public final class Errors {
  private final double peak;
  private final Scores image;
  private final Scores mask;

  private Errors(ErrorSums[] tallies, double peak) {
    this.peak = peak;
    image = new Scores(tallies[0], peak);
    mask = new Scores(tallies[1], peak);
  }

  /** Measures with no mask and the default peak. */
  public static Errors measure(
      RandomAccessibleInterval<? extends RealType<?>> result,
      RandomAccessibleInterval<? extends RealType<?>> truth) {
    return measure(result, truth, Mask.builder(truth.dimensionsAsLongArray()).build());
  }

  /** Measures with the default peak: 255 for an 8-bit truth, else its maximum less its minimum. */
  public static Errors measure(
      RandomAccessibleInterval<? extends RealType<?>> result,
      RandomAccessibleInterval<? extends RealType<?>> truth,
      Mask mask) {
    return measure(result, truth, mask, InpaintOptions.defaults());
  }

  /**
   * Measures with the threads and the monitor of some options. If they have a {@linkplain
   * InpaintOptions#withRange range}, the width of its first pair is the peak.
   *
   * @throws BadInputException if the sizes do not match
   */
  public static Errors measure(
      RandomAccessibleInterval<? extends RealType<?>> result,
      RandomAccessibleInterval<? extends RealType<?>> truth,
      Mask mask,
      InpaintOptions options) {
    if (!describe(result).equals(describe(truth))) {
      throw new BadInputException(
          "The image is "
              + describe(result)
              + " but the truth is "
              + describe(truth)
              + ". Compare images of the same size, channels, slices and frames.");
    }
    Mask all = mask.expand(truth.dimensionsAsLongArray());
    return RefusalTranslator.call(
        () -> {
          try (MonitoredRun monitored = new MonitoredRun(options)) {
            ImagePlaneSource planes = new ImagePlaneSource(truth);
            double[] given = options.request.ranges;
            double peak =
                given.length > 0 && given[1] > given[0]
                    ? given[1] - given[0]
                    : planes.range(monitored.run().pool()).span();
            return new Errors(
                ErrorSums.compare(
                    new ImagePlaneSource(result), planes, all.runs(), peak, monitored.run()),
                peak);
          }
        });
  }

  private static String describe(RandomAccessibleInterval<?> image) {
    return Arrays.stream(image.dimensionsAsLongArray())
        .mapToObj(Long::toString)
        .collect(Collectors.joining("x"))
        .replaceFirst("(x1)+$", "");
  }

  /** Returns the dynamic range that PSNR and MSSIM refer to. */
  public double peak() {
    return peak;
  }

  public Scores overImage() {
    return image;
  }

  /** Returns the errors at the mask's pixels. They are NaN if it is empty. */
  public Scores overMask() {
    return mask;
  }

  /** The errors over one set of pixels. */
  public static final class Scores {
    private final ErrorSums statistics;
    private final double peak;

    private Scores(ErrorSums statistics, double peak) {
      this.statistics = statistics;
      this.peak = peak;
    }

    /** Returns the number of values compared; a pixel has one for each channel. */
    public long samples() {
      return statistics.samples();
    }

    /** Returns the root mean squared error, in the image's units. */
    public double rmse() {
      return statistics.rmse();
    }

    /** Returns 20 log₁₀(peak / RMSE) in dB, which is infinite for equal images. */
    public double psnr() {
      return 20 * Math.log10(peak / rmse());
    }

    /**
     * Returns the mean structural similarity with the settings of Wang et al. (2004,
     * doi:10.1109/TIP.2003.819861), plane by plane. Over the image it leaves out the outer 5
     * pixels, as they do; over a mask it takes the window at every masked pixel, mirrored at the
     * border.
     */
    public double mssim() {
      return statistics.mssim();
    }
  }
}
