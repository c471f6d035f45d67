package lacuna.job.fill;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import lacuna.image.LazyImage;
import lacuna.job.mask.LazyMask;
import lacuna.ops.Axes;
import lacuna.ops.Channels;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Report;
import net.imglib2.img.array.ArrayImgs;
import org.jspecify.annotations.Nullable;

/**
 * The method and the options with which a job fills. They do not include the image or its mask.
 * Immutable.
 */
public final class FillSettings implements Cloneable {
  public final Method method;

  // Set only on a fresh copy, before it is returned.
  InpaintOptions options;
  Axes axes = Axes.AUTO;
  @Nullable Channels channels;
  @Nullable LazyImage lambdaImage;
  @Nullable LazyMask copySource;
  @Nullable LazyImage truth;
  @Nullable ModelCache models;
  boolean uncertainty;
  boolean history;

  /**
   * Starts with a method's options. The layout, spacing, ranges, threads and monitor are the job's
   * to set, and the axes and channels are set here.
   */
  public FillSettings(Method method, InpaintOptions options) {
    this.method = method;
    this.options = options;
  }

  private FillSettings with(Consumer<FillSettings> change) {
    try {
      FillSettings copy = (FillSettings) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public FillSettings withOptions(UnaryOperator<InpaintOptions> change) {
    return with(copy -> copy.options = change.apply(options));
  }

  public FillSettings withAxes(Axes linked) {
    return with(copy -> copy.axes = linked);
  }

  /** Sets whether channels inform each other. By default only red, green and blue do. */
  public FillSettings withChannels(Channels coupling) {
    return with(copy -> copy.channels = coupling);
  }

  /** Sets a λ for each pixel, in an image that is {@linkplain ImageShapes#match matched}. */
  public FillSettings withLambdaImage(LazyImage lambda) {
    return with(copy -> copy.lambdaImage = lambda);
  }

  /** Sets where {@code exemplar} may copy from. */
  public FillSettings withCopySource(LazyMask allowed) {
    return with(copy -> copy.copySource = allowed);
  }

  /** Lets the job reuse what earlier jobs have learned, and add to that. */
  public FillSettings withModels(ModelCache cache) {
    return with(copy -> copy.models = cache);
  }

  public FillSettings withUncertainty(boolean wanted) {
    return with(copy -> copy.uncertainty = wanted);
  }

  /**
   * Asks for the history of the iteration, which needs the image to be filled whole.
   *
   * @param undamaged the image to measure the PSNR against, if any
   */
  public FillSettings withHistory(@Nullable LazyImage undamaged) {
    return with(
        copy -> {
          copy.history = true;
          copy.truth = undamaged;
        });
  }

  /** Returns these settings for an image that is derived from theirs, such as a longer one. */
  public FillSettings mapInputs(UnaryOperator<LazyImage> images, UnaryOperator<LazyMask> masks) {
    return with(
        copy -> {
          copy.lambdaImage = lambdaImage == null ? null : images.apply(lambdaImage);
          copy.copySource = copySource == null ? null : masks.apply(copySource);
        });
  }

  public boolean needsWholeImage() {
    return history;
  }

  /**
   * Checks the options by running the method on an empty mask, and returns that run's report, which
   * lists the parameters in use. It throws if the method does not have one of the options.
   */
  public Report trial() {
    InpaintOptions all = options.withThreads(1).withUncertainty(uncertainty);
    all = channels == null ? all : all.withChannels(channels);
    all = lambdaImage == null ? all : all.withLambdaImage(ArrayImgs.floats(new float[] {1}, 1, 1));
    Mask none = Mask.builder(1, 1).build();
    return Inpaint.inPlace(
        method,
        ArrayImgs.floats(1, 1),
        none,
        copySource == null ? all : all.withSource(none.invert()));
  }
}
