package lacuna.solver;

/**
 * Input that cannot be processed. The message is for the user: it names the cause and the remedy.
 */
public final class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public Refusal(String message) {
    super(message);
  }
}
