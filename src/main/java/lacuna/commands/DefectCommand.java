package lacuna.commands;

import ij.ImagePlus;
import lacuna.detect.DefectKind;
import lacuna.image.LengthUnits;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.image.PixelLengths;
import lacuna.imagej.mask.PlaneMasks;
import lacuna.imagej.preview.PreviewCache;
import lacuna.imagej.preview.PreviewExcerpt;
import lacuna.ops.Channels;
import lacuna.ops.DefectOptions;
import lacuna.ops.DefectReport;
import lacuna.ops.Defects;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** Declares which defects to look for, and previews what is found. */
abstract class DefectCommand extends ImageCommand implements PlanePreview.Source {
  /** The threshold halves with every so many points of sensitivity. */
  private static final double HALVING = 25;

  /** The preview searches a stack of up to so many pixels whole, and else the plane on show. */
  private static final long PREVIEW_PIXELS = 1 << 23;

  @Parameter(
      label = "Find",
      description =
          "auto, or a list of spots, tracks, lines, gaps, corrupt, dust, scratches, beads and ink, which may include auto. auto takes only what can be told from signal; a kind that is named is taken in any case.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "such as auto,tracks")
  private String find = "auto";

  @Parameter(
      label = "Sensitivity",
      description = "Higher values find fainter defects. Each 25 above 50 halve the threshold.",
      min = "0",
      max = "100",
      style = "slider",
      required = false,
      persist = false)
  private int sensitivity = 50;

  @Parameter(
      label = "Threshold",
      description =
          "How many times the local noise a defect must stand out. Lower values find more.",
      min = "1",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, unit = "lower finds more")
  private double threshold = 10;

  @Parameter(
      label = "Hot pixels and other specks",
      description = "Finds spots. If off, auto also leaves out tracks, dust and ink.",
      required = false,
      persist = false)
  private boolean spots = true;

  @Parameter(
      label = "Bad rows and columns",
      description =
          "Finds whole or partial lines up to 4 pixels thick. If off, auto also leaves out gaps.",
      required = false,
      persist = false)
  private boolean lines = true;

  @Parameter(
      label = "Corrupt slices and frames",
      description = "Finds planes, and bands of rows, that are blank, garbled or torn.",
      required = false,
      persist = false)
  private boolean dropped = true;

  @Parameter(
      label = "Saturated pixels",
      description = "Also flags every pixel at or above full scale.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private boolean saturated;

  @Parameter(label = "Scratches", required = false, persist = false)
  @OptionDetails(dialogOnly = true)
  private boolean scratches;

  @Parameter(label = "Ink and pen marks", required = false, persist = false)
  @OptionDetails(dialogOnly = true, advanced = true)
  private boolean ink;

  @Parameter(label = "Fiducial beads", required = false, persist = false)
  @OptionDetails(dialogOnly = true, advanced = true)
  private boolean beads;

  @Parameter(
      label = "Diameter of beads",
      description = "The diameter of beads, in pixels or with a unit, such as 10nm.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true, needs = "beads", unit = "such as 12 or 10nm")
  private String diameter = "";

  @Parameter(
      label = "Defects are fixed on the sensor",
      description =
          "Seeks spots and lines in the mean of a stack's planes, where fainter ones show, and flags them in all planes.",
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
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
      description = "The least length of a bad row or column, or a scratch.",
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
  @Nullable DefectReport defects;

  private final PreviewCache<DefectReport> previewed = new PreviewCache<>();

  @Override
  protected void translateRows() {
    find += (scratches ? ",scratches" : "") + (ink ? ",ink" : "") + (beads ? ",beads" : "");
  }

  @Override
  protected String checkInputs() {
    configure(DefectOptions.defaults());
    return "";
  }

  @Override
  protected boolean shows(String key) {
    if (key.equals("select")) {
      return !mayBe(image -> false);
    }
    return !key.equals("fixed") || mayBe(image -> image.getNSlices() * image.getNFrames() > 1);
  }

  @Override
  protected String help() {
    return "<p>The preview marks the defects of the plane on show in red, with a yellow halo.</p><p>"
        + "<b>Find</b> takes auto, or a list of: "
        + DefectKind.keys()
        + ". auto leaves what could be"
        + " signal, such as single counts, foci, Bragg spots and grainy rings, and says what it saw."
        + " Name a kind to take that too. Scratches, beads and ink are taken only if you ask.</p>";
  }

  @Override
  protected DefectOptions configure(DefectOptions base) {
    DefectOptions options =
        base.withFind(find)
            .withThreshold(Math.max(1, threshold * Math.pow(2, (50 - sensitivity) / HALVING)))
            .withSpots(spots)
            .withClusterSize(cluster)
            .withLines(lines)
            .withLineLength(length)
            .withDroppedFrames(dropped)
            .withSaturated(saturated)
            .withFixed(fixed);
    // Without an image, as for an OME-Zarr, the caller converts the diameter.
    if (!diameter.trim().isEmpty() && !mayBe(image -> false)) {
      double pixel =
          image().getCalibration().pixelWidth
              * LengthUnits.metres(image().getCalibration().getXUnit());
      options = options.withDiameter(PixelLengths.parse("diameter", diameter, pixel));
    }
    // The user types signed values, which ImageJ stores 32768 too high.
    int offset = mayBe(image -> !image.getCalibration().isSigned16Bit()) ? 0 : 32768;
    options = Double.isNaN(fullscale) ? options : options.withFullScale(fullscale + offset);
    return Double.isNaN(nodata) ? options : options.withNoData(nodata + offset);
  }

  final boolean seeksInSensor() {
    return fixed || dark != null;
  }

  /** Searches the pixels of the source, or of a copy or a part of it. */
  final DefectReport search(ImagePlusPixels pixels) {
    return previewed.take(image()).orElseGet(() -> searchAnew(pixels));
  }

  private DefectReport searchAnew(ImagePlusPixels pixels) {
    DefectOptions options =
        configure(DefectOptions.defaults())
            .withLayout(pixels.shape().layout())
            .withChannels(pixels.shape().isColour() ? Channels.VECTORIAL : Channels.SEPARATE)
            .withThreads(session().threads())
            .withMonitor(session().monitor());
    options =
        dark == null
            ? options
            : options.withDark(ImagePlusPixels.of(dark, session().monitor()).img());
    return Defects.search(pixels.img(), options);
  }

  /** Returns a mask with one plane for the three colours of a colour image. */
  static Mask perPixel(Mask mask, ImagePlusPixels pixels) {
    return pixels.shape().isColour() ? PlaneMasks.flatten(mask, 2) : mask;
  }

  /** Says how many pixels and how many defects of each kind were found, and what was left. */
  final void logFound(DefectReport found, long pixels, boolean inManyPlanes) {
    defects = found;
    log(
        ("Found " + MessageNumbers.count(pixels, "defective pixel") + " in \"" + image().getTitle())
            + (inManyPlanes ? "\", over all planes" : "\"")
            + (found.summary().isEmpty() ? "." : ": " + found.summary() + "."));
    found.notes().forEach(this::log);
  }

  @Override
  public final PlanePreview preview() {
    ImagePlus source = image();
    boolean whole =
        fixed
            || (long) source.getWidth() * source.getHeight() * source.getStackSize()
                <= PREVIEW_PIXELS;
    ImagePlus part =
        whole ? source : PreviewExcerpt.ofShownPlane(source).image(session().monitor());
    ImagePlusPixels pixels = ImagePlusPixels.of(part, session().monitor());
    DefectReport found =
        whole && dark == null
            ? previewed.compute(source, () -> searchAnew(pixels))
            : searchAnew(pixels);
    Mask marks = PreviewExcerpt.shownPlane(perPixel(found.defects(), pixels), part);
    boolean stack = source.getNSlices() * source.getNFrames() > 1;
    return PlanePreview.ofMask(
        marks,
        ("Preview: "
                + MessageNumbers.count(marks.count(), "defective pixel")
                + (stack ? " in this plane." : "."))
            + (found.summary().isEmpty()
                ? ""
                : (stack && whole ? " In all planes: " : " That is ") + found.summary() + ".")
            + (found.left().isEmpty()
                ? ""
                : " Left as possible signal: " + DefectKind.inWords(found.left()) + "."));
  }
}
