package lacuna.ops;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import lacuna.solver.SolverOutcome;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.jspecify.annotations.Nullable;

/** What a run did. */
public final class Report {
  private final Method method;
  private final Mask filled;
  private final long[] dimensions;

  // Set only by the run, before it returns the report.
  final Map<String, Object> parameters = new LinkedHashMap<>();
  final List<String> notes = new ArrayList<>();
  long unknownPixels;
  SolverOutcome outcome = SolverOutcome.NOTHING;
  double seconds;
  double estimatedRmse = Double.NaN;
  @Nullable String choice;
  @Nullable History history;
  @Nullable Img<FloatType> uncertainty;

  Report(Method method, Mask filled, long[] dimensions) {
    this.dimensions = dimensions;
    this.method = method;
    this.filled = filled;
  }

  public Method method() {
    return method;
  }

  /** Returns the parameters in force by their keys: strings, booleans and finite numbers. */
  public Map<String, Object> parameters() {
    return Collections.unmodifiableMap(parameters);
  }

  /** Returns the pixels that were invented, in a mask of the image's size. */
  public Mask filled() {
    return filled.expand(dimensions);
  }

  /** Returns the number of pixels filled. A pixel counts once, however many channels it has. */
  public long unknownPixels() {
    return unknownPixels;
  }

  /** Returns the iterations of the piece that needed most. */
  public int iterations() {
    return outcome.iterations();
  }

  /** Returns whether every piece met the tolerance. */
  public boolean converged() {
    return outcome.converged();
  }

  /** Returns the time that the run took. */
  public double seconds() {
    return seconds;
  }

  /** Returns {@code auto}'s expected RMS error over the filled pixels, in the image's units. */
  public OptionalDouble estimatedRmse() {
    return Double.isNaN(estimatedRmse) ? OptionalDouble.empty() : OptionalDouble.of(estimatedRmse);
  }

  /** Returns what {@code auto} chose, in words. */
  public Optional<String> choice() {
    return Optional.ofNullable(choice);
  }

  /** Returns sentences that the user should see, such as that the solver did not converge. */
  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }

  /** Returns the course of the iteration, if it was asked for and the method has one. */
  public Optional<History> history() {
    return Optional.ofNullable(history);
  }

  /** Returns the expected RMS error of each pixel, 0 where it is known, if it was asked for. */
  public Optional<Img<FloatType>> uncertainty() {
    return Optional.ofNullable(uncertainty);
  }
}
