package lacuna.core;

/** Thrown if the area from which the user lets a fill copy texture contains no known pixel. */
public final class EmptySourceException extends RefusedInputException {
  private static final long serialVersionUID = 1L;

  public EmptySourceException(String message) {
    super(message);
  }
}
