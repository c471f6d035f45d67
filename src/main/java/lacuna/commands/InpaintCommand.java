package lacuna.commands;

import ij.ImagePlus;
import ij.gui.Plot;
import java.io.File;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Optional;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.PlaneInsertion;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.image.ConvergencePlot;
import lacuna.imagej.preview.PlanePictures;
import lacuna.imagej.preview.PreviewCache;
import lacuna.job.Job;
import lacuna.job.JobMessages;
import lacuna.job.JobResult;
import lacuna.job.MessageNumbers;
import lacuna.job.fill.FillSettings;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.mask.PlaneLists;
import lacuna.ops.BadInputException;
import lacuna.ops.History;
import lacuna.ops.Method;
import lacuna.ops.Report;
import net.imglib2.Interval;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** Fills one image, and makes the result and whatever else was asked for. */
abstract class InpaintCommand extends FillCommand implements PlanePreview.Source {
  private static final int MOST_PLANES = 10_000_000;

  @Parameter(
      label = "Insert absent planes at",
      description =
          "Frames, or slices if there is one frame, that the image lacks and that are to be added and filled. Their positions count in the result, as a list such as 5,9-11.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "such as 5,9-11")
  private String insert = "";

  @Parameter(
      label = "Show the mask of filled pixels",
      description = "Also gives the mask of the pixels that were filled.",
      required = false,
      persist = false)
  private boolean showmask;

  @Parameter(
      label = "Show the uncertainty",
      description =
          "Also gives auto's map of the expected error of each filled pixel, in the image's units.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private boolean uncertainty;

  @Parameter(
      label = "Plot the convergence",
      description = "Also plots the energy or the residual against the iteration.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private boolean plot;

  @Parameter(
      label = "Truth image",
      description =
          "An undamaged image. Its PSNR is plotted against the iteration too. It never affects the fill.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(advanced = true, needs = "plot")
  private @Nullable Object truth;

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
      label = "Overwrite that file",
      description = OVERWRITE_HELP,
      required = false,
      persist = false)
  @OptionDetails(advanced = true, destination = true)
  @SuppressWarnings("UnusedVariable") // The invocation reads it, and writes the files.
  private boolean overwrite;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus filledMask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus uncertaintyMap;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable Plot convergencePlot;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable Plot psnrPlot;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable Report report;

  private final PreviewCache<JobResult> previewed = new PreviewCache<>();

  @Override
  protected boolean takes(String key) {
    return suits(method(), key);
  }

  /** The papers' methods are there to be explored, so their parameters are in plain view. */
  @Override
  protected boolean reveals(String key) {
    return key.matches("gamma|mu|iterations|tolerance|random|plot|truth")
        && !EnumSet.of(
                Method.HARMONIC, Method.BIHARMONIC, Method.AUTO, Method.ADAPTIVE, Method.EXEMPLAR)
            .contains(method());
  }

  @Override
  protected boolean shows(String key) {
    if (key.equals("insert")) {
      return mayBeStack();
    }
    boolean plots = key.equals("plot") || key.equals("truth");
    return super.shows(key) && (!plots || suits(method(), "iterations"));
  }

  @Override
  protected final void execute(CommandResults made) {
    PlaneInsertion insertion = insertion();
    LazyMask mask = insertion == null ? mask() : maskIfAny();
    JobResult done =
        (mask == null
                ? Optional.<JobResult>empty()
                : previewed.take(image(), mask.asImage(new ImageMetadata())))
            .orElseGet(() -> wholeJob(mask).run(context()));
    present("result", done, made);
    if (showmask) {
      made.add("filledMask", done.filledMask());
    }
    done.uncertainty().ifPresent(map -> made.add("uncertaintyMap", map));
    if (plot || truth != null) {
      draw(done.report().get(), made);
    }
  }

  @Override
  protected final Job plan() {
    return wholeJob(mask());
  }

  private Job wholeJob(@Nullable LazyMask mask) {
    FillSettings settings = settings().withUncertainty(uncertainty);
    PlaneInsertion insertion = insertion();
    if (plot || truth != null) {
      LazyImage longer = insertion == null ? image() : ImageViews.directColour(insertion.image());
      settings =
          settings.withHistory(
              truth == null ? null : ErrorTable.matching(input("truth", truth).image, longer));
    }
    return job(mask, settings).inserting(insertion).inBlocksOf(block);
  }

  @Override
  protected final String checkInputs() {
    return onlyInserts() ? "Mask: the inserted planes." : super.checkInputs();
  }

  private boolean onlyInserts() {
    return insertion() != null && maskIfAny() == null;
  }

  @Override
  public final Optional<PlanePreview> draft() {
    if (method() == Method.HARMONIC || onlyInserts()) {
      return Optional.empty();
    }
    JobResult rough =
        onShownPlanes(
            mask(),
            commonSettings(Method.HARMONIC).withOptions(options -> options.withNoise(false)));
    return Optional.of(
        PlanePreview.ofPicture(PlanePictures.of(rough.image(), source().shown()), ""));
  }

  private JobResult onShownPlanes(LazyMask mask, FillSettings settings) {
    Interval planes = ImageViews.position(image(), source().shown()[1], source().shown()[2]);
    return job(mask, settings).inFloats(false).within(planes).run(context());
  }

  @Override
  public final PlanePreview preview() {
    if (onlyInserts()) {
      throw new BadInputException("Inserted planes have no preview. Click OK to make them.");
    }
    LazyMask mask = mask();
    int[] shown = source().shown();
    JobResult done =
        mayBeStack() || hasSideInputs() || truth != null
            ? onShownPlanes(mask, settings())
            : previewed.compute(
                () -> wholeJob(mask).run(context()), image(), mask.asImage(new ImageMetadata()));
    return PlanePreview.ofPicture(
        PlanePictures.of(done.image(), shown),
        ("Preview: " + MessageNumbers.count(mask.plane(shown[1], shown[2]).count(), "pixel"))
            + (mayBeStack() ? " filled in this plane." : " filled.")
            + JobMessages.expectedError(done)
                .map(error -> " Expected error: " + error + ".")
                .orElse(""));
  }

  @Override
  protected String help() {
    return super.help()
        + "<p>The result is a new image. The source never changes, and pixels outside the mask keep"
        + " their values unless you ask to denoise them.</p><p><b>Filled pixels are estimates, not"
        + " measurements.</b> No method can restore an object that is wholly hidden. The result"
        + " records what was done (Image &gt; Show Info) and where (Show Filled Pixels), also when"
        + " it is saved as TIFF.</p>";
  }

  /** Returns the planes to insert, or null if there are none. */
  private @Nullable PlaneInsertion insertion() {
    BitSet positions = PlaneLists.parse("insert", insert, MOST_PLANES, image());
    return positions.isEmpty() ? null : new PlaneInsertion(source().image, positions);
  }

  private void draw(Report done, CommandResults made) {
    if (!done.history().isPresent()) {
      log(
          "There is nothing to plot: "
              + done.method().key()
              + " did not iterate. Use a method that does, such as tv.");
      return;
    }
    History history = done.history().get();
    String title = image().metadata.title;
    made.add(
        "convergencePlot",
        ConvergencePlot.create(
            ImageViews.title(title, "convergence"),
            done.method().key() + " has converged where this curve levels off.",
            history.measure(),
            history.values()));
    if (history.psnr().length > 0) {
      made.add(
          "psnrPlot",
          ConvergencePlot.create(
              ImageViews.title(title, "psnr"),
              "How near " + done.method().key() + " comes to the truth. Higher is better.",
              "PSNR (dB)",
              history.psnr()));
    }
  }
}
