package lacuna.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.io.Opener;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line on a folder. */
class FolderTest {
  private static final String FILL = "inpaint ~/in --method harmonic --output ~/out";

  @TempDir Path folder;
  private CommandLineRunner shell;

  @BeforeEach
  void writeFiles() throws IOException {
    shell = new CommandLineRunner(folder);
    Files.createDirectories(folder.resolve("in"));
    Files.createDirectories(folder.resolve("masks"));
    ImagePlus image = IJ.createImage("", 40, 40, 1, 16);
    Random random = new Random(0);
    Arrays.setAll(
        new int[1600],
        i -> ((short[]) image.getProcessor().getPixels())[i] = (short) (100 + random.nextInt(9)));
    image.getProcessor().set(20, 20, 65535);
    new FileSaver(image).saveAsTiff(folder + "/in/a.tif");
    new FileSaver(image).saveAsPng(folder + "/in/=b.png");
    ImagePlus mask = IJ.createImage("", 40, 40, 1, 8);
    mask.getProcessor().set(20, 20, 1);
    new FileSaver(mask).saveAsTiff(folder + "/masks/a.tif");
    mask.getProcessor().set(3, 3, 1);
    new FileSaver(mask).saveAsTiff(folder + "/masks/=b-mask.tif");
  }

  private void assertFilled(String stem, int count) {
    ImagePlus result = new Opener().openImage(folder + "/out/" + stem + ".tif");
    assertEquals(104, result.getProcessor().get(20, 20), 4);
    assertEquals(String.valueOf(count), result.getProp("Lacuna.filled"));
  }

  @Test
  void usesOneMaskForAll() throws IOException {
    shell.succeed(FILL + " --mask ~/masks/a.tif --report ~/r.json");
    assertFilled("a", 1);
    assertFilled("=b", 1);
    assertEquals(
        List.of("done", "done"), shell.json("r.json").get("table").findValuesAsText("status"));
    assertEquals(7, new CommandLineRunner(folder.resolve("out")).names().size());
    assertTrue(Files.readString(folder.resolve("out/lacuna-summary.csv")).contains("'=b.png"));
  }

  @Test
  void pairsMasksByName() {
    shell.succeed(FILL + " --mask ~/masks");
    assertFilled("a", 1);
    assertFilled("=b", 2);
  }

  @Test
  void detectsInEachImage() {
    shell.succeed(FILL + " --detect");
    assertFilled("a", 1);
    assertFilled("=b", 1);
  }

  @Test
  void detectsInOneImage() {
    shell.succeed("detect ~/in/a.tif --select --output ~/m.tif");
    ImagePlus mask = new Opener().openImage(folder + "/m.tif");
    assertEquals(new Rectangle(20, 20, 1, 1), mask.getRoi().getBounds());
    assertEquals(255, mask.getProcessor().get(20, 20));
  }

  @Test
  void carriesOnPastABadFileAndResumes() throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve("in/a.tif"));
    Files.write(folder.resolve("in/a.tif"), Arrays.copyOf(whole, 500));
    shell.refuse(FILL + " --masks ~/masks", "1 of the images failed");
    assertFilled("=b", 2);
    assertTrue(Files.readString(folder.resolve("out/lacuna-summary.csv")).contains("truncated"));
    Files.write(folder.resolve("in/a.tif"), whole);
    shell.refuse(FILL + " --masks ~/masks", "exists");
    assertTrue(shell.succeed(FILL + " --masks ~/masks --resume").contains("1 done earlier"));
    assertFilled("a", 1);
  }

  @Test
  void neverWritesAmongItsInputs() {
    shell.refuse("inpaint ~/in --mask ~/masks --output ~/in --overwrite", "never overwritten");
    shell.refuse(FILL + " --mask ~/masks --report ~/in/a.tif --overwrite", "would write over");
    shell.refuse(FILL + " --mask ~/masks --plot", "does not apply to a folder");
    shell.refuse(
        "inpaint ~/in/a.tif --masks ~/masks --output ~/a.tif", "does not apply to a single image");
  }
}
