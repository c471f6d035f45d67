package lacuna.blockwise.detect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import lacuna.blockwise.ZarrStores;
import lacuna.blockwise.ZarrStores.Volume;
import lacuna.cli.CommandLineRunner;
import lacuna.io.zarr.BoxSamples;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.Mask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code repair} block by block. */
class BlockwiseRepairTest {
  @TempDir Path folder;

  private BoxSamples read(String name) {
    ZarrArray array = new OmeZarr(folder.resolve(name)).levels().get(0);
    return array.read(array.bounds());
  }

  @Test
  void correctsAndFillsAndLeavesNothingElseBehind() throws IOException {
    Random random = new Random(0);
    Volume truth =
        Volume.of(
            256, 96, 2, (x, y, z) -> 500 + 200 * Math.sin(x / 30.0) + 5 * random.nextGaussian());
    Volume image =
        Volume.of(
            256,
            96,
            2,
            (x, y, z) ->
                x == 127 && y == 9
                    ? 9000
                    : truth.values()[(z * 96 + y) * 256 + x] * (x == 200 ? 0.7 : 1));
    ZarrStores.write(folder.resolve("in.zarr"), image);
    CommandLineRunner shell = new CommandLineRunner(folder);
    shell.succeed(
        "repair ~/in.zarr --method harmonic --showmask --block 16384 --output ~/out.zarr --report ~/r.json");
    BoxSamples result = read("out.zarr");
    for (int i = 0; i < truth.values().length; i++) {
      assertEquals(
          truth.values()[i],
          result.get(i),
          image.values()[i] == 9000 ? 25 : i % 256 == 200 ? 10 : 0);
    }
    assertEquals(2, Mask.of(read("out-filled-mask.zarr").img()).count());
    assertEquals(192, Mask.of(read("out-corrected-mask.zarr").img()).count());
    JsonNode report = shell.json("r.json");
    assertEquals(2, report.at("/defects/spots").asInt());
    assertEquals(192, report.path("corrected_pixels").asInt());
    assertEquals(
        List.of("in.zarr", "out-corrected-mask.zarr", "out-filled-mask.zarr", "out.zarr", "r.json"),
        shell.names());
    assertTrue(
        shell
            .json("out.zarr/.zattrs")
            .at("/lacuna/1")
            .toString()
            .matches(".*\"repair\".*\"corrected_pixels\":192.*\"unknown_pixels\":2.*"));
  }

  @Test
  void refusesWhatIsNotLocalBeforeAnyWork() throws IOException {
    ZarrStores.write(folder.resolve("in.zarr"), Volume.of(32, 32, 1, (x, y, z) -> x));
    CommandLineRunner shell = new CommandLineRunner(folder);
    shell.refuse("repair ~/in.zarr --find auto,dust --output ~/out.zarr", "whole planes");
    shell.refuse("repair ~/in.zarr --find beads --output ~/out.zarr", "diameter");
    assertEquals(List.of("in.zarr"), shell.names());
  }
}
