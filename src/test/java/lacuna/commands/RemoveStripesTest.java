package lacuna.commands;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.process.ColorProcessor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import lacuna.cli.CommandLineRunner;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.PlanePreview;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.io.ImageFormats;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.job.task.Monitors;
import lacuna.ops.Monitor;
import lacuna.stripes.StripedScenes;
import lacuna.stripes.StripedScenes.Scene;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemoveStripesTest {
  private static final int SIDE = 112;
  private static final Scene TRUTH = StripedScenes.noisy(StripedScenes.cells(1), 5);
  private static final Scene LINES = StripedScenes.stripes(2, 0);
  private static final CommandSession SESSION = CommandSession.detached(Monitor.NONE, 1);

  /** Returns a stack whose first plane has stripes of some strength, and whose others have none. */
  private static ImagePlus window(double strength, int planes) {
    Scene scene = (x, y, p) -> TRUTH.at(x, y, p) + (p == 0 ? strength * LINES.at(x, y, p) : 0);
    return ImagePlusImages.toImagePlus(
        StripedScenes.image(scene, SampleType.UINT16, SIDE, SIDE, planes));
  }

  private static CommandInvocation call(ImagePlus source, String options) {
    return CommandInvocation.of(RemoveStripes.class)
        .setAll(options, title -> null)
        .setSource(source);
  }

  @Test
  void declaresThatAllPixelsWereCorrectedAndKeepsWhatWasRemoved() {
    ImagePlus source = window(40, 1);
    CommandResults made = call(source, "showstripes").run(SESSION);
    LazyImage result = ImagePlusImages.of(made.image());
    assertTrue(StripedScenes.error(result, TRUTH) < 5);

    JobRecord record = RecordReader.read(result);
    assertEquals(SIDE * SIDE, record.corrected.in(result).count());
    assertTrue(record.filled.isEmpty());
    assertTrue(
        record
            .methods()
            .matches(
                ".*vertical stripes, all pixels were corrected, by [34]\\d\\S* grey levels.*doi.*"),
        record.methods());
    ImagePlus removed = made.images().get("stripes");
    for (int i = 0; i < SIDE * SIDE; i++) {
      float change = source.getProcessor().getf(i) - made.image().getProcessor().getf(i);
      assertEquals(change, removed.getProcessor().getf(i), 0.501);
    }
  }

  @Test
  void returnsASoundImageBitForBitAndSaysSo() {
    ImagePlus source = window(0, 1);
    CommandResults made = call(source, "").run(SESSION);
    assertArrayEquals(
        (short[]) source.getProcessor().getPixels(),
        (short[]) made.image().getProcessor().getPixels());
    assertTrue(
        made.messages().get(0).startsWith("No stripes were found"), made.messages().toString());
    assertTrue(RecordReader.read(ImagePlusImages.of(made.image())).corrected.isEmpty());
  }

  @Test
  void correctsEachColourOfAnRgbImage() {
    ColorProcessor striped = new ColorProcessor(SIDE, SIDE);
    for (int i = 0; i < SIDE * SIDE; i++) {
      int value = (int) (TRUTH.at(i % SIDE, i / SIDE, 0) / 10 + 8 * LINES.at(i % SIDE, 0, 0));
      striped.set(i, Math.max(0, Math.min(255, value)) * 0x010101);
    }
    ImagePlus result = call(new ImagePlus("rgb", striped), "").run(SESSION).image();
    assertEquals(ImagePlus.COLOR_RGB, result.getType());
    assertTrue(
        StripedScenes.error(ImagePlusImages.of(result), (x, y, p) -> TRUTH.at(x, y, 0) / 10) < 3);
  }

  @Test
  void aWindowAVirtualStackAndAFileGiveTheSame(@TempDir Path folder) throws IOException {
    IJ.save(window(40, 2), folder.resolve("in.tif").toString());
    LazyImage wanted = ImagePlusImages.of(call(window(40, 2), "").run(SESSION).image());
    assertEquals(SIDE * SIDE, RecordReader.read(wanted).corrected.in(wanted).count());

    ImagePlus virtual =
        call(IJ.openVirtual(folder.resolve("in.tif").toString()), "").run(SESSION).image();
    assertTrue(virtual.getStack().isVirtual());
    CommandLineRunner shell = new CommandLineRunner(folder);
    shell.succeed("destripe ~/in.tif --output ~/out.zarr --threads 3 --report ~/report.json");
    assertEquals(1, shell.json("report.json").at("/stripes/planes").asInt());
    for (LazyImage other :
        new LazyImage[] {
          ImagePlusImages.of(virtual), ImageFormats.read(folder.resolve("out.zarr"))
        }) {
      assertArrayEquals((short[]) wanted.read(wanted).array, (short[]) other.read(other).array);
      assertEquals(RecordReader.read(wanted).methods(), RecordReader.read(other).methods());
    }
    shell.refuse("destripe ~/in.tif --output ~/no.tif --strength 3", "strength");
  }

  @Test
  void thePreviewShowsWhatIsRemovedBesideTheResult() {
    PlanePreview preview = call(window(40, 1), "").preview(SESSION);
    assertNotNull(preview.picture());
    assertNotNull(preview.sidePicture());
    assertTrue(preview.caption().contains("vertical stripes"), preview.caption());
    assertNull(call(window(0, 1), "").preview(SESSION).sidePicture());
  }

  @Test
  void canBeCancelledUnderWay() {
    double[] done = {0};
    Monitor monitor = Monitors.of(fraction -> done[0] = fraction, () -> done[0] > 0.04);
    assertThrows(
        CancellationException.class,
        () -> call(window(40, 2), "").run(SESSION.withMonitor(monitor)));
    assertTrue(done[0] < 1);
  }

  @Test
  void aRepairLeavesStripesAndNamesThisCommand() {
    for (int strength : new int[] {0, 40}) {
      CommandResults made =
          CommandInvocation.of(RepairDefects.class)
              .setAll("find=spots method=harmonic", title -> null)
              .setSource(window(strength, 1))
              .run(SESSION);
      assertEquals(strength > 0, made.messages().toString().contains("Remove Stripes"));
      assertFalse(made.job().orElseThrow().stripes().isPresent());
    }
  }
}
