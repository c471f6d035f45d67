package lacuna.ops;

import java.util.function.BiFunction;
import lacuna.core.RunContext;
import lacuna.engine.FillPlan;
import lacuna.engine.FillRequest;
import lacuna.engine.FillResult;
import lacuna.engine.FillRun;
import lacuna.region.ImageCopies;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.ImgView;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/**
 * Fills the unknown pixels of an image.
 *
 * <pre>{@code
 * RandomAccessibleInterval<UnsignedShortType> restored = Inpaint.auto(image, maskImage);
 * restored = Inpaint.tv(image, maskImage, InpaintOptions.defaults().withLambda(250));
 * Report report = Inpaint.inPlace(Method.BIHARMONIC, copy, mask, InpaintOptions.defaults());
 * }</pre>
 *
 * <p>Each Op returns a new image with the source's type and interval, rounded and clamped. A mask
 * is non-zero at unknown pixels and is matched to the image as {@link Mask} describes. Values under
 * the mask are never used as data. They are read only to find clipped pixels, and to check that
 * other planes have not brought back what was marked. NaN and infinite pixels are never used as
 * data, and stay unless masked. Known pixels are kept bit for bit unless the options ask for
 * denoising.
 *
 * <p>An ImgPlus or a Dataset supplies its own axes and spacing, unless the options give them. The
 * result is then an ImgPlus with the same axes and calibration.
 *
 * <p>Every method throws {@link BadInputException} for input that it refuses.
 */
public final class Inpaint {
  private Inpaint() {}

  /**
   * Fills an image where it lies, and says what was done. Beyond finding NaNs, the convex methods
   * touch only the holes and their surroundings. If the run is cancelled or fails, some pixels may
   * already have been written.
   */
  public static Report inPlace(
      Method method,
      RandomAccessibleInterval<? extends RealType<?>> image,
      Mask mask,
      InpaintOptions options) {
    NamedAxes axes = new NamedAxes(image, options);
    RandomAccessibleInterval<? extends RealType<?>> view = axes.view(image);
    Mask matched = axes.match(mask);
    FillResult result = start(method, view, matched, axes.options, FillRun::fill);
    RoundingResidue.clear(result, view, matched);
    if (axes.reorders() && result.uncertainty != null) {
      result.uncertainty = ImgView.wrap(axes.inOwnOrder(result.uncertainty));
    }
    Mask filled = axes.inOwnOrder(matched, view.dimensionsAsLongArray());
    long[] dimensions = image.dimensionsAsLongArray();
    int channelAxis = axes.channelAxis();
    return new Report(
        method,
        result,
        result.traces.isEmpty() ? null : new History(result.measure, result.traces),
        channelAxis,
        channelAxis < 0 ? 1 : (int) (Math.max(0, image.min(channelAxis)) + dimensions[channelAxis]),
        () -> filled.expand(dimensions));
  }

  /**
   * Returns for each channel whether it holds labels or is binary, judged by its pixels outside a
   * mask. This is the test that a fill makes unless {@link InpaintOptions#withLabels} gives it the
   * answer.
   */
  public static boolean[] labelChannels(
      RandomAccessibleInterval<? extends RealType<?>> image, Mask mask, InpaintOptions options) {
    NamedAxes axes = new NamedAxes(image, options);
    Mask matched = axes.match(mask);
    // The test is the same for every method, so options that only some methods have play no part.
    FillRequest request = new FillRequest();
    request.layout = axes.options.request.layout;
    request.vectorial = options.request.vectorial;
    request.bayer = options.request.bayer;
    request.period = options.request.period;
    return RefusalTranslator.call(
        () ->
            new FillRun(
                    new FillPlan(Method.AUTO.key(), request),
                    axes.view(image),
                    matched.runs(),
                    matched.dimensions())
                .labelChannels());
  }

  /** Returns a filled copy of an image. */
  public static <T extends RealType<T>> RandomAccessibleInterval<T> run(
      Method method, RandomAccessibleInterval<T> image, Mask mask, InpaintOptions options) {
    NamedAxes axes = new NamedAxes(image, options);
    return fillCopy(method, image, axes.match(mask), axes);
  }

  private static <T extends RealType<T>> RandomAccessibleInterval<T> fillCopy(
      Method method, RandomAccessibleInterval<T> image, Mask matched, NamedAxes axes) {
    RandomAccessibleInterval<T> copy = RefusalTranslator.call(() -> ImageCopies.of(image));
    start(method, axes.view(copy), matched, axes.options, FillRun::fill);
    return axes.likeSource(copy);
  }

  /**
   * Learns and chooses as {@link Method#AUTO} or {@link Method#ADAPTIVE} would, without changing
   * the image. Give the result to {@link InpaintOptions#withModel} to fill other images, or the
   * blocks of a large one, in the same way. They must have the same channels and be run with the
   * same axes.
   */
  public static Model learn(
      Method method,
      RandomAccessibleInterval<? extends RealType<?>> image,
      Mask mask,
      InpaintOptions options) {
    NamedAxes axes = new NamedAxes(image, options);
    return new Model(
        start(method, axes.view(image), axes.match(mask), axes.options, FillRun::learn));
  }

