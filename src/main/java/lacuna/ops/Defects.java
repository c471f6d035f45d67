package lacuna.ops;

import lacuna.detect.DefectSearch;
import lacuna.engine.FillRequest;
import lacuna.region.AxisLayout;
import lacuna.region.ImageCopies;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a camera or a scanner got wrong: hot and dead pixels, bad rows and columns, dropped
 * frames and, on request, saturated pixels and a no-data value.
 *
 * <pre>{@code
 * Mask defects = Defects.find(image, DefectOptions.defaults());
 * Inpaint.inPlace(Method.AUTO, image, defects, InpaintOptions.defaults());
 * }</pre>
 *
 * <p>Spots and lines are judged by their surroundings in the plane, so a large image can be
 * searched block by block, each with {@link DefectOptions#margin} around it. Three things are not
 * local: dropped frames are judged on whole planes, fixed defects on all planes of a channel, and
 * the default level of saturation on the whole image.
 */
public final class Defects {
  private Defects() {}

  /**
   * Returns the defects, in a mask of the image's size.
   *
   * @throws BadInputException if the options do not fit the image
   */
  public static Mask find(
      RandomAccessibleInterval<? extends RealType<?>> image, DefectOptions options) {
    return RefusalTranslator.call(
        () -> {
          try (MonitoredRun monitored = new MonitoredRun(options.common)) {
            long[] dimensions = image.dimensionsAsLongArray();
            FillRequest common = options.common.request;
            AxisLayout layout = new AxisLayout(dimensions, common.layout);
            return new Mask(
                dimensions,
                new DefectSearch(image, layout, common.vectorial, options.criteria, monitored.run())
                    .find());
          }
        });
  }

  /**
   * Finds hot and dead pixels, bad rows and columns, and dropped frames.
   *
   * @param image the image to search
   * @param options what to look for, or null for the defaults (nullable)
   * @return a mask on the image's interval that is 255 at the defects
   * @implNote op names='inpaint.detectDefects', type=Function
   */
  public static <T extends RealType<T>> RandomAccessibleInterval<UnsignedByteType> detectDefects(
      RandomAccessibleInterval<T> image, @Nullable DefectOptions options) {
    Mask mask = find(image, options == null ? DefectOptions.defaults() : options);
    return RefusalTranslator.call(
        () -> ImageCopies.of(Views.translate(mask.asImage(), image.minAsLongArray())));
  }

  /** Runs {@code detectDefects} with the default options. */
  public static <T extends RealType<T>> RandomAccessibleInterval<UnsignedByteType> detectDefects(
      RandomAccessibleInterval<T> image) {
    return detectDefects(image, null);
  }

  /**
   * Returns the value at which an image is taken to saturate. That is its maximum if it has a
   * floating-point type, or if the maximum is the top of 8 or more bits, such as 4095. Otherwise it
   * is the top of the pixel type.
   */
  public static double fullScale(RandomAccessibleInterval<? extends RealType<?>> image) {
    try (MonitoredRun monitored = new MonitoredRun(InpaintOptions.defaults())) {
      return DefectSearch.fullScale(image, monitored.run().pool());
    }
  }
}
