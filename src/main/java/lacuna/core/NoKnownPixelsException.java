package lacuna.core;

/**
 * Thrown if a plane or volume that is to be filled on its own has no known pixel to fill it from.
 */
public final class NoKnownPixelsException extends RefusedInputException {
  private static final long serialVersionUID = 1L;

  public NoKnownPixelsException(String message) {
    super(message);
  }

  /** Returns whether a failure is one of these, or the public exception that stands for one. */
  public static boolean isCauseOf(Throwable failure) {
    return failure instanceof NoKnownPixelsException
        || failure.getCause() instanceof NoKnownPixelsException;
  }
}
