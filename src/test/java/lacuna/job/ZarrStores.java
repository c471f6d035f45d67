package lacuna.job;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;

/** Float volumes as uncompressed OME-Zarr 0.4, written and read without the code under test. */
public final class ZarrStores {
  private static final int SIDE = 32;
  private static final int DEPTH = 4;

  /** A value for each position. */
  public interface Field {
    double at(int x, int y, int z);
  }

  /** Samples with x varying fastest. */
  public record Volume(int width, int height, int depth, float[] values) {
    public static Volume of(int width, int height, int depth, Field field) {
      float[] values = new float[width * height * depth];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) field.at(i % width, i / width % height, i / width / height);
      }
      return new Volume(width, height, depth, values);
    }

    float at(int x, int y, int z) {
      return values[(z * height + y) * width + x];
    }

    Volume map(Field field) {
      return of(width, height, depth, field);
    }

    public Img<FloatType> img() {
      return ArrayImgs.floats(values, width, height, depth);
    }
  }

  private ZarrStores() {}

  /** Writes a pyramid whose levels halve x and y. Slices are twice as far apart as pixels. */
  public static void write(Path root, Volume... levels) throws IOException {
    String datasets =
        IntStream.range(0, levels.length)
            .mapToObj(
                k ->
                    "{'path':'"
                        + k
                        + "','coordinateTransformations':[{'type':'scale','scale':[2,"
                        + (1 << k)
                        + ","
                        + (1 << k)
                        + "]}]}")
            .collect(Collectors.joining(","));
    String axes =
        "{'name':'z','type':'space'},{'name':'y','type':'space'},{'name':'x','type':'space'}";
    json(root.resolve(".zgroup"), "{'zarr_format':2}");
    json(
        root.resolve(".zattrs"),
        "{'multiscales':[{'version':'0.4','axes':[" + axes + "],'datasets':[" + datasets + "]}]}");
    for (int k = 0; k < levels.length; k++) {
      Volume volume = levels[k];
      int depth = Math.min(DEPTH, volume.depth);
      json(
          root.resolve(k + "/.zarray"),
          "{'zarr_format':2,'dtype':'<f4','order':'C','fill_value':0,'filters':null,'compressor':null,'shape':["
              + (volume.depth + "," + volume.height + "," + volume.width)
              + ("],'chunks':[" + depth + "," + SIDE + "," + SIDE + "]}"));
      Map<String, ByteBuffer> chunks = new TreeMap<>();
      forEachRow(
          volume,
          (key, inChunk, inVolume, length) ->
              chunks
                  .computeIfAbsent(
                      key,
                      absent ->
                          ByteBuffer.allocate(4 * SIDE * SIDE * depth)
                              .order(ByteOrder.LITTLE_ENDIAN))
                  .asFloatBuffer()
                  .put(inChunk, volume.values, inVolume, length));
      for (var chunk : chunks.entrySet()) {
        Files.write(root.resolve(k + "/" + chunk.getKey()), chunk.getValue().array());
      }
    }
  }

  /** Reads a level that has the size of some volume. */
  public static Volume read(Path level, Volume like) throws IOException {
    Map<String, FloatBuffer> chunks = new TreeMap<>();
    contents(level)
        .forEach(
            (key, bytes) -> chunks.put(key, bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer()));
    Volume volume = like.map((x, y, z) -> 0);
    forEachRow(
        volume,
        (key, inChunk, inVolume, length) ->
            chunks.get(key).get(inChunk, volume.values, inVolume, length));
    return volume;
  }

  /** Returns every file below a folder. */
  public static Map<String, ByteBuffer> contents(Path root) throws IOException {
    Map<String, ByteBuffer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(root.relativize(file).toString(), ByteBuffer.wrap(Files.readAllBytes(file)));
      }
    }
    return contents;
  }

  private interface Row {
    void visit(String key, int inChunk, int inVolume, int length);
  }

  private static void forEachRow(Volume volume, Row row) {
    for (int z = 0; z < volume.depth; z++) {
      for (int y = 0; y < volume.height; y++) {
        for (int x = 0; x < volume.width; x += SIDE) {
          row.visit(
              z / DEPTH + "." + y / SIDE + "." + x / SIDE,
              (z % DEPTH * SIDE + y % SIDE) * SIDE,
              (z * volume.height + y) * volume.width + x,
              Math.min(SIDE, volume.width - x));
        }
      }
    }
  }

  private static void json(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text.replace('\'', '"'));
  }
}
