package lacuna.imagej;

import ij.gui.Plot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageFormats;
import lacuna.io.ImageJSettings;
import lacuna.job.JobOutput;
import lacuna.job.Refusals;
import lacuna.job.output.OutputWriter;
import lacuna.job.output.WorkFolder;
import lacuna.job.task.JobContext;
import lacuna.job.task.LocalTaskRunner;
import lacuna.job.task.TaskRunner;
import org.jspecify.annotations.Nullable;

/**
 * Runs a command whose main result goes to a file, with its other results beside that. The command
 * line and ImageJ's key {@code output} both come this way. Nothing appears before the commit of the
 * {@link AtomicOutputs}.
 */
public final class FileDestination {
  private final CommandInvocation invocation;
  private final Path output;
  private final AtomicOutputs files;
  private final boolean sidesInZarr;

  /**
   * Claims the output and the files beside it, or refuses them.
   *
   * @param fromZarr whether the source is a Zarr, whose masks and maps are Zarrs too if its result
   *     is
   */
  public FileDestination(
      CommandInvocation invocation, Path output, AtomicOutputs files, boolean fromZarr) {
    this.invocation = invocation;
    this.output = output;
    this.files = files;
    files.claim(output);
    files.requireApart(WorkFolder.of(output));
    sidesInZarr = ImageFormats.forOutput(output).isFolder() && fromZarr;
    SideOutput.of(invocation).stream()
        .filter(side -> side.isWanted(invocation))
        .forEach(side -> files.claim(side.path(output, sidesInZarr)));
  }

  /**
   * Runs the command and writes its results.
   *
   * @param inputs text that changes whenever an input does; or null if the run cannot be resumed
   * @param runner does the tasks of a run that can be resumed
   */
  public CommandResults run(CommandSession session, @Nullable String inputs, TaskRunner runner) {
    try {
      WorkFolder work = new WorkFolder(output, runner.leads());
      files.add(output, work);
      work.start(invocation.jobCall(), inputs, files.overwrites(), session::log);
      JobContext context =
          inputs == null
              ? session.context().inMemory()
              : work.journalled(session.context(), runner);
      CommandResults results = invocation.execute(session.withContext(context.part(0, 0.9)));
      if (runner.leads() || inputs != null) {
        Refusals.guard(
            () ->
                write(
                    results,
                    work,
                    context.part(0.9, 1).withLog(context.log.andThen(results.messages::add))));
      }
      return results;
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(output, e);
    }
  }

  private boolean write(CommandResults results, WorkFolder work, JobContext context) {
    JobOutput main = results.outputs.values().iterator().next();
    if (results.selection().isPresent()) {
      // The source is never changed, so a selection travels with the result.
      main.image.metadata.keep(
          ImageJSettings.of(main.image.metadata).withSelection(results.selection().get()));
    }
    results.seconds += OutputWriter.write(main, output, work, context.part(0, 0.9));
    for (SideOutput side : SideOutput.of(invocation)) {
      Path path = side.path(output, sidesInZarr);
      Plot plot = results.plots.get(side.field);
      if (results.outputs.containsKey(side.field)) {
        OutputWriter.write(results.output(side.field), path, work, context.part(0.9, 0.9));
      } else if (plot != null) {
        files.write(path, out -> ImageIO.write(plot.getProcessor().getBufferedImage(), "png", out));
      }
    }
    for (SideOutput side : SideOutput.values()) {
      // What described the result that is replaced would now be taken for a part of this one.
      Path path = side.path(output, sidesInZarr);
      if (Files.exists(output)
          && side != SideOutput.DAMAGE_MASK
          && !results.plots.containsKey(side.field)
          && !files.isInput(path)) {
        work.outdate(path);
      }
    }
    return true;
  }

  /**
   * Runs a call in ImageJ that names an output, and opens what it has written as virtual stacks.
   */
  static CommandResults runAndReopen(
      CommandInvocation invocation, Path output, AtomicOutputs files, CommandSession session) {
    FileDestination destination = new FileDestination(invocation, output, files, false);
    CommandResults results = destination.run(session, null, new LocalTaskRunner(session.threads()));
    writeNamedFiles(results, files, "");
    files.commit();
    results.reopen(results.outputs.keySet().iterator().next(), ImageFormats.read(output), session);
    for (SideOutput side : SideOutput.of(invocation)) {
      if (results.outputs.containsKey(side.field)) {
        results.reopen(side.field, ImageFormats.read(side.path(output, false)), session);
      }
    }
    return results;
  }

  /** Writes the files that a command has named by keys of its own, such as its findings. */
  public static void writeNamedFiles(CommandResults results, AtomicOutputs files, String suffix) {
    results.files.forEach(
        (path, content) -> files.write(FileNames.withSuffix(path, suffix), content));
  }
}
