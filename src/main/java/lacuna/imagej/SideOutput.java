package lacuna.imagej;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.io.FileNames;

/** The further results that ImageJ shows in windows, and that go beside the output on the disk. */
public enum SideOutput {
  FILLED_MASK("filledMask", "showmask", "-filled-mask.tif"),
  CORRECTED_MASK("correctedMask", "showmask", "-corrected-mask.tif"),
  UNCERTAINTY("uncertaintyMap", "uncertainty", "-uncertainty.tif"),
  STRIPES("stripes", "showstripes", "-stripes.tif"),
  CONVERGENCE("convergencePlot", "plot", "-convergence.png"),
  PSNR("psnrPlot", "truth", "-psnr.png"),
  MONTAGE("montage", "sidebyside", "-side-by-side.tif"),
  DAMAGE_MASK("mask", "", "-mask.tif");

  /** The command's output field. */
  final String field;

  /** The key that asks for it, or none if it is always made. */
  final String key;

  private final String ending;

  SideOutput(String field, String key, String ending) {
    this.field = field;
    this.key = key;
    this.ending = ending;
  }

  /** Returns those that a command can make. */
  static List<SideOutput> of(CommandInvocation invocation) {
    List<String> fields = invocation.outputNames();
    return Stream.of(values())
        .filter(side -> fields.indexOf(side.field) > 0)
        .collect(Collectors.toList());
  }

  boolean isWanted(CommandInvocation invocation) {
    return key.isEmpty()
        || invocation.isGiven(key)
        || (this == CONVERGENCE && PSNR.isWanted(invocation));
  }

  /** Returns its path beside an output. An image can be a Zarr in place of a TIFF. */
  Path path(Path output, boolean zarr) {
    return FileNames.sibling(
        output, FileNames.stem(output) + (zarr ? ending.replace(".tif", ".zarr") : ending));
  }

  /** Returns what the command line adds to the help of a command's key. */
  public static String help(CommandInvocation invocation, String key) {
    return of(invocation).stream()
        .filter(side -> side.key.equals(key))
        .map(
            side ->
                (key.isEmpty() ? " Its mask is written as OUT" : " Written as OUT")
                    + side.ending
                    + ".")
        .findFirst()
        .orElse("");
  }
}
