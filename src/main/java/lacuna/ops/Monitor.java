package lacuna.ops;

/**
 * Follows a run and can stop it. Both methods may be called from any of the run's threads.
 *
 * <p>A run that is cancelled, or whose calling thread is interrupted, throws {@link
 * java.util.concurrent.CancellationException} after its threads have ended.
 */
public interface Monitor {
  /** Ignores progress and never cancels. */
  Monitor NONE = new Monitor() {};

  /** Receives the share done, rising to 1. Calls never overlap. */
  default void progress(double fraction) {}

  /** Returns whether to stop. It is asked very often, so it must be quick. */
  default boolean isCancelled() {
    return false;
  }
}
