package lacuna.imagej;

import ij.IJ;
import ij.Prefs;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import ij.plugin.frame.RoiManager;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import lacuna.job.task.JobContext;
import lacuna.job.task.Monitors;
import lacuna.ops.Monitor;

/**
 * What surrounds a run: the context of its jobs, and whether ImageJ's windows and tools are there.
 */
public final class CommandSession {
  private final JobContext context;
  private final boolean inImageJ;

  private CommandSession(JobContext context, boolean inImageJ) {
    this.context = context;
    this.inImageJ = inImageJ;
  }

  /** Returns a session that touches none of ImageJ's windows or global state. */
  public static CommandSession detached(Monitor monitor, int threads) {
    return new CommandSession(JobContext.inMemory(threads, monitor, message -> {}), false);
  }

  /** Returns a session with ImageJ's progress bar, Esc key, thread setting, Log and ROI Manager. */
  public static CommandSession imageJ() {
    IJ.resetEscape();
    Monitor monitor = Monitors.of(IJ::showProgress, IJ::escapePressed);
    return new CommandSession(
        JobContext.inMemory(Math.max(1, Prefs.getThreads()), monitor, IJ::log), true);
  }

  public CommandSession withContext(JobContext other) {
    return new CommandSession(other, inImageJ);
  }

  public CommandSession withMonitor(Monitor other) {
    return withContext(context.withMonitor(other));
  }

  /** Returns a session that hands each message to a consumer as soon as it is made. */
  public CommandSession withLog(Consumer<String> other) {
    return withContext(context.withLog(other));
  }

  public JobContext context() {
    return context;
  }

  public Monitor monitor() {
    return context.monitor;
  }

  public int threads() {
    return context.threads;
  }

  public void log(String message) {
    context.log.accept(message);
  }

  /** Returns all ROIs of the ROI Manager, which must not be altered. */
  public List<Roi> managerRois() {
    return inImageJ ? roisOfManager() : Collections.emptyList();
  }

  /** Returns ImageJ's own Results table, or an empty one where there is no ImageJ. */
  public ResultsTable results() {
    return inImageJ ? ResultsTable.getResultsTable() : new ResultsTable();
  }

  /** Returns all ROIs of ImageJ's ROI Manager, if it is open. */
  public static List<Roi> roisOfManager() {
    RoiManager manager = RoiManager.getInstance2();
    return manager == null ? Collections.emptyList() : Arrays.asList(manager.getRoisAsArray());
  }
}
