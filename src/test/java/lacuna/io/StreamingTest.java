package lacuna.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.io.Opener;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import lacuna.image.ImageMetadata;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SampleType;
import lacuna.image.Xyczt;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.ops.BadInputException;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Any region of a file can be read, and a sink's parts may run in any order and more than once. */
class StreamingTest {
  @TempDir Path folder;

  private static int value(long x, long y, long plane) {
    return (int) ((x * 7 + y * 13 + plane * 101) % 251);
  }

  /** Returns an image that is computed in tiles which are several planes deep. */
  private static LazyImage pattern(SampleType type, long... size) {
    Interval whole = new FinalInterval(size);
    return LazyImage.ofPlaneParts(
        type,
        new CellGrid(size, new int[] {96, 80, 1, 2, 1}),
        new ImageMetadata(),
        part -> {
          SampleBlock block = new SampleBlock(part, type);
          int width = (int) part.dimension(X);
          int plane = Xyczt.planeNumber(whole, part);
          for (int i = 0, count = block.size(); i < count; i++) {
            block.set(i, value(part.min(X) + i % width, part.min(Y) + i / width, plane));
          }
          return block;
        });
  }

  private static void assertSameRegions(LazyImage expected, LazyImage actual) {
    assertEquals(expected.toString(), actual.toString());
    Random random = new Random(3);
    List<Interval> regions = new ArrayList<>(List.of(expected));
    while (regions.size() < 6) {
      long[] start =
          Arrays.stream(expected.dimensionsAsLongArray()).map(random::nextLong).toArray();
      regions.add(
          Xyczt.interval(
              a -> start[a],
              a -> start[a] + 1 + random.nextLong(expected.dimension(a) - start[a])));
    }
    regions.parallelStream()
        .forEach(
            part ->
                assertTrue(Objects.deepEquals(expected.read(part).array, actual.read(part).array)));
  }

  @ParameterizedTest
  @CsvSource({
    "tif,2,2,false",
    "tif,3,1,true",
    "ome.tif,6,1,true",
    "fits,2,2,false",
    "mrc,1,17,false",
    "zarr,1,3,false"
  })
  void partsMayRunBackwardsAndTwiceOverALongerFile(
      String extension, int channels, int slices, boolean rgb) throws IOException {
    // In so wide an image, a block is narrower than a row.
    LazyImage image =
        pattern(rgb ? SampleType.UINT8 : SampleType.INT16, 6600, 82, channels, slices, 1);
    image.metadata.rgb = rgb;
    image.metadata.colour = rgb;
    ImageFormat format = ImageFormats.forOutput(Path.of("out." + extension), image);
    Path path = folder.resolve("partial");
    ImageSink sink = format.sink(image, path, part -> true, note -> {});
    assertFalse(Files.exists(path));
    if (!format.isFolder()) {
      try (var longer = new RandomAccessFile(path.toFile(), "rw")) {
        longer.setLength(32 << 20);
      }
    }
    for (int stage = 0; stage < sink.stages(); stage++) {
      sink.writePart(stage, 0);
      for (int part = sink.parts(stage) - 1; part >= 0; part--) {
        format.sink(image, path, any -> true, note -> {}).writePart(stage, part);
      }
    }
    assertTrue(format.isFolder() || Files.size(path) < 32 << 20);
    assertEquals(slices == 17 ? 2 : 1, sink.parts(0));
    assertSameRegions(image, ImageFormats.read(path));
  }

  @ParameterizedTest
  @CsvSource({"rgb,,true", "rgb,,false", "short,LZW,true", "rgb,LZW,false"})
  void aRegionOfATiffCrossesItsTilesOrStrips(String type, String compression, boolean tiled)
      throws IOException {
    BufferedImage picture = FormatsTest.noise(type, 230);
    LazyImage whole = ImageFormats.read(FormatsTest.write(folder, picture, "png", null, false));
    assertSameRegions(
        whole, ImageFormats.read(FormatsTest.write(folder, picture, "tif", compression, tiled)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tif", "ome.tif", "png", "zarr"})
  void theRecordSurvives(String extension) throws IOException {
    LazyImage image = pattern(SampleType.UINT8, 8, 8, 1, 1, 1);
    image.metadata.properties.putAll(
        Map.of(
            "Lacuna.mask",
            "AbC+".repeat(300_000),
            "Lacuna.filled",
            "12",
            "Lacuna.macro",
            "run(\"α & <β>\");\n"));
    Path file = PixelValues.save(image, folder.resolve("a." + extension));
    assertEquals(image.metadata.properties, ImageFormats.read(file).metadata.properties);
    if (extension.endsWith("tif")) {
      assertEquals(
          image.metadata.properties,
          ImagePlusImages.of(new Opener().openImage(file.toString())).metadata.properties);
      assertFalse(new String(Files.readAllBytes(file), UTF_8).contains("&#"));
    }
  }

  @Test
  void aSequenceKnowsEachFilesPlaceAndRecord() throws IOException {
    LazyImage whole = pattern(SampleType.UINT16, 30, 20, 2, 1, 3);
    for (int n = 0; n < 6; n++) {
      ImageMetadata own = new ImageMetadata();
      own.properties.put("Lacuna.filled", "" + n);
      LazyImage plane =
          LazyImage.ofPlanes(
              whole.type, new long[] {30, 20, 1, 1, 1}, own, new Object[] {whole.plane(n)});
      PixelValues.save(plane, folder.resolve("c" + n % 2 + "_t" + (9 + n / 2) + ".png"));
    }
    LazyImage stack = ImageSequence.open(folder, List.of()).readOnly();
    assertSameRegions(whole, stack);
    ImageSequence.Member member = ImageSequence.members(stack.metadata).get(3);
    assertEquals(
        List.of(
            folder.resolve("c1_t10.png"),
            Xyczt.plane(whole, 3),
            Map.of("Lacuna.filled", "3"),
            "c1_t10.png",
            Map.of()),
        List.of(
            member.file,
            member.place,
            member.properties,
            stack.metadata.planeFiles.get(3),
            stack.metadata.properties));
  }

  @Test
  void aFileThatChangesIsNotMixedWithWhatItWas() throws IOException {
    Path file = PixelValues.save(pattern(SampleType.UINT8, 8, 8, 1, 2, 1), folder.resolve("a.tif"));
    ImageSource source = ImageFormats.open(file);
    long stamp = source.stamp();
    LazyImage image = source.readOnly();
    Files.setLastModifiedTime(file, FileTime.fromMillis(1000));
    assertNotEquals(stamp, source.stamp());
    assertTrue(
        assertThrows(BadInputException.class, () -> image.plane(1))
            .getMessage()
            .contains("has changed"));
  }
}
