package lacuna.commands;

import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.gui.Roi;
import lacuna.imagej.CommandResults;
import lacuna.imagej.mask.RoiMasks;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.ops.DefectReport;
import lacuna.ops.Defects;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes a mask of what {@link Defects} finds. */
@Plugin(
    type = Command.class,
    label = "Detect Defects...",
    description =
        "Finds hot pixels, cosmic rays, bad lines, gaps, corrupt frames, dust and more, and makes a mask of them.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class DetectDefects extends DefectCommand {
  @Parameter(
      label = "Also select the defects",
      description = "Also makes the defects of the plane on show the source's selection.",
      required = false,
      persist = false)
  private boolean select;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus mask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable Roi selection;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable DefectReport defects;

  @Override
  protected String help() {
    return super.help()
        + "<p>Afterwards click on your image and run Inpaint with the new"
        + " mask. A mask of defects that are fixed on the sensor has one plane, so you can save it"
        + " and use it for every image from that camera.</p>";
  }

  @Override
  protected Job plan() {
    return search();
  }

  @Override
  protected void execute(CommandResults made) {
    JobResult found = run(plan(), "mask", made);
    if (select) {
      int[] shown = source().shown();
      Roi outline = RoiMasks.outline(found.marked().plane(shown[1], shown[2]));
      if (outline != null) {
        outline.setName(OWN_SELECTION);
        if (found.image().slices() * found.image().frames() > 1) {
          outline.setPosition(0, shown[1] + 1, shown[2] + 1);
        }
      }
      // An empty ROI takes an older selection away, which would be mistaken for the defects.
      made.select(outline == null ? new PointRoi() : outline);
    }
  }
}