  private static <R> R start(
      Method method,
      RandomAccessibleInterval<? extends RealType<?>> image,
      Mask mask,
      InpaintOptions options,
      BiFunction<FillRun, RunContext, R> work) {
    return RefusalTranslator.call(
        () -> {
          FillRun fill =
              new FillRun(
                  new FillPlan(method.key(), options.request),
                  image,
                  mask.runs(),
                  mask.dimensions());
          try (MonitoredRun monitored = new MonitoredRun(options)) {
            return work.apply(fill, monitored.run());
          }
        });
  }

  private static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> op(
      Method method,
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    NamedAxes axes = new NamedAxes(image, options == null ? InpaintOptions.defaults() : options);
    return fillCopy(method, image, Mask.of(axes.match(mask)), axes);
  }

  /**
   * Fills with whatever proves most accurate on known pixels that are held out for
   * cross-validation.
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.auto', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> auto(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    return op(Method.AUTO, image, mask, options);
  }

  /** Runs {@code auto} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> auto(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return auto(image, mask, null);
  }

  /**
   * Minimises total variation by split Bregman (Getreuer 2012, doi:10.5201/ipol.2012.g-tvi).
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.tv', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> tv(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    return op(Method.TV, image, mask, options);
  }

  /** Runs {@code tv} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> tv(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return tv(image, mask, null);
  }

  /**
   * Minimises Huber total variation by a semismooth Newton method (Neri and Zara).
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.activeSet', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>>
      RandomAccessibleInterval<T> activeSet(
          RandomAccessibleInterval<T> image,
          RandomAccessibleInterval<M> mask,
          @Nullable InpaintOptions options) {
    return op(Method.ACTIVE_SET, image, mask, options);
  }

  /** Runs {@code activeSet} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>>
      RandomAccessibleInterval<T> activeSet(
          RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return activeSet(image, mask, null);
  }

  /**
   * Minimises anisotropic total variation, the sum of absolute differences (Ajibuwa).
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.l1', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> l1(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    return op(Method.L1, image, mask, options);
  }

  /** Runs {@code l1} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> l1(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return l1(image, mask, null);
  }

  /**
   * Moves level lines by their curvature (Iwanski 2014).
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.curvature', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>>
      RandomAccessibleInterval<T> curvature(
          RandomAccessibleInterval<T> image,
          RandomAccessibleInterval<M> mask,
          @Nullable InpaintOptions options) {
    return op(Method.CURVATURE, image, mask, options);
  }

  /** Runs {@code curvature} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>>
      RandomAccessibleInterval<T> curvature(
          RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return curvature(image, mask, null);
  }

  /**
   * Iterates Chan and Shen's four-neighbour TV filter (Zhai et al. 2014).
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.chanShen', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> chanShen(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    return op(Method.CHAN_SHEN, image, mask, options);
  }

  /** Runs {@code chanShen} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> chanShen(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return chanShen(image, mask, null);
  }

  /**
   * Iterates the eight-neighbour TV filter of Zhai et al. (2014), plane by plane.
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.doubleCross', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>>
      RandomAccessibleInterval<T> doubleCross(
          RandomAccessibleInterval<T> image,
          RandomAccessibleInterval<M> mask,
          @Nullable InpaintOptions options) {
    return op(Method.DOUBLE_CROSS, image, mask, options);
  }

  /** Runs {@code doubleCross} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>>
      RandomAccessibleInterval<T> doubleCross(
          RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return doubleCross(image, mask, null);
  }

  /**
   * Transports smoothness along level lines (Bertalmio et al. 2000), plane by plane.
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.bscb', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> bscb(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    return op(Method.BSCB, image, mask, options);
  }

  /** Runs {@code bscb} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> bscb(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return bscb(image, mask, null);
  }

  /**
   * Solves Laplace's equation: the fill of least squared gradient.
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.harmonic', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> harmonic(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    return op(Method.HARMONIC, image, mask, options);
  }

  /** Runs {@code harmonic} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> harmonic(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return harmonic(image, mask, null);
  }

  /**
   * Solves the biharmonic equation: the fill of least squared Laplacian.
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.biharmonic', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>>
      RandomAccessibleInterval<T> biharmonic(
          RandomAccessibleInterval<T> image,
          RandomAccessibleInterval<M> mask,
          @Nullable InpaintOptions options) {
    return op(Method.BIHARMONIC, image, mask, options);
  }

  /** Runs {@code biharmonic} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>>
      RandomAccessibleInterval<T> biharmonic(
          RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return biharmonic(image, mask, null);
  }

  /**
   * Gives the best estimate under statistics that are learned from the known pixels.
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.adaptive', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> adaptive(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    return op(Method.ADAPTIVE, image, mask, options);
  }

  /** Runs {@code adaptive} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> adaptive(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return adaptive(image, mask, null);
  }

  /**
   * Fills with texture that is copied from other parts of the image. The result looks real, and is
   * for display only.
   *
   * @param image the damaged image
   * @param mask non-zero at the pixels to fill
   * @param options how to fill, or null for the defaults (nullable)
   * @return the filled copy
   * @implNote op names='inpaint.exemplar', type=Function
   */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> exemplar(
      RandomAccessibleInterval<T> image,
      RandomAccessibleInterval<M> mask,
      @Nullable InpaintOptions options) {
    return op(Method.EXEMPLAR, image, mask, options);
  }

  /** Runs {@code exemplar} with the default options. */
  public static <T extends RealType<T>, M extends RealType<M>> RandomAccessibleInterval<T> exemplar(
      RandomAccessibleInterval<T> image, RandomAccessibleInterval<M> mask) {
    return exemplar(image, mask, null);
  }
}
