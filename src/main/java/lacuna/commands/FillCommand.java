package lacuna.commands;

import ij.ImagePlus;
import ij.gui.Roi;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.engine.MethodCapability;
import lacuna.engine.MethodRegistry;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.image.FileImages;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.mask.MaskExtent;
import lacuna.imagej.mask.RoiMasks;
import lacuna.ops.Axes;
import lacuna.ops.BadInputException;
import lacuna.ops.Channels;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Report;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** Declares how to fill. A method's own parameters are unset unless they are given. */
abstract class FillCommand extends MaskCommand {

  /** The keys of the numeric parameters that any method has. */
  private static final Set<String> METHOD_PARAMETERS =
      Stream.of(Method.values())
          .flatMap(method -> method.defaults().keySet().stream())
          .collect(Collectors.toSet());

  static final String METHOD_HELP =
      "How to fill. auto tries several ways on known pixels and takes the most accurate. exemplar copies texture, for display.";

  static final String NOISE_HELP =
      "Adds noise like that of the surroundings to the filled pixels, so that they are not smoother than the rest.";

  static final String FLOAT_HELP = "Returns 32-bit values, unrounded. RGB becomes three channels.";

  @Parameter(
      label = "No-data value",
      description =
          "Pixels of this value are filled too; in colour, those with it in all components. If left out, a FITS BLANK or a GDAL tag gives it for files that Lacuna reads itself.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "may be blank")
  private double nodata = Double.NaN;

  @Parameter(
      label = "Neighbours along",
      description =
          "The axes along which neighbours count. auto is xy, plus z or t where the mask differs along it, or where motion uncovers the holes.",
      choices = {"auto", "xy", "xyz", "xyt", "xyzt"},
      required = false,
      persist = false)
  @OptionDetails(
      advanced = true,
      meanings = {
        "Whichever axes help",
        "The plane only",
        "The plane and slices",
        "The plane and frames",
        "The plane, slices and frames"
      })
  private String axes = "auto";

  @Parameter(
      label = "Channels",
      description =
          "vectorial fills the channels together; separate cannot invent colocalisation. auto is vectorial for RGB only.",
      choices = {"auto", "vectorial", "separate"},
      required = false,
      persist = false)
  @OptionDetails(
      advanced = true,
      meanings = {"Together for RGB only", "Filled together", "Filled one by one"})
  private String channels = "auto";

  @Parameter(
      label = "Denoise the known pixels too",
      description =
          "Also smooths the known pixels. Giving lambda, alpha, epsilon or lambdaimage turns it on, unless denoise=false.",
      required = false,
      persist = false)
  private @Nullable Boolean denoise;

  @Parameter(
      label = "Lambda",
      description =
          "The weight of fidelity to the known pixels when denoising. Smaller values smooth more.",
      required = false,
      persist = false)
  @OptionDetails(needs = "denoise", unit = "less is smoother")
  private double lambda = Double.NaN;

  @Parameter(
      label = "Lambda image",
      description = "An image that gives tv a lambda for each pixel.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(needs = "denoise", advanced = true)
  private @Nullable ImagePlus lambdaimage;

  @Parameter(
      label = "Alpha",
      description = "The weight of the TV term of active-set. Larger values smooth more.",
      required = false,
      persist = false)
  @OptionDetails(needs = "denoise", unit = "more is smoother")
  private double alpha = Double.NaN;

  @Parameter(
      label = "Epsilon",
      description =
          "For l1, in place of lambda: the RMS by which known pixels may change, as a share of the intensity range.",
      required = false,
      persist = false)
  @OptionDetails(needs = "denoise", unit = "noise level, 0 to 1")
  private double epsilon = Double.NaN;

  @Parameter(
      label = "Penalty or smoothing (gamma)",
      description =
          "For tv the split Bregman penalty, fitted to the contrast if left out. For active-set the width of the Huber function. For the other methods how far the gradient's length is lifted from 0.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "may be blank")
  private double gamma = Double.NaN;

  @Parameter(
      label = "Mu",
      description = "The weight of the quadratic term of active-set.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private double mu = Double.NaN;

  @Parameter(
      label = "Iterations",
      description = "The most iterations.",
      min = "1",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "at most")
  private int iterations;

  @Parameter(
      label = "Tolerance",
      description =
          "The threshold of the method's stopping rule. Smaller is more exact and slower.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private double tolerance = Double.NaN;

  @Parameter(
      label = "Start from random values",
      description = "Starts curvature from seeded random values, as its paper does.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private boolean random;

  @Parameter(
      label = "Copy only from",
      description =
          "An image that is not zero where exemplar may copy from. Without one it copies from the known pixels around each hole.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private @Nullable ImagePlus source;

  @Parameter(
      label = "Or from the ROIs of",
      description = "Takes exemplar's source from ROIs in place of an image.",
      choices = {"none", "selection", "manager", "overlay"},
      required = false,
      persist = false)
  @OptionDetails(
      advanced = true,
      meanings = {"Nothing", "The selection", "The ROI Manager", "The overlay"})
  private String sourcefrom = "none";

  @Parameter(
      label = "Source ROIs",
      description = "ROIs that mark exemplar's source, in place of the ROI Manager's.",
      autoFill = false,
      required = false,
      persist = false)
  private Roi @Nullable [] sourceRois;

  @Parameter(
      label = "Add matching noise to the fill",
      description = NOISE_HELP,
      required = false,
      persist = false)
  private boolean noise;

  @Parameter(
      label = "Seed",
      description =
          "Seeds the noise, the random start and exemplar. The same seed gives the same pixels.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private long seed;

  @Parameter(label = "32-bit result", description = FLOAT_HELP, required = false, persist = false)
  @OptionDetails(key = "float", advanced = true)
  private boolean asFloat;

  abstract Method method();

  @Override
  final double noData() {
    return Double.isNaN(nodata) ? FileImages.metadata(image()).noData : nodata;
  }

  /** Returns whether a key means something to a method. */
  static boolean suits(Method method, String key) {
    switch (key) {
      case "lambdaimage":
        return MethodRegistry.accepts(method.key(), MethodCapability.LAMBDA_IMAGE);
      case "source":
      case "sourcefrom":
        return MethodRegistry.accepts(method.key(), MethodCapability.SOURCE);
      case "random":
        return MethodRegistry.accepts(method.key(), MethodCapability.RANDOM_START);
      case "uncertainty":
        return MethodRegistry.accepts(method.key(), MethodCapability.UNCERTAINTY);
      default:
        return !METHOD_PARAMETERS.contains(key) || method.defaults().containsKey(key);
    }
  }

  @Override
  protected boolean shows(String key) {
    switch (key) {
      case "denoise":
        return suits(method(), "lambda") || suits(method(), "alpha");
      case "noise":
        return !MethodRegistry.copiesTexture(method().key());
      case "axes":
        return mayBe(image -> image.getNSlices() * image.getNFrames() > 1);
      case "channels":
        return mayBe(image -> image.getNChannels() > 1 || HyperstackAxes.of(image).isColour());
      default:
        return super.shows(key) && suits(method(), key);
    }
  }

  @Override
  protected @Nullable Object implied(String key) {
    Double value = method().defaults().get(key);
    return key.equals("denoise") ? (Object) false : value == null || value.isNaN() ? null : value;
  }

  @Override
  protected String checkInputs() {
    checkParameters();
    Mask mask = mask();
    if (mask.invert().count() == 0) {
      throw new BadInputException("The mask covers the whole image. Mark only the damage.");
    }
    return describeMask(mask);
  }

  /** Returns whether the fill reads images or ROIs besides the source and its mask. */
  final boolean hasSideInputs() {
    return lambdaimage != null
        || source != null
        || sourceRois != null
        || !sourcefrom.equalsIgnoreCase("none");
  }

  final Axes axes() {
    return Axes.valueOf(axes.toUpperCase(Locale.ROOT));
  }

  final boolean asFloat() {
    return asFloat;
  }

  /** Returns the options for filling the source's pixels. */
  final InpaintOptions options(ImagePlusPixels pixels) {
    return options(pixels, UnaryOperator.identity());
  }

  /**
   * Returns the options for filling a part of the source, which {@code cut} crops from any image of
   * the source's size.
   */
  final InpaintOptions options(
      ImagePlusPixels pixels, UnaryOperator<RandomAccessibleInterval<? extends RealType<?>>> cut) {
    InpaintOptions options =
        configure(pixels.options())
            .withThreads(session().threads())
            .withMonitor(session().monitor());
    if (lambdaimage != null) {
      options =
          options.withLambdaImage(
              cut.apply(
                  ImageMasks.companion("lambda image", lambdaimage, image(), session().monitor())));
    }
    Mask allowed = sourceMask();
    return allowed == null ? options : options.withSource(Mask.of(cut.apply(allowed.asImage())));
  }

  private @Nullable Mask sourceMask() {
    boolean drawn = !sourcefrom.equalsIgnoreCase("none");
    if (source != null && (drawn || sourceRois != null)) {
      throw new BadInputException("Both a source image and source ROIs are given. Leave one out.");
    } else if (source != null) {
      return ImageMasks.read("source", source, image(), session().monitor(), this::log);
    } else if (sourceRois == null && !drawn) {
      return null;
    }
    List<Roi> rois =
        sourceRois != null ? Arrays.asList(sourceRois) : drawn(sourcefrom, "the source");
    return RoiMasks.read(rois, image(), session().monitor(), this::log);
  }

  @Override
  protected InpaintOptions configure(InpaintOptions base) {
    InpaintOptions options = base.withAxes(axes()).withNoise(noise).withSeed(seed);
    if (!channels.equalsIgnoreCase("auto")) {
      options = options.withChannels(Channels.valueOf(channels.toUpperCase(Locale.ROOT)));
    }
    return withParameters(options);
  }

  /** Says how much of the source was filled, so that a reversed mask is noticed. */
  final void logFilled(Report done, Mask mask, ImagePlus image, String methods) {
    double all =
        (double) image.getWidth() * image.getHeight() * image.getNSlices() * image.getNFrames();
    log(
        ("Filled " + MessageNumbers.count(done.unknownPixels(), "pixel"))
            + (" (" + MessageNumbers.rounded(100 * done.unknownPixels() / all) + "%)")
            + (" of \"" + image.getTitle() + "\" with " + methods)
            + (new MaskExtent(mask, image).inPlanes() + "."));
  }

  /** Refuses parameters that do not suit the method, by a trial on one pixel. */
  final void checkParameters() {
    InpaintOptions options = withParameters(InpaintOptions.defaults().withThreads(1));
    Inpaint.inPlace(method(), ArrayImgs.floats(1, 1), Mask.builder(1, 1).build(), options);
  }

  private InpaintOptions withParameters(InpaintOptions given) {
    InpaintOptions options = given.withRandomStart(random);
    options = denoise == null ? options : options.withDenoise(denoise);
    options = Double.isNaN(lambda) ? options : options.withLambda(lambda);
    options = Double.isNaN(alpha) ? options : options.withAlpha(alpha);
    options = Double.isNaN(epsilon) ? options : options.withEpsilon(epsilon);
    options = Double.isNaN(gamma) ? options : options.withGamma(gamma);
    options = Double.isNaN(mu) ? options : options.withMu(mu);
    options = iterations == 0 ? options : options.withIterations(iterations);
    return Double.isNaN(tolerance) ? options : options.withTolerance(tolerance);
  }
}
