package lacuna.blockwise.detect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import lacuna.blockwise.ZarrStores;
import lacuna.blockwise.ZarrStores.Volume;
import lacuna.cli.CommandLineRunner;
import lacuna.detect.DefectKind;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.DefectOptions;
import lacuna.ops.Defects;
import lacuna.ops.Mask;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Detection block by block against in memory. */
class BlockwiseDetectionTest {
  private static final Volume DARK =
      Volume.of(544, 64, 1, (x, y, z) -> x == 255 && y == 9 ? 900 : 50 + (x * 7 + y * y * 3) % 5);

  static Stream<Arguments> searches() {
    DefectOptions usual = DefectOptions.defaults();
    return Stream.of(
        Arguments.of("--threshold 10", usual),
        Arguments.of(
            "--saturated --nodata -7 --spots=false --dropped=false",
            usual.withSaturated(true).withNoData(-7).withSpots(false).withDroppedFrames(false)),
        Arguments.of(
            "--fixed --length 16 --cluster 4",
            usual.withFixed(true).withLineLength(16).withClusterSize(4)),
        Arguments.of("--dark ~/dark.zarr", usual.withDark(DARK.img())));
  }

  @ParameterizedTest
  @MethodSource("searches")
  void findsWhatTheWholeImageShows(String flags, DefectOptions options, @TempDir Path folder)
      throws IOException {
    Random random = new Random(0);
    Volume image =
        Volume.of(
            544,
            64,
            6,
            (x, y, z) -> {
              // The left is blank in slice 1, which a block there would take for a dropped slice.
              if (z == 4 || (z == 1 && x < 400)) {
                return 0;
              }
              boolean hot = x % 64 == 63 && y % 32 == z || x == 256 && y == 50;
              boolean dead = y == 32 && x > 50 && x < 140;
              return hot
                  ? 4000 + x
                  : dead ? -7 : 500 + 200 * Math.sin(x / 30.0) + 5 * random.nextGaussian();
            });
    ZarrStores.write(folder.resolve("in.zarr"), image);
    ZarrStores.write(folder.resolve("dark.zarr"), DARK);
    new CommandLineRunner(folder)
        .succeed("detect ~/in.zarr --output ~/mask.zarr --block 16384 " + flags);
    ZarrArray written = new OmeZarr(folder.resolve("mask.zarr")).levels().get(0);
    Mask.Builder found = Mask.builder(544, 64, 6);
    Mask.of(written.read(written.bounds()).img()).forEachRun(found::add);
    Mask expected = Defects.find(image.img(), options);
    assertTrue(expected.count() > 100);
    assertEquals(expected.count(), found.build().count());
    assertEquals(expected, found.build());
  }

  @ParameterizedTest
  @EnumSource(value = DefectKind.class, names = "CORRUPT", mode = EnumSource.Mode.EXCLUDE)
  void refusesTheKindsThatNoBlockCanSeek(DefectKind kind, @TempDir Path folder) throws IOException {
    ZarrStores.write(folder.resolve("in.zarr"), DARK);
    String line = "detect ~/in.zarr --output ~/mask.zarr --diameter 10 --find " + kind.key();
    if (kind.isLocal()) {
      new CommandLineRunner(folder).succeed(line);
    } else {
      new CommandLineRunner(folder).refuse(line, kind.key() + " needs whole planes");
    }
    assertEquals(kind.isLocal(), OmeZarr.isZarr(folder.resolve("mask.zarr")));
  }
}
