package lacuna.imagej.data;

import java.util.function.Supplier;
import lacuna.ops.BadInputException;
import lacuna.region.Heap;
import lacuna.solver.Refusal;

/** Refuses work that does not fit in the heap, in the same words as the Ops. */
public final class Memory {
  private Memory() {}

  /** Refuses the job unless so many bytes can be allocated. */
  public static void require(double bytes) {
    try {
      Heap.require(bytes);
    } catch (Refusal e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Does some work, and turns a full heap into a refusal. */
  public static <T> T guard(Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(Heap.exhausted(), e);
    }
  }
}
