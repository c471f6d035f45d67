package lacuna.core;

/**
 * Input that cannot be processed. The message is for the user: it names the cause and the remedy.
 */
public class RefusedInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public RefusedInputException(String message) {
    super(message);
  }
}
