package lacuna.ops;

import java.util.function.Supplier;
import lacuna.region.Heap;
import lacuna.solver.Refusal;

/** Turns the inner packages' refusals, and a full heap, into the API's exception. */
final class Refusals {
  private Refusals() {}

  static <T> T call(Supplier<T> work) {
    try {
      return work.get();
    } catch (Refusal e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    } catch (OutOfMemoryError e) {
      throw new BadInputException(Heap.exhausted(), e);
    }
  }
}
