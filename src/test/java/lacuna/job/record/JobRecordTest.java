package lacuna.job.record;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import ij.plugin.ImageInfo;
import ij.plugin.StackReverser;
import ij.process.ImageConverter;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lacuna.cli.CommandLineRunner;
import lacuna.commands.InpaintHarmonic;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandSession;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.io.ImageFormats;
import lacuna.job.JobOutput;
import lacuna.job.mask.LazyMask;
import lacuna.job.output.OutputWriter;
import lacuna.job.output.WorkFolder;
import lacuna.ops.BadInputException;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The record goes with a result through later fills and formats, and never shows a wrong mask. */
class JobRecordTest {
  private static final CommandSession SESSION = CommandSession.detached(Monitor.NONE, 1);

  @TempDir Path folder;
  private CommandLineRunner shell;

  private static ImagePlus scene(int depth) {
    Random random = new Random(depth);
    ImagePlus image = IJ.createImage("scene", "16-bit black", 64, 48, depth);
    for (int z = 1; z <= depth; z++) {
      for (int i = 0; i < 64 * 48; i++) {
        image
            .getStack()
            .getProcessor(z)
            .set(
                i,
                (int)
                    (900
                        + 400 * Math.sin(i % 64 / 7.0) * Math.cos(i / 64 / 5.0)
                        + 15 * random.nextGaussian()));
      }
    }
    return image;
  }

  private static ImagePlus fill(ImagePlus image, Roi roi) {
    image.setRoi(roi);
    return CommandInvocation.of(InpaintHarmonic.class).setSource(image).run(SESSION).image();
  }

  private static Mask filled(ImagePlus image) {
    return RecordReader.read(ImagePlusImages.of(image)).filled.plane(0, 0);
  }

  @BeforeEach
  void writeInputs() throws IOException {
    shell = new CommandLineRunner(folder);
    IJ.save(scene(1), folder.resolve("in.tif").toString());
    Files.writeString(folder.resolve("first.txt"), "3 4 5 2\n");
    Files.writeString(folder.resolve("second.txt"), "# x y width height\r\n30, 20, 2, 2\r\n");
  }

  private LazyImage read(String name) {
    return ImageFormats.read(folder.resolve(name));
  }

