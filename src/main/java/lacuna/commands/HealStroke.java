package lacuna.commands;

import ij.ImagePlus;
import java.util.Arrays;
import lacuna.engine.MethodRegistry;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.brush.BrushTool;
import lacuna.imagej.brush.HealedImage;
import lacuna.imagej.brush.StrokeMasks;
import lacuna.imagej.brush.StrokeModels;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** One stroke of the healing brush. The first makes a copy; later ones change that copy. */
@Plugin(
    type = Command.class,
    label = "Healing Brush Tool",
    description = "Paint over dust, and it is filled when you let go.",
    visible = false,
    headless = true)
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
  protected void execute() {
    ImagePlus image = image();
    Mask painted = StrokeMasks.paint(stroke, size, image.getWidth(), image.getHeight());
    int z = position("slice", slice, HyperstackAxes.position(image)[1], image.getNSlices());
    int t = position("frame", frame, HyperstackAxes.position(image)[2], image.getNFrames());
    if (painted.count() == 0) {
      throw new BadInputException("The stroke lies outside the image. Paint within it.");
    }
    // The recorded call must name its plane, since the one on show will change.
    slice = image.getNSlices() > 1 ? z : 0;
    frame = image.getNFrames() > 1 ? t : 0;
    HealedImage healing = HealedImage.of(image, session().monitor());
    healing.heal(
        painted,
        z,
        t,
        copiesTexture() ? TEXTURE_MARGIN : MARGIN,
        this::fill,
        invocation().macroCall(),
        this::log);
    result = healing.image().equals(image) ? null : healing.image();
    log(
        "Filled "
            + MessageNumbers.count(painted.count(), "pixel")
            + " of \""
            + healing.image().getTitle()
            + "\".");
  }

  private Report fill(ImagePlusPixels pixels, Mask mask, StrokeModels models) {
    return models.fill(
        Method.fromKey(method),
        size,
        pixels.img(),
        mask,
        pixels
            .options()
            .withNoise(noise)
            // Strokes of one shape must not all get the same noise.
            .withSeed(31 * seed + (stroke + "," + slice + "," + frame).hashCode())
            .withThreads(session().threads())
            .withMonitor(session().monitor()));
  }

  private static int position(String key, int given, int current, int count) {
    if (given > count) {
      throw new BadInputException(
          key + " must be at most " + count + " for this image, not " + given + ".");
    }
    return given == 0 ? current : given;
  }
}
