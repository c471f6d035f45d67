package lacuna.ops;

import lacuna.core.RunContext;
import lacuna.core.WorkerPool;
import net.imglib2.parallel.Parallelization;

/** Connects the caller's {@link Monitor} and thread to a run, and owns the run's threads. */
final class MonitoredRun implements AutoCloseable {
  private static final double SMALLEST_STEP = 0.005;

  private final Monitor monitor;
  private final WorkerPool pool;
  private volatile double shown = -1;

  MonitoredRun(InpaintOptions options) {
    Monitor given = options.monitor;
    Thread caller = Thread.currentThread();
    int threads =
        options.threads > 0 ? options.threads : Parallelization.getTaskExecutor().getParallelism();
    monitor = given;
    pool =
        new WorkerPool(Math.max(1, threads), () -> caller.isInterrupted() || given.isCancelled());
  }

  RunContext run() {
    return new RunContext(pool, this::show, null);
  }

  private void show(double fraction) {
    if (fraction >= shown + SMALLEST_STEP || fraction == 1) {
      synchronized (this) {
        if (fraction > shown) {
          shown = fraction;
          monitor.progress(fraction);
        }
      }
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
