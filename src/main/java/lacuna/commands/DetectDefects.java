package lacuna.commands;

import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.gui.Roi;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.imagej.mask.RoiMasks;
import lacuna.imagej.preview.PreviewExcerpt;
import lacuna.ops.DefectReport;
import lacuna.ops.Defects;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes a mask of what {@link Defects} finds. */
@Plugin(
    type = Command.class,
    label = "Detect Defects...",
    description =
        "Finds hot pixels, cosmic rays, bad lines, gaps, corrupt frames, dust and more, and makes a mask of them.",
    visible = false,
    headless = true)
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

  @Override
  protected String help() {
    return super.help()
        + "<p>Afterwards click on your image and run Inpaint with the new"
        + " mask. A mask of defects that are fixed on the sensor has one plane, so you can save it"
        + " and use it for every image from that camera.</p>";
  }

  @Override
  protected void execute() {
    ImagePlus image = image();
    ImagePlusPixels pixels = ImagePlusPixels.of(image, session().monitor());
    DefectReport report = search(pixels);
    Mask found = perPixel(report.defects(), pixels);
    if (seeksInSensor()) {
      found = PlaneMasks.withoutRepeats(found);
    }
    mask = ImageMasks.toImage(found, ImagePlusMetadata.title(image, "defects"), image);
    logFound(report, found.count(), mask.getStackSize() > 1);
    if (select) {
      Roi outline = RoiMasks.outline(PreviewExcerpt.shownPlane(found, image));
      if (outline != null && mask.getNSlices() * mask.getNFrames() > 1) {
        outline.setPosition(
            0, HyperstackAxes.position(image)[1], HyperstackAxes.position(image)[2]);
      }
      // An empty ROI takes an older selection away, which would be mistaken for the defects.
      selection = outline == null ? new PointRoi() : outline;
    }
  }
}
