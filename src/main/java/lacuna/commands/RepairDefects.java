package lacuna.commands;

import ij.ImagePlus;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.RoiSet;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.fill.FillSettings;
import lacuna.job.search.ReviewDecisions;
import lacuna.job.search.SearchSettings;
import lacuna.ops.DefectOptions;
import lacuna.ops.DefectReport;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** {@code Repair Defects...}: detects, corrects and fills in one step. */
@Plugin(
    type = Command.class,
    label = "Repair Defects...",
    description =
        "Finds defects and repairs them, into a new image. Shadows and wrong gains are divided out, and the rest is filled.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class RepairDefects extends DefectCommand {
  @Parameter(
      label = "Method",
      description = FillCommand.METHOD_HELP,
      choices = {
        "auto",
        "adaptive",
        "biharmonic",
        "harmonic",
        "tv",
        "exemplar",
        "active-set",
        "l1",
        "curvature",
        "chan-shen",
        "double-cross",
        "bscb"
      },
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private String method = "auto";

  @Parameter(
      label = "Divide out shadows and wrong gains",
      description =
          "Keeps the detail under a defect that only dims or offsets the data. If off, such defects are filled too.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private boolean correct = true;

  @Parameter(
      label = "Grow mask by",
      description = MaskCommand.GROW_HELP,
      min = "0",
      max = "1000",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "pixels")
  private int grow;

  @Parameter(
      label = "Add matching noise to the fill",
      description = FillCommand.NOISE_HELP,
      required = false,
      persist = false)
  private boolean noise;

  @Parameter(
      label = "Seed",
      description = "Seeds the noise. The same seed gives the same pixels.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, needs = "noise")
  private long seed;

  @Parameter(
      label = "32-bit result",
      description = FillCommand.FLOAT_HELP,
      required = false,
      persist = false)
  @OptionDetails(key = "float", advanced = true)
  private boolean asFloat;

  @Parameter(
      label = "Show the masks of repaired pixels",
      description =
          "Also gives the mask of the pixels that were filled, and that of any that were corrected.",
      required = false,
      persist = false)
  private boolean showmask;

  @Parameter(
      label = "Keep as it is",
      description =
          "A mask image, or manager, selection or overlay for ROIs. Findings that touch it are left.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(advanced = true, mask = true)
  private @Nullable Object keep;

  @Parameter(
      label = "Also fill",
      description =
          "A mask image, or manager, selection or overlay for ROIs. Its pixels are filled too.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(advanced = true, mask = true)
  private @Nullable Object also;

  @Parameter(
      label = "Accept",
      description =
          "Findings to repair whatever their score, apart by spaces: a whole kind such as tracks, or one finding as kind,x,y or kind,x,y@channel,slice,frame. The review records this.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private String accept = "";

  @Parameter(
      label = "Reject",
      description = "Findings to leave whatever their score, written as for accept.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private String reject = "";

  @Parameter(
      label = "Add",
      description =
          "Areas to fill too, apart by spaces: x,y,width,height, or several joined by +. An ending @channel,slice,frame confines one, where 0 means all. The review records this.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private String add = "";

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus filledMask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus correctedMask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable Report report;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable DefectReport defects;

  @Override
  protected String help() {
    return super.help()
        + "<p>The result is a new image, in which all other pixels keep their values. <b>Filled pixels"
        + " are estimates, not measurements.</b> Corrected pixels are measurements that were divided by"
        + " an estimated gain. The result records both apart (Show Filled Pixels).</p>";
  }

  @Override
  DefectOptions options() {
    return super.options().withCorrection(correct);
  }

  @Override
  boolean usesSelection() {
    return Stream.of(keep, also).anyMatch(marks -> marks instanceof RoiSet);
  }

  @Override
  SearchSettings settings() {
    return super.settings()
        .withGrowth(grow)
        .keeping(keep == null ? null : marksOf("keep", keep))
        .deciding(ReviewDecisions.parse(accept, reject, add));
  }

  @Override
  protected Job plan() {
    InpaintOptions options =
        InpaintOptions.defaults().withNoise(noise).withSeed(seed).withBayer(bayer);
    OptionalDouble level = saturation();
    return search()
        .marking(also == null ? null : marksOf("also", also))
        .filling(
            new FillSettings(
                Method.fromKey(method),
                level.isPresent() ? options.withClippingLevel(level.getAsDouble()) : options))
        .inFloats(asFloat);
  }

  @Override
  protected void execute(CommandResults made) {
    JobResult done = run(invocation().givenJob().orElseGet(this::plan), "result", made);
    if (showmask) {
      made.add("filledMask", done.filledMask());
      done.correctedMask().ifPresent(image -> made.add("correctedMask", image));
    }
  }
}
