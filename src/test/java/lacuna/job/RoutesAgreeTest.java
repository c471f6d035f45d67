package lacuna.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import lacuna.cli.CommandLineRunner;
import lacuna.commands.InpaintImage;
import lacuna.commands.RepairDefects;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandSession;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.io.ImageFormats;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One job gives the same pixels and the same record through every entrance, and in every format.
 */
class RoutesAgreeTest {
  private static final int WIDTH = 80;
  private static final int HEIGHT = 64;
  private static final int DEPTH = 3;
  private static final CommandSession SESSION = CommandSession.detached(Monitor.NONE, 1);

  @TempDir Path folder;
  private CommandLineRunner shell;
  private ImagePlus window;
  private ImagePlus mask;

  /** What a route has given. The record is without its macro, which names the mask's file. */
  private record Outcome(
      List<Float> pixels, Map<String, String> entries, Mask filled, Mask corrected) {
    static Outcome of(LazyImage image) {
      SampleBlock all = image.read(image);
      JobRecord record = RecordReader.read(image);
      Map<String, String> entries = new TreeMap<>(record.entries);
      assertTrue(entries.remove("macro").startsWith("run("));
      return new Outcome(
          IntStream.range(0, all.size()).mapToObj(i -> (float) all.get(i)).toList(),
          entries,
          record.filled.in(image),
          record.corrected.in(image));
    }
  }

  /** Slices of unrelated shading, each with a hot pixel, and all with a column of low gain. */
  @BeforeEach
  void writeInputs() throws IOException {
    shell = new CommandLineRunner(folder);
    Random random = new Random(1);
    ImageStack stack = ImageStack.create(WIDTH, HEIGHT, DEPTH, 32);
    Files.createDirectories(folder.resolve("planes"));
    for (int z = 0; z < DEPTH; z++) {
      for (int i = 0; i < WIDTH * HEIGHT; i++) {
        double value =
            500
                + 150 * Math.sin(i % WIDTH / 9.0 + 2 * z) * Math.cos(i / WIDTH / 11.0)
                + 4 * random.nextGaussian();
        stack
            .getProcessor(z + 1)
            .setf(i, (float) (i == 900 + 811 * z ? 4000 : i % WIDTH == 50 ? 0.7 * value : value));
      }
      IJ.save(
          new ImagePlus("", stack.getProcessor(z + 1)),
          folder.resolve("planes/z" + z + ".tif").toString());
    }
    window = new ImagePlus("in.tif", stack);
    mask = IJ.createImage("mask", "8-bit black", WIDTH, HEIGHT, 1);
    mask.getProcessor().setValue(255);
    mask.getProcessor().fillOval(58, 26, 11, 11);
    Files.createDirectories(folder.resolve("one"));
    IJ.save(window.duplicate(), folder.resolve("one/in.tif").toString());
    IJ.save(mask.duplicate(), folder.resolve("mask.tif").toString());
    ZarrStores.Volume volume = ZarrStores.Volume.of(WIDTH, HEIGHT, DEPTH, stack::getVoxel);
    ZarrStores.write(folder.resolve("in.zarr"), volume);
    Path attributes = folder.resolve("in.zarr/.zattrs");
    Files.writeString(attributes, Files.readString(attributes).replace("[2,1,1]", "[1,1,1]"));
  }

  @ParameterizedTest
  @CsvSource({
    "inpaint, method=auto noise seed=3",
    "inpaint, method=biharmonic noise block=4096",
    "repair, method=biharmonic",
    "repair, method=harmonic block=4096"
  })
  void everyRouteGivesTheSame(String verb, String options) {
    boolean fills = verb.equals("inpaint");
    Function<ImagePlus, CommandInvocation> call =
        source ->
            CommandInvocation.of(fills ? InpaintImage.class : RepairDefects.class)
                .setAll(options + (fills ? " mask=mask" : ""), title -> mask)
                .setSource(source);
    Outcome wanted = Outcome.of(ImagePlusImages.of(call.apply(window).run(SESSION).image()));
    assertTrue(wanted.filled().count() >= DEPTH);
    assertEquals(fills, wanted.corrected().count() == 0);

    ImagePlus virtual =
        call.apply(IJ.openVirtual(folder.resolve("one/in.tif").toString())).run(SESSION).image();
    assertTrue(virtual.getStack().isVirtual());
    assertSame("a virtual stack", wanted, ImagePlusImages.of(virtual));
    ImagePlus written =
        call.apply(window).set("output", folder.resolve("key.tif").toString()).run(SESSION).image();
    assertTrue(written.getStack().isVirtual());
    assertSame("the key output", wanted, ImagePlusImages.of(written));

    String flags = (" " + options).replace(" ", " --") + (fills ? " --mask ~/mask.tif" : "");
    for (String route :
        List.of(
            "one/in.tif a.tif",
            "one/in.tif b.zarr",
            "in.zarr c.zarr",
            "in.zarr d.mrc",
            "one/in.tif e.fits",
            "in.zarr f.ome.tif",
            "planes g.tif")) {
      String[] ends = route.split(" ");
      shell.succeed(
          verb
              + " ~/"
              + ends[0]
              + flags
              + " --output ~/"
              + ends[1]
              + (ends[0].equals("planes") ? " --sequence" : ""));
      assertSame(route, wanted, ImageFormats.read(folder.resolve(ends[1])));
    }
    if (!options.contains("block")) {
      shell.succeed(verb + " ~/one" + flags + " --output ~/results");
      assertSame("a folder", wanted, ImageFormats.read(folder.resolve("results/in.tif")));
    }
  }

  private static void assertSame(String route, Outcome wanted, LazyImage image) {
    Outcome got = Outcome.of(image);
    assertEquals(wanted.entries(), got.entries(), route);
    assertEquals(wanted.filled(), got.filled(), route);
    assertEquals(wanted.corrected(), got.corrected(), route);
    assertTrue(wanted.pixels().equals(got.pixels()), route + " gives other pixels");
  }
}
