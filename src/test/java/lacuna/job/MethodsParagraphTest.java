package lacuna.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import lacuna.commands.InpaintImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.job.record.RecordReader;
import lacuna.ops.Method;
import lacuna.ops.Monitor;
import lacuna.ops.Version;
import lacuna.solver.candidate.BlendCandidate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MethodsParagraphTest {
  private static final CommandSession SESSION = CommandSession.detached(Monitor.NONE, 1);

  private static ImagePlus scene() {
    ImagePlus image = IJ.createImage("scene", "16-bit black", 50, 40, 1);
    Random random = new Random(1);
    for (int i = 0; i < 50 * 40; i++) {
      image.getProcessor().set(i, (int) (500 + 4 * (i % 50) + 10 * random.nextGaussian()));
    }
    return image;
  }

  private static CommandResults fill(ImagePlus image, int x, String options) {
    image.setRoi(x, 4, 5, 4);
    return CommandInvocation.of(InpaintImage.class)
        .setAll(options, title -> image)
        .setSource(image)
        .run(SESSION);
  }

  private static void assertSays(String text, String... parts) {
    for (String part : parts) {
      assertTrue(text.contains(part), part + " in " + text);
    }
  }

  @Test
  void tellsOfEveryFillAlsoAfterSaving(@TempDir Path folder) {
    String file = folder.resolve("once.tif").toString();
    IJ.save(fill(scene(), 3, "method=tv lambda=30").image(), file);
    CommandResults twice = fill(IJ.openImage(file), 30, "method=harmonic noise");
    String text = RecordReader.read(ImagePlusImages.of(twice.image())).methods();
    assertSays(text, Version.number(), "20 pixels (1%)", "lambda: 30", "Getreuer 2012", "denoised");
    assertSays(text.substring(text.indexOf("then")), "harmonic interpolation", "Synthetic noise");
    assertEquals(text, JobFacts.forReport(twice.job().orElseThrow()).get("methods"));
  }

  @Test
  void citesJustTheEstimatorsThatRan() {
    JobResult result = fill(scene(), 3, "").job().orElseThrow();
    String text = MethodsParagraph.of(result).text();
    Set<String> ran = result.report().orElseThrow().estimators().keySet();
    assertFalse(ran.isEmpty());
    for (BlendCandidate candidate : BlendCandidate.values()) {
      assertNotEquals(candidate.label(), Citations.of(candidate.label()));
      assertEquals(
          ran.contains(candidate.label()), text.contains(" " + Citations.of(candidate.label())));
    }
    for (Method method : EnumSet.complementOf(EnumSet.of(Method.AUTO, Method.ADAPTIVE))) {
      assertNotEquals(method.key(), Citations.of(method.key()));
    }
  }

  @Test
  void addsUpOverImages() {
    MethodsParagraph first =
        MethodsParagraph.of(fill(scene(), 3, "method=tv iterations=5").job().orElseThrow());
    MethodsParagraph second =
        MethodsParagraph.of(fill(scene(), 48, "method=tv iterations=6").job().orElseThrow());
    assertSays(first.plus(second).text(), "2 images", "28 pixels (0.7%)", "iterations: varied");
  }

  @Test
  void keepsWhatAnOlderReleaseRecorded() {
    ImagePlus old = fill(scene(), 3, "method=tv").image();
    old.setProp("Lacuna.methods", null);
    old.setProp("Lacuna.version", "1.1.0");
    assertSays(
        fill(old, 30, "method=harmonic").image().getProp("Lacuna.methods"),
        "Lacuna 1.1.0",
        "method: tv",
        "harmonic interpolation");
  }
}
