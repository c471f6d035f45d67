package lacuna.cli;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lacuna.cli.files.ImageFiles;
import lacuna.cli.files.Outputs;
import lacuna.cli.files.Picture;
import lacuna.commands.InpaintFolder;
import lacuna.imagej.Form;
import lacuna.imagej.Results;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** Runs {@code inpaint} on a folder: {@code Inpaint Folder...}, with the command line's formats. */
final class FolderRun implements lacuna.imagej.batch.ImageFiles {
  private final Call call;
  private final Terminal terminal;
  private @Nullable IOException writeFailure;

  FolderRun(Call call, Terminal terminal) {
    this.call = call;
    this.terminal = terminal;
  }

  int run() {
    Form form = Form.of(InpaintFolder.class);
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
    try (Outputs outputs = new Outputs(inputs, call.isOn("overwrite") || call.isOn("resume"))) {
      Reports.claim(call, outputs);
      long started = System.nanoTime();
      Results results = form.run(terminal.session(call.threads()).withFiles(this));
      Map<String, Object> report = Reports.of(call, form, results, started);
      Reports.write(report, call, outputs);
      outputs.commit();
      ResultsTable summary = results.tables().values().iterator().next();
      failed =
          IntStream.range(0, summary.size())
              .filter(row -> summary.getStringValue("status", row).equals("failed"))
              .count();
    } catch (BadInputException e) {
      // ImageJ has one way to stop a macro. Here a failure to write has its own exit status.
      if (writeFailure != null) {
        throw new UncheckedIOException("Cannot write in " + call.path("output"), writeFailure);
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
    return ImageFiles.hasExtension(file, "tif", "tiff", "btf", "tf8", "png", "jpg", "jpeg", "bmp");
  }

  @Override
  public ImagePlus read(Path file) {
    Picture picture = ImageFiles.read(file);
    if (!call.isOn("float")) {
      picture.requireExact();
    }
    picture.notes().forEach(terminal::say);
    return picture.image();
  }

  @Override
  public void write(ImagePlus image, Path file) throws IOException {
    try {
      Outputs.writeThrough(file, out -> ImageFiles.writeTiff(image, out));
    } catch (IOException e) {
      writeFailure = e;
      throw e;
    }
  }
}
