package lacuna.commands;

import ij.gui.Roi;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.engine.MethodCapability;
import lacuna.engine.MethodRegistry;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.RoiSet;
import lacuna.job.Job;
import lacuna.job.MessageNumbers;
import lacuna.job.NoiseLevel;
import lacuna.job.fill.FillSettings;
import lacuna.job.mask.ImageMasks;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.mask.MaskCensus;
import lacuna.ops.Axes;
import lacuna.ops.BadInputException;
import lacuna.ops.Channels;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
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

  static final String BAYER_HELP =
      "The image is a raw colour mosaic with a period of 2 in x and y, as from a Bayer sensor. Each of its colours is treated by itself.";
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
  private @Nullable Object lambdaimage;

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
  @OptionDetails(advanced = true, mask = true)
  private @Nullable Object source;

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

  @Parameter(
      label = "Raw colour mosaic (Bayer)",
      description = BAYER_HELP,
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private boolean bayer;

  @Parameter(
      label = "Values wrap around at",
      description =
          "The period with which values wrap around, as phases do: such as 6.283185 or 360.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "for phases, may be blank")
  private double period = Double.NaN;

  abstract Method method();

  @Override
  final double noData() {
    return Double.isNaN(nodata) ? image().metadata.noData : nodata;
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
        return mayBeStack();
      case "channels":
        return mayBe(any -> image().channels() > 1);
      default:
        return super.shows(key) && suits(method(), key);
    }
  }

  @Override
  protected @Nullable Object implied(String key) {
    Double value = method().defaults().get(key);
    return key.equals("denoise") ? (Object) false : value == null || value.isNaN() ? null : value;
  }

  /**
   * The papers' default for lambda leaves the known pixels nearly as they are. About the inverse of
   * the noise, as a share of the range, removes that noise.
   */
  @Override
  protected @Nullable String suggested(String key) {
    if (!key.equals("lambda") || implied(key) == null || !hasSource()) {
      return super.suggested(key);
    }
    LazyImage plane =
        ImageViews.crop(
            image(), Xyczt.with(source().shownPlanes(), Xyczt.C, 0, image().channels()));
    NoiseLevel level =
        new NoiseLevel(
            plane, LazyMask.none(plane), source().shown()[0] * ImageShapes.colours(plane));
    double range = plane.type == SampleType.UINT8 ? 255 : level.range;
    return level.deviation > 0 ? MessageNumbers.rounded(range / level.deviation) : null;
  }

  @Override
  protected String checkInputs() {
    checkParameters();
    MaskCensus census = MaskCensus.of(mask(), image(), "census", context().part(0, 0));
    if (census.isAll()) {
      throw new BadInputException("The mask covers the whole image. Mark only the damage.");
    }
    return describeMask(census);
  }

  /** Returns whether the fill reads images or ROIs besides the source and its mask. */
  final boolean hasSideInputs() {
    return lambdaimage != null
        || source != null
        || sourceRois != null
        || !sourcefrom.equalsIgnoreCase("none");
  }

  /** Returns the job that fills a mask, which this command has just given, with some settings. */
  final Job job(@Nullable LazyMask mask, FillSettings settings) {
    return job().marking(mask).filling(settings).inFloats(asFloat);
  }

  /** Returns how a method is to fill the source, without the parameters that only some have. */
  final FillSettings commonSettings(Method method) {
    InpaintOptions options =
        InpaintOptions.defaults().withNoise(noise).withSeed(seed).withBayer(bayer);
    options = Double.isNaN(period) ? options : options.withPeriod(period);
    options = marksSaturated() && hasSource() ? options.withClippingLevel(saturation()) : options;
    FillSettings settings =
        new FillSettings(method, options).withAxes(Axes.valueOf(axes.toUpperCase(Locale.ROOT)));
    return channels.equalsIgnoreCase("auto")
        ? settings
        : settings.withChannels(Channels.valueOf(channels.toUpperCase(Locale.ROOT)));
  }

  /** Returns all that this call says about how to fill the source. */
  final FillSettings settings() {
    FillSettings settings = commonSettings(method()).withOptions(this::withParameters);
    if (lambdaimage != null) {
      LazyImage weights = input("lambdaimage", lambdaimage).image;
      settings =
          settings.withLambdaImage(
              ImageShapes.match("lambda image", ImageMasks.grey(weights), image()));
    }
    boolean drawn = !sourcefrom.equalsIgnoreCase("none");
    if (source != null && (drawn || sourceRois != null)) {
      throw new BadInputException("Both a source image and source ROIs are given. Leave one out.");
    }
    Object allowed =
        sourceRois != null
            ? RoiSet.of(Arrays.asList(sourceRois))
            : drawn ? drawn(sourcefrom, "the source") : source;
    return allowed == null ? settings : settings.withCopySource(marksOf("source", allowed));
  }

  /** Refuses parameters that do not suit the method, by a trial on one pixel. */
  final void checkParameters() {
    new FillSettings(method(), withParameters(InpaintOptions.defaults())).trial();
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
