package lacuna.ops;

import java.util.function.Supplier;
import lacuna.core.HeapGuard;
import lacuna.core.RefusedInputException;

/** Turns the inner packages' refusals, and a full heap, into the API's exception. */
final class RefusalTranslator {
  private RefusalTranslator() {}

  static <T> T call(Supplier<T> work) {
    try {
      return work.get();
    } catch (RefusedInputException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    } catch (OutOfMemoryError e) {
      throw new BadInputException(HeapGuard.exhausted(), e);
    }
  }
}
