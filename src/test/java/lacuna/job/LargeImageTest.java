package lacuna.job;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.io.FileSaver;
import ij.process.FloatProcessor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import lacuna.cli.CommandLineRunner;
import lacuna.io.ImageFormats;
import lacuna.job.ZarrStores.Volume;
import lacuna.job.task.TaskRunner;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Masks, pyramids, resuming and failures of a job that works block by block. */
class LargeImageTest {
  private static final String FILL =
      "inpaint ~/in.zarr --mask ~/mask.zarr --method harmonic --block 16384 --output ";

  @TempDir Path folder;
  private CommandLineRunner shell;
  private final Volume truth = SeamsTest.scene(160, 128, 8);
  private final Volume mask = truth.map((x, y, z) -> Math.hypot(x - 64, y - 64) < 7 ? 1 : 0);
  private final Volume damaged =
      truth.map((x, y, z) -> mask.at(x, y, z) > 0 ? 9000 : truth.at(x, y, z));

  @BeforeEach
  void writeStores() throws IOException {
    shell = new CommandLineRunner(folder);
    ZarrStores.write(
        folder.resolve("in.zarr"), damaged, halve(damaged, 0), halve(halve(damaged, 0), 0));
    ZarrStores.write(folder.resolve("mask.zarr"), mask);
  }

  /** Averages 2 by 2 pixels, and so many more on each side. */
  private static Volume halve(Volume fine, int blur) {
    return Volume.of(
        fine.width() / 2,
        fine.height() / 2,
        fine.depth(),
        (x, y, z) -> {
          double sum = 0;
          for (int j = -blur; j < 2 + blur; j++) {
            for (int i = -blur; i < 2 + blur; i++) {
              sum +=
                  fine.at(
                      Math.floorMod(2 * x + i, fine.width()),
                      Math.floorMod(2 * y + j, fine.height()),
                      z);
            }
          }
          return sum / (4 * (1 + blur) * (1 + blur));
        });
  }

  private Volume result(String name, int level, Volume like) throws IOException {
    return ZarrStores.read(folder.resolve(name).resolve(String.valueOf(level)), like);
  }

  @Test
  void keepsThePyramidConsistentAndCopiesSoundBlocks() throws IOException {
    var before = ZarrStores.contents(folder.resolve("in.zarr"));
    shell.succeed(FILL + "~/out.zarr --report ~/r.json");
    Volume half = halve(result("out.zarr", 0, truth), 0);
    assertArrayEquals(half.values(), result("out.zarr", 1, half).values(), 1e-3f);
    assertArrayEquals(
        halve(half, 0).values(), result("out.zarr", 2, halve(half, 0)).values(), 1e-3f);
    assertEquals(
        List.of(16, 8),
        List.of(
            shell.json("r.json").get("blocks").asInt(),
            shell.json("r.json").get("blocks_solved").asInt()));
    assertEquals(before, ZarrStores.contents(folder.resolve("in.zarr")));
    assertEquals(List.of("in.zarr", "mask.zarr", "out.zarr", "r.json"), shell.names());
  }

  @Test
  void removesDamageThatBledIntoASmoothedPyramidAndKeepsTheRest() throws IOException {
    Volume smoothed = halve(damaged, 1);
    ZarrStores.write(folder.resolve("in.zarr"), damaged, smoothed);
    shell.succeed(FILL + "~/out.zarr");
    Volume half = result("out.zarr", 1, smoothed);
    half.map(
        (x, y, z) -> {
          assertTrue(half.at(x, y, z) < 1100);
          assertTrue(Math.hypot(x - 32, y - 32) < 7 || half.at(x, y, z) == smoothed.at(x, y, z));
          return 0;
        });
  }

