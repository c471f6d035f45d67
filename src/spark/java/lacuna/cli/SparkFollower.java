package lacuna.cli;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Paths;
import lacuna.job.task.TaskRunner;
import lacuna.ops.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Does a task on an executor. The executor runs the driver's command line itself, up to the pass
 * that the task belongs to. That is quick, since all earlier passes are in the shared journal.
 */
final class SparkFollower implements TaskRunner {
  // The pass that this process reached last, which serves all its further tasks.
  private static @Nullable Tasks reached;

  private final String wanted;

  private SparkFollower(String wanted) {
    this.wanted = wanted;
  }

  /** Returns the tasks of some name that a command line leads to. */
  static synchronized Tasks find(String[] args, String directory, String name) {
    if (reached != null && reached.name().equals(name)) {
      return reached;
    }
    System.setProperty("java.awt.headless", "true");
    PrintStream unseen = new PrintStream(new ByteArrayOutputStream());
    try {
      Main.dispatch(
          args,
          Paths.get(directory),
          new TerminalOutput(unseen, unseen, false),
          threads -> new SparkFollower(name));
    } catch (PassReached stop) {
      reached = stop.tasks;
      return stop.tasks;
    }
    throw new IllegalStateException("The executor's run has no pass " + name);
  }

  @Override
  public void run(Tasks tasks, Monitor monitor) {
    if (tasks.name().equals(wanted)) {
      throw new PassReached(tasks);
    }
  }

  @Override
  public boolean leads() {
    return false;
  }

  /** Ends the executor's own run of the command line. */
  private static final class PassReached extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final transient Tasks tasks;

    PassReached(Tasks tasks) {
      this.tasks = tasks;
    }
  }
}
