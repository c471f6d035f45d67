package lacuna.commands;

import ij.ImagePlus;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.mask.ImageMasks;
import lacuna.imagej.provenance.FillProvenance;
import lacuna.ops.DefectOptions;
import lacuna.ops.DefectReport;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Report;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** {@code Repair Defects...}: detects, corrects and fills in one step. */
@Plugin(
    type = Command.class,
    label = "Repair Defects...",
    description =
        "Finds defects and repairs them, into a new image. Shadows and wrong gains are divided out, and the rest is filled.",
    visible = false,
    headless = true)
public final class RepairDefects extends DefectCommand {
  @Parameter(
      label = "Method",
      description = FillCommand.METHOD_HELP,
      choices = {"auto", "adaptive", "biharmonic", "harmonic", "tv", "exemplar"},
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

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus filledMask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus correctedMask;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable Report report;

  @Override
  protected String help() {
    return super.help()
        + "<p>The result is a new image, in which all other pixels keep their values. <b>Filled pixels"
        + " are estimates, not measurements.</b> Corrected pixels are measurements that were divided by"
        + " an estimated gain. The result records both apart (Show Filled Pixels).</p>";
  }

  @Override
  protected DefectOptions configure(DefectOptions base) {
    return super.configure(base).withCorrection(correct);
  }

  @Override
  protected InpaintOptions configure(InpaintOptions base) {
    return base.withNoise(noise).withSeed(seed);
  }

  @Override
  protected void execute() {
    ImagePlus source = image();
    boolean copy = asFloat || !session().isSourceExpendable();
    if (copy) {
      ImagePlusPixels.requireRoom(source, asFloat);
    }
    // The pixel type says where the range ends, so the search is of the values as they are stored.
    boolean shifted = asFloat && source.getCalibration().isSigned16Bit();
    ImagePlusPixels pixels =
        copy
            ? ImagePlusPixels.copyOf(source, asFloat && !shifted, session().monitor())
            : ImagePlusPixels.of(source, session().monitor());
    ImagePlusPixels stored = asFloat ? ImagePlusPixels.of(source, session().monitor()) : pixels;
    DefectReport found = search(stored);
    Mask lost = perPixel(found.lost(), stored).grow(grow);
    Mask corrected = perPixel(found.corrected(), stored).invert().union(lost).invert();
    logFound(found, lost.count() + corrected.count(), source.getStackSize() > 1);
    found.correct(pixels.img());
    if (shifted) {
      pixels = ImagePlusPixels.copyOf(pixels.toImage(source.getTitle()), true, session().monitor());
    }
    InpaintOptions options =
        configure(pixels.options())
            .withThreads(session().threads())
            .withMonitor(session().monitor());
    Report done = Inpaint.inPlace(Method.fromKey(method), pixels.img(), lost, options);
    report = done;
    log(
        ("Filled " + MessageNumbers.count(done.unknownPixels(), "pixel") + " with " + method)
            + (corrected.count() == 0 ? "." : ", and corrected " + corrected.count() + "."));
    done.notes().forEach(this::log);
    result = pixels.toImage(ImagePlusMetadata.title(source, "repaired"));
    FillProvenance.declare(result, done, lost, invocation().macroCall(), this::log);
    FillProvenance.declareRepair(result, found.summary(), corrected, this::log);
    if (showmask) {
      filledMask = ImageMasks.toImage(lost, ImagePlusMetadata.title(source, "filled-mask"), source);
      correctedMask =
          corrected.count() == 0
              ? null
              : ImageMasks.toImage(
                  corrected, ImagePlusMetadata.title(source, "corrected-mask"), source);
    }
  }
}
