package lacuna.job;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Line;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.io.RoiEncoder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import lacuna.cli.CommandLineRunner;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.ImageFormats;
import lacuna.job.ZarrStores.Volume;
import lacuna.job.task.TaskRunner;
import lacuna.ops.Method;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The options mean for an image that is filled in blocks what they mean for one that is filled
 * whole.
 */
class BlockOptionsTest {
  private static final int WIDTH = 96;
  private static final int HEIGHT = 64;

  @TempDir Path folder;
  private CommandLineRunner shell;
  private final Random random = new Random(1);
  private final Volume image =
      Volume.of(
          WIDTH,
          HEIGHT,
          3,
          (x, y, z) -> 100 + 30 * Math.sin(x / 9.0) + y + 4 * random.nextGaussian());
  private final Volume mask =
      Volume.of(WIDTH, HEIGHT, 3, (x, y, z) -> Math.hypot(x - 32, y - 30) < 4 ? 1 : 0);

  @BeforeEach
  void writeInputs() throws IOException {
    shell = new CommandLineRunner(folder);
    write("in", image);
    write("mask", mask);
  }

  /** Writes a volume both as OME-Zarr and as TIFF. */
  private void write(String name, Volume volume) throws IOException {
    ZarrStores.write(folder.resolve(name + ".zarr"), volume);
    int area = volume.width() * volume.height();
    ImageStack stack = new ImageStack(volume.width(), volume.height());
    for (int z = 0; z < volume.depth(); z++) {
      stack.addSlice(null, Arrays.copyOfRange(volume.values(), z * area, (z + 1) * area));
    }
    new FileSaver(new ImagePlus(name, stack)).saveAsTiff(folder.resolve(name + ".tif").toString());
  }

  private double[] zarr(String name) {
    LazyImage stored = ImageFormats.read(folder.resolve(name));
    return (double[]) stored.read(stored).as(SampleType.FLOAT64).array;
  }

  private double[] tiff(String name) {
    ImageStack stack = new Opener().openImage(folder.resolve(name).toString()).getStack();
    return IntStream.range(0, WIDTH * HEIGHT * stack.size())
        .mapToDouble(i -> stack.getVoxel(i % WIDTH, i / WIDTH % HEIGHT, i / WIDTH / HEIGHT))
        .toArray();
  }

  /** Runs a fill on the TIFF, to a.tif, and on the Zarr in several blocks, to a.zarr. */
  private void fillBoth(String flags) {
    shell.succeed("inpaint ~/in.tif --overwrite --output ~/a.tif " + flags.replace("@", "tif"));
    shell.succeed(
        "inpaint ~/in.zarr --overwrite --block 8192 --output ~/a.zarr "
            + flags.replace("@", "zarr"));
  }

