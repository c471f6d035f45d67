package lacuna.job.folder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.process.Blitter;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.cli.CommandLineRunner;
import lacuna.commands.InpaintFolder;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandSession;
import lacuna.job.ZarrStores;
import lacuna.job.task.Monitors;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A folder of fields from a screen: equal treatment, triage, the report, and resuming. */
class PlateTest {
  private static final int SIDE = 96;
  private static final double NOISE = 20;

  @TempDir Path folder;
  private CommandLineRunner shell;

  @BeforeEach
  void start() {
    shell = new CommandLineRunner(folder);
  }

  /** Returns the hot pixels of a camera. */
  private static Set<Integer> camera(long seed) {
    return new Random(seed)
        .ints(0, (SIDE / 4 - 1) * (SIDE / 4 - 1))
        .distinct()
        .limit(25)
        .mapToObj(
            cell -> (2 + 4 * (cell / (SIDE / 4 - 1))) * SIDE + 2 + 4 * (cell % (SIDE / 4 - 1)))
        .collect(Collectors.toSet());
  }

  /** Returns some blurred cells on a ground, with noise. */
  private static ImageProcessor field(long scene, long seed, double brightness) {
    Random cells = new Random(scene * 7919);
    ImageProcessor field = new FloatProcessor(SIDE, SIDE);
    for (int cell = 0; cell < 12; cell++) {
      field.setValue(brightness * (300 + 500 * cells.nextDouble()));
      field.fillOval(cells.nextInt(SIDE) - 7, cells.nextInt(SIDE) - 7, 15, 13);
    }
    field.blurGaussian(2);
    Random noise = new Random(seed * 104729 + 1);
    IntStream.range(0, SIDE * SIDE)
        .forEach(i -> field.setf(i, (float) (field.getf(i) + 300 + NOISE * noise.nextGaussian())));
    return field.convertToShortProcessor(false);
  }

  private void save(String name, ImageProcessor field, Set<Integer> hot, double sigmas)
      throws IOException {
    hot.forEach(i -> field.set(i, Math.min(65535, field.get(i) + (int) (sigmas * NOISE))));
    Path file = folder.resolve("in").resolve(name);
    Files.createDirectories(file.getParent());
    new FileSaver(new ImagePlus("", field)).saveAsTiff(file.toString());
  }

  private void savePlate(String prefix, int count, Set<Integer> hot, double sigmas)
      throws IOException {
    for (int n = 0; n < count; n++) {
      int seed = prefix.hashCode() * 100 + n;
      save(String.format("%s%02d.tif", prefix, n), field(seed, seed, 1), hot, sigmas);
    }
  }

  private Set<Integer> marked(String name) {
    ImageProcessor mask = IJ.openImage(folder.resolve(name).toString()).getProcessor();
    return IntStream.range(0, SIDE * SIDE)
        .filter(i -> mask.get(i) != 0)
        .boxed()
        .collect(Collectors.toSet());
  }

  private Map<String, SummaryRow> summary(String output) throws IOException {
    return new TreeMap<>(new BatchSummaryCsv(folder.resolve(output)).read());
  }

  private Map<String, String> toCheck(String output) throws IOException {
    return summary(output).values().stream()
        .filter(row -> !row.get("check").isEmpty())
        .collect(Collectors.toMap(row -> row.get("file"), row -> row.get("check")));
  }

  @Test
  void repairsFaintHotPixelsInEveryFieldAndNamesOnlyTheBadFields() throws IOException {
    Set<Integer> hot = camera(1);
    savePlate("A", 24, hot, 5);
    save("dark.tif", field(0, 1, 0), hot, 5);
    ImageProcessor glare = field(2, 2, 1);
    glare.multiply(100);
    save("glare.tif", glare, hot, 5);
    Set<Integer> shower = new HashSet<>(camera(5));
    shower.addAll(camera(6));
    ImageProcessor hit = field(3, 3, 1);
    shower.forEach(i -> hit.set(i + 1, 9000));
    save("hit<b>&.tif", hit, hot, 5);
    Files.writeString(folder.resolve("in/torn.tif"), "II*");

    CommandLineRunner.Outcome outcome =
        shell.run("repair", "~/in", "--method", "biharmonic", "--output", "~/out");
    assertEquals(2, outcome.status());
    for (int n = 0; n < 24; n++) {
      assertEquals(hot, marked(String.format("out/A%02d-filled-mask.tif", n)));
    }
    assertEquals(hot, marked("out/lacuna-camera-1.tif"));
    Map<String, String> named = toCheck("out");
    assertEquals(
        Set.of("dark.tif", "glare.tif", "hit<b>&.tif", "torn.tif"),
        named.keySet(),
        named.toString());
    assertTrue(
        named.get("dark.tif").startsWith("blank") && named.get("glare.tif").startsWith("saturated"),
        named.toString());
    assertEquals(
        List.of("more defects than its group", "failed"),
        List.of(named.get("hit<b>&.tif"), named.get("torn.tif")));
    assertEquals(
        List.of("25", "0"),
        List.of(
            summary("out").get("A07.tif").get("spots"),
            summary("out").get("A07.tif").get("corrected_pixels")));

    String page = Files.readString(folder.resolve("out/lacuna-report.html"));
    assertTrue(
        page.indexOf("hit&lt;b&gt;&amp;.tif") < page.indexOf("A00.tif")
            && page.contains("hit&lt;"));
    assertFalse(
        page.contains("hit<b>")
            || page.contains("<script")
            || page.matches("(?s).*(src|href)=\"(?!data:).*"));
    assertTrue(
        page.contains("27 images were processed")
            && page.contains("Least certain")
            && page.contains("lacuna-camera-1.tif"));
  }

