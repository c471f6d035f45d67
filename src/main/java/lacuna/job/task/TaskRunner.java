package lacuna.job.task;

import lacuna.ops.Monitor;

/**
 * Runs independent tasks, on this process's threads or on a Spark cluster. Since tasks may run in
 * different processes, they can pass on their results only through the journal or other files.
 */
public interface TaskRunner {
  /** Numbered tasks, each of which may be run more than once. */
  interface Tasks {
    /** Returns a name that no other tasks of the same run have. */
    String name();

    int count();

    /** Returns roughly the most heap that one task takes, in bytes. */
    long bytes();

    void run(int index, int threads, Monitor monitor);
  }

  /** Returns when every task has run, or throws what the first to fail threw. */
  void run(Tasks tasks, Monitor monitor);

  /**
   * Returns whether this process leads the run. The others, such as Spark's executors, follow the
   * same steps in order to do the tasks that they are given, but lock, prepare and commit nothing.
   */
  default boolean leads() {
    return true;
  }
}
