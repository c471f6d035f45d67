package lacuna.cli;

import java.io.Console;
import java.io.PrintStream;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Timer;
import java.util.TimerTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.imagej.CommandSession;
import lacuna.ops.Monitor;

/**
 * Prints the command line's messages, errors and progress. In a terminal, the progress is a bar. If
 * the output goes to a file or a pipe, a line with the progress is printed whenever the run has
 * been silent for a while.
 */
final class TerminalOutput implements Monitor {
  private static final int WIDTH = 30;
  private static final long TICK_MILLIS = 200;
  private static final double SILENCE_SECONDS = 10;

  private final PrintStream out;
  private final PrintStream err;
  private final boolean interactive;
  private final TimeLeft timeLeft = new TimeLeft();
  private PrintStream messages;
  private volatile double share;

  /** The seconds into the run at the last tick, and when something was last printed. */
  private double now;

  private double spoken;

  /** The length of the bar that is on the screen. */
  private int length;

  TerminalOutput(PrintStream out, PrintStream err, boolean interactive) {
    this.out = out;
    this.err = err;
    this.interactive = interactive;
    messages = out;
  }

  /** Java 22 to 24 give a console even to a pipe, and have a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isInteractive() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  /** Shows the progress from now on, until the process ends. */
  void startClock() {
    long started = System.nanoTime();
    TimerTask ticks =
        new TimerTask() {
          @Override
          public void run() {
            tick((double) (System.nanoTime() - started) / 1e9);
          }
        };
    new Timer("Lacuna progress", true).schedule(ticks, TICK_MILLIS, TICK_MILLIS);
  }

  CommandSession session(int threads) {
    return CommandSession.detached(this, threads).withLog(this::say);
  }

  /** Sends messages to standard error, so that standard output holds only what is printed. */
  synchronized void keepOutputClean() {
    messages = err;
  }

  synchronized void print(String text) {
    erase();
    out.print(text);
    out.flush();
  }

  synchronized void say(String message) {
    erase();
    messages.println(oneLine(message));
    spoken = now;
  }

  synchronized void fail(String message) {
    erase();
    err.println("lacuna: " + oneLine(message));
  }

  synchronized void trace(Throwable fault) {
    fault.printStackTrace(err);
  }

  /** Takes the bar away for good. */
  synchronized void finish() {
    share = Double.NaN;
    erase();
  }

  /** File names and metadata may hold line breaks and escape codes. */
  private static String oneLine(String message) {
    return message.replaceAll("\\p{Cc}+", " ");
  }

  @Override
  public void progress(double fraction) {
    share = fraction;
  }

  /** Shows how far the run has come after some seconds. */
  synchronized void tick(double seconds) {
    double done = share;
    now = seconds;
    if (Double.isNaN(done)) {
      return;
    }
    OptionalDouble left = timeLeft.update(seconds, done);
    String words =
        (int) (100 * done)
            + "% done after "
            + clock(seconds)
            + (left.isPresent() ? ", about " + clock(left.getAsDouble()) + " left" : "");
    if (!interactive && seconds - spoken >= SILENCE_SECONDS) {
      say(words + ".");
    } else if (interactive && done > 0) {
      String bar =
          IntStream.range(0, WIDTH)
              .mapToObj(i -> i < (int) (done * WIDTH) ? "#" : "-")
              .collect(Collectors.joining("", "[", "] " + words));
      erase();
      length = bar.length();
      err.print(bar);
      err.flush();
    }
  }

  private static String clock(double seconds) {
    return String.format(Locale.ROOT, "%d:%02d", (long) seconds / 60, (long) seconds % 60);
  }

  private void erase() {
    if (length > 0) {
      err.print(String.format(Locale.ROOT, "\r%" + length + "s\r", ""));
      err.flush();
      length = 0;
    }
  }
}
