package lacuna.cli;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lacuna.commands.InpaintFolder;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandResults;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.ImageFormats;
import lacuna.io.LoadedImage;
import lacuna.ops.BadInputException;

/** Runs {@code inpaint} on a folder: {@code Inpaint Folder...}, with the command line's formats. */
final class FolderRun implements lacuna.imagej.batch.ImageFiles {
  private final ParsedArguments call;
  private final TerminalOutput terminal;

  FolderRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  int run() {
    CommandForm form = CommandForm.of(InpaintFolder.class);
    call.requireOnly(form, "a folder", "showmask");
    form.set("input", call.input().toString()).set("output", call.path("output").toString());
    if (call.has("mask")) {
      String key = Files.isDirectory(call.path("mask")) ? "masks" : "maskfile";
      if (call.has(key)) {
        throw new BadInputException("Give either --mask or --" + key + ", not both.");
      }
      form.set(key, call.path("mask").toString());
    }
    call.setValues(form);
    call.setImages(form, terminal, "mask");
    List<Path> inputs = call.inputs();
    long failed;
    try (AtomicOutputs outputs =
        new AtomicOutputs(inputs, call.isOn("overwrite") || call.isOn("resume"))) {
      JsonReport.claim(call, outputs);
      long started = System.nanoTime();
      CommandResults results = form.run(terminal.session(call.threads()).withFiles(this));
      Map<String, Object> report = JsonReport.of(call, form, results, started);
      JsonReport.write(report, call, outputs);
      outputs.commit();
      ResultsTable summary = results.tables().values().iterator().next();
      failed =
          IntStream.range(0, summary.size())
              .filter(row -> summary.getStringValue("status", row).equals("failed"))
              .count();
    } catch (BadInputException e) {
      // ImageJ has one way to stop a macro. Here a failure to write has its own exit status.
      if (e.getCause() instanceof UncheckedIOException) {
        throw (UncheckedIOException) e.getCause();
      }
      throw e;
    }
    if (failed > 0) {
      throw new BadInputException(
          failed
              + " of the images failed. The summary says why; mend them and run again with --resume.");
    }
    return Main.DONE;
  }

  @Override
  public boolean isImage(Path file) {
    return FileNames.hasExtension(file, "tif", "tiff", "btf", "tf8", "png", "jpg", "jpeg", "bmp");
  }

  @Override
  public ImagePlus read(Path file) {
    LoadedImage picture = ImageFormats.read(file);
    if (!call.isOn("float")) {
      picture.requireExact();
    }
    picture.notes().forEach(terminal::say);
    return picture.image();
  }
}
