package lacuna.core;

import java.util.function.IntConsumer;

/**
 * Divides the runs of a {@link RunLengthMask} into bands of whole rows, so that threads can work on
 * the bands in parallel. The division depends only on the mask, and not on the number of threads.
 * Some bands may be empty.
 */
public final class RowBands {
  /** A band has about so many runs or so many pixels, whichever comes first. */
  private static final int RUNS = 1 << 13;

  private static final int PIXELS = 1 << 16;

  /** Work on the runs from one up to another. */
  public interface Task {
    void run(int band, int from, int to);
  }

  private final RunLengthMask set;
  private final int count;

  public RowBands(RunLengthMask set) {
    this.set = set;
    count = (int) Math.min(set.count(), 1 + Math.max(set.count() / RUNS, set.pixels() / PIXELS));
  }

  public int count() {
    return count;
  }

  /** Returns a band's first run. For the band after the last, that is the number of runs. */
  public int first(int band) {
    return band == count
        ? set.count()
        : set.seek(set.row((int) ((long) set.count() * band / count)), 0);
  }

  /**
   * Runs a task on each run, and waits for them all. All such work shares this one loop, because a
   * cold JVM interprets each new loop for milliseconds, but compiles a method after a few calls.
   */
  public void eachRun(WorkerPool pool, IntConsumer task) {
    each(pool, (band, from, to) -> forRuns(from, to, task));
  }

  /** Runs a task on the runs from one up to another, in order: see {@link #eachRun}. */
  public static void forRuns(int from, int to, IntConsumer task) {
    for (int run = from; run != to; run++) {
      task.accept(run);
    }
  }

  /** Runs a task on each band that has runs, and waits for them all. */
  public void each(WorkerPool pool, Task task) {
    pool.each(
        count,
        (band, worker) -> {
          int from = first(band);
          int to = first(band + 1);
          if (from < to) {
            task.run(band, from, to);
          }
        });
  }
}
