package lacuna.commands;

import ij.gui.Roi;
import ij.io.RoiEncoder;
import java.nio.file.Path;
import java.util.List;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.CommandSession;
import lacuna.imagej.InputImage;
import lacuna.imagej.RoiSet;
import lacuna.imagej.macro.MacroOptions;
import lacuna.job.JobResult;
import lacuna.job.folder.FolderJob;
import lacuna.job.output.InputDigest;
import lacuna.job.task.JobContext;
import org.jspecify.annotations.Nullable;

/** Runs a command on each image of a folder, after another that makes its mask if there is one. */
final class FolderCommandJob implements FolderJob {
  private final CommandInvocation each;
  private final @Nullable CommandInvocation detector;
  private final String options;
  private final CommandSession session;
  private final InputDigest shared = new InputDigest();

  FolderCommandJob(
      CommandInvocation each,
      @Nullable CommandInvocation detector,
      String options,
      CommandSession session) {
    this.each = each;
    this.detector = detector;
    this.options = options;
    this.session = session;
    for (CommandOption option : each.options()) {
      Object value = option.type() == CommandOption.Type.IMAGE ? each.image(option.key()) : null;
      if (value instanceof RoiSet) {
        add(((RoiSet) value).rois);
      } else if (value != null) {
        shared.add(InputImage.of(option.key(), value).image);
      }
    }
    if (options.contains("=manager")) {
      add(session.managerRois());
    }
  }

  private void add(List<Roi> rois) {
    rois.forEach(roi -> shared.add(RoiEncoder.saveAsByteArray(roi)));
  }

  @Override
  public String options() {
    return options;
  }

  @Override
  public String sharedInputs() {
    return shared.toString();
  }

  @Override
  public JobResult run(LazyImage image, @Nullable Path pairedMask, JobContext context) {
    CommandInvocation call =
        CommandInvocation.of(each.commandClass()).copyFrom(each).setSource(image);
    if (pairedMask != null) {
      call.setImage("mask", RoiSet.readMask(pairedMask, context.log));
    }
    if (detector == null) {
      return call.execute(session.withContext(context)).job().get();
    }
    CommandInvocation detect =
        CommandInvocation.of(DetectDefects.class).copyFrom(detector).setSource(image);
    LazyImage mask =
        detect.execute(session.withContext(context.inMemory().part(0, 0.5))).output("mask").image;
    call.setImage("mask", mask)
        .precededBy(
            detect.jobCall() + " " + MacroOptions.statement("selectImage", image.metadata.title));
    return call.execute(session.withContext(context.part(0.5, 1))).job().get();
  }
}
