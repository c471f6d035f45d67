package lacuna.commands;

import ij.ImagePlus;
import java.util.Locale;
import lacuna.imagej.Row;
import lacuna.imagej.data.ImageMasks;
import lacuna.imagej.data.Pixels;
import lacuna.ops.Axes;
import lacuna.ops.Channels;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** Declares how to fill. A method's own parameters are null unless they are given. */
abstract class FillCommand extends MaskCommand {
  @Parameter(
      label = "Neighbours along",
      description =
          "The axes along which neighbours count. auto is xy, plus z or t where the mask differs along it.",
      choices = {"auto", "xy", "xyz", "xyt", "xyzt"},
      required = false,
      persist = false)
  @Row(advanced = true)
  private String axes = "auto";

  @Parameter(
      label = "Channels",
      description =
          "vectorial fills the channels together; separate cannot invent colocalisation. auto is vectorial for RGB only.",
      choices = {"auto", "vectorial", "separate"},
      required = false,
      persist = false)
  @Row(advanced = true)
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
  @Row(needs = "denoise", unit = "less is smoother")
  private @Nullable Double lambda;

  @Parameter(
      label = "Lambda image",
      description = "An image that gives tv a lambda for each pixel.",
      autoFill = false,
      required = false,
      persist = false)
  @Row(needs = "denoise", advanced = true)
  private @Nullable ImagePlus lambdaimage;

  @Parameter(
      label = "Alpha",
      description = "The weight of the TV term of active-set. Larger values smooth more.",
      required = false,
      persist = false)
  @Row(needs = "denoise", unit = "more is smoother")
  private @Nullable Double alpha;

  @Parameter(
      label = "Epsilon",
      description =
          "For l1, in place of lambda: the RMS by which known pixels may change, as a share of the intensity range.",
      required = false,
      persist = false)
  @Row(needs = "denoise", unit = "noise level, 0 to 1")
  private @Nullable Double epsilon;

  @Parameter(
      label = "Gamma",
      description =
          "The split Bregman penalty of tv, or the width of the Huber function of active-set.",
      required = false,
      persist = false)
  @Row(advanced = true)
  private @Nullable Double gamma;

  @Parameter(
      label = "Mu",
      description = "The weight of the quadratic term of active-set.",
      required = false,
      persist = false)
  @Row(advanced = true)
  private @Nullable Double mu;

  @Parameter(
      label = "Iterations",
      description = "The most iterations.",
      required = false,
      persist = false)
  @Row(advanced = true, unit = "at most")
  private @Nullable Integer iterations;

  @Parameter(
      label = "Tolerance",
      description =
          "The threshold of the method's stopping rule. Smaller is more exact and slower.",
      required = false,
      persist = false)
  @Row(advanced = true)
  private @Nullable Double tolerance;

  @Parameter(
      label = "Start from random values",
      description = "Starts curvature from seeded random values, as its paper does.",
      required = false,
      persist = false)
  @Row(advanced = true)
  private boolean random;

  @Parameter(
      label = "Add matching noise to the fill",
      description =
          "Adds noise like that of the surroundings to the filled pixels, so that they are not smoother than the rest.",
      required = false,
      persist = false)
  private boolean noise;

  @Parameter(
      label = "Seed",
      description = "Seeds the noise and the random start. The same seed gives the same pixels.",
      required = false,
      persist = false)
  @Row(
      advanced = true,
      needs = {"noise", "random"})
  private long seed;

  @Parameter(
      label = "32-bit result",
      description = "Returns 32-bit values, unrounded. RGB becomes three channels.",
      required = false,
      persist = false)
  @Row(key = "float", advanced = true)
  private boolean asFloat;

  abstract Method method();

  /** Returns whether a key means something to a method. */
  static boolean suits(Method method, String key) {
    switch (key) {
      case "lambda":
      case "alpha":
      case "epsilon":
      case "gamma":
      case "mu":
      case "iterations":
      case "tolerance":
        return method.defaults().containsKey(key);
      case "lambdaimage":
        return method == Method.TV;
      case "random":
        return method == Method.CURVATURE;
      case "uncertainty":
        return method == Method.AUTO;
      default:
        return true;
    }
  }

  @Override
  protected boolean shows(String key) {
    return key.equals("denoise")
        ? suits(method(), "lambda") || suits(method(), "alpha")
        : super.shows(key) && suits(method(), key);
  }

  @Override
  protected @Nullable Object implied(String key) {
    Double value = method().defaults().get(key);
    return key.equals("denoise") ? (Object) false : value == null || value.isNaN() ? null : value;
  }

  final boolean asFloat() {
    return asFloat;
  }

  /** Returns the options for filling some pixels of the source. */
  final InpaintOptions options(Pixels pixels) {
    InpaintOptions options =
        pixels
            .options()
            .withAxes(Axes.valueOf(axes.toUpperCase(Locale.ROOT)))
            .withRandomStart(random)
            .withNoise(noise)
            .withSeed(seed)
            .withThreads(session().threads())
            .withMonitor(session().monitor());
    if (!channels.equalsIgnoreCase("auto")) {
      options = options.withChannels(Channels.valueOf(channels.toUpperCase(Locale.ROOT)));
    }
    if (lambdaimage != null) {
      options =
          options.withLambdaImage(
              ImageMasks.companion("lambda image", lambdaimage, image(), session().monitor()));
    }
    options = denoise == null ? options : options.withDenoise(denoise);
    options = lambda == null ? options : options.withLambda(lambda);
    options = alpha == null ? options : options.withAlpha(alpha);
    options = epsilon == null ? options : options.withEpsilon(epsilon);
    options = gamma == null ? options : options.withGamma(gamma);
    options = mu == null ? options : options.withMu(mu);
    options = iterations == null ? options : options.withIterations(iterations);
    return tolerance == null ? options : options.withTolerance(tolerance);
  }
}
