package lacuna.commands;

import ij.gui.Roi;
import java.io.File;
import java.util.Collections;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import lacuna.detect.DefectCriteria;
import lacuna.detect.DefectKind;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.RoiSet;
import lacuna.imagej.image.PixelLengths;
import lacuna.imagej.preview.PreviewCache;
import lacuna.io.FileNames;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.MessageNumbers;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.search.DefectRepair;
import lacuna.job.search.FindingsTable;
import lacuna.job.search.FoundDefects;
import lacuna.job.search.SearchSettings;
import lacuna.ops.DefectOptions;
import lacuna.ops.Mask;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** Declares which defects to look for, and previews what is found. */
abstract class DefectCommand extends ImageCommand implements PlanePreview.Source {

  /** The name of the selection that Detect Defects makes, which does not confine a later search. */
  static final String OWN_SELECTION = "Lacuna defects";

  /** The preview searches a stack of up to so many pixels whole, and else the plane on show. */
  private static final long PREVIEW_PIXELS = 1 << 23;

  @Parameter(
      label = "Find",
      description =
          "auto, or a list of spots, tracks, lines, gaps, corrupt, dust, scratches, beads, ink and saturated, which may include auto. auto takes only what can be told from signal; naming a kind also takes what is doubtful.",
      required = false,
      persist = false)
  @OptionDetails(kinds = true)
  private String find = "auto";

  @Parameter(
      label = "Sensitivity",
      description =
          "Higher values take findings that are less certain, and all that lower values take.",
      min = "0",
      max = "100",
      style = "slider",
      required = false,
      persist = false)
  private int sensitivity = 50;

