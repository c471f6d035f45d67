package lacuna.commands;

import ij.ImagePlus;
import java.io.File;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.preview.PlanePictures;
import lacuna.imagej.preview.PreviewCache;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.StripeRemoval;
import lacuna.job.mask.ImageShapes;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.ops.StripeOptions;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/**
 * {@code Remove Stripes...}: estimates stripes as fields of offset and gain, and divides them out.
 */
@Plugin(
    type = Command.class,
    label = "Remove Stripes...",
    description =
        "Removes curtaining, light-sheet shadows, scan lines and the gains of columns, into a new image. It changes measured pixels.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class RemoveStripes extends ImageCommand implements PlanePreview.Source {
  /** A stack of up to so many samples is previewed whole, and a larger one by the plane on show. */
  private static final long PREVIEW_SAMPLES = 1 << 22;

  @Parameter(
      label = "Angle",
      description =
          "The stripes' direction, anticlockwise from the vertical: 0 for columns and 90 for rows. If left out, it is found. Giving it lets fainter stripes count.",
      min = "-180",
      max = "180",
      required = false,
      persist = false)
  @OptionDetails(unit = "degrees; found if empty")
  private double angle = Double.NaN;

  @Parameter(
      label = "Strength",
      description = "A factor on what is removed.",
      min = "0",
      max = "2",
      required = false,
      persist = false)
  private double strength = 1;

  @Parameter(
      label = "Show what was removed",
      description =
          "Also gives the source minus the result, as a 32-bit image. No specimen should be visible in it.",
      required = false,
      persist = false)
  private boolean showstripes;

  @Parameter(
      label = "Leave out",
      description =
          "A mask image, or manager, selection or overlay for ROIs. Its pixels are neither used nor changed.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(advanced = true, mask = true)
  private @Nullable Object mask;

  @Parameter(
      label = "32-bit result",
      description = FillCommand.FLOAT_HELP,
      required = false,
      persist = false)
  @OptionDetails(key = "float", advanced = true)
  private boolean asFloat;

  @Parameter(
      label = "Write the result to",
      description = OUTPUT_HELP,
      style = "save",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, destination = true)
  @SuppressWarnings("UnusedVariable") // The invocation reads it, and writes the files.
  private @Nullable File output;

  @Parameter(
      label = "Overwrite those files",
      description = OVERWRITE_HELP,
      required = false,
      persist = false)
  @OptionDetails(advanced = true, destination = true)
  @SuppressWarnings("UnusedVariable") // The invocation reads it, and writes the files.
  private boolean overwrite;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus stripes;

  private final PreviewCache<JobResult> previewed = new PreviewCache<>();

  @Override
  protected String help() {
    return "<p>Straight, parallel stripes are estimated as fields of offset and gain, and divided out,"
        + " so that the detail beneath them stays. An image without stripes comes back as it is.</p>"
        + "<p><b>This changes measured pixels</b>, and the result records by how much. Look at what is"
        + " removed, which the preview shows beside the image: no specimen should be visible in it.</p>";
  }

  private StripeOptions options() {
    StripeOptions options = StripeOptions.defaults().withStrength(strength);
    return Double.isNaN(angle) ? options : options.withAngle(angle);
  }

  private @Nullable LazyMask ignored() {
    return mask == null ? null : marksOf("mask", mask);
  }

  private JobResult run(Job job, @Nullable LazyMask ignored) {
    return job.destriping(options()).marking(ignored).inFloats(asFloat).run(context());
  }

  @Override
  protected Job plan() {
    return job().destriping(options()).marking(ignored()).inFloats(asFloat);
  }

  @Override
  protected void execute(CommandResults made) {
    JobResult done = previewed.take(image()).orElseGet(() -> plan().run(context()));
    present("result", done, made);
    if (showstripes) {
      made.add("stripes", done.removedStripes());
    }
  }

  @Override
  public PlanePreview preview() {
    int[] shown = source().shown();
    boolean whole = !mayBeStack() || Intervals.numElements(image()) <= PREVIEW_SAMPLES;
    LazyMask ignored = ignored();
    JobResult done;
    if (!whole) {
      LazyImage plane = ImageViews.crop(image(), ImageViews.position(image(), shown[1], shown[2]));
      done =
          run(
              new Job(plane),
              ignored == null ? null : LazyMask.of(ignored.plane(shown[1], shown[2])));
    } else if (ignored == null && Job.isSmall(image())) {
      done = previewed.compute(() -> run(job(), null), image());
    } else {
      done = run(job(), ignored);
    }
    int[] position = whole ? shown : new int[] {shown[0], 0, 0};
    StripeRemoval removal = done.stripes().get();
    String scope = whole ? "Preview: " : "Preview of this plane alone: ";
    if (!removal.isStriped()) {
      return PlanePreview.ofPicture(
          PlanePictures.of(done.image(), position), scope + removal.absenceInWords() + ".");
    }
    // The green of an RGB image stands for its three colours.
    int channel = ImageShapes.colours(image()) == 1 ? shown[0] : 3 * shown[0] + 1;
    return PlanePreview.ofPicture(
            PlanePictures.of(done.image(), position),
            scope + removal.directionInWords() + "; " + removal.changeInWords() + ".")
        .beside(
            "What is removed",
            PlanePictures.ofDifference(
                done.removedStripes().image, new int[] {channel, position[1], position[2]}));
  }
}
