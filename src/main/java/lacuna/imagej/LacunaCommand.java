package lacuna.imagej;

import java.util.IdentityHashMap;
import lacuna.job.Job;
import lacuna.job.task.JobContext;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;

/**
 * A command whose {@code @Parameter} fields are its whole interface. It turns their values into a
 * job, and hands over what the job has made.
 *
 * <p>An input may be a boolean, int, long, double, String (with or without choices), File or
 * Object. An Object is an image: see {@link InputImage}, and {@link RoiSet} where it is a mask. An
 * input's key is the field's name in lower case, and its default is the field's first value. A
 * first value of null, NaN or a number below the declared minimum stands for "not given"; a null
 * number will not do, because SciJava turns it into 0.
 *
 * <p>The output fields declare what the command can make, and are set only when SciJava runs it.
 * The first image declared is the main result.
 *
 * <p>A command opens no window, and throws {@link BadInputException} at bad input.
 */
public abstract class LacunaCommand implements Command {
  private final IdentityHashMap<Object, InputImage> inputs = new IdentityHashMap<>();
  private CommandResults results = new CommandResults();
  private @Nullable CommandSession session;
  private @Nullable CommandInvocation invocation;

  /**
   * Runs the command for SciJava, which has set the input fields and then reads the output fields.
   */
  @Override
  public final void run() {
    invocation().runForSciJava();
  }

  /** Starts a run, a check or a preview, each of which reads the inputs afresh. */
  final CommandResults begin(CommandSession surroundings) {
    session = surroundings;
    inputs.clear();
    results = new CommandResults();
    return results;
  }

  /** Does the work, and adds what it has made. */
  protected abstract void execute(CommandResults made);

  /** Returns the job that a run would do, for a command that a folder's batch can repeat. */
  protected Job plan() {
    throw new UnsupportedOperationException(getClass() + " is not for folders");
  }

  /** Returns whether this command takes a key that it inherits. */
  protected boolean takes(String key) {
    return true;
  }

  /** Returns whether a dialog should show a key, given the values of the others. */
  protected boolean shows(String key) {
    return true;
  }

  /** Returns whether a dialog shows an advanced key even without "More options". */
  protected boolean reveals(String key) {
    return false;
  }

  /** Returns whether a dialog lists one of a key's choices. */
  protected boolean offers(String key, String choice) {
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

  /**
   * Returns the context for a job or a pass. In a run that can be resumed, all share one journal.
   */
  protected final JobContext context() {
    return session().context().forNewJob().withLog(this::log);
  }

  /** Returns the image in the input field of some key. */
  protected final InputImage input(String key, Object value) {
    return inputs.computeIfAbsent(value, given -> InputImage.of(key, given));
  }

  /** Tells the user something, in the Log window or on the terminal. */
  protected final void log(String message) {
    results.messages.add(message);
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
