package lacuna.cli;

import java.io.Console;
import java.io.PrintStream;
import java.util.Locale;
import lacuna.imagej.CommandSession;
import lacuna.ops.Monitor;

/** Messages, errors, and a progress bar that is drawn only for a person to see. */
final class TerminalOutput implements Monitor {
  private static final int WIDTH = 30;
  private static final long REDRAW_NANOS = 100_000_000;

  private final PrintStream out;
  private final PrintStream err;
  private final boolean interactive;
  private PrintStream messages;
  private long started = System.nanoTime();
  private long drawn = started;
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
  }

  synchronized void fail(String message) {
    erase();
    err.println("lacuna: " + oneLine(message));
  }

  synchronized void trace(Throwable fault) {
    fault.printStackTrace(err);
  }

  /** File names and metadata may hold line breaks and escape codes. */
  private static String oneLine(String message) {
    return message.replaceAll("\\p{Cc}+", " ");
  }

  @Override
  public synchronized void progress(double fraction) {
    long now = System.nanoTime();
    started = fraction <= 0 ? now : started;
    if (fraction >= 1) {
      erase();
    } else if (interactive && now - drawn >= REDRAW_NANOS) {
      drawn = now;
      draw(fraction, (now - started) / 1e9);
    }
  }

  private void draw(double fraction, double seconds) {
    StringBuilder line = new StringBuilder("[");
    for (int i = 0; i < WIDTH; i++) {
      line.append(i < (int) (fraction * WIDTH) ? '#' : '-');
    }
    line.append(String.format(Locale.ROOT, "] %3d%%", (int) (100 * fraction)));
    if (seconds > 3 && fraction > 0.01) {
      long left = (long) (seconds * (1 - fraction) / fraction);
      line.append(String.format(Locale.ROOT, "  %d:%02d left", left / 60, left % 60));
    }
    erase();
    length = line.length();
    err.print(line);
    err.flush();
  }

  private void erase() {
    if (length > 0) {
      err.print(String.format(Locale.ROOT, "\r%" + length + "s\r", ""));
      err.flush();
      length = 0;
    }
  }
}
