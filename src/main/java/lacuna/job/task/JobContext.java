package lacuna.job.task;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import lacuna.ops.Monitor;

/**
 * The surroundings in which a job runs: the number of threads, the monitor that follows and cancels
 * it, the receiver of its messages, the journal that keeps its intermediate results, and the runner
 * of its tasks. None of these affects the pixels of the result. Immutable.
 */
public final class JobContext {
  public final int threads;
  public final Monitor monitor;
  public final Consumer<String> log;
  private final Journal journal;
  private final TaskRunner runner;

  private JobContext(
      int threads, Monitor monitor, Consumer<String> log, Journal journal, TaskRunner runner) {
    this.threads = threads;
    this.monitor = monitor;
    this.log = log;
    this.journal = journal;
    this.runner = runner;
  }

  /** Returns a context that works in this process and keeps its results in memory. */
  public static JobContext inMemory(int threads, Monitor monitor, Consumer<String> log) {
    return new JobContext(threads, monitor, log, new MemoryJournal(), new LocalTaskRunner(threads));
  }

  /** Returns this context with a new, empty journal in memory. */
  public JobContext inMemory() {
    return inMemory(threads, monitor, log);
  }

  /** Returns this context with its journal in a folder, which may hold an earlier try's tasks. */
  public JobContext journalled(Path folder, TaskRunner other) {
    return new JobContext(threads, monitor, log, new FolderJournal(folder), other);
  }

  /** Returns this context if its journal is in a folder, and else one with an empty journal. */
  public JobContext forNewJob() {
    return journal instanceof FolderJournal ? this : inMemory();
  }

  public JobContext withMonitor(Monitor other) {
    return new JobContext(threads, other, log, journal, runner);
  }

  public JobContext withLog(Consumer<String> other) {
    return new JobContext(threads, monitor, other, journal, runner);
  }

  /** Returns a context whose progress covers a span of this one's. */
  public JobContext part(double from, double to) {
    return withMonitor(Monitors.part(monitor, from, to));
  }

  /**
   * Runs a pass to its end.
   *
   * @param name a word that no other pass or step of this journal has
   * @param bytes roughly the most heap that one item takes
   * @param sum adds the summary of later items to that of earlier ones, and changes neither
   */
  public <S extends Serializable> Pass<S> run(
      String name, int items, long bytes, Pass.Step<S> step, BinaryOperator<S> sum) {
    Pass<S> pass = new Pass<>(name, items, bytes, step, sum, journal);
    if (items > 0) {
      runner.run(pass, monitor);
    }
    return pass;
  }

  /** Does a step in this process, unless the journal already has its result. */
  public <R extends Serializable> R once(String name, Supplier<R> step) {
    Pass<R> pass = new Pass<>(name, 1, 0, item -> step.get(), (first, second) -> first, journal);
    pass.run(0, threads, monitor);
    return pass.summary().get();
  }
}
