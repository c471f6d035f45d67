package lacuna.commands;

import ij.ImagePlus;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.image.ImagePlusFactory;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.mask.RoiMasks;
import lacuna.ops.Sample;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes a damaged micrograph to practise on. Its options are for macros: it has no dialog. */
@Plugin(
    type = Command.class,
    label = "Open Inpainting Sample",
    description = "Opens a synthetic micrograph with scratches and dust, which are selected.",
    visible = false,
    headless = true)
public final class OpenSample extends LacunaCommand {
  @Parameter(
      label = "Width",
      description = "The width in pixels.",
      min = "1",
      max = "16384",
      required = false,
      persist = false)
  private int width = 512;

  @Parameter(
      label = "Height",
      description = "The height in pixels.",
      min = "1",
      max = "16384",
      required = false,
      persist = false)
  private int height = 512;

  @Parameter(
      label = "RGB",
      description = "Makes it RGB, not 16-bit grey.",
      required = false,
      persist = false)
  private boolean rgb;

  @Parameter(
      label = "Seed",
      description = "Each seed gives other cells and other damage.",
      required = false,
      persist = false)
  private long seed;

  @Parameter(
      label = "Show the mask",
      description = "Also opens the damage as a mask image, sample-mask.",
      required = false,
      persist = false)
  private boolean showmask;

  @Parameter(
      label = "Show the truth",
      description = "Also opens the image without damage, sample-truth.",
      required = false,
      persist = false)
  private boolean showtruth;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus mask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus truth;

  @Override
  protected void execute() {
    Sample<?> sample = rgb ? Sample.rgb(width, height, seed) : Sample.grey(width, height, seed);
    ImagePlus whole = ImagePlusFactory.toPicture(sample.truth(), "sample-truth");
    ImagePlus damaged = ImagePlusFactory.toPicture(sample.damaged(), "sample");
    if (!rgb) {
      damaged.setDisplayRange(whole.getDisplayRangeMin(), whole.getDisplayRangeMax());
    }
    damaged.setRoi(RoiMasks.outline(sample.mask()));
    result = damaged;
    mask = showmask ? ImageMasks.toImage(sample.mask(), "sample-mask", damaged) : null;
    truth = showtruth ? whole : null;
  }
}
