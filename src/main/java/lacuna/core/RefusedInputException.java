package lacuna.core;

/**
 * Thrown by the inner packages for input that cannot be processed. The message is for the user: it
 * names the cause and the remedy. The public API converts this exception to {@code
 * lacuna.ops.BadInputException}, which the inner packages cannot refer to.
 */
public class RefusedInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public RefusedInputException(String message) {
    super(message);
  }
}
