package lacuna.ops;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import lacuna.core.IntensityRange;
import lacuna.engine.FillRequest;
import lacuna.solver.SolverParameter;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/**
 * How to inpaint. Immutable: each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * InpaintOptions colour =
 *     InpaintOptions.defaults().withLayout("XYC").withChannels(Channels.VECTORIAL).withLambda(250);
 * }</pre>
 *
 * <p>The papers' parameters assume intensities in [0, 1]. Unsigned 8-bit data is divided by 255;
 * other types are scaled by the range of their known pixels, unless {@link #withRange} says
 * otherwise. A value that is out of range throws {@link BadInputException} at once. So does a
 * parameter that the method lacks, when the method runs.
 */
public final class InpaintOptions {
  private static final InpaintOptions DEFAULTS = new InpaintOptions(new FillRequest());

  // Set only on a fresh copy, before it is returned.
  final FillRequest request;
  @Nullable Mask source;
  int threads;
  Monitor monitor = Monitor.NONE;

  private InpaintOptions(FillRequest request) {
    this.request = request;
  }

  public static InpaintOptions defaults() {
    return DEFAULTS;
  }

  private InpaintOptions copy() {
    InpaintOptions copy = new InpaintOptions(request.copy());
    copy.source = source;
    copy.threads = threads;
    copy.monitor = monitor;
    return copy;
  }

  /**
   * Names the image's axes, a letter each: X and Y first, then C, Z and T in any order, and {@code
   * -} for an axis of unrelated images. The default is XY, XYZ, XYZT or XYCZT, by the number of
   * axes.
   */
  public InpaintOptions withLayout(String letters) {
    String upper = letters.toUpperCase(Locale.ROOT);
    if (!upper.matches("X|XY(?!.*([CZT]).*\\1)[CZT-]*")) {
      throw new BadInputException(
          "The layout \""
              + letters
              + "\" must be XY followed by C, Z and T once each at most. Use Views.moveAxis to"
              + " bring x and y to the front.");
    }
    InpaintOptions copy = copy();
    copy.request.layout = upper;
    return copy;
  }

  /** Sets the size of a pixel along each axis, in one unit. Axes left out get the size along x. */
  public InpaintOptions withSpacing(double... spacing) {
    for (double value : spacing) {
      requirePositive("The spacing", value);
    }
    InpaintOptions copy = copy();
    copy.request.spacing = spacing.clone();
    return copy;
  }

  /** Sets the axes along which neighbours count. The default is {@link Axes#AUTO}. */
  public InpaintOptions withAxes(Axes axes) {
    InpaintOptions copy = copy();
    copy.request.axes = axes == Axes.AUTO ? null : axes.name();
    return copy;
  }

  /** Sets whether channels inform each other. The default is {@link Channels#SEPARATE}. */
  public InpaintOptions withChannels(Channels channels) {
    InpaintOptions copy = copy();
    copy.request.vectorial = channels == Channels.VECTORIAL;
    return copy;
  }

  /**
   * Sets whether known pixels are smoothed too. If it is not set, they are smoothed only when λ, α,
   * ε or a λ image is given; otherwise they stay bit for bit.
   */
  public InpaintOptions withDenoise(boolean denoise) {
    InpaintOptions copy = copy();
    copy.request.denoise = denoise;
    return copy;
  }

  /** Sets the weight of the fidelity term λ/2 Σ (u − f)². Smaller values smooth more. */
  public InpaintOptions withLambda(double lambda) {
    return with(SolverParameter.LAMBDA, lambda);
  }

  /** Gives {@code tv} a λ for each pixel. It is repeated over planes as a {@link Mask} is. */
  public InpaintOptions withLambdaImage(RandomAccessibleInterval<? extends RealType<?>> lambda) {
    InpaintOptions copy = copy();
    copy.request.lambdaImage = lambda;
    return copy;
  }