  @Test
  void twoCamerasOfOneSizeGetAMapEach() throws IOException {
    savePlate("A", 10, camera(1), 8);
    savePlate("B", 9, camera(2), 8);
    shell.succeed("detect ~/in --output ~/out");
    for (int n = 0; n < 9; n++) {
      assertEquals(camera(1), marked("out/A0" + n + "-mask.tif"));
      assertEquals(camera(2), marked("out/B0" + n + "-mask.tif"));
    }
    assertFalse(Files.exists(folder.resolve("out/A00.tif")));
    shell.succeed("inpaint ~/in --masks ~/out --method harmonic --output ~/filled");
    assertEquals(camera(2), marked("filled/B03-filled-mask.tif"));
  }

  @Test
  void aStrayFileFromAnotherCameraKeepsItsPixelsAndIsNamed() throws IOException {
    savePlate("A", 16, camera(1), 6);
    savePlate("B", 1, Set.of(), 0);
    assertTrue(
        shell
            .succeed("repair ~/in --method harmonic --output ~/out")
            .contains("Repaired 16 of 17 images; 1 needed nothing"));
    assertEquals(Set.of(), marked("out/B00-filled-mask.tif"));
    assertEquals(Set.of("B00.tif"), toCheck("out").keySet());
  }

  @Test
  void stillPunctaOfAFilmAreSpecimen() throws IOException {
    for (int frame = 0; frame < 16; frame++) {
      ImageProcessor puncta = new FloatProcessor(SIDE, SIDE);
      camera(3).forEach(i -> puncta.setf(i, 2000));
      puncta.blurGaussian(0.9);
      ImageProcessor picture = field(1, frame, 1);
      picture.copyBits(puncta.convertToShortProcessor(false), 0, 0, Blitter.ADD);
      save("t" + frame + ".tif", picture, Set.of(), 0);
    }
    assertTrue(shell.succeed("repair ~/in --output ~/out").contains("Repaired 0 of 16 images"));
    assertEquals(Map.of(), toCheck("out"));
  }

  @Test
  void aDarkFrameServesAllFiles() throws IOException {
    savePlate("A", 2, camera(1), 2);
    save("../dark.tif", field(0, 9, 0), camera(1), 40);
    shell.succeed("repair ~/in --dark ~/dark.tif --method harmonic --output ~/out");
    assertEquals(camera(1), marked("out/A01-filled-mask.tif"));
  }

  @Test
  void namesAStripedFieldAndDestripesOnlyThat() throws IOException {
    savePlate("A", 3, Set.of(), 0);
    ImageProcessor curtained = field(4, 4, 1);
    int[] offsets = new Random(1).ints(SIDE, -60, 60).toArray();
    IntStream.range(0, SIDE * SIDE)
        .forEach(i -> curtained.set(i, curtained.get(i) + offsets[i % SIDE]));
    save("striped.tif", curtained, Set.of(), 0);
    shell.succeed("repair ~/in --find spots --output ~/out");
    assertEquals(Map.of("striped.tif", "striped: see Remove Stripes"), toCheck("out"));
    assertTrue(
        shell
            .succeed("destripe ~/in --output ~/even")
            .contains("Removed stripes from 1 of 4 images"));
    assertEquals(SIDE * SIDE, marked("even/striped-corrected-mask.tif").size());
  }

  @Test
  void mirrorsSubfoldersOnlyIfAsked() throws IOException {
    for (String name : List.of("top.tif", "A1/field.tif", "A2/deep/field.tif")) {
      save(name, field(1, name.length(), 1), Set.of(500), 200);
    }
    assertTrue(
        shell.succeed("repair ~/in --method harmonic --output ~/flat").contains("2 subfolders"));
    assertEquals(Set.of("top.tif"), summary("flat").keySet());
    for (String again : List.of("", " --overwrite")) {
      shell.succeed("repair ~/in --recursive --method harmonic --output ~/in/results" + again);
      assertEquals(
          Set.of("top.tif", "A1/field.tif", "A2/deep/field.tif"), summary("in/results").keySet());
    }
    assertEquals(Set.of(500), marked("in/results/A2/deep/field-filled-mask.tif"));
  }

  @Test
  void aResumedRunEndsWithTheSameBytesAndKeepsItsMap() throws IOException {
    savePlate("A", 16, camera(1), 6);
    shell.succeed("repair ~/in --threads 1 --output ~/whole");
    CommandInvocation call = CommandInvocation.of(InpaintFolder.class).set("repair", "true");
    call.set("input", folder.resolve("in").toString())
        .set("output", folder.resolve("out").toString());
    Monitor stopsEarly =
        Monitors.of(share -> {}, () -> Files.exists(folder.resolve("out/A04.tif")));
    assertThrows(
        CancellationException.class, () -> call.run(CommandSession.detached(stopsEarly, 2)));
    shell.succeed("repair ~/in --threads 2 --resume --output ~/out");
    Map<String, ByteBuffer> whole = ZarrStores.contents(folder.resolve("whole"));
    Map<String, ByteBuffer> resumed = ZarrStores.contents(folder.resolve("out"));
    assertEquals(whole.keySet(), resumed.keySet());
    // The summary has each file's time.
    assertEquals(
        List.of(),
        whole.keySet().stream()
            .filter(name -> !name.endsWith(".csv") && !whole.get(name).equals(resumed.get(name)))
            .toList());

    Set<Integer> worn = new HashSet<>(camera(1));
    worn.add(SIDE * 40 + 40);
    savePlate("B", 20, worn, 4);
    shell.succeed("repair ~/in --resume --output ~/out");
    assertEquals(camera(1), marked("out/B11-filled-mask.tif"));
  }
}
