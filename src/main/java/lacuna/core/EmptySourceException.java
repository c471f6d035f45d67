package lacuna.core;

/** The area that a fill may copy from has no known pixel. */
public final class EmptySourceException extends RefusedInputException {
  private static final long serialVersionUID = 1L;

  public EmptySourceException(String message) {
    super(message);
  }
}
