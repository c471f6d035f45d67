package lacuna.ops;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import lacuna.engine.FillResult;
import lacuna.region.ConvergenceTrace;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;

/** What a run did. */
public final class Report {
  private final Method method;
  private final Mask filled;
  private final long[] dimensions;

  private final FillResult result;

  Report(Method method, Mask filled, long[] dimensions, FillResult result) {
    this.method = method;
    this.filled = filled;
    this.dimensions = dimensions;
    this.result = result;
  }

  public Method method() {
    return method;
  }

  /** Returns the parameters in force by their keys: strings, booleans and finite numbers. */
  public Map<String, Object> parameters() {
    return Collections.unmodifiableMap(result.parameters);
  }

  /** Returns the pixels that were invented, in a mask of the image's size. */
  public Mask filled() {
    return filled.expand(dimensions);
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
    return Double.isNaN(result.estimatedRmse)
        ? OptionalDouble.empty()
        : OptionalDouble.of(result.estimatedRmse);
  }

  /** Returns what {@code auto} chose, in words. */
  public Optional<String> choice() {
    return Optional.ofNullable(result.choice);
  }

  /** Returns sentences that the user should see, such as that the solver did not converge. */
  public List<String> notes() {
    return Collections.unmodifiableList(result.notes);
  }

  /** Returns the convergence history, if it was asked for and the method has one. */
  public Optional<History> history() {
    return result.traces.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new History(
                result.measure,
                ConvergenceTrace.measure(result.traces),
                ConvergenceTrace.psnr(result.traces)));
  }

  /** Returns the expected RMS error of each pixel, 0 where it is known, if it was asked for. */
  public Optional<Img<FloatType>> uncertainty() {
    return Optional.ofNullable(result.uncertainty);
  }
}
