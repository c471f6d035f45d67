package lacuna.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import lacuna.blockwise.BlockwiseJob;
import lacuna.blockwise.PartialOutput;
import lacuna.blockwise.SerializableCommand;
import lacuna.blockwise.TaskRunner;
import lacuna.blockwise.detect.BlockwiseDetection;
import lacuna.blockwise.detect.BlockwiseRepair;
import lacuna.blockwise.fill.BlockwiseInpainting;
import lacuna.core.InsufficientMemoryException;
import lacuna.imagej.CommandOption;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.zarr.OmeZarr;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** Runs {@code inpaint}, {@code detect} or {@code repair} on an OME-Zarr, block by block. */
final class ZarrRun {
  /**
   * The keys that a block-wise run reads itself. Each other key must reach the Ops through the
   * command's {@code configure}, or be refused.
   */
  static final List<String> OWN_KEYS =
      Arrays.asList(
          "method mask nodata from grow invert slices frames float lambdaimage source showmask uncertainty dark diameter"
              .split(" "));

  /** These need one iteration over the whole image, a window, or a result of another size. */
  private static final List<String> IN_MEMORY_ONLY =
      Arrays.asList("plot", "select", "sourcefrom", "insert", "planes");

  private final ParsedArguments call;
  private final TerminalOutput terminal;

  ZarrRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  /**
   * Returns whether an option does not apply to an OME-Zarr. An option that names an image applies
   * only if {@link ZarrSideInputs} opens it.
   */
  static boolean refuses(CommandOption option) {
    return IN_MEMORY_ONLY.contains(option.key())
        || (option.type() == CommandOption.Type.IMAGE && !OWN_KEYS.contains(option.key()));
  }

  int run(IntFunction<TaskRunner> runners) {
    SerializableCommand command = parse();
    Path output = call.path("output");
    if (!FileNames.hasExtension(output, "zarr")) {
      throw new BadInputException("The output " + output + " of an OME-Zarr must end in .zarr.");
    }
    boolean overwrite = call.isOn("overwrite");
    BlockwiseJob job =
        new BlockwiseJob(
            new OmeZarr(call.input()),
            runners.apply(call.threads()),
            call.threads(),
            terminal,
            terminal::say,
            overwrite,
            block(),
            flags(command));
    boolean repairs = call.verb == CliVerb.REPAIR;
    Path mask = sideOutput(repairs ? SideOutputs.REPAIR_MASK : SideOutputs.FILLED_MASK, output);
    Path corrected = sideOutput(SideOutputs.CORRECTED_MASK, output);
    Path uncertainty = sideOutput(SideOutputs.UNCERTAINTY, output);
    List<Path> taken = call.inputs();
    for (Path path :
        new Path[] {
          output,
          mask,
          corrected,
          uncertainty,
          repairs ? BlockwiseRepair.intermediatePath(output) : null
        }) {
      if (path != null) {
        PartialOutput.requireWritable(path, call.inputs(), overwrite);
        taken.add(path);
      }
    }
    try (AtomicOutputs outputs = new AtomicOutputs(taken, overwrite)) {
      JsonReport.claim(call, outputs);
      long started = System.nanoTime();
      Map<String, Object> entries = JsonReport.start(call);
      ZarrSideInputs inputs = new ZarrSideInputs(call, command, job.source, terminal);
      entries.putAll(
          call.verb == CliVerb.DETECT
              ? BlockwiseDetection.run(job, command, inputs.darkFrame(), output)
              : repairs
                  ? BlockwiseRepair.run(job, command, inputs.darkFrame(), output, mask, corrected)
                  : BlockwiseInpainting.run(
                      job,
                      command,
                      inputs.mask(),
                      inputs.lambdaImage(),
                      inputs.source(),
                      output,
                      mask,
                      uncertainty));
      entries.put("seconds", (System.nanoTime() - started) / 1e9);
      JsonReport.write(entries, call, outputs);
      outputs.commit();
    } catch (OutOfMemoryError | BadInputException e) {
      if (!InsufficientMemoryException.isCauseOf(e)) {
        throw e;
      }
      // The Ops would advise OME-Zarr.
      throw new BadInputException(
          "A block does not fit in memory. Give Java more with -Xmx, or use a smaller --block.", e);
    }
    return Main.DONE;
  }

  private SerializableCommand parse() {
    call.requireOnly(call.invocation, "an OME-Zarr", "block");
    SerializableCommand command =
        new SerializableCommand(call.invocation.commandClass(), call.given);
    for (CommandOption option : call.invocation.options()) {
      if (refuses(option) && !call.given.getOrDefault(option.key(), "false").equals("false")) {
        throw new BadInputException(
            "--" + option.key() + " does not apply to an OME-Zarr. Leave it out.");
      }
    }
    return command;
  }

  private @Nullable Path sideOutput(SideOutputs kind, Path output) {
    return kind.isWanted(call) ? kind.path(output, "zarr") : null;
  }

  private long block() {
    String text = call.given.getOrDefault("block", "0");
    long samples = text.matches("[0-9]{1,9}") ? Long.parseLong(text) : -1;
    if (call.has("block") && (samples < 4096 || samples > 1 << 28)) {
      throw new BadInputException(
          "block must be from 4096 to 268435456 samples, not \"" + text + "\".");
    }
    return samples;
  }

  /** Returns the flags that repeat the call. */
  private String flags(SerializableCommand command) {
    return call.given.entrySet().stream()
        .filter(flag -> command.has(flag.getKey()) || flag.getKey().equals("block"))
        .map(flag -> "--" + flag.getKey() + "=" + quote(flag.getValue()))
        .sorted()
        .collect(Collectors.joining(" "));
  }

  private static String quote(String text) {
    return text.matches("[\\w./,+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
