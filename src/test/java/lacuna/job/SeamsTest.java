package lacuna.job;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import lacuna.cli.CommandLineRunner;
import lacuna.job.ZarrStores.Volume;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Block by block against in memory. Blocks are small here, so that holes meet the limits that much
 * larger ones meet by default. Run with {@code -Dlacuna.print} to see the figures.
 */
class SeamsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    // Holes that fit, and thin ones that do not: the promise is 0.1%.
    "dust,harmonic,whole,0.001", "dust,biharmonic,whole,0.001", "dust,tv,whole,0.001",
    "blobs,harmonic,whole,0.001", "blobs,biharmonic,whole,0.001", "blobs,tv,whole,0.001",
    "scratches,harmonic,overlap,0.001", "scratches,biharmonic,overlap,0.001",
        "scratches,tv,overlap,0.001",
    "beads,harmonic,overlap,0.001", "beads,biharmonic,overlap,0.001", "beads,tv,overlap,0.001",
    "loss,harmonic,guide,0.001", "loss,biharmonic,guide,0.001", "loss,tv,guide,0.001",
    "slices,harmonic,overlap,0.001", "slices,biharmonic,overlap,0.001", "slices,tv,overlap,0.001",
    // A hole wider than any window has no such promise. These hold it to the documented error.
    "wide,harmonic,guide,0.02", "wide,biharmonic,guide,0.2", "wide,tv,guide,0.005"
  })
  void agreesWithTheWholeImage(String damage, String method, String way, double allowed)
      throws IOException {
    boolean deep = damage.equals("slices") || damage.equals("blobs");
    Volume truth =
        deep
            ? scene(192, 160, 20)
            : damage.matches("scratches|beads|loss") ? scene(1100, 64, 1) : scene(384, 352, 1);
    Volume mask = truth.map(mask(damage));
    Volume whole = truth.map((x, y, z) -> mask.at(x, y, z) > 0 ? 1e6 : truth.at(x, y, z));
    ZarrStores.write(folder.resolve("in.zarr"), whole);
    ZarrStores.write(folder.resolve("mask.zarr"), mask);
    CommandLineRunner shell = new CommandLineRunner(folder);
    int block = deep ? 131072 : damage.equals("scratches") ? 16384 : 32768;
    shell.succeed(
        "inpaint ~/in.zarr --mask ~/mask.zarr --output ~/out.zarr --report ~/r.json --block "
            + block
            + " --method "
            + method);
    Volume blocks = ZarrStores.read(folder.resolve("out.zarr/0"), truth);
    Report expected =
        Inpaint.inPlace(
            Method.fromKey(method),
            whole.img(),
            Mask.of(mask.img()),
            InpaintOptions.defaults().withSpacing(1, 1, 2));

    double low = Double.MAX_VALUE;
    double high = 0;
    double worst = 0;
    double squares = 0;
    for (int i = 0; i < truth.values().length; i++) {
      if (mask.values()[i] == 0) {
        assertEquals(truth.values()[i], blocks.values()[i]);
        low = Math.min(low, truth.values()[i]);
        high = Math.max(high, truth.values()[i]);
      }
      squares += Math.pow(whole.values()[i] - blocks.values()[i], 2);
      worst = Math.max(worst, Math.abs(whole.values()[i] - blocks.values()[i]));
    }
    double error =
        method.equals("tv")
            ? Math.abs(energy(blocks, mask) / energy(whole, mask) - 1)
            : worst / (high - low);
    JsonNode report = shell.json("r.json");
    if (System.getProperty("lacuna.print") != null) {
      System.out.printf(
          Locale.ROOT,
          "%s %s: %.4f%%, RMS %.4f%%%n",
          damage,
          method,
          100 * error,
          100 * Math.sqrt(squares / expected.unknownPixels()) / (high - low));
    }
    assertTrue(error <= allowed, "off by " + error);
    assertEquals(expected.unknownPixels(), report.get("unknown_pixels").asLong());
    assertEquals(expected.parameters().get("axes"), report.at("/parameters/axes").asText());
    assertTrue(report.get("blocks_solved").asInt() > 2);
    assertEquals(!way.equals("whole"), report.get("blocks_with_overlap").asInt() > 0);
    assertEquals(way.equals("guide"), report.get("blocks_with_coarse_guide").asInt() > 0);
  }

  @ParameterizedTest
  @CsvSource({"scratches,auto", "scratches,adaptive", "blobs,auto"})
  void whatIsLearnedOnOneBlockServesThemAll(String damage, String method) throws IOException {
    boolean deep = damage.equals("blobs");
    Volume truth = deep ? scene(192, 160, 20) : scene(1100, 64, 1);
    Volume mask = truth.map(mask(damage));
    Volume whole = truth.map((x, y, z) -> mask.at(x, y, z) > 0 ? 1e6 : truth.at(x, y, z));
    ZarrStores.write(folder.resolve("in.zarr"), whole);
    ZarrStores.write(folder.resolve("mask.zarr"), mask);
    CommandLineRunner shell = new CommandLineRunner(folder);
    shell.succeed(
        "inpaint ~/in.zarr --mask ~/mask.zarr --output ~/out.zarr --report ~/r.json --block "
            + (deep ? 131072 : 16384)
            + " --method "
            + method);
    Volume blocks = ZarrStores.read(folder.resolve("out.zarr/0"), truth);
    Inpaint.inPlace(
        Method.fromKey(method),
        whole.img(),
        Mask.of(mask.img()),
        InpaintOptions.defaults().withSpacing(1, 1, 2));
    JsonNode report = shell.json("r.json");
    double error = distance(blocks, truth) / Math.sqrt(report.get("unknown_pixels").asDouble());
    double ratio = distance(blocks, truth) / distance(whole, truth);
    if (System.getProperty("lacuna.print") != null) {
      System.out.printf(
          Locale.ROOT, "%s %s: %.3f times the error in memory%n", damage, method, ratio);
    }
    assertTrue(ratio < 1.2, ratio + " times the error in memory");
    assertTrue(report.get("blocks_solved").asInt() > 2);
    if (method.equals("auto")) {
      assertEquals(0, Math.log(report.get("estimated_rmse").asDouble() / error), Math.log(2));
    }
  }

  @Test
  void blocksCopyTheSameTextureIntoAHoleThatTheyShare() throws IOException {
    Volume truth = scene(1100, 64, 1);
    Volume mask = truth.map((x, y, z) -> Math.hypot(x - 512, y - 32) < 20 ? 1 : 0);
    ZarrStores.write(folder.resolve("in.zarr"), truth);
    ZarrStores.write(folder.resolve("mask.zarr"), mask);
    CommandLineRunner shell = new CommandLineRunner(folder);
    String fill = "inpaint ~/in.zarr --mask ~/mask.zarr --method exemplar --output ~/";
    shell.succeed(fill + "a.zarr --block 32768 --report ~/r.json");
    shell.succeed(fill + "b.zarr --block 16384");
    assertEquals(2, shell.json("r.json").get("blocks_solved").asInt());
    assertArrayEquals(
        ZarrStores.read(folder.resolve("a.zarr/0"), truth).values(),
        ZarrStores.read(folder.resolve("b.zarr/0"), truth).values());
  }

  private static double distance(Volume a, Volume b) {
    return Math.sqrt(
        IntStream.range(0, a.values().length)
            .mapToDouble(i -> Math.pow(a.values()[i] - b.values()[i], 2))
            .sum());
  }

  /** Smooth shading, sharp edges and noise. */
  static Volume scene(int width, int height, int depth) {
    Random random = new Random(0);
    return Volume.of(
        width,
        height,
        depth,
        (x, y, z) ->
            500
                + 200 * Math.sin(x / 47.0 + z / 5.0) * Math.cos(y / 31.0)
                + ((x + 2 * y) / 90 % 2) * 300
                + 10 * random.nextGaussian());
  }

  private static ZarrStores.Field mask(String damage) {
    Random random = new Random(1);
    return (x, y, z) -> {
      boolean unknown =
          switch (damage) {
            case "dust" -> Math.hypot((x + 64) % 128 - 64, (y + 64) % 128 - 64) < 10 + x / 40.0;
            case "blobs" ->
                Math.hypot(Math.hypot(x % 96 - 60, y % 80 - 60), 2 * (z - 12)) < 9
                    || Math.hypot(Math.hypot(x - 32, y - 64), z - 3) < 6;
            case "scratches" -> Math.abs(y - 0.03 * x - 15) < 2 || Math.abs(x - 256) < 2;
            case "beads" ->
                Math.abs(y - 0.03 * x - 15) < 2 || Math.hypot(x % 90 - 45, y - 0.03 * x - 15) < 11;
            case "loss" -> random.nextDouble() < 0.7;
            case "slices" -> z == 7 || z == 16;
            default -> Math.hypot(x - 190, y - 170) < 90;
          };
      return unknown ? 1 : 0;
    };
  }

  /** The total variation of the terms that touch an unknown. */
  private static double energy(Volume u, Volume mask) {
    Volume terms =
        u.map(
            (x, y, z) -> {
              int right = Math.min(x + 1, u.width() - 1);
              int below = Math.min(y + 1, u.height() - 1);
              int behind = Math.min(z + 1, u.depth() - 1);
              double here = u.at(x, y, z);
              double unknowns =
                  mask.at(x, y, z)
                      + mask.at(right, y, z)
                      + mask.at(x, below, z)
                      + mask.at(x, y, behind);
              return unknowns == 0
                  ? 0
                  : Math.hypot(
                      Math.hypot(u.at(right, y, z) - here, u.at(x, below, z) - here),
                      (u.at(x, y, behind) - here) / 2);
            });
    double sum = 0;
    for (float term : terms.values()) {
      sum += term;
    }
    return sum;
  }
}
