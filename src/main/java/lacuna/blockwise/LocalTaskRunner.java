package lacuna.blockwise;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import lacuna.core.InsufficientMemoryException;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;

/**
 * Runs tasks in this process, as many at once as the cores and the heap allow. What a task needs
 * depends on its holes, so if the heap runs out all the same, it goes on with half as many.
 */
public final class LocalTaskRunner implements TaskRunner {
  private final int threads;

  public LocalTaskRunner(int threads) {
    this.threads = threads;
  }

  @Override
  public void run(Tasks tasks, Monitor monitor) {
    long room = Runtime.getRuntime().maxMemory() / tasks.bytes();
    int width = (int) Math.max(1, Math.min(room, Math.min(threads, tasks.count())));
    while (true) {
      try {
        run(tasks, monitor, width);
        return;
      } catch (OutOfMemoryError | BadInputException e) {
        if (width == 1 || !InsufficientMemoryException.isCauseOf(e)) {
          throw e;
        }
        width /= 2;
      }
    }
  }

  private void run(Tasks tasks, Monitor monitor, int width) {
    AtomicInteger next = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable worker =
        () -> {
          for (int i; failure.get() == null && (i = next.getAndIncrement()) < tasks.count(); ) {
            if (monitor.isCancelled()) {
              throw new CancellationException();
            }
            tasks.run(i, (threads + width - 1) / width);
            synchronized (done) {
              monitor.progress((double) done.incrementAndGet() / tasks.count());
            }
          }
        };
    monitor.progress(0);
    List<Thread> workers = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      Thread thread = new Thread(worker, "lacuna-block-" + i);
      thread.setUncaughtExceptionHandler((source, e) -> failure.compareAndSet(null, e));
      thread.start();
      workers.add(thread);
    }
    join(workers, failure);
  }

  private static void join(List<Thread> workers, AtomicReference<Throwable> failure) {
    boolean interrupted = false;
    for (Thread thread : workers) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
          failure.compareAndSet(null, new CancellationException());
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    Throwable first = failure.get();
    if (first instanceof Error) {
      throw (Error) first;
    }
    if (first != null) {
      throw (RuntimeException) first;
    }
  }
}
