package lacuna.blockwise;

import java.io.Serializable;
import lacuna.ops.Monitor;

/** Runs tasks that share nothing but the file system. */
public interface TaskRunner {
  /** Numbered tasks, each of which may be run more than once. */
  interface Tasks extends Serializable {
    int count();

    /** Returns roughly the most heap that one task takes. */
    long bytes();

    void run(int index, int threads);
  }

  /** Returns when every task has run, or throws what the first to fail threw. */
  void run(Tasks tasks, Monitor monitor);
}
