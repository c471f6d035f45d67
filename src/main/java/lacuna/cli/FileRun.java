package lacuna.cli;

import ij.ImagePlus;
import ij.gui.Plot;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import lacuna.cli.files.ImageFiles;
import lacuna.cli.files.Outputs;
import lacuna.cli.files.Picture;
import lacuna.imagej.Form;
import lacuna.imagej.Results;
import lacuna.ops.BadInputException;

/** Runs a verb on one image that fits in memory. */
final class FileRun {
  private final Call call;
  private final Terminal terminal;

  FileRun(Call call, Terminal terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  int run() {
    Form form = call.form;
    call.requireOnly(form, "a single image");
    call.setValues(form);
    if (call.verb.printsTable()) {
      terminal.keepOutputClean();
    }
    boolean hasOutput = call.has("output") || !call.verb.printsTable();
    try (Outputs outputs = new Outputs(call.inputs(), call.isOn("overwrite"))) {
      if (hasOutput) {
        claim(outputs);
      }
      Reports.claim(call, outputs);
      form.setSource(read());
      call.setImages(form, terminal);
      long started = System.nanoTime();
      Results results = form.run(terminal.session(call.threads()).withExpendableSource());
      Map<String, Object> report = Reports.of(call, form, results, started);
      String table =
          results.tables().values().stream().map(Tables::csv).collect(Collectors.joining());
      if (hasOutput && call.verb == Verb.MEASURE) {
        outputs.write(
            call.path("output"), out -> out.write(table.getBytes(StandardCharsets.UTF_8)));
      } else if (hasOutput) {
        write(results, outputs);
      }
      Reports.write(report, call, outputs);
      outputs.commit();
      terminal.print(table);
    }
    return Main.DONE;
  }

  private void claim(Outputs outputs) {
    Path output = call.path("output");
    outputs.claim(output);
    if (call.verb == Verb.MEASURE && !ImageFiles.hasExtension(output, "csv")) {
      throw new BadInputException("The output " + output + " is a table, so it must end in .csv.");
    }
    if (call.verb != Verb.MEASURE && !ImageFiles.hasExtension(output, "tif", "tiff")) {
      throw new BadInputException(
          "The output "
              + output
              + " must end in .tif: only TIFF keeps the scale and the metadata.");
    }
    for (Beside beside : Beside.values()) {
      if (beside.isWanted(call)) {
        outputs.claim(beside.path(output));
      }
    }
  }

  private ImagePlus read() {
    Picture picture = ImageFiles.read(call.input());
    if (call.verb == Verb.INPAINT && !call.isOn("float")) {
      picture.requireExact();
    }
    picture.notes().forEach(terminal::say);
    return picture.image();
  }

  private void write(Results results, Outputs outputs) {
    Path output = call.path("output");
    // The source is never changed, so a selection travels with the result.
    results.selection().ifPresent(results.image()::setRoi);
    outputs.write(output, out -> ImageFiles.writeTiff(results.image(), out));
    List<Plot> plots = results.plots();
    for (Beside beside : Beside.values()) {
      ImagePlus image = results.images().get(beside.field);
      int plot = beside == Beside.CONVERGENCE ? 0 : beside == Beside.PSNR ? 1 : plots.size();
      if (beside.isWanted(call) && image != null) {
        outputs.write(beside.path(output), out -> ImageFiles.writeTiff(image, out));
      } else if (beside.isWanted(call) && plot < plots.size()) {
        outputs.write(
            beside.path(output),
            out -> ImageIO.write(plots.get(plot).getProcessor().getBufferedImage(), "png", out));
      }
    }
  }
}
