package lacuna.cli;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import lacuna.cli.files.Failures;
import lacuna.cluster.Engine;
import lacuna.cluster.LocalEngine;
import lacuna.cluster.zarr.OmeZarr;
import lacuna.ops.BadInputException;
import lacuna.region.Heap;
import lacuna.solver.Refusal;

/** Runs one verb, and turns its outcome into an exit status. */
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
    int status =
        run(args, new Terminal(System.out, System.err, Terminal.isInteractive()), LocalEngine::new);
    if (status != RUNNING) {
      System.exit(status);
    }
  }

  /** Runs a command line. An OME-Zarr gets the engine for the number of threads. */
  static int run(String[] args, Terminal terminal, IntFunction<Engine> engines) {
    try {
      return dispatch(args, terminal, engines);
    } catch (BadInputException | Refusal e) {
      terminal.fail(forTerminal(String.valueOf(e.getMessage())));
      return BAD_INPUT;
    } catch (InvalidPathException e) {
      terminal.fail(
          "The path "
              + e.getInput()
              + " is not valid here. If it has accents, set LC_ALL=C.UTF-8.");
      return BAD_INPUT;
    } catch (OutOfMemoryError e) {
      terminal.fail(forTerminal(Heap.exhausted()));
      return BAD_INPUT;
    } catch (UncheckedIOException e) {
      terminal.fail(e.getMessage() + ": " + Failures.cause(Objects.requireNonNull(e.getCause())));
      return FAILED;
    } catch (RuntimeException e) {
      terminal.fail("This is a fault in Lacuna. Please report it with the lines below.");
      terminal.trace(e);
      return FAILED;
    }
  }

  /** Replaces the advice on memory, which is about ImageJ's menus and windows. */
  private static String forTerminal(String message) {
    return message.replaceFirst(
        "Give Java more memory \\(Edit.*",
        "Give Java about five times the size of the uncompressed image, as in java -Xmx24g -jar, or convert the image to OME-Zarr.");
  }

  private static int dispatch(String[] args, Terminal terminal, IntFunction<Engine> engines) {
    if (args.length == 0) {
      throw new BadInputException("Name a verb: " + Verb.names() + ". See --help.");
    }
    if (Arrays.asList("--help", "-h", "help").contains(args[0])) {
      terminal.print(args.length > 1 ? Flags.of(Verb.named(args[1])).usage() : Flags.overview());
      return DONE;
    }
    if (Arrays.asList("--version", "-V").contains(args[0])) {
      terminal.print(Flags.version());
      return DONE;
    }
    Flags flags = Flags.of(Verb.named(args[0]));
    Call call = flags.parse(Arrays.copyOfRange(args, 1, args.length));
    if (call.isOn("help")) {
      terminal.print(flags.usage());
      return DONE;
    }
    if (call.verb == Verb.DEMO) {
      return new Demo(call, terminal).run();
    }
    if (call.verb.takesZarr() && OmeZarr.isZarr(call.input())) {
      return new ZarrRun(call, terminal).run(engines);
    }
    if (call.verb == Verb.INPAINT && Files.isDirectory(call.input())) {
      return new FolderRun(call, terminal).run();
    }
    return new FileRun(call, terminal).run();
  }
}
