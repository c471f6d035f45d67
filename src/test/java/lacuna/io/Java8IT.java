package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The built command line on Java 8, whose class library differs from that of the other tests. */
class Java8IT {
  @TempDir Path folder;

  /** Returns three slices of 100, of which the second is 0 if it is lost. */
  private static LazyImage stack(boolean lost) {
    short[] sound = new short[40 * 30];
    Arrays.fill(sound, (short) 100);
    Object[] planes = {sound, lost ? new short[sound.length] : sound, sound};
    return LazyImage.ofPlanes(
        SampleType.UINT16, new long[] {40, 30, 1, 3, 1}, new ImageMetadata(), planes);
  }

  private void assertFills(String input, String output) throws Exception {
    FijiRuntime.lacuna(
        folder, "inpaint " + input + " --slices 2 --method harmonic --output " + output);
    assertArrayEquals(
        PixelValues.of(stack(false)), PixelValues.of(ImageFormats.read(folder.resolve(output))));
  }

  @ParameterizedTest
  @CsvSource({"tif,ome.tif", "ome.tif,mrc", "mrc,fits", "fits,zarr", "zarr,tif"})
  void eachFormatIsReadAndWritten(String from, String to) throws Exception {
    PixelValues.save(stack(true), folder.resolve("in." + from));
    assertFills("in." + from, "out." + to);
  }

  /** Java 8 ends the names of an archive's folders with a slash. */
  @ParameterizedTest
  @ValueSource(strings = {"", "in.zarr/"})
  void aZippedStoreIsFilled(String prefix) throws Exception {
    Path store = PixelValues.save(stack(true), folder.resolve("in.zarr"));
    try (Stream<Path> entries = Files.walk(store);
        ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(folder.resolve("in.zarr.zip")))) {
      for (Path entry : entries.skip(1).toList()) {
        boolean isFolder = Files.isDirectory(entry);
        zip.putNextEntry(new ZipEntry(prefix + store.relativize(entry) + (isFolder ? "/" : "")));
        zip.write(isFolder ? new byte[0] : Files.readAllBytes(entry));
      }
    }
    assertFills("in.zarr.zip", "out.zarr");
  }

  @Test
  void theDefaultMethodRuns() throws Exception {
    FijiRuntime.lacuna(folder, "demo --width 64 --height 64 --output demo.png");
    assertTrue(ImageFormats.read(folder.resolve("demo.png")).width() > 64);
  }
}
