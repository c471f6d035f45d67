package lacuna.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lacuna.cli.CommandLineRunner;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.testing.Films;
import lacuna.testing.ImageWithTruth;
import lacuna.testing.Scenes;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A film in an OME-Zarr is filled along its motion, although a block holds only a few frames. */
class FilmTest {
  @TempDir Path folder;

  private void write(String name, ZarrStores.Volume volume) throws IOException {
    Path root = folder.resolve(name);
    ZarrStores.write(root, volume);
    Path attributes = root.resolve(".zattrs");
    Files.writeString(
        attributes,
        Files.readString(attributes)
            .replace("\"z\",\"type\":\"space\"", "\"t\",\"type\":\"time\""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dust", "frames"})
  void followsTheMotion(String damage) throws IOException {
    ImageWithTruth.Region holes =
        damage.equals("dust") ? Films.DUST : (x, y, t) -> t == 7 || t == 15 || t == 16;
    ImageWithTruth film = ImageWithTruth.of(Films.flowing(), holes, 64, 64, 20);
    ZarrStores.Volume damaged = new ZarrStores.Volume(64, 64, 20, film.damaged(0));
    write("in.zarr", damaged);
    write("mask.zarr", damaged.map((x, y, t) -> holes.holds(x, y, t) ? 1 : 0));
    CommandLineRunner shell = new CommandLineRunner(folder);
    String log =
        shell.succeed(
            "inpaint ~/in.zarr --mask ~/mask.zarr --output ~/out.zarr --report ~/r.json --block 40000");
    float[] filled = ZarrStores.read(folder.resolve("out.zarr/0"), damaged).values();
    double inMemory =
        film.error(film.fill(Method.AUTO, InpaintOptions.defaults().withLayout("XYT")));
    assertEquals(inMemory, Scenes.distance(film, film.truth(), filled, holes), 0.15 * inMemory);
    assertEquals(
        0, Scenes.distance(film, film.truth(), filled, (x, y, t) -> !holes.holds(x, y, t)));
    assertTrue(shell.json("r.json").get("blocks_solved").asInt() > 1);
    assertEquals("xyt", shell.json("r.json").at("/parameters/axes").asText());
    assertTrue(log.contains("other frames"), log);
  }
}
