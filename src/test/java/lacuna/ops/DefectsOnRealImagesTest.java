package lacuna.ops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.io.Opener;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import lacuna.imagej.image.ImagePlusPixels;
import net.imglib2.type.numeric.RealType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Detection at its defaults on public images. It prints the figures of docs/detection.md. */
class DefectsOnRealImagesTest {
  private static final int GOOD = 0;
  private static final int HOT = 1;
  private static final int DEAD = 2;

  private static ImagePlusPixels open(String file) {
    String folder = System.getProperty("lacuna.testData");
    assumeTrue(folder != null, "Set lacuna.testData to the folder of public images.");
    Path path = Path.of(folder, file);
    assumeTrue(Files.exists(path), "The public images are absent.");
    return ImagePlusPixels.copyOf(new Opener().openImage(path.toString()), false, Monitor.NONE);
  }

  private static Mask find(ImagePlusPixels pixels) {
    Channels channels = pixels.shape().isColour() ? Channels.VECTORIAL : Channels.SEPARATE;
    return Defects.find(pixels.img(), DefectOptions.defaults().withChannels(channels));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"camera", "channels", "embryo", "histology", "maize", "nuclei", "phase", "sem"})
  void findsPlantedDefectsAndLittleElse(String name) {
    ImagePlusPixels pixels = open("bench/cases/" + name + "/truth.tif");
    int width = (int) pixels.img().dimension(0);
    int[] kind = new int[width * (int) pixels.img().dimension(1)];
    Random random = new Random(7);
    random.ints(kind.length / 400, 0, kind.length).forEach(i -> kind[i] = HOT);
    for (int column : random.ints(3, 0, width).toArray()) {
      for (int i = column; i < kind.length; i += width) {
        kind[i] = DEAD;
      }
    }
    double[] all = new double[3];
    int at = 0;
    for (RealType<?> pixel : pixels.img()) {
      int planted = kind[at++ % kind.length];
      all[planted]++;
      if (planted != GOOD) {
        pixel.setReal(planted == HOT ? pixel.getMaxValue() : 0);
      }
    }
    double[] flagged = new double[3];
    find(pixels)
        .forEachRun(
            (plane, y, x, length) -> {
              for (int i = 0; i < length; i++) {
                flagged[kind[y * width + x + i]]++;
              }
            });
    double found = 100 * (flagged[HOT] + flagged[DEAD]) / (all[HOT] + all[DEAD]);
    double wrong = 100 * flagged[GOOD] / all[GOOD];
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %.1f | %.4f |%n",
        name,
        found,
        100 * flagged[HOT] / all[HOT],
        100 * flagged[DEAD] / all[DEAD],
        wrong);
    assertTrue(found >= 98, found + "% found");
    assertTrue(wrong <= 0.01, wrong + "% of good pixels flagged");
  }

  @Test
  void leavesAFluorescentBeadAlone() {
    assertEquals(0, find(open("files/tiff/bead.tif")).count());
  }
}
