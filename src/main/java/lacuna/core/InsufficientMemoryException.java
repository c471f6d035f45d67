package lacuna.core;

/** Thrown if a job does not fit in the heap. It may succeed with more memory or fewer threads. */
public final class InsufficientMemoryException extends RefusedInputException {
  private static final long serialVersionUID = 1L;

  public InsufficientMemoryException(String message) {
    super(message);
  }

  /** Returns whether a failure comes from a lack of memory, foreseen or not. */
  public static boolean isCauseOf(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InsufficientMemoryException || cause instanceof OutOfMemoryError) {
        return true;
      }
    }
    return false;
  }
}
