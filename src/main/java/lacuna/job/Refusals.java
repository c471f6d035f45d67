package lacuna.job;

import java.util.function.Supplier;
import lacuna.core.HeapGuard;
import lacuna.core.RefusedInputException;
import lacuna.ops.BadInputException;

/**
 * Converts the errors of the inner packages to {@link BadInputException}, which is the one
 * exception that the public API throws for input that it cannot process.
 */
public final class Refusals {
  private Refusals() {}

  /** Does some work, and turns an inner package's refusal or a full heap into bad input. */
  public static <T> T guard(Supplier<T> work) {
    try {
      return work.get();
    } catch (RefusedInputException | OutOfMemoryError e) {
      throw new BadInputException(
          e instanceof OutOfMemoryError ? HeapGuard.exhausted() : String.valueOf(e.getMessage()),
          e);
    }
  }
}
