package lacuna.ops;

/**
 * Input that Lacuna refuses. The message is one line for the user, with the cause and the remedy.
 */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
