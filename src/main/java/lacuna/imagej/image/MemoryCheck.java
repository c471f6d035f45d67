package lacuna.imagej.image;

import java.util.function.Supplier;
import lacuna.core.HeapGuard;
import lacuna.core.RefusedInputException;
import lacuna.ops.BadInputException;

/** Refuses work that does not fit in the heap, in the same words as the Ops. */
public final class MemoryCheck {
  private MemoryCheck() {}

  /** Refuses the job unless so many bytes can be allocated. */
  public static void require(double bytes) {
    try {
      HeapGuard.require(bytes);
    } catch (RefusedInputException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Does some work, and turns a full heap into a refusal. */
  public static <T> T guard(Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(HeapGuard.exhausted(), e);
    }
  }
}
