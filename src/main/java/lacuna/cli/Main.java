package lacuna.cli;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.function.IntFunction;
import lacuna.core.HeapGuard;
import lacuna.core.InsufficientMemoryException;
import lacuna.core.RefusedInputException;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageFormats;
import lacuna.job.task.LocalTaskRunner;
import lacuna.job.task.TaskRunner;
import lacuna.ops.BadInputException;

/**
 * The entry point of the command line. It runs one verb, and turns its outcome into an exit status.
 */
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  /** Not an exit status: a window is open, and ImageJ ends the process. */
  static final int RUNNING = -1;

  private Main() {}

  public static void main(String[] args) {
    boolean mayOpenWindow =
        args.length > 0
            && args[0].equals("demo")
            && Arrays.stream(args).noneMatch(arg -> arg.matches("--(output|report).*"));
    if (!mayOpenWindow) {
      System.setProperty("java.awt.headless", "true");
    }
    TerminalOutput terminal =
        new TerminalOutput(System.out, System.err, TerminalOutput.isInteractive());
    terminal.startClock();
    int status = run(args, terminal, LocalTaskRunner::new);
    terminal.finish();
    if (status != RUNNING) {
      System.exit(status);
    }
  }

  /** Runs a command line. A large image gets the task runner for the number of threads. */
  static int run(String[] args, TerminalOutput terminal, IntFunction<TaskRunner> runners) {
    try {
      return dispatch(args, Paths.get(""), terminal, runners);
    } catch (BadInputException | RefusedInputException e) {
      terminal.fail(forTerminal(e));
      return BAD_INPUT;
    } catch (InvalidPathException e) {
      terminal.fail(
          ("The path "
                  + e.getInput()
                  + " is not valid in this locale, whose encoding is "
                  + System.getProperty("sun.jnu.encoding"))
              + ". If it has accents, set LC_ALL=C.UTF-8.");
      return BAD_INPUT;
    } catch (OutOfMemoryError e) {
      terminal.fail(forTerminal(new InsufficientMemoryException(HeapGuard.exhausted())));
      return BAD_INPUT;
    } catch (UncheckedIOException e) {
      terminal.fail(FileSystemErrors.message(e));
      return FAILED;
    } catch (RuntimeException e) {
      terminal.fail("This is a fault in Lacuna. Please report it with the lines below.");
      terminal.trace(e);
      return FAILED;
    }
  }

  /** Replaces the advice on memory, which is about ImageJ's menus and windows. */
  private static String forTerminal(RuntimeException refusal) {
    String message = String.valueOf(refusal.getMessage());
    return InsufficientMemoryException.isCauseOf(refusal)
        ? message.replace(
            HeapGuard.REMEDY,
            " Give Java more memory, as in java -Xmx8g -jar, or use a smaller --block.")
        : message;
  }

  /** Runs a command line whose relative paths start from some directory, or throws its failure. */
  static int dispatch(
      String[] args, Path directory, TerminalOutput terminal, IntFunction<TaskRunner> runners) {
    if (args.length == 0) {
      throw new BadInputException("Name a verb: " + CliVerb.names() + ". See --help.");
    }
    if (Arrays.asList("--help", "-h", "help").contains(args[0])) {
      terminal.print(
          args.length > 1 ? VerbFlags.of(CliVerb.named(args[1])).usage() : VerbFlags.overview());
      return DONE;
    }
    if (Arrays.asList("--version", "-V").contains(args[0])) {
      terminal.print(VerbFlags.version());
      return DONE;
    }
    CliVerb verb = CliVerb.named(args[0]);
    String[] rest = Arrays.copyOfRange(args, 1, args.length);
    ParsedArguments call = VerbFlags.of(verb).parse(rest, directory);
    if (call.isOn("help")) {
      terminal.print(VerbFlags.of(verb).usage());
      return DONE;
    }
    if (call.verb == CliVerb.DEMO) {
      return new DemoRun(call, terminal).run();
    }
    if (call.verb == CliVerb.EVALUATE) {
      return new EvaluationRun(call, terminal).run();
    }
    boolean store = ImageFormats.isStore(call.input());
    if (call.verb.takesFolder()
        && !store
        && Files.isDirectory(call.input())
        && !call.isOn("sequence")) {
      return new FolderRun(call, terminal).run();
    }
    return new FileRun(call, terminal, runners.apply(call.threads())).run();
  }
}
