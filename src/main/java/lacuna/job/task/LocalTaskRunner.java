package lacuna.job.task;

import lacuna.core.InsufficientMemoryException;
import lacuna.core.WorkerPool;
import lacuna.ops.Monitor;

/**
 * Runs tasks in this process, as many at once as the threads and the heap allow. The memory that a
 * task needs can only be estimated, since it depends on the shape of its holes. If the heap runs
 * out, the remaining tasks are run with half as many at once.
 */
public final class LocalTaskRunner implements TaskRunner {
  private final int threads;

  public LocalTaskRunner(int threads) {
    this.threads = threads;
  }

  @Override
  public void run(Tasks tasks, Monitor monitor) {
    long room = Runtime.getRuntime().maxMemory() / Math.max(1, tasks.bytes());
    int width = (int) Math.max(1, Math.min(room, Math.min(threads, tasks.count())));
    while (true) {
      try {
        run(tasks, monitor, width);
        return;
      } catch (OutOfMemoryError | RuntimeException e) {
        if (width == 1 || !InsufficientMemoryException.isCauseOf(e)) {
          throw e;
        }
        width /= 2;
      }
    }
  }

  private void run(Tasks tasks, Monitor monitor, int width) {
    SharedProgress progress = new SharedProgress(monitor, tasks.count());
    try (WorkerPool pool = new WorkerPool(width, progress::isCancelled)) {
      pool.each(
          tasks.count(),
          (index, worker) -> {
            Monitor own = progress.next();
            tasks.run(index, (threads + width - 1) / width, own);
            own.progress(1);
          });
    }
  }
}
