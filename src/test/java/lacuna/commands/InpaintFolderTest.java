package lacuna.commands;

import static lacuna.commands.Fixtures.SESSION;
import static lacuna.commands.Fixtures.assertRefused;
import static lacuna.commands.Fixtures.assertSaid;
import static lacuna.commands.Fixtures.bits;
import static lacuna.commands.Fixtures.invocation;
import static lacuna.commands.Fixtures.mask;
import static lacuna.commands.Fixtures.ramp;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.io.RoiEncoder;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InpaintFolderTest {
  @TempDir Path root;
  private Path in;
  private Path out;

  @BeforeEach
  void makeFolders() throws IOException {
    in = Files.createDirectory(root.resolve("my images"));
    out = root.resolve("out/put");
  }

  private static Path save(ImagePlus image, Path file) {
    FileSaver saver = new FileSaver(image);
    String path = file.toString();
    assertTrue(
        path.endsWith(".png")
            ? saver.saveAsPng(path)
            : path.endsWith(".jpg") ? saver.saveAsJpeg(path) : saver.saveAsTiff(path));
    return file;
  }

  private Path damaged(String name, int bits) {
    ImagePlus image = ramp(bits);
    image.getProcessor().set(6, 6, 0);
    return save(image, in.resolve(name));
  }

  private CommandInvocation batch(String options) {
    return invocation(InpaintFolder.class, "method=harmonic " + options)
        .set("input", in.toString())
        .set("output", out.toString());
  }

  private CommandInvocation withMask(String options) {
    return batch(options).setImage("mask", mask(ramp(8), 6, 6, 1, 1));
  }

  private static List<String> column(CommandResults results, String heading) {
    ResultsTable table = results.tables().get("Inpainting Summary");
    return IntStream.range(0, table.size())
        .mapToObj(row -> table.getStringValue(heading, row))
        .toList();
  }

  /** Returns the names in the output folder, but for the report and what a resumed run needs. */
  private List<String> written() throws IOException {
    try (Stream<Path> files = Files.list(out)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> !name.matches("lacuna-(report.html|resume-.*zip)"))
          .sorted()
          .toList();
    }
  }

  private List<String> csv() throws IOException {
    return Files.readAllLines(out.resolve("lacuna-summary.csv"));
  }

  @Test
  void oneMaskServesAllAndIsSavedBesideEachResult() throws IOException {
    damaged("a.TIF", 16);
    damaged("a.png", 24);
    damaged("b.png", 16);
    Files.writeString(in.resolve("notes.txt"), "not an image");
    Path mask = save(mask(ramp(8), 6, 6, 1, 1), in.resolve("map.tif"));
    CommandResults results = batch("").set("maskfile", mask.toString()).run(SESSION);
    assertEquals(
        List.of(
            "a.TIF-filled-mask.tif",
            "a.TIF.tif",
            "a.png-filled-mask.tif",
            "a.png.tif",
            "b-filled-mask.tif",
            "b.tif",
            "lacuna-summary.csv"),
        written());
    assertSaid(results, "Filled 3 of 3 images");
    assertArrayEquals(bits(ramp(24)), bits(IJ.openImage(out.resolve("a.png.tif").toString())));
    ImagePlus result = IJ.openImage(out.resolve("b.tif").toString());
    assertArrayEquals(bits(ramp(16)), bits(result));
    assertEquals(
        "run(\"Inpaint...\", \"method=harmonic mask=map.tif\");", result.getProp("Lacuna.macro"));
    assertArrayEquals(
        bits(mask(result, 6, 6, 1, 1)),
        bits(IJ.openImage(out.resolve("b-filled-mask.tif").toString())));
    assertTrue(
        csv().get(3).startsWith("\"b.png\",\"done\",\"b.tif\",\"1\",\"true\","), csv().get(3));
  }

  @Test
  void anExportKeepsItsNameBesideItsOriginal() throws IOException {
    damaged("a.tif", 8);
    Files.writeString(in.resolve("a.czi"), "ZISRAWFILE");
    CommandResults results = withMask("").run(SESSION);
    assertEquals(List.of("", "a.tif"), column(results, "output"));
    assertSaid(results, "Zeiss CZI, which needs Bio-Formats");
  }

  @Test
  void masksPairByNameInTheirOwnFolderOrBesideTheImages() throws IOException {
    for (String name : List.of("a", "b", "c", "d")) {
      damaged(name + ".tif", 8);
    }
    for (Path folder : List.of(Files.createDirectory(root.resolve("masks")), in)) {
      save(mask(ramp(8), 6, 6, 2, 1), folder.resolve(folder.equals(in) ? "A-mask.png" : "a.png"));
      save(mask(ramp(8), 6, 6, 3, 1), folder.resolve("b_mask.tif"));
      RoiEncoder.save(new Roi(6, 6, 2, 2), folder.resolve("c.roi").toString());
      CommandResults results = batch("overwrite").set("masks", folder.toString()).run(SESSION);
      assertEquals(List.of("2", "3", "4", ""), column(results, "filled_pixels"));
      assertSaid(results, "d.tif failed: It has no mask");
    }
  }

  @Test
  void takesARoiSetAndRefusesADamagedOne() throws IOException {
    damaged("a.tif", 8);
    byte[] roi = RoiEncoder.saveAsByteArray(new Roi(6, 6, 2, 2));
    Path set = root.resolve("RoiSet.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(set))) {
      zip.putNextEntry(new ZipEntry("one.roi"));
      zip.write(roi);
    }
    assertEquals(
        List.of("4"),
        column(batch("").set("maskfile", set.toString()).run(SESSION), "filled_pixels"));
    Path cut = Files.write(root.resolve("cut.roi"), Arrays.copyOf(roi, 70));
    assertRefused(
        () -> batch("overwrite").set("maskfile", cut.toString()).run(SESSION),
        "cut.roi",
        "truncated");
    Files.write(set, Arrays.copyOf(Files.readAllBytes(set), 60));
    assertRefused(
        () -> batch("overwrite").set("maskfile", set.toString()).run(SESSION),
        "RoiSet.zip",
        "truncated");
  }

  @Test
  void carriesOnPastBadFilesAndListsThem() throws IOException {
    for (String name : List.of("a cut.tif", "b cut.png", "c cut.jpg")) {
      byte[] whole = Files.readAllBytes(damaged(name, 24));
      Files.write(in.resolve(name), Arrays.copyOf(whole, whole.length - 40));
    }
    Files.writeString(in.resolve("d text.tif"), "not an image at all");
    Files.createFile(in.resolve("e empty.png"));
    save(ramp(8, 9, 9, 1, 1, 1), in.resolve("f small.tif"));
    damaged("g good.tif", 8);
    CommandResults results = withMask("").run(SESSION);
    assertEquals(
        List.of("failed", "failed", "failed", "failed", "failed", "failed", "done"),
        column(results, "status"));
    assertEquals(List.of("g good-filled-mask.tif", "g good.tif", "lacuna-summary.csv"), written());
    assertSaid(results, "a cut.tif is truncated");
    assertSaid(results, "6 failed");
    assertTrue(csv().get(6).contains("but the image is 9x9"));
  }

  @Test
  void resumesWhereItWasStopped() throws IOException {
    for (String name : List.of("a.tif", "b.tif", "c.tif")) {
      damaged(name, 8);
    }
    List<Double> progress = new ArrayList<>();
    Monitor stopsAfterOne =
        new Monitor() {
          @Override
          public void progress(double fraction) {
            progress.add(fraction);
          }

          @Override
          public boolean isCancelled() {
            return Files.exists(out.resolve("a.tif"));
          }
        };
    assertThrows(
        CancellationException.class, () -> withMask("").run(SESSION.withMonitor(stopsAfterOne)));
    assertEquals(List.of("a-filled-mask.tif", "a.tif", "lacuna-summary.csv"), written());
    assertEquals(progress.stream().sorted().toList(), progress);
    assertEquals(1 / 3.0, progress.get(progress.size() - 1));

    String firstRow = csv().get(1);

    assertRefused(() -> withMask("").run(SESSION), "exists", "resume", "overwrite");
    assertRefused(() -> withMask("resume grow=1").run(SESSION), "same options");
    CommandResults results = withMask("resume").run(SESSION);
    assertEquals(List.of("done", "done", "done"), column(results, "status"));
    assertSaid(results, "1 done earlier");
    assertEquals(firstRow, csv().get(1));
    assertEquals(4, csv().size());

    Files.copy(out.resolve("a.tif"), in.resolve("b.tif"), StandardCopyOption.REPLACE_EXISTING);
    results = withMask("resume").run(SESSION);
    assertSaid(results, "of 1 result has changed");
    assertSaid(results, "2 done earlier");
  }

  @Test
  void neverOverwritesItsInputs() throws IOException {
    Path image = damaged("a.tif", 8);
    byte[] before = Files.readAllBytes(image);
    assertRefused(
        () ->
            withMask("overwrite").set("output", in.resolve("../my images").toString()).run(SESSION),
        "never overwritten");
    Files.createDirectories(out);
    Path map = save(mask(ramp(8), 6, 6, 1, 1), out.resolve("a-filled-mask.tif"));
    assertRefused(
        () -> batch("overwrite").set("maskfile", map.toString()).run(SESSION),
        "would replace an input");
    assertArrayEquals(before, Files.readAllBytes(image));
  }

  @Test
  void refusesBadOptionsBeforeItStarts() {
    assertRefused(() -> withMask("").run(SESSION), "no TIFF");
    damaged("a.tif", 8);
    assertRefused(() -> CommandInvocation.of(InpaintFolder.class).run(SESSION), "input", "output");
    assertRefused(
        () -> withMask("").set("input", root.resolve("gone").toString()).run(SESSION),
        "not a folder");
    assertRefused(() -> withMask("lambda=3").run(SESSION), "lambda");
    assertRefused(() -> withMask("resume overwrite").run(SESSION), "not both");
    assertRefused(() -> withMask("").set("masks", in.toString()).run(SESSION), "only one");
    assertRefused(() -> batch("maskfile=gone.roi").run(SESSION), "gone.roi");
    assertFalse(Files.exists(out));
  }

  @Test
  void theSummaryIsSafeInASpreadsheet() throws IOException {
    assumeTrue(!IJ.isWindows());
    for (String name : List.of("=1+1.tif", "@x;-2.tif", "a\"b,c\nd.tif")) {
      damaged(name, 8);
    }
    withMask("").run(SESSION);
    withMask("resume").run(SESSION);
    List<String> lines = csv();
    assertEquals(4, lines.size());
    assertTrue(lines.get(1).startsWith("\"'=1+1.tif\",\"done\",\"'=1+1.tif\",\"1\""), lines.get(1));
    assertTrue(lines.get(2).startsWith("\"'@x;'-2.tif\",\"done\","), lines.get(2));
    assertTrue(
        lines.get(3).startsWith("\"a\"\"b,c d.tif\",\"done\",\"a\"\"b,c d.tif\",\"1\""),
        lines.get(3));
  }

  @Test
  void aFailedWriteEndsTheBatchAndLeavesNoPart() throws IOException {
    damaged("a.tif", 8);
    damaged("b.tif", 8);
    Files.createDirectories(out.resolve("a-filled-mask.tif/in the way"));
    Files.createFile(out.resolve(".lacuna-killed.part"));
    assertRefused(() -> withMask("overwrite").run(SESSION), "The batch stopped", "Cannot write");
    assertEquals(List.of("a-filled-mask.tif", "lacuna-summary.csv"), written());
  }
}
