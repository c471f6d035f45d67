package lacuna.stripes;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import lacuna.core.RunContext;

/**
 * Runs the tasks of a {@link StripeCorrection}, in any order and anywhere, and keeps the results.
 */
public interface TileTasks {
  /** The work on one tile. */
  interface Step {
    /** Does one task, and often calls a checkpoint that may throw to cancel it. */
    TileStripes run(int task, Runnable checkpoint);
  }

  /**
   * Runs some tasks, and returns the way to their results.
   *
   * @param name a word that tells these tasks from the correction's others
   * @param bytes roughly the most heap that one task takes
   * @param from the share of the correction's work that is done before these tasks
   * @param to the share that is done after them
   */
  IntFunction<TileStripes> run(
      String name, int count, long bytes, double from, double to, Step step);

  /** Returns tasks that run on a pool's threads, and keep their results in memory. */
  static TileTasks inMemory(RunContext run) {
    return (name, count, bytes, from, to, step) -> {
      TileStripes[] results = new TileStripes[count];
      AtomicInteger done = new AtomicInteger();
      // No more tasks run at once than fit in half of the heap.
      int atOnce = (int) Math.max(1, Runtime.getRuntime().maxMemory() / 2 / bytes);
      int lanes = Math.min(count, Math.min(atOnce, run.pool().threads()));
      AtomicInteger next = new AtomicInteger();
      run.pool()
          .each(
              lanes,
              (lane, worker) -> {
                for (int task = next.getAndIncrement();
                    task < count;
                    task = next.getAndIncrement()) {
                  results[task] = step.run(task, run.pool()::checkpoint);
                  run.progress(from + (to - from) * done.incrementAndGet() / count);
                }
              });
      return task -> results[task];
    };
  }
}
