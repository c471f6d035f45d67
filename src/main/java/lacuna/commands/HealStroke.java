package lacuna.commands;

import ij.ImagePlus;
import java.util.Arrays;
import lacuna.engine.MethodRegistry;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.brush.BrushTool;
import lacuna.imagej.brush.HealedImage;
import lacuna.imagej.brush.StrokeMasks;
import lacuna.job.Job;
import lacuna.job.MessageNumbers;
import lacuna.job.fill.FillSettings;
import lacuna.job.fill.ModelCache;
import lacuna.ops.BadInputException;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** One stroke of the healing brush. The first makes a copy; later ones change that copy. */
@Plugin(
    type = Command.class,
    label = "Healing Brush Tool",
    description = "Paint over dust, and it is filled when you let go.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class HealStroke extends ImageCommand {
  /** The pixels around a stroke that a method can learn from, or copy from. */
  private static final int MARGIN = 64;

  private static final int TEXTURE_MARGIN = 160;

  @Parameter(
      label = "Brush size",
      description = "The brush's diameter in pixels.",
      min = "1",
      max = "" + BrushTool.LARGEST,
      required = false,
      persist = false)
  @OptionDetails(unit = "pixels")
  private int size = 15;

  @Parameter(
      label = "Method",
      description =
          "How to fill. auto is the most accurate, exemplar copies texture, and biharmonic and tv are quicker.",
      choices = {"auto", "exemplar", "adaptive", "biharmonic", "harmonic", "tv"},
      required = false,
      persist = false)
  private String method = "auto";

  @Parameter(
      label = "Add matching noise to the fill",
      description = "Adds noise like that of the surroundings to the filled pixels.",
      required = false,
      persist = false)
  private boolean noise;

  @Parameter(
      label = "Seed",
      description = "Seeds the noise and exemplar.",
      required = false,
      persist = false)
  private long seed;

  @Parameter(
      label = "Stroke",
      description =
          "In a macro, the path to paint, as x,y,x,y and so on. Without it the call puts the brush on the toolbar.",
      required = false,
      persist = false)
  private String stroke = "";

  @Parameter(
      label = "Slice",
      description = "In a macro, the slice to paint on, or 0 for the current one.",
      min = "0",
      required = false,
      persist = false)
  private int slice;

  @Parameter(
      label = "Frame",
      description = "In a macro, the frame to paint on, or 0 for the current one.",
      min = "0",
      required = false,
      persist = false)
  private int frame;

  /** The copy, if this stroke has made it. */
  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Override
  protected boolean shows(String key) {
    return key.equals("noise")
        ? !copiesTexture()
        : !Arrays.asList("stroke", "slice", "frame").contains(key);
  }

  private boolean copiesTexture() {
    return MethodRegistry.copiesTexture(Method.fromKey(method).key());
  }

  @Override
  protected String help() {
    return "<p>The first stroke opens a copy over your image, and later strokes heal that copy. The keys [ and ] change the size. A"
        + " stroke applies to all channels of the slice and frame on show. Edit &gt; Undo takes the"
        + " strokes back one by one. Show Filled Pixels gives the mask of all that was painted, also"
        + " after the copy is saved as TIFF.</p>";
  }

  @Override
  protected void execute(CommandResults made) {
    LazyImage image = source().image;
    Mask painted = StrokeMasks.paint(stroke, size, image.width(), image.height());
    int z = position("slice", slice, source().shown()[1] + 1, image.slices());
    int t = position("frame", frame, source().shown()[2] + 1, image.frames());
    if (painted.count() == 0) {
      throw new BadInputException("The stroke lies outside the image. Paint within it.");
    }
    // The recorded call must name its plane, since the one on show will change.
    slice = image.slices() > 1 ? z : 0;
    frame = image.frames() > 1 ? t : 0;
    HealedImage healing = HealedImage.of(source(), context());
    healing.heal(
        painted,
        z - 1,
        t - 1,
        copiesTexture() ? TEXTURE_MARGIN : MARGIN,
        method + size,
        this::fill,
        context());
    if (!healing.image().equals(source().window)) {
      made.add("result", healing.image());
    }
    log(
        "Filled "
            + MessageNumbers.count(painted.count(), "pixel")
            + " of \""
            + healing.image().getTitle()
            + "\".");
  }

  private Job fill(LazyImage surroundings, ModelCache models) {
    // Strokes of one shape must not all get the same noise.
    long ownSeed = 31 * seed + (stroke + "," + slice + "," + frame).hashCode();
    InpaintOptions options = InpaintOptions.defaults().withNoise(noise).withSeed(ownSeed);
    return new Job(surroundings)
        .filling(new FillSettings(Method.fromKey(method), options).withModels(models))
        .calledBy(invocation().jobCall());
  }

  private static int position(String key, int given, int current, int count) {
    if (given > count) {
      throw new BadInputException(
          key + " must be at most " + count + " for this image, not " + given + ".");
    }
    return given == 0 ? current : given;
  }
}