  @Parameter(
      label = "Threshold",
      description = "Another way to set the sensitivity: each halving adds 25 to it.",
      min = "1",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private double threshold = 10;

  @Parameter(
      label = "Hot pixels and other specks",
      description = "If off, auto leaves out spots, tracks, dust and ink.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private boolean spots = true;

  @Parameter(
      label = "Bad rows and columns",
      description = "If off, auto leaves out lines and gaps.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private boolean lines = true;

  @Parameter(
      label = "Corrupt slices and frames",
      description = "If off, auto leaves out corrupt planes and bands of rows.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private boolean dropped = true;

  @Parameter(
      label = "Saturated pixels",
      description = "Also flags every pixel at or above full scale.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private boolean saturated;

  @Parameter(
      label = "Diameter of beads",
      description = "The diameter of beads, in pixels or with a unit, such as 10nm.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "such as 12 or 10nm")
  private String diameter = "";

  @Parameter(
      label = "Defects are fixed on the sensor",
      description =
          "Seeks only the spots and lines that are in all planes of a stack, down to fainter ones than usual.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private boolean fixed;

  @Parameter(
      label = "Dark frame",
      description =
          "An image or a stack taken without light. Its spots and lines are flagged in all planes, besides the image's own.",
      autoFill = false,
      required = false,
      persist = false)
  private @Nullable Object dark;

  @Parameter(
      label = "Raw colour mosaic (Bayer)",
      description = FillCommand.BAYER_HELP,
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  boolean bayer;

  @Parameter(
      label = "Shortest line",
      description = "The least length of a bad row or column, or a scratch.",
      min = "16",
      max = "500",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "pixels")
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

  @Parameter(
      label = "Write the findings to",
      description = "A CSV file to write all findings to, with those that are left.",
      style = "save",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, destination = true)
  private @Nullable File findings;

  @Parameter(
      label = "Samples in a block",
      description = BLOCK_HELP,
      min = "4096",
      max = "268435456",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private int block;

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

  private final PreviewCache<FoundDefects> previewed = new PreviewCache<>();

  @Override
  protected String checkInputs() {
    options();
    return !hasSource() || area() == null ? "" : "Only the selection is searched.";
  }

  @Override
  protected boolean shows(String key) {
    if (key.equals("select")) {
      return hasSource();
    }
    return !key.equals("fixed") || mayBeStack();
  }

  @Override
  protected String help() {
    return "<p>The preview marks the defects of the plane on show in red, with a yellow halo.</p><p>"
        + "The first box finds what is surely a defect. It leaves what could be signal, such as"
        + " single counts, foci, Bragg spots and grainy rings, and says what it saw. Tick a kind to"
        + " take its doubtful findings too. Scratches, beads, ink and saturated areas are taken"
        + " only if you tick them. Beads need a diameter, under More options.</p>";
  }

  /** Returns what to find, or refuses the options. */
  DefectOptions options() {
    DefectOptions options =
        DefectOptions.defaults()
            .withFind(find)
            .withSensitivity(DefectCriteria.sensitivity(sensitivity, threshold))
            .withSpots(spots)
            .withLines(lines)
            .withLineLength(length)
            .withDroppedFrames(dropped)
            .withSaturated(saturated)
            .withBayer(bayer)
            .withFixed(fixed);
    if (!diameter.trim().isEmpty() && hasSource()) {
      options =
          options.withDiameter(
              PixelLengths.parse(
                  "diameter", diameter, LengthUnits.voxelMetres(image().metadata)[0]));
    }
    options = Double.isNaN(fullscale) ? options : options.withFullScale(fullscale);
    return Double.isNaN(nodata) ? options : options.withNoData(nodata);
  }

  /** Returns the value from which pixels are taken for saturated, if the user wants them taken. */
  final OptionalDouble saturation() {
    return !options().criteria().seeks(DefectKind.SATURATED)
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Double.isNaN(fullscale)
                ? context().once("saturation", () -> SearchSettings.fullScale(image()))
                : fullscale);
  }

  /** Returns whether another key takes ROIs. The selection is then one of those, and no limit. */
  boolean usesSelection() {
    return false;
  }

  /** Returns the window's selection, inside which the command stays as ImageJ's filters do. */
  private @Nullable LazyMask area() {
    Roi roi = source().window == null ? null : source().selection();
    if (roi == null || !roi.isArea() || OWN_SELECTION.equals(roi.getName()) || usesSelection()) {
      return null;
    }
    Roi everywhere = (Roi) roi.clone();
    everywhere.setPosition(0);
    return marksOf("selection", RoiSet.of(Collections.singletonList(everywhere)));
  }

  /** Returns what to search the source for, and which findings to take. */
  SearchSettings settings() {
    OptionalDouble level = saturation();
    return new SearchSettings(
            level.isPresent() ? options().withFullScale(level.getAsDouble()) : options())
        .withDark(dark == null ? null : ImageViews.directColour(input("dark", dark).image))
        .within(area());
  }

  /** Returns the job that searches the source, or takes over the search of the preview. */
  final Job search() {
    return job()
        .searching(settings())
        .reusing(previewed.take(image()).orElse(null))
        .inBlocksOf(block);
  }

  /** Runs a job, and hands over its main result under some name. */
  final JobResult run(Job job, String name, CommandResults made) {
    JobResult result = job.run(context());
    present(name, result, made);
    if (area() != null) {
      log("Only the selection was searched.");
    }
    if (findings != null) {

      made.add(
          FileNames.path(findings.getPath()),
          out -> FindingsTable.write(result.repair().get(), out));
    }
    return result;
  }

  @Override
  public final PlanePreview preview() {
    int[] shown = source().shown();
    boolean whole = fixed || Intervals.numElements(image()) <= PREVIEW_PIXELS;
    LazyImage part =
        whole
            ? image()
            : ImageViews.crop(image(), ImageViews.position(image(), shown[1], shown[2]));
    SearchSettings settings = whole ? settings() : settings().keeping(null);
    Supplier<FoundDefects> search = () -> new FoundDefects(part, settings, context());
    DefectRepair found =
        new DefectRepair(
            whole && dark == null && Job.isSmall(part)
                ? previewed.compute(search, part)
                : search.get(),
            settings);
    Mask marks =
        found.lost.union(found.corrected).plane(whole ? shown[1] : 0, whole ? shown[2] : 0);
    return PlanePreview.ofMask(
        marks,
        ("Preview: "
                + MessageNumbers.count(marks.count(), "defective pixel")
                + (mayBeStack() ? " in this plane." : "."))
            + (found.summary().isEmpty()
                ? ""
                : (mayBeStack() && whole ? " In all planes: " : " That is ")
                    + found.summary()
                    + ".")
            + (found.left.isEmpty()
                ? ""
                : " Left as possible signal: " + DefectKind.inWords(found.left) + "."));
  }
}
