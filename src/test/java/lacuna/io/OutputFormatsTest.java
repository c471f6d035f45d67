package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.io.Opener;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import lacuna.image.HalfFloat;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.ops.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What each format writes is read back with the same values, axes and scale. */
class OutputFormatsTest {
  @TempDir Path folder;

  /** Returns an image of random bits, so that it has values from all over its type's range. */
  static LazyImage noise(SampleType type, int channels, int slices, int frames) {
    Random random = new Random(0);
    Object[] planes = new Object[channels * slices * frames];
    for (int n = 0; n < planes.length; n++) {
      byte[] bytes = new byte[20 * type.bytes()];
      random.nextBytes(bytes);
      planes[n] = type.fromBytes(ByteBuffer.wrap(bytes));
    }
    ImageMetadata metadata = new ImageMetadata();
    LengthUnits.setVoxel(metadata, "nm", 0.25, 0.5, 2);
    return LazyImage.ofPlanes(type, new long[] {5, 4, channels, slices, frames}, metadata, planes);
  }

  @ParameterizedTest
  @CsvSource({
    "tif,     2, 3, 2, uint8 int8>int16 uint16 int16 uint32 int32 uint64 int64 float16>float32 float32 float64",
    "ome.tif, 2, 3, 2, uint8 int8 uint16 int16 uint32 int32 uint64>no float16>float32 float32 float64",
    "fits,    2, 3, 2, uint8 int8 uint16 int16 uint32 int32 uint64 int64 float16>float32 float32 float64",
    "mrc,     1, 3, 2, uint8>uint16 int8 uint16 int16 int32>no float16 float32 float64>no",
    "mrc,     2, 1, 1, uint16>no",
    "png,     1, 1, 1, uint8 uint16 int16>no float32>no",
    "png,     1, 2, 1, uint8>no",
    "png,     3, 1, 1, uint8>no"
  })
  void keepsEveryValueOrRefuses(
      String extension, int channels, int slices, int frames, String types) throws IOException {
    Path file = folder.resolve("out." + extension);
    for (String pair : types.split(" ")) {
      SampleType type = SampleType.named(pair.replaceFirst(">.*", ""));
      LazyImage image = noise(type, channels, slices, frames);
      if (pair.endsWith(">no")) {
        assertTrue(
            assertThrows(BadInputException.class, () -> PixelValues.save(image, file))
                .getMessage()
                .contains("cannot hold"));
        continue;
      }
      LazyImage read = ImageFormats.read(PixelValues.save(image, file));
      LazyImage expected =
          noise(type, channels, slices, frames).as(SampleType.named(pair.replaceFirst(".*>", "")));
      assertEquals(expected.toString(), read.toString());
      assertTrue(Objects.deepEquals(expected.read(expected).array, read.read(read).array), pair);
      double[] metres = LengthUnits.voxelMetres(read.metadata);
      assertArrayEquals(
          new double[] {0.25e-9, 0.5e-9, 2e-9},
          new double[] {metres[0], metres[1], slices > 1 ? metres[2] : 2e-9},
          1e-15,
          pair);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INT8", "INT32", "UINT32", "INT64", "UINT64", "FLOAT16", "FLOAT64"})
  void aTiffOfValuesThatAFloatHoldsOpensInImageJ(SampleType type) throws IOException {
    LazyImage small = noise(SampleType.INT8, 1, 2, 1).as(type);
    double[] expected = PixelValues.of(small);
    Path source = PixelValues.save(small, folder.resolve("in.fits"));
    Path result = PixelValues.save(ImageFormats.read(source), folder.resolve("out.tif"));
    assertArrayEquals(expected, PixelValues.of(new Opener().openImage(result.toString())));
  }

  @Test
  void everyHalfFloatSurvives() {
    for (int bits = 0; bits < 1 << 16; bits++) {
      assertEquals((short) bits, HalfFloat.fromFloat(HalfFloat.toFloat(bits)));
    }
    assertEquals(2048, HalfFloat.toFloat(HalfFloat.fromFloat(2049)));
    assertEquals(65504, HalfFloat.toFloat(HalfFloat.fromFloat(1e9f)));
  }

  @Test
  void theManualNamesEveryFormatAndExtension() throws IOException {
    String page = Files.readString(Path.of("docs/files.md"));
    for (ImageFormat format : ImageFormats.all()) {
      assertTrue(
          page.contains("| " + format.name() + " |"),
          "Add a row for " + format.name() + " to docs/files.md.");
      Stream.concat(format.extensions().stream(), format.outputExtensions().stream())
          .forEach(
              extension ->
                  assertTrue(
                      page.contains("`." + extension + "`"),
                      "Add `." + extension + "` to docs/files.md."));
    }
  }
}
