package lacuna.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.Point;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A store's result keeps its layout, copies what has not changed, and updates its pyramid. */
class ZarrSinkTest {
  private static final int SIDE = 96;
  private static final Interval HOLE =
      new FinalInterval(new long[] {28, 29, 0, 0, 0}, new long[] {35, 33, 0, 0, 0});

  @TempDir Path folder;

  /** Averages 2 by 2 pixels, and so many more on each side. */
  private static float[] halve(float[] fine, int blur) {
    int side = (int) Math.sqrt(fine.length);
    int reach = 2 + 2 * blur;
    float[] coarse = new float[fine.length / 4];
    for (int i = 0; i < coarse.length; i++) {
      for (int k = 0; k < reach * reach; k++) {
        int x = Math.floorMod(i % (side / 2) * 2 - blur + k % reach, side);
        int y = Math.floorMod(i / (side / 2) * 2 - blur + k / reach, side);
        coarse[i] += fine[y * side + x] / (reach * reach);
      }
    }
    return coarse;
  }

  private static float[] scene(float inHole) {
    Random random = new Random(1);
    float[] values = new float[SIDE * SIDE];
    for (int i = 0; i < values.length; i++) {
      float sound = 100 + random.nextInt(100);
      values[i] = Intervals.contains(HOLE, new Point(i % SIDE, i / SIDE, 0, 0, 0)) ? inHole : sound;
    }
    return values;
  }

  /** Writes an uncompressed pyramid in chunks of 24 by 24, without the code under test. */
  private LazyImage store(float[]... levels) throws IOException {
    Path root = folder.resolve("in.zarr");
    StringJoiner datasets = new StringJoiner(",");
    for (int k = 0; k < levels.length; k++) {
      int side = SIDE >> k;
      datasets.add("{'path':'" + k + "'}");
      json(
          root.resolve(k + "/.zarray"),
          "{'zarr_format':2,'dtype':'<f4','order':'C','fill_value':0,'filters':null,'compressor':null,"
              + ("'chunks':[24,24],'shape':[" + side + "," + side + "]}"));
      for (int chunk = 0, across = side / 24; chunk < across * across; chunk++) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * 24 * 24).order(ByteOrder.LITTLE_ENDIAN);
        for (int y = 0; y < 24; y++) {
          bytes
              .asFloatBuffer()
              .put(24 * y, levels[k], (chunk / across * 24 + y) * side + chunk % across * 24, 24);
        }
        Files.write(root.resolve(k + "/" + chunk / across + "." + chunk % across), bytes.array());
      }
    }
    json(root.resolve(".zgroup"), "{'zarr_format':2}");
    json(root.resolve("labels/.zattrs"), "{'labels':[]}");
    json(
        root.resolve(".zattrs"),
        "{'lab':'ours','lacuna':[{'version':'1.0.0'}],'multiscales':[{'datasets':["
            + datasets
            + "]}]}");
    return ImageFormats.read(root);
  }

  private static void json(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text.replace('\'', '"'));
  }

  private void write(ImageMetadata metadata, SampleType type, float[] values) throws IOException {
    LazyImage image =
        LazyImage.ofPlanes(
            SampleType.FLOAT32, new long[] {SIDE, SIDE, 1, 1, 1}, metadata, new Object[] {values});
    Path output = folder.resolve("out.zarr");
    ImageFormats.forOutput(output)
        .sink(
            image.as(type),
            output,
            part -> !Intervals.isEmpty(Intervals.intersect(part, HOLE)),
            note -> {})
        .writeAll();
  }

  private float[] level(int level) {
    return (float[])
        ImageFormats.read(folder.resolve("out.zarr/" + level)).as(SampleType.FLOAT32).plane(0);
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT32", "FLOAT64"})
  void keepsThePyramidConsistentAndAllElseAsItWas(SampleType type) throws IOException {
    float[] damaged = scene(9000);
    ImageMetadata metadata =
        store(damaged, halve(damaged, 0), halve(halve(damaged, 0), 0)).metadata;
    metadata.properties.putAll(
        Map.of("Lacuna.version", "1.2.0", "Lacuna.filled", "40", "Lacuna.mask", "AAAA"));
    float[] filled = scene(150);
    float[] given = filled.clone();
    // A chunk that is said to be unchanged is not even read, unless its type changes.
    given[given.length - 1] += type == SampleType.FLOAT32 ? 1 : 0;
    write(metadata, type, given);
    assertArrayEquals(filled, level(0));
    assertArrayEquals(halve(filled, 0), level(1), 1e-3f);
    assertArrayEquals(halve(halve(filled, 0), 0), level(2), 1e-3f);
    assertTrue(Files.exists(folder.resolve("out.zarr/labels/.zattrs")));
    JsonNode attributes = new ObjectMapper().readTree(folder.resolve("out.zarr/.zattrs").toFile());
    assertEquals("ours", attributes.path("lab").asText());
    assertEquals(
        "[{'version':'1.0.0'},{'filled':40,'version':'1.2.0'}]",
        attributes.path("lacuna").toString().replace('"', '\''));
    assertTrue(ImageFormats.read(folder.resolve("out.zarr")).metadata.info.contains("1.0.0"));
  }

  @Test
  void removesDamageThatBledIntoASmoothedPyramidAndKeepsTheRest() throws IOException {
    float[] smoothed = halve(scene(9000), 1);
    write(store(scene(9000), smoothed).metadata, SampleType.FLOAT32, scene(150));
    float[] half = level(1);
    for (int i = 0; i < half.length; i++) {
      assertTrue(half[i] < 200);
      assertTrue(Math.hypot(i % 48 - 16, i / 48 - 15) < 5 || half[i] == smoothed[i]);
    }
  }

  @Test
  void aMaskHasThePyramidByMaximaAndNoEmptyChunks() throws IOException {
    float[] mask = new float[SIDE * SIDE];
    mask[30 * SIDE + 31] = 255;
    write(
        store(scene(0), halve(scene(0), 0)).metadata.forAnnotation("mask"), SampleType.UINT8, mask);
    float[] half = new float[48 * 48];
    half[15 * 48 + 15] = 255;
    assertArrayEquals(half, level(1));
    assertEquals(Set.of(".zarray", "1.1"), Set.of(folder.resolve("out.zarr/0").toFile().list()));
  }
}
