package lacuna.commands;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.RoiSet;
import lacuna.io.CsvFormat;
import lacuna.io.FileNames;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageFormats;
import lacuna.job.folder.BatchFolders;
import lacuna.job.folder.FolderBatch;
import lacuna.job.folder.FolderJob;
import lacuna.job.folder.SummaryRow;
import lacuna.ops.BadInputException;
import lacuna.ops.Method;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Runs {@link InpaintImage} on each image of a folder. */
@Plugin(
    type = Command.class,
    label = "Inpaint Folder...",
    description =
        "Fills every image of a folder, and saves each result with its mask in another folder.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintFolder extends FillCommand {
  @Parameter(
      label = "Input folder",
      description = "The folder of images. It is never written to.",
      style = "directory",
      required = false,
      persist = false)
  @OptionDetails(order = -3)
  private @Nullable File input;

  @Parameter(
      label = "Output folder",
      description =
          "Where the results, their masks and lacuna-summary.csv go. It is made if need be.",
      style = "directory",
      required = false,
      persist = false)
  @OptionDetails(order = -3)
  private @Nullable File output;

  @Parameter(
      label = "Method",
      description = METHOD_HELP,
      choices = {
        "auto",
        "exemplar",
        "adaptive",
        "biharmonic",
        "harmonic",
        "tv",
        "active-set",
        "l1",
        "curvature",
        "chan-shen",
        "double-cross",
        "bscb"
      },
      required = false,
      persist = false)
  @OptionDetails(order = -2)
  private String method = "auto";

  @Parameter(
      label = "Damage to fill",
      choices = {"repair", "detect", "maskfile", "masks", "mask", "manager", "own"},
      required = false,
      persist = false)
  @OptionDetails(
      order = -2,
      dialogOnly = true,
      meanings = {
        "Find and repair the defects of each image",
        "Find the defects of each image, and fill all",
        "One mask or ROI file for all images",
        "A folder with a mask for each image",
        "One open mask image for all images",
        "The ROI Manager's ROIs in all images",
        "Each image's saved selection or NaN pixels"
      })
  private String damage = "repair";

  @Parameter(
      label = "Mask file",
      description = "A mask image, .roi file or RoiSet.zip that applies to every image.",
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private @Nullable File maskfile;

  @Parameter(
      label = "Folder of masks",
      description =
          "A folder with a mask for each image. That of a.tif is named a, a-mask or a_mask, and is an image, a .roi or a .zip.",
      style = "directory",
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private @Nullable File masks;

  @Parameter(
      label = "Detect the defects of each image",
      description = "Takes each image's mask from Detect Defects.",
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private boolean detect;

  @Parameter(
      label = "Repair the defects of each image",
      description =
          "Runs Repair Defects on each image, which divides out shadows and wrong gains where detect fills them.",
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private boolean repair;

  @Parameter(
      label = "Detection options",
      description =
          "Options for Detect Defects or Repair Defects, as in a macro. Without repair, giving them turns detect on.",
      required = false,
      persist = false)
  @OptionDetails(order = -1, optionsOf = DetectDefects.class)
  private String detection = "";

  @Parameter(
      label = "If results exist",
      choices = {"stop", "resume", "overwrite"},
      required = false,
      persist = false)
  @OptionDetails(
      dialogOnly = true,
      meanings = {"Stop and tell me", "Keep them and do the rest", "Overwrite them"})
  private String existing = "stop";

  @Parameter(
      label = "Resume: keep finished results",
      description = "Keeps the results of an earlier run with the same options, and does the rest.",
      required = false,
      persist = false)
  private boolean resume;

  @Parameter(
      label = "Overwrite earlier results",
      description = "Replaces results that exist.",
      required = false,
      persist = false)
  private boolean overwrite;

  @Parameter(label = "Inpainting Summary", type = ItemIO.OUTPUT)
  @Nullable ResultsTable summary;

  @Override
  Method method() {
    return Method.fromKey(method);
  }

  @Override
  protected boolean takes(String key) {
    return !key.equals("image") && !key.equals("planes");
  }

  @Override
  protected boolean shows(String key) {
    switch (key) {
      case "input":
      case "output":
      case "damage":
      case "existing":
        return true;
      case "from":
      case "detect":
      case "repair":
      case "resume":
      case "overwrite":
        return false;
      case "maskfile":
      case "masks":
      case "mask":
        return damage.equals(key);
      case "detection":
        return damage.equals("repair") || damage.equals("detect");
      default:
        return super.shows(key)
            && (!damage.equals("repair") || CommandInvocation.of(RepairDefects.class).takes(key));
    }
  }

  @Override
  protected void translateRows() {
    repair = damage.equals("repair");
    detect = damage.equals("detect");
    resume = existing.equals("resume");
    overwrite = existing.equals("overwrite");
    if (damage.equals("manager")) {
      invocation().set("from", "manager");
    }
  }

  @Override
  protected String checkInputs() {
    if (input == null || output == null) {
      throw new BadInputException("Choose the input folder, and an output folder for the results.");
    } else if (invocation().takes(damage) && invocation().text(damage).isEmpty()) {
      throw new BadInputException(
          "Choose the " + invocation().option(damage).label().toLowerCase(Locale.ROOT) + ".");
    }
    checkParameters();
    try {
      new BatchFolders(input, output, masks, maskfile);
    } catch (IOException e) {
      throw new BadInputException(FileSystemErrors.message(e), e);
    }
    return "";
  }

  @Override
  protected String help() {
    return "<p>Give the damage in one way: one mask for all images (a file, an open image or the ROI"
        + " Manager), a folder of masks that are named after the images, or detection in each image."
        + " Or each image's own saved selection or NaN pixels are filled.</p><p>A"
        + " file that fails is listed, and the rest are done. Esc stops the batch; to carry it on, run it again and"
        + " keep the results that exist. Subfolders are not searched.</p><p>It reads "
        + ImageFormats.names()
        + ", and in Fiji"
        + " the microscopes' own formats, such as CZI, ND2 and LIF.</p>";
  }

  @Override
  protected void execute(CommandResults made) {
    boolean detecting = detect || (!repair && !detection.trim().isEmpty());
    int ways =
        (detecting ? 1 : 0)
            + (repair ? 1 : 0)
            + (masks != null ? 1 : 0)
            + (maskfile != null ? 1 : 0)
            + (namesMask() ? 1 : 0);
    if (ways > 1) {
      throw new BadInputException(
          "Give only one of mask, maskfile, masks, detect, repair and from.");
    } else if (resume && overwrite) {
      throw new BadInputException("Give either resume or overwrite, not both.");
    }
    CommandInvocation each =
        repair
            ? repairInvocation()
            : CommandInvocation.of(InpaintImage.class).copyFrom(invocation());
    CommandInvocation detector =
        detecting
            ? CommandInvocation.of(DetectDefects.class).setAll(detection, InpaintFolder::noImage)
            : null;
    checkParameters();
    try {
      BatchFolders folders = new BatchFolders(input, output, masks, maskfile);
      if (maskfile != null) {
        each.setImage("mask", RoiSet.readMask(FileNames.path(maskfile.getPath()), this::log));
      }
      String options =
          each.macroOptions()
              + (detector != null
                  ? (" detect " + detector.macroOptions())
                  : repair ? " repair" : masks != null ? " masks" : "");
      FolderJob job = new FolderCommandJob(each, detector, options.trim(), session());
      made.add(
          "Inpainting Summary",
          table(new FolderBatch(folders, job, context()).run(resume, overwrite)));
    } catch (IOException e) {
      throw new UncheckedIOException("The batch stopped", e);
    } catch (UncheckedIOException e) {
      throw new UncheckedIOException("The batch stopped. " + e.getMessage(), e.getCause());
    }
  }

  private static ResultsTable table(List<SummaryRow> rows) {
    ResultsTable table = new ResultsTable();
    table.setNaNEmptyCells(true);
    for (SummaryRow row : rows) {
      table.incrementCounter();
      for (String heading : SummaryRow.COLUMNS) {
        String cell = row.get(heading);
        if (heading.matches("filled_pixels|estimated_rmse|seconds")
            && cell.matches("\\d+(\\.\\d+)?")) {
          table.addValue(heading, Double.parseDouble(cell));
        } else if (!heading.matches("options|version|inputs")) {
          table.addValue(heading, CsvFormat.escapeFormulas(cell));
        }
      }
    }
    return table;
  }

  /** Returns the call of {@link RepairDefects}, or refuses the options that only a fill has. */
  private CommandInvocation repairInvocation() {
    CommandInvocation each = CommandInvocation.of(RepairDefects.class).copyFrom(invocation());
    CommandInvocation fill = CommandInvocation.of(InpaintImage.class).copyFrom(invocation());
    for (CommandOption option : fill.options()) {
      if (fill.isGiven(option.key()) && !each.takes(option.key())) {
        throw new BadInputException(
            option.key() + " does not apply to repair. Leave it out, or use detect.");
      }
    }
    each.setAll(detection, InpaintFolder::noImage).checkInputs(session());
    return each;
  }

  private static ImagePlus noImage(String title) {
    throw new BadInputException(
        "detection cannot name an image. Run Detect Defects once, and use its mask for all images.");
  }
}
