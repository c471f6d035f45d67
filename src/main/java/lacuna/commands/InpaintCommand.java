package lacuna.commands;

import ij.ImagePlus;
import ij.gui.Plot;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalDouble;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.image.ConvergencePlot;
import lacuna.imagej.image.HyperstackAxes;
import lacuna.imagej.image.ImagePlusFactory;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.image.PlaneInsertion;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.imagej.preview.PreviewCache;
import lacuna.imagej.preview.PreviewExcerpt;
import lacuna.imagej.provenance.FillProvenance;
import lacuna.ops.BadInputException;
import lacuna.ops.History;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Report;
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
  private @Nullable ImagePlus truth;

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

  private final PreviewCache<Fill> previewed = new PreviewCache<>();

  @Override
  protected boolean takes(String key) {
    return suits(method(), key);
  }

  @Override
  protected boolean shows(String key) {
    if (key.equals("insert")) {
      return mayBe(image -> image.getNSlices() * image.getNFrames() > 1);
    }
    boolean plots = key.equals("plot") || key.equals("truth");
    return super.shows(key) && (!plots || suits(method(), "iterations"));
  }

  @Override
  protected final void execute() {
    PlaneInsertion insertion = insertion();
    ImagePlus source = insertion == null ? image() : insertion.image();
    boolean copy = insertion != null || asFloat() || !session().isSourceExpendable();
    if (copy) {
      ImagePlusPixels.requireRoom(source, asFloat());
    }
    Mask mask = insertion == null ? mask() : insertion.lengthen(maskIfAny(), true);
    if (insertion != null) {
      FillProvenance.carryOver(
          image(), source, earlier -> insertion.lengthen(earlier, false), this::log);
    }
    Fill fill =
        previewed
            .take(source)
            .filter(kept -> kept.mask.equals(mask))
            .orElseGet(() -> fill(source, mask, copy, insertion));
    Report done = fill.report;
    report = done;
    if (insertion != null) {
      log("Inserted " + insertion.inWords() + ", which makes " + HyperstackAxes.of(source) + ".");
    }
    describe(fill, source);
    result = fill.image;
    FillProvenance.declare(result, done, mask, invocation().macroCall(), this::log);
    if (showmask) {
      filledMask = ImageMasks.toImage(mask, ImagePlusMetadata.title(source, "filled-mask"), source);
    }
    if (done.uncertainty().isPresent()) {
      uncertaintyMap =
          ImagePlusFactory.toImage(
              done.uncertainty().get(), ImagePlusMetadata.title(source, "uncertainty"), source);
    }
    if (plot || truth != null) {
      draw(done);
    }
  }

  private Fill fill(ImagePlus source, Mask mask, boolean copy, @Nullable PlaneInsertion insertion) {
    ImagePlusPixels pixels =
        copy
            ? ImagePlusPixels.copyOf(source, asFloat(), session().monitor())
            : ImagePlusPixels.of(source, session().monitor());
    InpaintOptions options =
        (insertion == null ? options(pixels) : options(pixels, insertion::lengthen))
            .withHistory(plot)
            .withUncertainty(uncertainty);
    if (truth != null) {
      options = options.withTruth(truthFor(pixels, truth).img());
    }
    return new Fill(method(), pixels, mask, options, source);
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
    Mask mask = mask();
    PreviewExcerpt excerpt = new PreviewExcerpt(image(), mask, axes());
    ImagePlusPixels pixels = pixelsOf(excerpt);
    InpaintOptions options =
        pixels
            .options()
            .withAxes(excerpt.axes())
            .withThreads(session().threads())
            .withMonitor(session().monitor());
    Inpaint.inPlace(Method.HARMONIC, pixels.img(), excerpt.cut(mask), options);
    return Optional.of(PlanePreview.ofPicture(PreviewExcerpt.picture(pixels.toImage("")), ""));
  }

  private ImagePlusPixels pixelsOf(PreviewExcerpt excerpt) {
    return ImagePlusPixels.copyOf(excerpt.image(session().monitor()), false, session().monitor());
  }

  @Override
  public final PlanePreview preview() {
    if (onlyInserts()) {
      throw new BadInputException("Inserted planes have no preview. Click OK to make them.");
    }
    ImagePlus source = image();
    Mask mask = mask();
    boolean stack = source.getNSlices() * source.getNFrames() > 1;
    Fill fill;
    if (stack || hasSideInputs() || truth != null) {
      PreviewExcerpt excerpt = new PreviewExcerpt(source, mask, axes());
      ImagePlusPixels pixels = pixelsOf(excerpt);
      InpaintOptions options = options(pixels, excerpt::cut).withAxes(excerpt.axes());
      fill = new Fill(method(), pixels, excerpt.cut(mask), options, source);
    } else {
      fill = previewed.compute(source, () -> fill(source, mask, true, null));
    }
    return PlanePreview.ofPicture(
        PreviewExcerpt.picture(fill.image),
        "Preview: "
            + MessageNumbers.count(PreviewExcerpt.shownPlane(mask, source).count(), "pixel")
            + (stack ? " filled in this plane." : " filled.")
            + (fill.error.isEmpty() ? "" : " Expected error: " + fill.error + "."));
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

  private ImagePlusPixels truthFor(ImagePlusPixels pixels, ImagePlus image) {
    ImagePlusPixels values =
        asFloat()
            ? ImagePlusPixels.valuesOf(image, session().monitor())
            : ImagePlusPixels.of(image, session().monitor());
    if (!Arrays.equals(values.shape().dimensions(), pixels.shape().dimensions())) {
      throw new BadInputException(
          "The truth image is "
              + values.shape()
              + " but the image is "
              + pixels.shape()
              + ". Use one of the same size and colours.");
    }
    return values;
  }

  /** Returns the planes to insert, or null if there are none. */
  private @Nullable PlaneInsertion insertion() {
    BitSet positions = PlaneMasks.parse("insert", insert, MOST_PLANES, HyperstackAxes.of(image()));
    return positions.isEmpty() ? null : new PlaneInsertion(image(), positions);
  }

  private void describe(Fill fill, ImagePlus source) {
    Report done = fill.report;
    logFilled(done, fill.mask, source, done.method().key());
    if (done.choice().isPresent()) {
      log("auto chose " + done.choice().get() + ".");
    }
    if (!fill.error.isEmpty()) {
      log("Expected error of the filled pixels (RMSE): " + fill.error + ".");
    }
    for (String note : done.notes()) {
      log(note);
    }
  }

  private void draw(Report done) {
    if (!done.history().isPresent()) {
      log(
          "There is nothing to plot: "
              + done.method().key()
              + " did not iterate. Use a method that does, such as tv.");
      return;
    }
    History history = done.history().get();
    convergencePlot =
        ConvergencePlot.create(
            ImagePlusMetadata.title(image(), "convergence"), history.measure(), history.values());
    if (history.psnr().length > 0) {
      psnrPlot =
          ConvergencePlot.create(
              ImagePlusMetadata.title(image(), "psnr"), "PSNR (dB)", history.psnr());
    }
  }

  /** A finished fill, which has not been declared yet. */
  private static final class Fill {
    final Mask mask;
    final Report report;
    final ImagePlus image;

    /** The expected error in words, or nothing. */
    final String error;

    Fill(
        Method method,
        ImagePlusPixels pixels,
        Mask mask,
        InpaintOptions options,
        ImagePlus source) {
      this.mask = mask;
      report = Inpaint.inPlace(method, pixels.img(), mask, options);
      OptionalDouble rmse = report.estimatedRmse();
      error =
          rmse.isPresent()
              ? ExpectedError.inWords(rmse.getAsDouble(), source, pixels.img(), mask)
              : "";
      image = pixels.toImage(ImagePlusMetadata.title(source, "inpainted"));
    }
  }
}
