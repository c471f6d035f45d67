package lacuna.cli;

import java.nio.file.Path;
import lacuna.io.FileNames;

/** The further results that ImageJ shows in windows, and that go beside the output here. */
enum SideOutputs {
  FILLED_MASK(CliVerb.INPAINT, "showmask", "filledMask", "-filled-mask.tif"),
  UNCERTAINTY(CliVerb.INPAINT, "uncertainty", "uncertaintyMap", "-uncertainty.tif"),
  CONVERGENCE(CliVerb.INPAINT, "plot", "", "-convergence.png"),
  PSNR(CliVerb.INPAINT, "truth", "", "-psnr.png"),
  REPAIR_MASK(CliVerb.REPAIR, "showmask", "filledMask", "-filled-mask.tif"),
  CORRECTED_MASK(CliVerb.REPAIR, "showmask", "correctedMask", "-corrected-mask.tif"),
  DAMAGE_MASK(CliVerb.DAMAGE, "", "mask", "-mask.tif");

  /** The command's output field, for an image. */
  final String field;

  private final CliVerb verb;

  /** The flag that asks for it, or none if it is always written. */
  private final String key;

  private final String suffix;

  SideOutputs(CliVerb verb, String key, String field, String suffix) {
    this.verb = verb;
    this.key = key;
    this.field = field;
    this.suffix = suffix;
  }

  boolean isWanted(ParsedArguments call) {
    boolean asked = key.isEmpty() || call.isOn(key);
    boolean plotted = (this == CONVERGENCE || this == PSNR) && call.has("truth");
    return call.verb == verb && (asked || plotted);
  }

  Path path(Path output) {
    return path(output, suffix.substring(suffix.indexOf('.') + 1));
  }

  Path path(Path output, String extension) {
    return FileNames.sibling(
        output, FileNames.stem(output) + suffix.substring(0, suffix.indexOf('.') + 1) + extension);
  }

  /** Returns what to add to the help of a key. */
  static String help(CliVerb verb, String key) {
    for (SideOutputs side : values()) {
      if (side.verb == verb && side.key.equals(key)) {
        return (key.isEmpty() ? " Its mask is written as OUT" : " Written as OUT")
            + side.suffix
            + ".";
      }
    }
    return "";
  }
}