  private void inpaint(String from, String mask, String to) {
    shell.succeed(
        "inpaint ~/" + from + " --mask ~/" + mask + ".txt --method harmonic --output ~/" + to);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tif", "ome.tif", "png", "mrc", "fits", "zarr"})
  void survivesASecondFillThroughEveryFormat(String format) {
    inpaint("in.tif", "first", "once." + format);
    inpaint("once." + format, "second", "twice.tif");
    JobRecord record = RecordReader.read(read("twice.tif"));
    assertEquals(
        Mask.builder(64, 48)
            .add(0, 4, 3, 5)
            .add(0, 5, 3, 5)
            .add(0, 20, 30, 2)
            .add(0, 21, 30, 2)
            .build(),
        record.filled.plane(0, 0));
    assertEquals("4", record.entries.get("filled"));
    assertTrue(record.entries.get("history").contains("method=harmonic"));
  }

  @Test
  void saysSoIfTheFileBesideAnImageIsLost() throws IOException {
    inpaint("in.tif", "first", "once.fits");
    Files.copy(folder.resolve("once.fits"), folder.resolve("alone.fits"));
    inpaint("alone.fits", "second", "twice.tif");
    assertTrue(RecordReader.read(read("twice.tif")).entries.containsKey(JobRecord.INCOMPLETE));
  }

  @Test
  void fitsAFitsFileThatImageJShowsUpsideDown() {
    inpaint("in.tif", "first", "once.fits");
    assertEquals(
        Mask.builder(64, 48).add(0, 42, 3, 5).add(0, 43, 3, 5).build(),
        filled(IJ.openImage(folder.resolve("once.fits").toString())));
  }

  @Test
  void aSequenceKeepsTheRecordOfEachFile() throws IOException {
    Files.createDirectory(folder.resolve("film"));
    Files.copy(folder.resolve("in.tif"), folder.resolve("film/t1.tif"));
    inpaint("in.tif", "first", "film/t2.tif");
    shell.succeed(
        "inpaint ~/film --sequence --mask ~/second.txt --method harmonic --output ~/all.tif");
    LazyImage all = read("all.tif");
    LazyMask filled = RecordReader.read(all).filled;
    assertEquals(
        List.of(4L, 14L),
        List.of(filled.in(Xyczt.plane(all, 0)).count(), filled.in(Xyczt.plane(all, 1)).count()));
  }

  @Test
  void aMaskOfMillionsOfRunsGoesBesideTheImageAndComesBack() throws IOException {
    long[] size = {2048, 1024, 1, 9, 1};
    LazyImage image =
        new LazyImage(
            SampleType.UINT8,
            LazyImage.bandGrid(size),
            new ImageMetadata(),
            part -> new SampleBlock(part, SampleType.UINT8));
    Mask.Builder dots = Mask.builder(2048, 1024);
    IntStream.range(0, 1 << 18).forEach(i -> dots.add(0, i / 256, i % 256 * 8, 1));
    LazyMask mask = LazyMask.of(dots.build()).expand(image);
    JobRecord record =
        JobRecord.none(image).followedBy(Map.of("macro", "none"), mask, LazyMask.none(image));
    Path file = folder.resolve("many.tif");
    try (WorkFolder work = new WorkFolder(file, true)) {
      work.start("", null, false, message -> {});
      OutputWriter.write(
          new JobOutput(image, record, part -> true), file, work, SESSION.context().inMemory());
      work.commit();
    }
    assertTrue(shell.names().contains("many.tif.lacuna-mask.zip"));
    assertEquals(mask.plane(8, 0), RecordReader.read(ImageFormats.read(file)).filled.plane(8, 0));
  }

  static Stream<Named<Consumer<ImagePlus>>> moves() {
    return Stream.of(
        Named.of("a flip", image -> eachPlane(image, ImageProcessor::flipHorizontal)),
        Named.of("half a turn", image -> eachPlane(image, plane -> plane.rotate(180))),
        Named.of("a shift by a pixel", image -> eachPlane(image, plane -> plane.translate(1, 0))),
        Named.of("a crop", image -> image.setStack(image.getStack().crop(0, 0, 0, 60, 48, 4))),
        Named.of("slices in reverse", image -> new StackReverser().flipStack(image)));
  }

  private static void eachPlane(ImagePlus image, Consumer<ImageProcessor> change) {
    IntStream.rangeClosed(1, image.getStackSize())
        .forEach(n -> change.accept(image.getStack().getProcessor(n)));
  }

  @ParameterizedTest
  @MethodSource("moves")
  void isNotShownOnceThePixelsHaveMovedAndANewFillStartsAfresh(Consumer<ImagePlus> move) {
    Roi speck = new OvalRoi(5, 7, 9, 9);
    speck.setPosition(1);
    ImagePlus result = fill(scene(4), speck);
    move.accept(result);
    assertTrue(
        assertThrows(BadInputException.class, () -> filled(result))
            .getMessage()
            .contains("since been"));
    ImagePlus again = fill(result, new Roi(40, 30, 2, 1));
    assertEquals(Mask.builder(again.getWidth(), 48).add(0, 30, 40, 2).build(), filled(again));
    assertTrue(new ImageInfo().getImageInfo(again).contains("Lacuna.incomplete"));
  }

  @Test
  void outlastsChangesThatMoveNothing() {
    ImagePlus result = fill(scene(1), new OvalRoi(5, 7, 9, 9));
    Mask before = filled(result);
    result.getProcessor().multiply(1.7);
    result.getProcessor().sqrt();
    result.resetDisplayRange();
    new ImageConverter(result).convertToGray8();
    assertEquals(before, filled(result));
  }
}
