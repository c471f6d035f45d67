package lacuna.job.task;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import lacuna.image.LazyImage;
import lacuna.ops.Monitor;

/**
 * Creates and adapts {@link Monitor}s, through which a job reports its progress and is cancelled.
 */
public final class Monitors {
  private Monitors() {}

  public static Monitor of(DoubleConsumer progress, BooleanSupplier cancelled) {
    return new Monitor() {
      @Override
      public void progress(double fraction) {
        progress.accept(fraction);
      }

      @Override
      public boolean isCancelled() {
        return cancelled.getAsBoolean();
      }
    };
  }

  /** Returns a monitor whose progress from 0 to 1 covers a span of another's. */
  public static Monitor part(Monitor whole, double from, double to) {
    return of(fraction -> whole.progress(from + fraction * (to - from)), whole::isCancelled);
  }

  /** Runs work of the inner packages on some threads, and lets a monitor follow and cancel it. */
  public static <R> R run(int threads, Monitor monitor, Function<RunContext, R> work) {
    Thread caller = Thread.currentThread();
    try (WorkerPool pool =
        new WorkerPool(threads, () -> caller.isInterrupted() || monitor.isCancelled())) {
      DoubleConsumer progress =
          fraction -> {
            synchronized (pool) {
              monitor.progress(fraction);
            }
          };
      return work.apply(new RunContext(pool, progress, null));
    }
  }

  /** Returns a copying view of an image, whose reading stops when a run is cancelled. */
  public static LazyImage watch(LazyImage image, Monitor monitor) {
    return image.map(
        image.type,
        block -> {
          stopIfCancelled(monitor);
          return block;
        });
  }

  /** Throws a {@link CancellationException} if the run was cancelled or its thread interrupted. */
  public static void stopIfCancelled(Monitor monitor) {
    if (monitor.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }
}