  /**
   * Sets the penalty of {@code tv}, the width of the Huber function of {@code active-set}, or the
   * lift in √(γ² + |∇u|²) of {@code curvature}, {@code bscb}, {@code chan-shen} and {@code
   * double-cross}.
   */
  public InpaintOptions withGamma(double gamma) {
    return with(SolverParameter.GAMMA, gamma);
  }

  /** Sets the weight of the TV term of {@code active-set}. Larger values smooth more. */
  public InpaintOptions withAlpha(double alpha) {
    return with(SolverParameter.ALPHA, alpha);
  }

  /** Sets the weight of the quadratic term of {@code active-set}. */
  public InpaintOptions withMu(double mu) {
    return with(SolverParameter.MU, mu);
  }

  /** Sets the noise level for {@code l1}: the RMS by which known pixels may change. */
  public InpaintOptions withEpsilon(double epsilon) {
    return with(SolverParameter.EPSILON, epsilon);
  }

  /** Sets the most iterations. */
  public InpaintOptions withIterations(int iterations) {
    return with(SolverParameter.ITERATIONS, iterations);
  }

  /** Sets the threshold of the method's stopping rule. */
  public InpaintOptions withTolerance(double tolerance) {
    return with(SolverParameter.TOLERANCE, tolerance);
  }

  private InpaintOptions with(SolverParameter setting, double value) {
    requirePositive(setting.key(), value);
    Map<SolverParameter, Double> parameters = new EnumMap<>(SolverParameter.class);
    parameters.putAll(request.parameters);
    parameters.put(setting, value);
    InpaintOptions copy = copy();
    copy.request.parameters = parameters;
    return copy;
  }

  /**
   * Sets the intensities that count as 0 and 1: one pair of low and high for the image, or one pair
   * for each channel. Parts of a larger image agree only if they are given the same range.
   */
  public InpaintOptions withRange(double... lowsAndHighs) {
    boolean valid = lowsAndHighs.length > 0 && lowsAndHighs.length % 2 == 0;
    for (int i = 0; valid && i < lowsAndHighs.length; i += 2) {
      double width = lowsAndHighs[i + 1] - lowsAndHighs[i];
      valid = width >= 0 && Double.isFinite(width);
    }
    if (!valid) {
      throw new BadInputException(
          "The range must be pairs of low and high, not " + Arrays.toString(lowsAndHighs) + ".");
    }
    InpaintOptions copy = copy();
    copy.request.ranges = lowsAndHighs.clone();
    return copy;
  }

  /**
   * Lets {@code exemplar} copy only from some pixels, which are matched to the image as a mask is.
   * The default is all known pixels.
   */
  public InpaintOptions withSource(Mask source) {
    InpaintOptions copy = copy();
    copy.source = source;
    copy.request.source = source.runs();
    copy.request.sourceDimensions = source.dimensions();
    return copy;
  }

  /**
   * Marks pixels that are not data but are not to be filled either, as NaN pixels outside the mask
   * are. They stay as they are.
   */
  public InpaintOptions withIgnored(Mask ignored) {
    InpaintOptions copy = copy();
    copy.request.ignored = ignored.runs();
    copy.request.ignoredDimensions = ignored.dimensions();
    return copy;
  }

  /**
   * Says that the image is a raw colour mosaic with a period of 2 in x and y, such as a Bayer
   * pattern. A pixel is then filled with the colour of its own position.
   */
  public InpaintOptions withBayer(boolean bayer) {
    InpaintOptions copy = copy();
    copy.request.bayer = bayer;
    return copy;
  }

  /** Says that values wrap around with a period, as phases and orientations do. */
  public InpaintOptions withPeriod(double period) {
    requirePositive("period", period);
    InpaintOptions copy = copy();
    copy.request.period = period;
    return copy;
  }

