package lacuna.ops;

import java.util.Optional;
import lacuna.region.AxisLayout;
import lacuna.region.CalibratedAxes;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/**
 * Applies the axes that an ImgPlus or a Dataset carries to the arguments of a call. For any other
 * image it changes nothing. Where the options name a layout, it supplies only the spacing.
 */
final class NamedAxes {
  private final @Nullable CalibratedAxes axes;
  private final @Nullable CalibratedAxes carried;
  private final long[] dimensions;

  /** The options with the image's layout, and with its spacing unless they give one. */
  final InpaintOptions options;

  NamedAxes(RandomAccessibleInterval<?> image, InpaintOptions given) {
    CalibratedAxes found =
        RefusalTranslator.call(() -> Optional.ofNullable(CalibratedAxes.of(image))).orElse(null);
    String layout = given.request.layout;
    carried = found;
    axes = layout == null ? found : null;
    dimensions = image.dimensionsAsLongArray();
    if (found == null) {
      options = given;
    } else if (layout == null) {
      options = applied(found, given);
    } else {
      options =
          given.request.spacing.length == 0 ? given.withSpacing(found.spacingUnder(layout)) : given;
    }
  }

  /** Gives a filled copy the axes and the calibration of the image, if that has any. */
  <T extends RealType<T>> RandomAccessibleInterval<T> likeSource(RandomAccessibleInterval<T> copy) {
    CalibratedAxes source = carried;
    return source == null ? copy : RefusalTranslator.call(() -> source.attachTo(copy));
  }

  private InpaintOptions applied(CalibratedAxes found, InpaintOptions given) {
    InpaintOptions named = given.withLayout(found.layout());
    named = given.request.spacing.length == 0 ? named.withSpacing(found.spacing()) : named;
    RandomAccessibleInterval<? extends RealType<?>> lambda = given.request.lambdaImage;
    RandomAccessibleInterval<? extends RealType<?>> truth = given.request.truth;
    named = lambda == null ? named : named.withLambdaImage(match(lambda));
    named = given.source == null ? named : named.withSource(match(given.source));
    return truth == null ? named : named.withTruth(match(truth));
  }

  /** Returns the index of the image's channel axis, or -1 if it has none. */
  int channelAxis() {
    return axes != null
        ? axes.axis('C')
        : new AxisLayout(dimensions, options.request.layout).axis('C');
  }

  /** Returns whether the image is worked on through a view with its axes in another order. */
  boolean reorders() {
    return axes != null && !axes.isPlaneFirst();
  }

  /** Returns the view, with X and Y first, of the image or of a copy of it. */
  <T> RandomAccessibleInterval<T> view(RandomAccessibleInterval<T> image) {
    return axes == null ? image : axes.planeFirst(image);
  }

  /** Undoes {@link #view}. */
  <T> RandomAccessibleInterval<T> inOwnOrder(RandomAccessibleInterval<T> view) {
    return axes == null ? view : axes.inOwnOrder(view);
  }

  /** Matches an auxiliary image to the view: by its axes' names if it has any, else by position. */
  <T> RandomAccessibleInterval<T> match(RandomAccessibleInterval<T> other) {
    CalibratedAxes mine = axes;
    if (mine == null) {
      return other;
    }
    return RefusalTranslator.call(
        () -> {
          CalibratedAxes own = CalibratedAxes.of(other);
          return own != null
              ? mine.align(other, own)
              : other.numDimensions() == dimensions.length ? mine.planeFirst(other) : other;
        });
  }

  /** Matches a mask to the view. It has the image's axes, or is one plane. */
  Mask match(Mask mask) {
    return reorders() && mask.dimensions().length == dimensions.length
        ? Mask.of(view(mask.asImage()))
        : mask;
  }

  /** Returns a mask of the view as one of the image. */
  Mask inOwnOrder(Mask ofView, long[] viewDimensions) {
    return reorders() ? Mask.of(inOwnOrder(ofView.expand(viewDimensions).asImage())) : ofView;
  }
}
