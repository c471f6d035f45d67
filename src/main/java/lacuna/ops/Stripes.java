package lacuna.ops;

import java.util.Arrays;
import java.util.BitSet;
import lacuna.core.RunContext;
import lacuna.image.LazyImage;
import lacuna.region.AxisLayout;
import lacuna.region.ImageCopies;
import lacuna.region.LazyPlanes;
import lacuna.stripes.StripeCorrection;
import lacuna.stripes.StripeModel;
import lacuna.stripes.StripeSource;
import lacuna.stripes.StripeSurvey;
import lacuna.stripes.TileTasks;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/**
 * Removes straight, parallel stripes: curtaining, light-sheet shadows, scan lines and the gains of
 * a detector's columns. They are estimated as fields of offset and gain and divided out, so this
 * changes measured pixels. An image without stripes stays as it is, bit for bit.
 *
 * <pre>{@code
 * StripeReport report = Stripes.inPlace(image, StripeOptions.defaults());
 * report.angle().ifPresent(angle -> System.out.println("Removed stripes at " + angle));
 * }</pre>
 */
public final class Stripes {
  /** The share of the time that the survey takes, roughly. */
  private static final double SURVEY_SHARE = 0.05;

  private Stripes() {}

  /**
   * Removes stripes, whose direction and strength it finds by itself.
   *
   * @param image the image to correct
   * @param options the direction and the strength, or null for the defaults (nullable)
   * @return the corrected copy
   * @implNote op names='inpaint.removeStripes', type=Function
   */
  public static <T extends RealType<T>> RandomAccessibleInterval<T> removeStripes(
      RandomAccessibleInterval<T> image, @Nullable StripeOptions options) {
    StripeOptions given = options == null ? StripeOptions.defaults() : options;
    RandomAccessibleInterval<T> copy = RefusalTranslator.call(() -> ImageCopies.of(image));
    remove(copy, new NamedAxes(image, given.common), given);
    return copy;
  }

  /** Runs {@code removeStripes} with the default options. */
  public static <T extends RealType<T>> RandomAccessibleInterval<T> removeStripes(
      RandomAccessibleInterval<T> image) {
    return removeStripes(image, null);
  }

  /**
   * Removes stripes from the image itself, and says what was removed.
   *
   * @throws BadInputException if the options do not fit the image
   */
  public static StripeReport inPlace(
      RandomAccessibleInterval<? extends RealType<?>> image, StripeOptions options) {
    return remove(image, new NamedAxes(image, options.common), options);
  }

  private static StripeReport remove(
      RandomAccessibleInterval<? extends RealType<?>> image,
      NamedAxes axes,
      StripeOptions options) {
    RandomAccessibleInterval<? extends RealType<?>> view = axes.view(image);
    long[] size = view.dimensionsAsLongArray();
    Mask ignored =
        options.ignored == null
            ? Mask.builder(size).build()
            : axes.match(options.ignored).expand(size);
    return RefusalTranslator.call(
        () -> {
          LazyPlanes planes =
              new LazyPlanes(view, new AxisLayout(size, axes.options.request.layout));
          try (MonitoredRun monitored = new MonitoredRun(options.common)) {
            return remove(planes, ignored, options, monitored.run());
          }
        });
  }

  private static StripeReport remove(
      LazyPlanes planes, Mask ignored, StripeOptions options, RunContext run) {
    LazyImage image = planes.image;
    StripeSource source =
        new StripeSource(image, part -> ignored.crop(planes.placeOf(part)).planeBits());
    StripeModel model = StripeSurvey.of(source, options.angle(), run.part(0, SURVEY_SHARE));
    if (!model.isStriped()) {
      run.progress(1);
      return new StripeReport(Double.NaN, 0, new double[image.channels()]);
    }
    StripeCorrection stripes =
        new StripeCorrection(source, model, TileTasks.inMemory(run.part(SURVEY_SHARE, 1)));
    LazyImage corrected = stripes.removeFrom(image, options.strength());
    BitSet changed = stripes.changedPlanes();
    changed.stream().forEach(plane -> planes.write(plane, corrected));
    double[] changes =
        Arrays.stream(stripes.rmsChanges()).map(c -> c * options.strength()).toArray();
    return new StripeReport(model.angle(), changed.cardinality(), changes);
  }
}
