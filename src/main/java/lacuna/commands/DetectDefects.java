package lacuna.commands;

import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.gui.Roi;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImageMetadata;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.imagej.mask.RoiMasks;
import lacuna.imagej.preview.PreviewExcerpt;
import lacuna.ops.Channels;
import lacuna.ops.DefectOptions;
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
        "Finds hot and dead pixels, bad rows and columns and dropped frames, and makes a mask of them.",
    visible = false,
    headless = true)
public final class DetectDefects extends ImageCommand implements PlanePreview.Source {
  @Parameter(
      label = "Threshold",
      description =
          "How many times the local noise a defect must stand out. Lower values find more.",
      min = "1",
      required = false,
      persist = false)
  @OptionDetails(unit = "lower finds more")
  private double threshold = 10;

  @Parameter(
      label = "Hot and dead pixels",
      description =
          "Finds single pixels and small clusters that are far brighter or darker than their neighbours.",
      required = false,
      persist = false)
  private boolean spots = true;

  @Parameter(
      label = "Bad rows and columns",
      description = "Finds whole or partial lines up to 4 pixels thick, such as a scan's scars.",
      required = false,
      persist = false)
  private boolean lines = true;

  @Parameter(
      label = "Dropped slices and frames",
      description = "Finds planes of a stack in which the picture has vanished.",
      required = false,
      persist = false)
  private boolean dropped = true;

  @Parameter(
      label = "Saturated pixels",
      description = "Also flags every pixel at or above full scale.",
      required = false,
      persist = false)
  private boolean saturated;

  @Parameter(
      label = "Defects are fixed on the sensor",
      description =
          "Seeks spots and lines in the mean of a stack's planes, where fainter ones show, and flags them in all planes.",
      required = false,
      persist = false)
  private boolean fixed;

  @Parameter(
      label = "Dark frame",
      description =
          "An image or a stack taken without light. Spots and lines are sought there, and flagged in all planes.",
      autoFill = false,
      required = false,
      persist = false)
  private @Nullable ImagePlus dark;

  @Parameter(
      label = "Also select the defects",
      description = "Also makes the defects of the plane on show the source's selection.",
      required = false,
      persist = false)
  private boolean select;

  @Parameter(
      label = "Largest cluster",
      description = "The most pixels in a cluster of hot or dead pixels.",
      min = "1",
      max = "25",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, needs = "spots", unit = "pixels")
  private int cluster = 9;

  @Parameter(
      label = "Shortest line",
      description = "The least length of a bad row or column.",
      min = "16",
      max = "500",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, needs = "lines", unit = "pixels")
  private int length = 32;

  @Parameter(
      label = "Full scale",
      description =
          "The highest value that the camera gives, such as 4095. If left out, it is taken from the image.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "may be blank")
  private double fullscale = Double.NaN;

  @Parameter(
      label = "No-data value",
      description = "Also flags every pixel with this value, such as 0 or -9999.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "may be blank")
  private double nodata = Double.NaN;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus mask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable Roi selection;

  @Override
  protected boolean shows(String key) {
    return !(key.equals("dropped") || key.equals("fixed"))
        || mayBe(image -> image.getNSlices() * image.getNFrames() > 1);
  }

  @Override
  protected String help() {
    return "<p>The preview marks the defects of the plane on show in red, with a yellow halo. It"
        + " leaves out dropped frames. Real spots, which the optics blur over several pixels, are"
        + " left alone.</p><p>Afterwards click on your image and run Inpaint with the new"
        + " mask. A mask of defects that are fixed on the sensor has one plane, so you can save it"
        + " and use it for every image from that camera.</p>";
  }

  @Override
  protected void execute() {
    ImagePlus image = image();
    Mask found = find(image);
    if (fixed || dark != null) {
      found = PlaneMasks.withoutRepeats(found);
    }
    mask = ImageMasks.toImage(found, ImageMetadata.title(image, "defects"), image);
    log(
        "Found "
            + MessageNumbers.count(found.count(), "defective pixel")
            + " in \""
            + image.getTitle()
            + "\""
            + (mask.getStackSize() > 1 ? ", over all planes." : "."));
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

  @Override
  public PlanePreview preview() {
    ImagePlus part =
        fixed ? image() : PreviewExcerpt.ofShownPlane(image()).image(session().monitor());
    Mask shown = PreviewExcerpt.shownPlane(find(part), part);
    return PlanePreview.ofMask(
        shown,
        "Preview: "
            + MessageNumbers.count(shown.count(), "defective pixel")
            + (image().getNSlices() * image().getNFrames() > 1 ? " in this plane." : "."));
  }

  @Override
  protected DefectOptions configure(DefectOptions base) {
    DefectOptions options =
        base.withThreshold(threshold)
            .withSpots(spots)
            .withClusterSize(cluster)
            .withLines(lines)
            .withLineLength(length)
            .withDroppedFrames(dropped)
            .withSaturated(saturated)
            .withFixed(fixed);
    // The user types signed values, which ImageJ stores 32768 too high.
    int offset = mayBe(image -> !image.getCalibration().isSigned16Bit()) ? 0 : 32768;
    options = Double.isNaN(fullscale) ? options : options.withFullScale(fullscale + offset);
    return Double.isNaN(nodata) ? options : options.withNoData(nodata + offset);
  }

  /** Returns the defects, with one plane for the three colours of a colour image. */
  private Mask find(ImagePlus image) {
    ImagePlusPixels pixels = ImagePlusPixels.of(image, session().monitor());
    boolean colour = pixels.shape().isColour();
    DefectOptions options =
        configure(DefectOptions.defaults())
            .withLayout(pixels.shape().layout())
            .withChannels(colour ? Channels.VECTORIAL : Channels.SEPARATE)
            .withThreads(session().threads())
            .withMonitor(session().monitor());
    options =
        dark == null
            ? options
            : options.withDark(ImagePlusPixels.of(dark, session().monitor()).img());
    Mask found = Defects.find(pixels.img(), options);
    return colour ? PlaneMasks.flatten(found, 2) : found;
  }
}
