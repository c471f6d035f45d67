package lacuna.imagej;

import java.util.ArrayList;
import java.util.List;
import lacuna.ops.DefectOptions;
import lacuna.ops.InpaintOptions;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;

/**
 * A command whose {@code @Parameter} fields are its whole interface.
 *
 * <p>An input may be a boolean, int, long, double, String (with or without choices), File or
 * ImagePlus. Its key is the field's name in lower case, and its default is the field's first value.
 * A first value of null, NaN or a number below the declared minimum stands for "not given"; a null
 * number will not do, because SciJava turns it into 0.
 *
 * <p>An output may be an ImagePlus, a ResultsTable, a Plot, a Roi (which becomes the source's
 * selection) or a Report. The first image declared ends up active.
 *
 * <p>A command opens no window, and throws {@link lacuna.ops.BadInputException} at bad input.
 */
public abstract class LacunaCommand implements Command {
  final List<String> messages = new ArrayList<>();
  @Nullable CommandSession session;
  @Nullable CommandInvocation invocation;

  @Override
  public final void run() {
    messages.clear();
    invocation().check();
    execute();
  }

  /** Does the work and sets the outputs. */
  protected abstract void execute();

  /** Returns whether this command takes a key that it inherits. */
  protected boolean takes(String key) {
    return true;
  }

  /** Returns whether a dialog should show a key, given the values of the others. */
  protected boolean shows(String key) {
    return true;
  }

  /** Returns what a dialog first offers for a key, where that is not the default of macros. */
  protected @Nullable String suggested(String key) {
    return null;
  }

  /** Returns whether a recorded call names a key even at its default. */
  protected boolean alwaysRecords(String key) {
    return key.equals("method");
  }

  /** Sets the keys that the dialog's own rows stand for. */
  protected void translateRows() {}

  /**
   * Returns a sentence on what a run would work on, or nothing. It refuses what it can tell that a
   * run would refuse, without doing the work, and alters nothing.
   */
  protected String checkInputs() {
    return "";
  }

  /** Returns the value in force for a key that is not given, if it is known before the run. */
  protected @Nullable Object implied(String key) {
    return null;
  }

  /**
   * Returns options with this command's values set. Every route takes its options from here, the
   * block-wise ones too, so it must need no image and no session.
   */
  protected InpaintOptions configure(InpaintOptions base) {
    return base;
  }

  /** As {@link #configure(InpaintOptions)}, for a command that detects defects. */
  protected DefectOptions configure(DefectOptions base) {
    return base;
  }

  /** Returns paragraphs of HTML for the Help button, to stand above the table of options. */
  protected String help() {
    return "";
  }

  protected final CommandSession session() {
    if (session == null) {
      session = CommandSession.imageJ();
    }
    return session;
  }

  /** Tells the user something, in the Log window or on the terminal. */
  protected final void log(String message) {
    messages.add(message);
    session().log(message);
  }

  /** Returns this command's invocation, with its present values. */
  protected final CommandInvocation invocation() {
    if (invocation == null) {
      invocation = new CommandInvocation(this);
    }
    return invocation;
  }
}
