package lacuna.ops;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.Supplier;
import lacuna.engine.FillResult;
import lacuna.engine.SquaredErrors;
import lacuna.region.AxisLayout;
import lacuna.region.BroadcastMask;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.jspecify.annotations.Nullable;

/**
 * What a fill did. Immutable.
 *
 * <p>A large image can be filled window by window, each window being a view that keeps its position
 * in the image. Add the windows' reports with {@link #plus}, and finish with {@link #covering}. The
 * serialised form holds no pixels. It is for processes that run the same release, not for storage.
 */
public final class Report implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Method method;
  private final FillResult result;
  private final @Nullable History history;

  /** The index of the image's channel axis, or -1 if it has none. */
  private final int channelAxis;

  private final int channels;
  private final transient @Nullable Supplier<Mask> filled;

  Report(
      Method method,
      FillResult result,
      @Nullable History history,
      int channelAxis,
      int channels,
      @Nullable Supplier<Mask> filled) {
    this.method = method;
    this.result = result;
    this.history = history;
    this.channelAxis = channelAxis;
    this.channels = channels;
    this.filled = filled;
  }

  /**
   * Returns the report of this and another part of one fill, {@linkplain #withoutPixels without
   * pixels}. The parts must not have filled the same samples. The history is that of the larger
   * part.
   */
  public Report plus(Report other) {
    FillResult sum = copyOfResult();
    sum.add(other.result);
    History longer = unknownPixels() >= other.unknownPixels() ? history : other.history;
    return new Report(method, sum, longer, channelAxis, Math.max(channels, other.channels), null);
  }

  /**
   * Returns this report as that of a whole image, in which the pixels of a mask were filled.
   *
   * @param mask a mask of the whole image's size, with the axes that the parts had
   */
  public Report covering(Mask mask) {
    long[] size = mask.dimensions();
    int axis = channelAxis < size.length ? channelAxis : -1;
    // Only the channel axis matters for counting pixels, so the other axes need no names.
    char[] letters = new char[size.length];
    Arrays.fill(letters, '-');
    if (axis >= 0) {
      letters[axis] = 'C';
    }
    FillResult whole = copyOfResult();
    whole.uncertainty = result.uncertainty;
    whole.unknownPixels =
        new BroadcastMask(mask.runs(), size, new AxisLayout(size, new String(letters)))
            .countPixels();
    return new Report(
        method, whole, history, channelAxis, axis < 0 ? channels : (int) size[axis], () -> mask);
  }

  /** Returns this report without the mask of filled pixels and the map of their expected errors. */
  public Report withoutPixels() {
    return new Report(method, copyOfResult(), history, channelAxis, channels, null);
  }

  private FillResult copyOfResult() {
    FillResult copy = new FillResult();
    copy.add(result);
    return copy;
  }

  public Method method() {
    return method;
  }

  /** Returns the parameters in force by their keys: strings, booleans and finite numbers. */
  public Map<String, Object> parameters() {
    return Collections.unmodifiableMap(result.parameters);
  }

  /**
   * Returns the pixels that were invented, in a mask of the image's size.
   *
   * @throws IllegalStateException if this report is {@linkplain #withoutPixels without pixels}
   */
  public Mask filled() {
    if (filled == null) {
      throw new IllegalStateException(
          "This report holds no pixels. Give it its mask with covering.");
    }
    return filled.get();
  }

  /** Returns the number of pixels filled. A pixel counts once, however many channels it has. */
  public long unknownPixels() {
    return result.unknownPixels;
  }

  /** Returns the iterations of the piece that needed most. */
  public int iterations() {
    return result.outcome.iterations();
  }

  /** Returns whether every piece met the tolerance. */
  public boolean converged() {
    return result.outcome.converged();
  }

  /** Returns the time that the run took. */
  public double seconds() {
    return result.seconds;
  }

  /** Returns {@code auto}'s expected RMS error over the filled pixels, in the image's units. */
  public OptionalDouble estimatedRmse() {
    return result.estimatesError
        ? OptionalDouble.of(result.estimatedRmse())
        : OptionalDouble.empty();
  }

  /**
   * Returns {@code auto}'s expected RMS error for each channel, which is 0 where nothing was
   * filled. The array is empty if there is no {@linkplain #estimatedRmse estimate}.
   */
  public double[] estimatedRmseByChannel() {
    double[] errors = new double[result.estimatesError ? channels : 0];
    Arrays.setAll(errors, c -> result.errors.getOrDefault(c, SquaredErrors.NONE).rms());
    return errors;
  }

  /**
   * Returns the estimators that really ran, each with its share of the fill from 0 to 1, the
   * largest first. Most methods give only their own {@linkplain Method#key key}. {@code auto} and
   * {@code adaptive} blend {@code harmonic}, {@code biharmonic}, {@code tv}, {@code kriging},
   * {@code patch mixture}, {@code similar patches}, {@code long range}, {@code other frames} and
   * {@code other slices}. A label image is filled with the {@code likeliest label}.
   */
  public Map<String, Double> estimators() {
    double total = result.estimators.values().stream().mapToDouble(Double::doubleValue).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    result.estimators.entrySet().stream()
        .filter(entry -> entry.getValue() > 0)
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .forEachOrdered(entry -> shares.put(entry.getKey(), entry.getValue() / total));
    return Collections.unmodifiableMap(shares);
  }

  /** Returns what {@code auto} chose, in words, such as "70% patch mixture, 30% kriging". */
  public Optional<String> choice() {
    StringJoiner words = new StringJoiner(", ");
    estimators()
        .forEach(
            (name, share) -> {
              long percent = Math.round(100 * share);
              if (percent > 0) {
                words.add(percent == 100 ? name : percent + "% " + name);
              }
            });
    return Optional.of(words.toString()).filter(text -> method == Method.AUTO && !text.isEmpty());
  }

  /** Returns sentences that the user should see, such as that the solver did not converge. */
  public List<String> notes() {
    return Collections.unmodifiableList(result.notes);
  }

  /** Returns the convergence history, if it was asked for and the method has one. */
  public Optional<History> history() {
    return Optional.ofNullable(history);
  }

  /** Returns the expected RMS error of each pixel, 0 where it is known, if it was asked for. */
  public Optional<Img<FloatType>> uncertainty() {
    return Optional.ofNullable(result.uncertainty);
  }
}