  /** Keeps the fill between two values. The default is all that the pixel type holds. */
  public InpaintOptions withBounds(double lowest, double highest) {
    if (!(lowest < highest)) {
      throw new BadInputException(
          "The lower bound must be below the upper one, not " + lowest + " and " + highest + ".");
    }
    InpaintOptions copy = copy();
    copy.request.bounds = new IntensityRange(lowest, highest);
    return copy;
  }

  /** Keeps the fill within what so many unsigned bits hold, such as 0 to 4095 for 12. */
  public InpaintOptions withBits(int bits) {
    requirePositive("bits", bits);
    return withBounds(0, Math.pow(2, bits) - 1);
  }

  /**
   * Gives the level at which the sensor clips: one for the image, or one for each channel, with NaN
   * for a channel that does not clip. A masked pixel that is stored at this level or above is known
   * to be at least this bright, and its fill is too.
   */
  public InpaintOptions withClippingLevel(double... levels) {
    InpaintOptions copy = copy();
    copy.request.clippingLevels = levels.clone();
    return copy;
  }

  /**
   * Says whether the image holds labels or is binary, once or for each channel. {@code auto} and
   * {@code adaptive} then fill a hole only with values from its rim. If it is not set, {@link
   * Inpaint#labelChannels} decides.
   */
  public InpaintOptions withLabels(boolean... labels) {
    InpaintOptions copy = copy();
    copy.request.labels = labels.clone();
    return copy;
  }

  /** Starts {@code curvature} from seeded random values, as its paper does. */
  public InpaintOptions withRandomStart(boolean randomStart) {
    InpaintOptions copy = copy();
    copy.request.randomStart = randomStart;
    return copy;
  }

  /** Adds seeded noise that matches the surroundings to the filled pixels. */
  public InpaintOptions withNoise(boolean noise) {
    InpaintOptions copy = copy();
    copy.request.noise = noise;
    return copy;
  }

  /** Seeds the noise, the random start and {@code exemplar}. The default is 0. */
  public InpaintOptions withSeed(long seed) {
    InpaintOptions copy = copy();
    copy.request.seed = seed;
    return copy;
  }

  /**
   * Sets the number of threads, which never changes the result. The default is that of ImgLib2's
   * {@link net.imglib2.parallel.Parallelization}.
   */
  public InpaintOptions withThreads(int threads) {
    requirePositive("threads", threads);
    InpaintOptions copy = copy();
    copy.threads = threads;
    return copy;
  }

  public InpaintOptions withMonitor(Monitor monitor) {
    InpaintOptions copy = copy();
    copy.monitor = monitor;
    return copy;
  }

  /** Asks for the {@linkplain Report#history() history} of the iteration, which takes more time. */
  public InpaintOptions withHistory(boolean history) {
    InpaintOptions copy = copy();
    copy.request.history = history;
    return copy;
  }

  /** Asks for the history, with the PSNR against an undamaged image. It never affects the fill. */
  public InpaintOptions withTruth(RandomAccessibleInterval<? extends RealType<?>> truth) {
    InpaintOptions copy = withHistory(true);
    copy.request.truth = truth;
    return copy;
  }

  /** Asks {@code auto} for the {@linkplain Report#uncertainty() expected error of each pixel}. */
  public InpaintOptions withUncertainty(boolean uncertainty) {
    InpaintOptions copy = copy();
    copy.request.uncertainty = uncertainty;
    return copy;
  }

  /**
   * Makes {@code auto} or {@code adaptive} use what was {@linkplain Inpaint#learn learned} before.
   * If the image has clearly another gain or offset, and no {@linkplain #withRange range} is given,
   * they learn anew and say so.
   */
  public InpaintOptions withModel(Model model) {
    InpaintOptions copy = copy();
    copy.request.models = model.learned;
    return copy;
  }

  private static void requirePositive(String name, double value) {
    if (!(value > 0) || Double.isInfinite(value)) {
      throw new BadInputException(name + " must be a number above 0, not " + value + ".");
    }
  }
}
