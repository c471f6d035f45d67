package lacuna.imagej;

import java.awt.EventQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Runs work on AWT's event dispatch thread for a command, which has a thread of its own. */
public final class EventDispatchThread {
  private EventDispatchThread() {}

  /**
   * Runs some work there and waits for its end. An interrupt ends the wait but not the work, and
   * stays set.
   *
   * @throws ExecutionException with what the work has thrown as its cause
   */
  public static void invokeAndWait(Callable<?> work) throws ExecutionException {
    FutureTask<?> task = new FutureTask<>(work);
    if (EventQueue.isDispatchThread()) {
      task.run();
    } else {
      EventQueue.invokeLater(task);
    }
    try {
      task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
