package lacuna.cli;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.imageio.ImageIO;
import lacuna.blockwise.PartialOutput;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandResults;
import lacuna.imagej.batch.ImageFiles;
import lacuna.imagej.image.FileImages;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.FileSystemErrors;
import lacuna.io.ImageFormats;
import lacuna.io.ImageSource;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** Runs a verb on each series of a file, or on a sequence of files, in memory. */
final class FileRun {
  private final ParsedArguments call;
  private final TerminalOutput terminal;
  private final List<String> messages = new ArrayList<>();
  private final List<Path> inputs;
  private final AtomicOutputs outputs;

  FileRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
    inputs = call.inputs();
    outputs = new AtomicOutputs(inputs, call.isOn("overwrite"));
  }

  int run() {
    call.requireOnly(call.invocation, "a single image", "sequence", "series");
    call.setValues(call.invocation);
    if (call.verb.printsTable()) {
      terminal.keepOutputClean();
    }
    Path output = call.has("output") || !call.verb.printsTable() ? call.path("output") : null;
    ImageSource source = call.open(call.input());
    try (AtomicOutputs files = outputs) {
      inputs.addAll(source.files);
      Map<Integer, @Nullable Path> series = claim(source, output);
      JsonReport.claim(call, outputs);
      call.setImages(call.invocation, this::say);
      List<Map<String, Object>> reports = new ArrayList<>();
      List<ResultsTable> tables = new ArrayList<>();
      series.forEach((index, path) -> reports.add(run(source, index, path, tables)));
      String table = TableExport.csv(tables);
      if (output != null && call.verb == CliVerb.MEASURE) {
        outputs.write(output, out -> out.write(table.getBytes(StandardCharsets.UTF_8)));
      }
      Map<String, Object> report = JsonReport.combine(reports);
      report.put("messages", messages);
      JsonReport.write(report, call, outputs);
      files.commit();
      terminal.print(table);
    }
    return Main.DONE;
  }

  private void say(String message) {
    messages.add(message);
    terminal.say(message);
  }

  /** Returns the series to work on, each with the path of its image if that is written. */
  private Map<Integer, @Nullable Path> claim(ImageSource source, @Nullable Path output) {
    int count = source.seriesCount();
    int chosen = call.count("series", 0);
    if (chosen > count) {
      throw new BadInputException(
          "series must be at most " + count + " for this file, not " + chosen + ".");
    }
    boolean images = output != null && call.verb != CliVerb.MEASURE;
    Map<Integer, @Nullable Path> series = new TreeMap<>();
    for (int index = Math.max(0, chosen - 1); index < (chosen == 0 ? count : chosen); index++) {
      series.put(
          index,
          output == null || !images
              ? null
              : claimImages(
                  chosen == 0 ? FileNames.withSuffix(output, source.suffix(index)) : output));
    }
    if (output != null && !images) {
      outputs.claim(output);
      if (!FileNames.hasExtension(output, "csv")) {
        throw new BadInputException(
            "The output " + output + " is a table, so it must end in .csv.");
      }
    } else if (output != null && series.size() > 1) {
      say(
          "The input has "
              + count
              + " series, so there is a result for each, from "
              + FileNames.name(FileNames.withSuffix(output, source.suffix(0)))
              + " on. --series picks one.");
    }
    return series;
  }

  private Path claimImages(Path output) {
    if (isZarr(output)) {
      PartialOutput.requireWritable(output, inputs, call.isOn("overwrite"));
    } else {
      outputs.claim(output);
      ImageFormats.forOutput(output);
    }
    for (SideOutputs side : SideOutputs.values()) {
      if (side.isWanted(call)) {
        outputs.claim(side.path(output));
      }
    }
    return output;
  }

  /** Runs the command on one series, writes its images, and returns its report. */
  private Map<String, Object> run(
      ImageSource file, int index, @Nullable Path output, List<ResultsTable> tables) {
    ImagePlus source = read(file, index, output);
    long started = System.nanoTime();
    CommandResults results =
        call.invocation
            .setSource(source)
            .run(terminal.session(call.threads()).withLog(this::say).withExpendableSource());
    Map<String, Object> report = JsonReport.of(call, call.invocation, results, started);
    tables.addAll(results.tables().values());
    if (output != null) {
      write(results, call.verb == CliVerb.DETECT ? null : source, output);
    }
    return report;
  }

  private ImagePlus read(ImageSource file, int index, @Nullable Path output) {
    LazyImage image = file.read(index);
    if (output != null && !isZarr(output) && call.verb != CliVerb.DETECT && !call.isOn("float")) {
      ImageFormats.forOutput(output, image); // Refuses now, rather than after the work.
    }
    return ImageFiles.toImagePlus(call.input(), image, this::say);
  }

  private void write(CommandResults results, @Nullable ImagePlus source, Path output) {
    // The source is never changed, so a selection travels with the result.
    results.selection().ifPresent(results.image()::setRoi);
    if (isZarr(output)) {
      writeStore(FileImages.toFile(results.image(), source), output);
    } else {
      outputs.write(output, ImageFiles.content(results.image(), source, output, this::say));
    }
    List<Plot> plots = results.plots();
    for (SideOutputs side : SideOutputs.values()) {
      ImagePlus image = results.images().get(side.field);
      int plot = side == SideOutputs.CONVERGENCE ? 0 : side == SideOutputs.PSNR ? 1 : plots.size();
      if (side.isWanted(call) && image != null) {
        outputs.write(
            side.path(output), ImageFiles.content(image, null, side.path(output), this::say));
      } else if (side.isWanted(call) && plot < plots.size()) {
        outputs.write(
            side.path(output),
            out -> ImageIO.write(plots.get(plot).getProcessor().getBufferedImage(), "png", out));
      }
    }
  }

  private void writeStore(LazyImage image, Path output) {

    try {
      PartialOutput store = PartialOutput.start(output, call.isOn("overwrite"));
      outputs.add(output, store);
      ImageFormats.forOutput(output, image)
          .sink(image, store.image, part -> true, this::say)
          .writeAll();
    } catch (IOException e) {
      throw FileSystemErrors.cannotWrite(output, e);
    }
  }

  private static boolean isZarr(Path output) {
    return FileNames.hasExtension(output, "zarr");
  }
}
