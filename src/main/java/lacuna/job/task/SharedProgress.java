package lacuna.job.task;

import java.util.concurrent.atomic.AtomicBoolean;
import lacuna.ops.Monitor;

/**
 * Combines the progress of several equally large pieces of work that run in parallel, such as the
 * files of a folder. If one of them fails, the others are cancelled.
 */
public final class SharedProgress {
  private final Monitor whole;
  private final int pieces;
  private final Thread caller = Thread.currentThread();
  private final AtomicBoolean failed = new AtomicBoolean();
  private double done;

  public SharedProgress(Monitor whole, int pieces) {
    this.whole = whole;
    this.pieces = pieces;
  }

  /** Returns the monitor of one more piece. */
  public Monitor next() {
    double[] share = {0};
    return Monitors.of(
        fraction -> {
          synchronized (this) {
            done += Math.max(0, fraction - share[0]);
            share[0] = Math.max(share[0], fraction);
            whole.progress(Math.min(1, done / pieces));
          }
        },
        this::isCancelled);
  }

  public boolean isCancelled() {
    return failed.get() || caller.isInterrupted() || whole.isCancelled();
  }

  /** Cancels all pieces because one has failed, and returns whether it is the first to. */
  public boolean fail() {
    return !failed.getAndSet(true);
  }
}
