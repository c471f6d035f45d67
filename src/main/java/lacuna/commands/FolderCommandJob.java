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
import lacuna.job.Job;
import lacuna.job.folder.FolderJob;
import lacuna.job.output.InputDigest;
import lacuna.job.task.JobContext;
import org.jspecify.annotations.Nullable;

/** Gives each image of a folder the job that one call of a command would run on it. */
final class FolderCommandJob implements FolderJob {
  private final Kind kind;
  private final CommandInvocation each;
  private final boolean sharesDefects;
  private final String options;
  private final CommandSession session;
  private final InputDigest shared = new InputDigest();

  /** Takes the call, and the words that the batch adds to its options. */
  FolderCommandJob(
      Kind kind,
      CommandInvocation each,
      boolean sharesDefects,
      String words,
      CommandSession session) {
    this.kind = kind;
    this.each = each;
    this.sharesDefects = sharesDefects;
    this.session = session;
    options = (each.macroOptions() + words).trim();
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
  public Kind kind() {
    return kind;
  }

  @Override
  public boolean sharesDefects() {
    return sharesDefects;
  }

  @Override
  public String options() {
    return options;
  }

  @Override
  public String sharedInputs() {
    return shared.toString();
  }

  /** One at a time, since all images may share ImageJ's ROIs, which cache their masks. */
  @Override
  public synchronized Job plan(LazyImage image, @Nullable Path pairedMask, JobContext context) {
    CommandInvocation call =
        CommandInvocation.of(each.commandClass()).copyFrom(each).setSource(image);
    if (pairedMask != null) {
      call.setImage("mask", RoiSet.readMask(pairedMask, context.log));
    }
    return call.plan(session.withContext(context));
  }
}
