package lacuna.cli;

import ij.ImagePlus;
import ij.gui.Plot;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandResults;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.io.LoadedImage;
import lacuna.ops.BadInputException;

/** Runs a verb on one image that fits in memory. */
final class FileRun {
  private final ParsedArguments call;
  private final TerminalOutput terminal;

  FileRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  int run() {
    CommandForm form = call.form;
    call.requireOnly(form, "a single image");
    call.setValues(form);
    if (call.verb.printsTable()) {
      terminal.keepOutputClean();
    }
    boolean hasOutput = call.has("output") || !call.verb.printsTable();
    try (AtomicOutputs outputs = new AtomicOutputs(call.inputs(), call.isOn("overwrite"))) {
      if (hasOutput) {
        claim(outputs);
      }
      JsonReport.claim(call, outputs);
      form.setSource(read());
      call.setImages(form, terminal);
      long started = System.nanoTime();
      CommandResults results = form.run(terminal.session(call.threads()).withExpendableSource());
      Map<String, Object> report = JsonReport.of(call, form, results, started);
      String table =
          results.tables().values().stream().map(TableExport::csv).collect(Collectors.joining());
      if (hasOutput && call.verb == CliVerb.MEASURE) {
        outputs.write(
            call.path("output"), out -> out.write(table.getBytes(StandardCharsets.UTF_8)));
      } else if (hasOutput) {
        write(results, outputs);
      }
      JsonReport.write(report, call, outputs);
      outputs.commit();
      terminal.print(table);
    }
    return Main.DONE;
  }

  private void claim(AtomicOutputs outputs) {
    Path output = call.path("output");
    outputs.claim(output);
    if (call.verb == CliVerb.MEASURE && !FileNames.hasExtension(output, "csv")) {
      throw new BadInputException("The output " + output + " is a table, so it must end in .csv.");
    }
    if (call.verb != CliVerb.MEASURE && !FileNames.hasExtension(output, "tif", "tiff")) {
      throw new BadInputException(
          "The output "
              + output
              + " must end in .tif: only TIFF keeps the scale and the metadata.");
    }
    for (SideOutputs beside : SideOutputs.values()) {
      if (beside.isWanted(call)) {
        outputs.claim(beside.path(output));
      }
    }
  }

  private ImagePlus read() {
    LoadedImage picture = ImageFormats.read(call.input());
    if (call.verb == CliVerb.INPAINT && !call.isOn("float")) {
      picture.requireExact();
    }
    picture.notes().forEach(terminal::say);
    return picture.image();
  }

  private void write(CommandResults results, AtomicOutputs outputs) {
    Path output = call.path("output");
    // The source is never changed, so a selection travels with the result.
    results.selection().ifPresent(results.image()::setRoi);
    outputs.write(output, out -> ImageFormats.writeTiff(results.image(), out));
    List<Plot> plots = results.plots();
    for (SideOutputs beside : SideOutputs.values()) {
      ImagePlus image = results.images().get(beside.field);
      int plot =
          beside == SideOutputs.CONVERGENCE ? 0 : beside == SideOutputs.PSNR ? 1 : plots.size();
      if (beside.isWanted(call) && image != null) {
        outputs.write(beside.path(output), out -> ImageFormats.writeTiff(image, out));
      } else if (beside.isWanted(call) && plot < plots.size()) {
        outputs.write(
            beside.path(output),
            out -> ImageIO.write(plots.get(plot).getProcessor().getBufferedImage(), "png", out));
      }
    }
  }
}