  @Test
  void takesTheMaskFromOnePlaneOrFromNaN() throws IOException {
    shell.succeed(FILL + "~/a.zarr");
    float[] plane = Volume.of(160, 128, 1, (x, y, z) -> 1 - mask.at(x, y, 0)).values();
    new FileSaver(new ImagePlus("", new FloatProcessor(160, 128, plane)))
        .saveAsTiff(folder.resolve("m.tif").toString());
    shell.succeed(FILL.replace("mask.zarr", "m.tif") + "~/b.zarr --invert");
    ZarrStores.write(
        folder.resolve("nan.zarr"),
        truth.map((x, y, z) -> mask.at(x, y, z) > 0 ? Double.NaN : truth.at(x, y, z)));
    shell.succeed("inpaint ~/nan.zarr --method harmonic --block 16384 --output ~/c.zarr");
    assertArrayEquals(result("a.zarr", 0, truth).values(), result("b.zarr", 0, truth).values());
    assertArrayEquals(result("a.zarr", 0, truth).values(), result("c.zarr", 0, truth).values());
  }

  @Test
  void growsAcrossBlocksAndFillsListedSlices() throws IOException {
    Volume dot = truth.map((x, y, z) -> x == 63 && y == 63 ? 1 : 0);
    ZarrStores.write(folder.resolve("mask.zarr"), dot);
    shell.succeed(
        FILL.replace("16384", "65536") + "~/out.zarr --grow 9 --slices 4 --report ~/r.json");
    Mask wanted =
        Mask.of(dot.img()).grow(9).union(Mask.of(dot.map((x, y, z) -> z == 3 ? 1 : 0).img()));
    Volume whole = damaged.map(damaged::at);
    Inpaint.inPlace(
        Method.HARMONIC, whole.img(), wanted, InpaintOptions.defaults().withSpacing(1, 1, 2));
    assertEquals(wanted.count(), shell.json("r.json").get("unknown_pixels").asLong());
    assertArrayEquals(whole.values(), result("out.zarr", 0, truth).values(), 0.8f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "tv --noise --seed 3", "tv --lambda 20"})
  void givesOneResultHoweverTasksAreOrderedOrRepeated(String method) throws IOException {
    String fill = FILL.replace("harmonic", method);
    shell.succeed(fill + "~/a.zarr");
    TaskRunner elsewhere =
        (tasks, monitor) -> {
          for (int i = 2 * tasks.count() - 1; i >= 0; i--) {
            tasks.run(i % tasks.count(), 1, Monitor.NONE);
          }
        };
    new CommandLineRunner(folder, threads -> elsewhere).succeed(fill + "~/b.zarr");
    assertEquals(
        ZarrStores.contents(folder.resolve("a.zarr")),
        ZarrStores.contents(folder.resolve("b.zarr")));
    assertEquals(truth.at(64, 64, 2), result("a.zarr", 0, truth).at(64, 64, 2), 320);
  }

  /** Runs the fill until the disk fills up, after so many of the tasks whose name has some word. */
  private void interruptAfter(int count, String word) {
    AtomicInteger left = new AtomicInteger(count);
    TaskRunner failing =
        (tasks, monitor) -> {
          for (int i = 0; i < tasks.count(); i++) {
            if (tasks.name().contains(word) && left.getAndDecrement() == 0) {
              throw new UncheckedIOException(
                  "Cannot write", new IOException("No space left on device"));
            }
            tasks.run(i, 1, Monitor.NONE);
          }
        };
    CommandLineRunner.Outcome outcome =
        new CommandLineRunner(folder, threads -> failing).run((FILL + "~/out.zarr").split(" "));
    assertEquals(1, outcome.status());
    assertTrue(outcome.err().contains("the disk is full"), outcome.err());
    assertFalse(Files.exists(folder.resolve("out.zarr")));
    assertFalse(ImageFormats.isStore(folder.resolve("out.zarr.partial")));
  }

  @ParameterizedTest
  @CsvSource({"3, /fill", "1, /write"})
  void resumesWithoutRedoingFinishedBlocks(int tasks, String pass) throws IOException {
    shell.succeed(FILL + "~/whole.zarr");
    interruptAfter(tasks, pass);
    Path finished = folder.resolve("out.zarr.partial/journal/fill-0.zip");
    FileTime marker = FileTime.fromMillis(1_000_000);
    Files.setLastModifiedTime(finished, marker);
    shell.refuse(FILL + "~/out.zarr --grow 1", "unfinished output of another job");
    interruptAfter(1, "/write");
    assertEquals(marker, Files.getLastModifiedTime(finished));
    assertTrue(shell.succeed(FILL + "~/out.zarr").contains("Resuming"));
    assertEquals(
        ZarrStores.contents(folder.resolve("whole.zarr")),
        ZarrStores.contents(folder.resolve("out.zarr")));
  }

