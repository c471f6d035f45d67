package lacuna.commands;

import ij.ImagePlus;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.imagej.ImgLib2Images;
import lacuna.imagej.LacunaCommand;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.mask.RoiMasks;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.ops.Sample;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes a damaged micrograph to practise on. Its options are for macros: it has no dialog. */
@Plugin(
    type = Command.class,
    label = "Open Inpainting Sample",
    description = "Opens a synthetic micrograph with scratches and dust, which are selected.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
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
  protected void execute(CommandResults made) {
    Sample<?> sample = rgb ? Sample.rgb(width, height, seed) : Sample.grey(width, height, seed);
    ImagePlus whole = picture(sample.truth(), "sample-truth");
    ImagePlus damaged = picture(sample.damaged(), "sample");
    if (!rgb) {
      whole.resetDisplayRange();
      damaged.setDisplayRange(whole.getDisplayRangeMin(), whole.getDisplayRangeMax());
    }
    damaged.setRoi(RoiMasks.outline(sample.mask()));
    made.add("result", damaged);
    if (showmask) {
      made.add(
          "mask",
          ImagePlusImages.toImagePlus(
              ImageViews.ofMask(LazyMask.of(sample.mask()), ImagePlusImages.of(damaged), "mask")));
    }
    if (showtruth) {
      made.add("truth", whole);
    }
  }

  private ImagePlus picture(RandomAccessibleInterval<?> pixels, String title) {
    LazyImage image =
        ImgLib2Images.of(
            title, rgb ? Views.addDimension(Views.addDimension(pixels, 0, 0), 0, 0) : pixels);
    image.metadata.colour = rgb;
    image.metadata.rgb = rgb;
    return ImagePlusImages.toImagePlus(image);
  }
}
