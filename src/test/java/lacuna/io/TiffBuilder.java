package lacuna.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Builds a little-endian TIFF field by field, as an instrument would. */
final class TiffBuilder {
  static final int WIDTH = 6;
  static final int HEIGHT = 4;

  private final ByteBuffer file =
      ByteBuffer.allocate(1 << 20)
          .order(ByteOrder.LITTLE_ENDIAN)
          .put(new byte[] {'I', 'I', 42, 0, 0, 0, 0, 0});
  private final List<Map<Integer, int[]>> pages = new ArrayList<>();

  /** Returns the value of a pixel of a plane that has a number. */
  static int value(int plane, int pixel) {
    return 1000 * plane + pixel;
  }

  /** Returns the 16-bit samples of some planes. */
  static byte[] planes(int... numbers) {
    ByteBuffer bytes = block(2 * WIDTH * HEIGHT * numbers.length);
    for (int number : numbers) {
      IntStream.range(0, WIDTH * HEIGHT).forEach(i -> bytes.putShort((short) value(number, i)));
    }
    return bytes.array();
  }

  static ByteBuffer block(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Stores some bytes, and returns their offset. */
  int store(byte[] bytes) {
    int offset = file.position();
    file.put(bytes).put(new byte[bytes.length % 2]);
    return offset;
  }

  /** Adds a 16-bit grey page for each number. */
  TiffBuilder pages(int... numbers) {
    Arrays.stream(numbers).forEach(number -> page(planes(number)));
    return this;
  }

  /** Adds a 16-bit page with a strip for each sample. The calls that follow change its fields. */
  TiffBuilder page(byte[]... strips) {
    pages.add(new TreeMap<>());
    numbers(256, WIDTH)
        .numbers(257, HEIGHT)
        .numbers(258, 16)
        .numbers(262, 1)
        .numbers(277, strips.length)
        .numbers(284, 2);
    numbers(273, Arrays.stream(strips).mapToInt(this::store).toArray());
    return numbers(279, Arrays.stream(strips).mapToInt(strip -> strip.length).toArray());
  }

  /** Adds an 8-bit page of a quarter of the size. */
  TiffBuilder preview() {
    return page(new byte[WIDTH * HEIGHT / 4])
        .numbers(256, WIDTH / 2)
        .numbers(257, HEIGHT / 2)
        .numbers(258, 8);
  }

  TiffBuilder field(int tag, int type, int count, int valueOrOffset) {
    pages.get(pages.size() - 1).put(tag, new int[] {type, count, valueOrOffset});
    return this;
  }

  TiffBuilder numbers(int tag, int... values) {
    ByteBuffer bytes = block(4 * values.length);
    bytes.asIntBuffer().put(values);
    return field(tag, 4, values.length, values.length == 1 ? values[0] : store(bytes.array()));
  }

  TiffBuilder bytes(int tag, byte[] bytes) {
    return field(tag, 1, bytes.length, store(bytes));
  }

  TiffBuilder text(int tag, String text) {
    byte[] bytes =
        (text + "\0\0\0\0\0")
            .getBytes(tag == 270 ? StandardCharsets.UTF_8 : StandardCharsets.ISO_8859_1);
    return field(tag, 2, bytes.length, store(bytes));
  }

  byte[] build() {
    int link = 4;
    for (Map<Integer, int[]> fields : pages) {
      file.putInt(link, file.position()).putShort((short) fields.size());
      fields.forEach(
          (tag, field) ->
              file.putShort(tag.shortValue())
                  .putShort((short) field[0])
                  .putInt(field[1])
                  .putInt(field[2]));
      link = file.position();
      file.putInt(0);
    }
    return Arrays.copyOf(file.array(), file.position());
  }
}