  @Test
  void doesNotResumeFromAMaskThatHasSinceChanged() throws IOException {
    interruptAfter(6, "/fill");
    ZarrStores.write(
        folder.resolve("mask.zarr"),
        mask.map((x, y, z) -> Math.hypot(x - 64, y - 64) < 12 ? 1 : 0));
    Files.setLastModifiedTime(folder.resolve("mask.zarr/0/0.1.1"), FileTime.fromMillis(1_000_000));
    assertTrue(shell.succeed(FILL + "~/out.zarr").contains("starts over"));
    shell.succeed(FILL + "~/fresh.zarr");
    assertEquals(
        ZarrStores.contents(folder.resolve("fresh.zarr")),
        ZarrStores.contents(folder.resolve("out.zarr")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"in.zarr/0/1.3.4", "in.zarr/2/0.0.1", "mask.zarr/0/0.0.0"})
  void namesACorruptChunkAndGoesOnOnceItIsRestored(String chunk) throws IOException {
    byte[] sound = Files.readAllBytes(folder.resolve(chunk));
    Files.write(folder.resolve(chunk), new byte[100]);
    shell.refuse(FILL + "~/out.zarr", chunk + " is corrupt");
    assertFalse(Files.exists(folder.resolve("out.zarr")));
    Files.write(folder.resolve(chunk), sound);
    shell.succeed(FILL + "~/out.zarr");
    assertNotEquals(9000, result("out.zarr", 0, truth).at(64, 64, 0));
  }

  @Test
  void refusesBadInputAndLeavesNothing() throws IOException {
    ZarrStores.write(folder.resolve("small.zarr"), Volume.of(9, 9, 1, (x, y, z) -> 1));
    Files.createDirectories(folder.resolve("mine.zarr/thesis"));
    List<String> names = shell.names();
    shell.refuse(FILL + "~/in.zarr --overwrite", "would write over the input");
    shell.refuse(FILL + "~/in.zarr/0/x.zarr", "would write over the input");
    shell.refuse(FILL + "~/out.zarr --report ~/in.zarr/.zattrs --overwrite", "would write over");
    shell.refuse(FILL + "~/small.zarr", "--overwrite");
    shell.refuse(FILL + "~/mine.zarr --overwrite", "is not a Zarr");
    shell.refuse(FILL + "~/out.jpg", ".zarr");
    shell.refuse(FILL + "~/out.zarr --gamma 2", "has no option");
    shell.refuse(FILL + "~/out.zarr --slices 9", "within 1-8");
    shell.refuse(FILL + "~/out.zarr --slices 1-8", "covers the whole image");
    shell.refuse(FILL.replace("mask.zarr", "small.zarr") + "~/out.zarr", "is 9x9 but");
    shell.refuse("inpaint ~/in.zarr --output ~/out.zarr", "There is no mask");
    shell.refuse("inpaint s3://bucket/a.zarr --output ~/out.zarr", "is a URL");
    assertEquals(names, shell.names());
    shell.refuse(FILL + "~/out.zarr --slices 2 --axes xy", "no known pixel");
  }

  @Test
  void saysWhatIsWrongWithMetadata() throws IOException {
    Path attributes = folder.resolve("in.zarr/.zattrs");
    String sound = Files.readString(attributes);
    Files.writeString(attributes, "\n" + sound.replace("[2,1,1]", "[2,1,1,]"));
    shell.refuse(FILL + "~/out.zarr", "not valid JSON in UTF-8, at line 2");
    Files.writeString(attributes, sound.replace("[2,1,1]", "[null,1,1]"));
    assertTrue(shell.succeed(FILL + "~/out.zarr --axes xyz").contains("no usable scale along z"));
  }

  @Test
  void replacesAnOutputWhenAsked() throws IOException {
    ZarrStores.write(folder.resolve("out.zarr"), truth, truth, truth, truth);
    shell.succeed(FILL + "~/out.zarr --overwrite");
    assertFalse(Files.exists(folder.resolve("out.zarr/3")));
    assertEquals("harmonic", shell.json("out.zarr/.zattrs").at("/lacuna/0/method").asText());
  }
}