  private double rmsChange(double[] result) {
    return Math.sqrt(
        IntStream.range(0, result.length)
            .filter(i -> mask.values()[i] == 0)
            .mapToDouble(i -> Math.pow(result[i] - image.values()[i], 2))
            .average()
            .orElseThrow());
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void fillsWithEveryMethod(Method method) {
    shell.succeed(
        "inpaint ~/in.zarr --mask ~/mask.zarr --block 8192 --output ~/a.zarr --method "
            + method.key());
    double[] result = zarr("a.zarr");
    int centre = 30 * WIDTH + 32;
    assertEquals(0, rmsChange(result));
    assertNotEquals(image.values()[centre], result[centre]);
    assertEquals(image.values()[centre], result[centre], 25);
  }

  /** Counts the threads that a run starts outside its tasks, which run on the caller's. */
  private long threadsStarted(int threads) {
    TaskRunner inline =
        (tasks, monitor) ->
            IntStream.range(0, tasks.count()).forEach(i -> tasks.run(i, 1, Monitor.NONE));
    long before = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
    new CommandLineRunner(folder, any -> inline)
        .succeed(
            "inpaint ~/in.zarr --mask ~/mask.zarr --overwrite --block 16384 --output ~/a.zarr --threads "
                + threads);
    return ManagementFactory.getThreadMXBean().getTotalStartedThreadCount() - before;
  }

  @Test
  void learnsOnAsManyThreadsAsAreAskedFor() {
    long several = threadsStarted(8);
    assertTrue(threadsStarted(1) < several, several + " threads");
  }

  @Test
  void takesRoisAtTheirPositions() throws IOException {
    Roi line = new Line(90, 60, 20, 5);
    line.setStrokeWidth(3);
    line.setPosition(2);
    Roi corner = new Roi(90, -3, 20, 9);
    corner.setPosition(0, 3, 0);
    List<Roi> rois = List.of(new OvalRoi(27, 25, 11, 12), line, corner, new Roi(500, 5, 2, 2));
    try (var zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("RoiSet.zip")))) {
      for (int i = 0; i < rois.size(); i++) {
        zip.putNextEntry(new ZipEntry(i + ".roi"));
        zip.write(RoiEncoder.saveAsByteArray(rois.get(i)));
      }
    }
    Files.write(folder.resolve("line.roi"), RoiEncoder.saveAsByteArray(line));
    for (String flags : List.of("RoiSet.zip --grow 1", "line.roi")) {
      fillBoth("--method harmonic --axes xy --showmask --mask ~/" + flags);
      double[] first = tiff("a-filled-mask.tif");
      assertArrayEquals(first, zarr("a-filled-mask.zarr"));
      assertArrayEquals(tiff("a.tif"), zarr("a.zarr"), 0.1);
    }
  }

  @Test
  void exemplarTakesASourceAsZarrOrAsARoi() throws IOException {
    write("left", Volume.of(WIDTH, HEIGHT, 1, (x, y, z) -> x < 24 ? 1 : 0));
    new RoiEncoder(folder.resolve("left.roi").toString()).write(new Roi(0, 0, 24, HEIGHT));
    fillBoth("--method exemplar --mask ~/mask.@ --source ~/left.@");
    double[] inMemory = tiff("a.tif");
    double[] inBlocks = zarr("a.zarr");
    assertTrue(Files.readString(folder.resolve("a.zarr/.zattrs")).contains("copied"));
    fillBoth("--method exemplar --mask ~/mask.@ --source ~/left.roi");
    assertArrayEquals(inMemory, tiff("a.tif"));
    assertArrayEquals(inBlocks, zarr("a.zarr"));
    fillBoth("--method exemplar --mask ~/mask.@");
    assertFalse(Arrays.equals(inBlocks, zarr("a.zarr")));
    shell.refuse(
        "inpaint ~/in.zarr --method exemplar --mask ~/mask.zarr --source ~/mask.zarr --block 8192 --output ~/b.zarr",
        "within 160 pixels");
  }

  @Test
  void takesALambdaImageAsZarrOrAsOnePlane() throws IOException {
    write("lambda", Volume.of(WIDTH, HEIGHT, 1, (x, y, z) -> x < 70 ? 2000 : 30));
    fillBoth("--method tv --mask ~/mask.@ --lambdaimage ~/lambda.@");
    double[] fromZarr = zarr("a.zarr");
    assertArrayEquals(tiff("a.tif"), fromZarr, 1.5);
    assertTrue(rmsChange(fromZarr) > 1);
    String fill = "inpaint ~/in.zarr --method tv --mask ~/mask.zarr --block 8192 --output ~/b.zarr";

    write("small", Volume.of(9, 9, 1, (x, y, z) -> 1));
    shell.refuse(fill + " --lambdaimage ~/small.zarr", "is 9x9 but");
    shell.succeed(fill + " --lambdaimage ~/lambda.tif");
    assertArrayEquals(fromZarr, zarr("b.zarr"));
  }

  @Test
  void denoisesByEpsilon() {
    fillBoth("--method l1 --mask ~/mask.@ --epsilon 0.02");
    double wanted = rmsChange(tiff("a.tif"));
    assertTrue(wanted > 1);
    assertEquals(wanted, rmsChange(zarr("a.zarr")), 0.05 * wanted);
  }

  @Test
  void mapsTheUncertaintyThatTheReportSumsUp() throws IOException {
    shell.succeed(
        "inpaint ~/in.zarr --mask ~/mask.zarr --uncertainty --block 8192 --output ~/a.zarr --report ~/r.json");
    double[] errors = zarr("a-uncertainty.zarr");
    IntStream.range(0, errors.length)
        .forEach(i -> assertEquals(mask.values()[i] > 0, errors[i] > 0));
    double rms =
        Math.sqrt(Arrays.stream(errors).filter(e -> e > 0).map(e -> e * e).average().orElseThrow());
    assertEquals(shell.json("r.json").get("estimated_rmse").asDouble(), rms, 0.1 * rms);
    assertFalse(shell.names().toString().contains("partial"));
    shell.refuse(
        "inpaint ~/in.zarr --mask ~/mask.zarr --uncertainty --method tv --output ~/b.zarr",
        "has no option");
  }
}
