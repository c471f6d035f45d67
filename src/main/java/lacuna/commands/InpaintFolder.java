package lacuna.commands;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lacuna.detect.DefectKind;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandOption;
import lacuna.imagej.CommandResults;
import lacuna.imagej.LacunaCommand;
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

/**
 * Runs {@link RepairDefects}, {@link DetectDefects} or {@link InpaintImage} on each image of a
 * folder.
 */
@Plugin(
    type = Command.class,
    label = "Inpaint Folder...",
    description =
        "Repairs or fills every image of a folder into another folder, with a report on which files to check.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
public final class InpaintFolder extends FillCommand {
  /** The keys that are the batch's own. All others go to the command that it runs on each image. */
  private static final List<String> OWN_KEYS =
      Arrays.asList(
          "input output recursive maskfile masks repair dryrun destripe detect detection camera resume overwrite"
              .split(" ", -1));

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
          "Where the results, their masks, lacuna-report.html and lacuna-summary.csv go. It is made if need be.",
      style = "directory",
      required = false,
      persist = false)
  @OptionDetails(order = -3)
  private @Nullable File output;

  @Parameter(
      label = "Include subfolders",
      description = "Also does the subfolders, and mirrors them in the output.",
      required = false,
      persist = false)
  @OptionDetails(order = -3)
  private boolean recursive;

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
      label = "Job",
      choices = {"repair", "dryrun", "destripe", "maskfile", "masks", "mask", "manager", "own"},
      required = false,
      persist = false)
  @OptionDetails(
      order = -4,
      dialogOnly = true,
      meanings = {
        "Repair what is found in each image",
        "Only find defects, and change nothing (dry run)",
        "Remove stripes from each image",
        "Fill one mask or ROI file in all images",
        "Fill each image's own mask, from a folder",
        "Fill one open mask image in all images",
        "Fill the ROI Manager's ROIs in all images",
        "Fill each image's saved selection or NaN pixels"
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
      label = "Repair what is found",
      description = "Runs Repair Defects on each image.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private boolean repair;

  @Parameter(
      label = "Dry run",
      description =
          "Runs Detect Defects on each image. It writes the masks, the summary and the report, and no images.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private boolean dryrun;

  @Parameter(
      label = "Remove stripes",
      description = "Runs Remove Stripes on each image.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private boolean destripe;

  @Parameter(
      label = "Fill all that is found",
      description =
          "Short for repair with correct=false: shadows and wrong gains are filled, not divided out.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
  private boolean detect;

  @Parameter(
      label = "Detection options",
      description =
          "Options for Repair Defects, Detect Defects or Remove Stripes, as in a macro. Given alone, they turn detect on.",
      required = false,
      persist = false)
  @OptionDetails(order = -1, optionsOf = DetectDefects.class)
  private String detection = "";

  @Parameter(
      label = "Find the camera's defects in many files together",
      description =
          "First finds the fixed defects of the camera in a sample of the files, and takes them in every file from that camera.",
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private boolean camera = true;

  @SuppressWarnings("UnusedVariable") // It is copied to each image's call, as are the next two.
  @Parameter(
      label = "Dark frame",
      description = "An image or a stack taken without light, which shows the camera's defects.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(advanced = true)
  private @Nullable Object dark;

  @SuppressWarnings("UnusedVariable")
  @Parameter(
      label = "Keep as it is",
      description = "For repair: a mask. Findings that touch it are left.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(hidden = true, mask = true)
  private @Nullable Object keep;

  @SuppressWarnings("UnusedVariable")
  @Parameter(
      label = "Also fill",
      description =
          "For repair: a mask, such as an earlier map of the camera. Its pixels are filled too.",
      autoFill = false,
      required = false,
      persist = false)
  @OptionDetails(advanced = true, mask = true)
  private @Nullable Object also;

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
  @OptionDetails(hidden = true)
  private boolean resume;

  @Parameter(
      label = "Overwrite earlier results",
      description = "Replaces results that exist.",
      required = false,
      persist = false)
  @OptionDetails(hidden = true)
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
      case "recursive":
        return true;
      case "from":
        return false;
      case "maskfile":
      case "masks":
      case "mask":
        return damage.equals(key);
      case "detection":
      case "camera":
        return damage.matches("repair|dryrun");
      default:
        return super.shows(key)
            && CommandInvocation.of(
                    command(
                        kind(
                            damage.equals("repair"),
                            damage.equals("dryrun"),
                            damage.equals("destripe"))))
                .takes(key);
    }
  }

  private static FolderJob.Kind kind(boolean repairs, boolean onlyFinds, boolean destripes) {
    return destripes
        ? FolderJob.Kind.DESTRIPE
        : onlyFinds
            ? FolderJob.Kind.DRY_RUN
            : repairs ? FolderJob.Kind.REPAIR : FolderJob.Kind.FILL;
  }

  private static Class<? extends LacunaCommand> command(FolderJob.Kind kind) {
    switch (kind) {
      case REPAIR:
        return RepairDefects.class;
      case DRY_RUN:
        return DetectDefects.class;
      case DESTRIPE:
        return RemoveStripes.class;
      default:
        return InpaintImage.class;
    }
  }

  @Override
  protected void translateRows() {
    repair = damage.equals("repair");
    dryrun = damage.equals("dryrun");
    destripe = damage.equals("destripe");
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
    } else if (damage.startsWith("mask") && invocation().text(damage).isEmpty()) {
      throw new BadInputException(
          "Choose the " + invocation().option(damage).label().toLowerCase(Locale.ROOT) + ".");
    }
    checkParameters();
    try {
      new BatchFolders(input, output, masks, maskfile, recursive);
    } catch (IOException e) {
      throw new BadInputException(FileSystemErrors.message(e), e);
    }
    return "";
  }

  @Override
  protected String help() {
    return "<p>To repair, Lacuna first looks for the camera's fixed defects in a sample of the files. It repairs those in every"
        + " file, and each file's own defects too. A dry run finds the same and writes only masks. Or give one mask for all images,"
        + " or a folder of masks that are named after the images.</p><p>Afterwards, open lacuna-report.html in the output folder:"
        + " it says which files to check, and why. A file that fails is listed, and the rest are done. Esc stops the batch;"
        + " to carry it on, run it again and keep the results that exist.</p><p>It reads "
        + ImageFormats.names()
        + ", and in Fiji"
        + " the microscopes' own formats, such as CZI, ND2 and LIF.</p>";
  }

  @Override
  protected void execute(CommandResults made) {
    boolean fillsAll = detect || (!repair && !dryrun && !destripe && !detection.trim().isEmpty());
    long maskCount =
        Stream.of(masks != null, maskfile != null, namesMask()).filter(way -> way).count();
    // Remove Stripes may have a mask, of the pixels that it must not trust.
    if (Stream.of(fillsAll, repair, dryrun, destripe || maskCount > 0, maskCount > 1)
            .filter(way -> way)
            .count()
        > 1) {
      throw new BadInputException(
          "Give only one of mask, maskfile, masks, detect, repair, dryrun, destripe and from.");
    } else if (resume && overwrite) {
      throw new BadInputException("Give either resume or overwrite, not both.");
    }
    FolderJob.Kind kind = kind(repair || fillsAll, dryrun, destripe);
    CommandInvocation each = eachCall(kind);
    if (fillsAll) {
      each.set("correct", "false");
    }
    checkParameters();
    try {
      BatchFolders folders = new BatchFolders(input, output, masks, maskfile, recursive);
      if (maskfile != null) {
        each.setImage("mask", RoiSet.readMask(FileNames.path(maskfile.getPath()), this::log));
      }
      boolean searches = dryrun || kind == FolderJob.Kind.REPAIR;
      String words =
          (dryrun ? " dryrun" : searches ? " repair" : destripe ? " destripe" : "")
              + (masks != null ? " masks" : "")
              + (searches && !camera ? " camera=false" : "");
      FolderJob job = new FolderCommandJob(kind, each, searches && camera, words, session());
      made.add(
          "Inpainting Summary",
          table(new FolderBatch(folders, job, context()).run(resume, overwrite), folders));
    } catch (IOException e) {
      throw new UncheckedIOException("The batch stopped", e);
    } catch (UncheckedIOException e) {
      throw new UncheckedIOException("The batch stopped. " + e.getMessage(), e.getCause());
    }
  }

  private static ResultsTable table(Map<Path, SummaryRow> rows, BatchFolders folders) {
    // What a person reads first comes first, and a kind of defect that no file has is left out.
    Set<String> headings = new LinkedHashSet<>(Arrays.asList("file", "status", "check"));
    SummaryRow.MAIN_COLUMNS.stream()
        .filter(heading -> !heading.matches("options|version|message"))
        .filter(
            heading ->
                !DefectKind.keys().contains(heading)
                    || rows.values().stream().anyMatch(row -> row.number(heading) > 0))
        .forEach(headings::add);
    headings.add("message");
    ResultsTable table = new ResultsTable();
    table.setNaNEmptyCells(true);
    rows.forEach(
        (file, row) -> {
          table.incrementCounter();
          for (String heading : headings) {
            if (heading.matches("file|output|message") || Double.isNaN(row.number(heading))) {
              table.addValue(heading, CsvFormat.escapeFormulas(row.get(heading)));
            } else {
              table.addValue(heading, row.number(heading));
            }
          }
          table.addValue("source_path", file.toAbsolutePath().toString());
          table.addValue(
              "result_path",
              row.get("output").isEmpty()
                  ? ""
                  : folders.result(row.get("output").replaceFirst("^'(?=[=+@-])", "")).toString());
        });
    return table;
  }

  /** Returns the call for each image, or refuses the options that its command lacks. */
  private CommandInvocation eachCall(FolderJob.Kind kind) {
    CommandInvocation each = CommandInvocation.of(command(kind)).copyFrom(invocation());
    for (CommandOption option : invocation().options()) {
      String key = option.key();
      if (invocation().isGiven(key) && !each.takes(key) && !OWN_KEYS.contains(key)) {
        throw new BadInputException(
            key + " does not apply to " + each.name().replace("...", "") + ". Leave it out.");
      }
    }
    if (kind != FolderJob.Kind.FILL) {
      each.setAll(detection, InpaintFolder::noImage);
    }
    if (kind == FolderJob.Kind.REPAIR || kind == FolderJob.Kind.DRY_RUN) {
      each.checkInputs(session());
    }
    if (each.options().stream()
        .anyMatch(option -> option.isDestination() && each.isGiven(option.key()))) {
      throw new BadInputException(
          "findings and output name one file, so they do not apply to each image of a folder. Leave them out.");
    }
    return each;
  }

  private static ImagePlus noImage(String title) {
    throw new BadInputException(
        "detection cannot name an image. Give dark, keep or also as a key of its own.");
  }
}
