package lacuna.commands;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandOption;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.batch.BatchFolders;
import lacuna.imagej.batch.FolderBatch;
import lacuna.imagej.batch.MaskFiles;
import lacuna.imagej.macro.MacroOptions;
import lacuna.imagej.provenance.FillProvenance;
import lacuna.io.FileNames;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageFormats;
import lacuna.ops.BadInputException;
import lacuna.ops.DefectOptions;
import lacuna.ops.Method;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Runs {@link InpaintImage} on each image of a folder. */
@Plugin(
    type = Command.class,
    label = "Inpaint Folder...",
    description =
        "Fills every image of a folder, and saves each result with its mask in another folder.",
    visible = false,
    headless = true)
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
  @OptionDetails(
      order = -2,
      meanings = {ACCURATE, NATURAL})
  private String method = "auto";

  @Parameter(
      label = "One mask for all",
      description = "A mask image, .roi file or RoiSet.zip that applies to every image.",
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private @Nullable File maskfile;

  @Parameter(
      label = "Or a folder of masks",
      description =
          "A folder with a mask for each image. That of a.tif is named a, a-mask or a_mask, and is an image, a .roi or a .zip.",
      style = "directory",
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private @Nullable File masks;

  @Parameter(
      label = "Or detect the defects of each image",
      description = "Takes each image's mask from Detect Defects.",
      required = false,
      persist = false)
  @OptionDetails(order = -1)
  private boolean detect;

  @Parameter(
      label = "Or repair the defects of each image",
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
  @OptionDetails(
      advanced = true,
      needs = {"detect", "repair"},
      unit = "as in a macro")
  private String detection = "";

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
    return !key.equals("image");
  }

  @Override
  protected String help() {
    return "<p>Give the damage in one way: one mask for all images (a file, an open image or the ROI"
        + " Manager), a folder of masks that are named after the images, or detection in each image."
        + " With none of these, each image's own saved selection or NaN pixels are filled.</p><p>A"
        + " file that fails is listed, and the rest are done. Esc stops the batch; Resume carries it"
        + " on. Subfolders are not searched.</p><p>It reads "
        + ImageFormats.names()
        + ", and in Fiji"
        + " the microscopes' own formats, such as CZI, ND2 and LIF.</p>";
  }

  @Override
  protected void execute() {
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
    CommandForm each = repair ? repairForm() : CommandForm.of(InpaintImage.class).copyFrom(form());
    CommandForm detector =
        detecting
            ? CommandForm.of(DetectDefects.class).setAll(detection, InpaintFolder::noImage)
            : null;
    checkParameters();
    try {
      BatchFolders folders = new BatchFolders(input, output, masks, maskfile);
      if (maskfile != null) {
        MaskFiles.give(FileNames.path(maskfile.getPath()), each, this::log);
      }
      String options =
          each.macroOptions()
              + (detector != null
                  ? (" detect " + detector.macroOptions())
                  : repair ? " repair" : masks != null ? " masks" : "");
      summary =
          new FolderBatch(folders, options.trim(), session(), this::log)
              .run(
                  (image, mask, session) -> fill(each, detector, image, mask, session),
                  resume,
                  overwrite);
    } catch (IOException e) {
      throw new BadInputException("The batch stopped. " + FileSystemErrors.message(e), e);
    } catch (UncheckedIOException e) {
      throw new BadInputException("The batch stopped. " + FileSystemErrors.message(e), e);
    }
  }

  /** Returns the call of {@link RepairDefects}, or refuses the options that only a fill has. */
  private CommandForm repairForm() {
    CommandForm each = CommandForm.of(RepairDefects.class).copyFrom(form());
    CommandForm fill = CommandForm.of(InpaintImage.class).copyFrom(form());
    for (CommandOption option : fill.options()) {
      if (!fill.text(option.key()).equals(option.defaultText())
          && each.options().stream().noneMatch(own -> own.key().equals(option.key()))) {
        throw new BadInputException(
            option.key() + " does not apply to repair. Leave it out, or use detect.");
      }
    }
    each.setAll(detection, InpaintFolder::noImage).configure(DefectOptions.defaults());
    return each;
  }

  private static CommandResults fill(
      CommandForm each,
      @Nullable CommandForm detector,
      ImagePlus image,
      @Nullable Path mask,
      CommandSession session) {
    CommandForm form =
        CommandForm.of(each.commandClass()).copyFrom(each).setSource(image).set("showmask", "true");
    if (mask != null) {
      MaskFiles.give(mask, form, session::log);
    }
    if (detector == null) {
      return form.run(session);
    }
    CommandForm detect = CommandForm.of(DetectDefects.class).copyFrom(detector).setSource(image);
    CommandResults results = form.setImage("mask", detect.run(session).image()).run(session);
    FillProvenance.precede(
        results.image(),
        detect.macroCall() + " " + MacroOptions.statement("selectImage", image.getTitle()));
    return results;
  }

  private static ImagePlus noImage(String title) {
    throw new BadInputException(
        "detection cannot name an image. Run Detect Defects once, and use its mask for all images.");
  }
}
