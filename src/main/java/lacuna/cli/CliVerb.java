package lacuna.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import lacuna.commands.CompareMethods;
import lacuna.commands.DetectDefects;
import lacuna.commands.InpaintImage;
import lacuna.commands.MeasureError;
import lacuna.commands.MeasureFilledShare;
import lacuna.commands.OpenSample;
import lacuna.commands.RemoveStripes;
import lacuna.commands.RepairDefects;
import lacuna.commands.SimulateDamage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.LacunaCommand;
import lacuna.ops.BadInputException;

/**
 * The verbs of the command line, such as {@code inpaint}, each with its help text and the plugin's
 * command that it runs.
 */
enum CliVerb {
  INPAINT(
      InpaintImage.class,
      "Fills the marked pixels of an image, or of each image in a folder.",
      "The result: FORMATS; or a folder, if IN is one."),
  DETECT(
      DetectDefects.class,
      "Makes a mask of the defects of an image, or of each image in a folder.",
      "The mask: FORMATS; or a folder, if IN is one."),
  REPAIR(
      RepairDefects.class,
      "Finds and repairs the defects of an image, or of each image in a folder.",
      "The result: FORMATS; or a folder, if IN is one."),
  DESTRIPE(
      RemoveStripes.class,
      "Removes the stripes of an image, or of each image in a folder.",
      "The result: FORMATS; or a folder, if IN is one."),
  OBJECTS(
      MeasureFilledShare.class,
      "Prints the share of each ROI or label that was filled or corrected in a result.",
      "Also writes the table, as a .csv."),
  DAMAGE(
      SimulateDamage.class,
      "Damages a copy of an image, to try the methods on.",
      "The damaged image: FORMATS."),
  MEASURE(
      MeasureError.class,
      "Prints the RMSE, PSNR and MSSIM of a result against the truth.",
      "Also writes the table, as a .csv."),
  COMPARE(
      CompareMethods.class,
      "Fills with several methods, and prints their times and errors.",
      "Also writes all results, as one labelled .tif."),
  EVALUATE(
      SimulateDamage.class,
      "Damages each image of a folder, fills it with each method, and prints the errors.",
      "Also writes the table, as a .csv."),
  DEMO(
      OpenSample.class,
      "Restores a sample image: in ImageJ if there is a display, else into a PNG.",
      "Writes before, mask and after as a .png, even if there is a display.");

  final String summary;

  /** The help of {@code --output}, in which FORMATS stands for the extensions that are written. */
  final String output;

  private final Class<? extends LacunaCommand> command;

  CliVerb(Class<? extends LacunaCommand> command, String summary, String output) {
    this.command = command;
    this.summary = summary;
    this.output = output;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  static String names() {
    return Arrays.stream(values()).map(CliVerb::word).collect(Collectors.joining(", "));
  }

  static CliVerb named(String word) {
    for (CliVerb verb : values()) {
      if (verb.word().equals(word)) {
        return verb;
      }
    }
    throw new BadInputException("There is no verb \"" + word + "\". Use one of: " + names() + ".");
  }

  boolean takesFolder() {
    return this == INPAINT || this == REPAIR || this == DETECT || this == DESTRIPE;
  }

  /** Returns the key of {@code Inpaint Folder...} that has it do this verb, other than inpaint. */
  String folderSwitch() {
    return this == DETECT ? "dryrun" : word();
  }

  /**
   * Returns the keys of {@code Inpaint Folder...} that this verb has as flags too, other than
   * inpaint.
   */
  List<String> folderKeys() {
    return this == REPAIR || this == DETECT
        ? Arrays.asList("resume", "recursive", "camera")
        : Arrays.asList("resume", "recursive");
  }

  /** Returns whether its output is a table, and no image. */
  boolean givesOnlyTable() {
    return this == MEASURE || this == OBJECTS;
  }

  boolean printsTable() {
    return givesOnlyTable() || this == COMPARE;
  }

  CommandInvocation invocation() {
    return CommandInvocation.of(command);
  }
}
