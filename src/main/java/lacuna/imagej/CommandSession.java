package lacuna.imagej;

import ij.IJ;
import ij.Prefs;
import ij.gui.Roi;
import ij.plugin.frame.RoiManager;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import lacuna.ops.Monitor;

/** What surrounds a run: who watches it, how many threads it gets, and where its messages go. */
public final class CommandSession {
  private final Monitor monitor;
  private final int threads;
  private final Consumer<String> log;
  private final boolean inImageJ;

  private final boolean expendable;

  private CommandSession(
      Monitor monitor, int threads, Consumer<String> log, boolean inImageJ, boolean expendable) {

    this.expendable = expendable;

    this.monitor = monitor;
    this.threads = threads;
    this.log = log;
    this.inImageJ = inImageJ;
  }

  /** Returns a session that touches none of ImageJ's windows or global state. */
  public static CommandSession detached(Monitor monitor, int threads) {
    return new CommandSession(monitor, threads, message -> {}, false, false);
  }

  /** Returns a session with ImageJ's progress bar, Esc key, thread setting, Log and ROI Manager. */
  public static CommandSession imageJ() {
    IJ.resetEscape();
    Monitor monitor =
        new Monitor() {
          @Override
          public void progress(double fraction) {
            IJ.showProgress(fraction);
          }

          @Override
          public boolean isCancelled() {
            return IJ.escapePressed();
          }
        };
    return new CommandSession(monitor, Math.max(1, Prefs.getThreads()), IJ::log, true, false);
  }

  public CommandSession withMonitor(Monitor other) {
    return new CommandSession(other, threads, log, inImageJ, expendable);
  }

  /** Returns a session that hands each message to a consumer as soon as it is made. */
  public CommandSession withLog(Consumer<String> other) {
    return new CommandSession(monitor, threads, other, inImageJ, expendable);
  }

  /**
   * Returns a session whose source image nobody needs afterwards, so that it need not be copied.
   */
  public CommandSession withExpendableSource() {
    return new CommandSession(monitor, threads, log, inImageJ, true);
  }

  public boolean isSourceExpendable() {
    return expendable;
  }

  public Monitor monitor() {
    return monitor;
  }

  public int threads() {
    return threads;
  }

  public void log(String message) {
    log.accept(message);
  }

  /** Returns all ROIs of the ROI Manager, which must not be altered. */
  public List<Roi> managerRois() {
    RoiManager manager = inImageJ ? RoiManager.getInstance2() : null;
    return manager == null ? Collections.emptyList() : Arrays.asList(manager.getRoisAsArray());
  }
}
