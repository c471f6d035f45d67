package lacuna.io.tiff;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The type and the big-endian values of a field that is to be written. */
final class TiffField {
  static final int BYTE = 1;
  static final int ASCII = 2;
  static final int SHORT = 3;
  static final int LONG = 4;
  static final int RATIONAL = 5;
  static final int LONG8 = 16;
  private static final int SIGNED_RATIONAL = 10;
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  final int type;
  final byte[] bytes;

  TiffField(int type, byte[] bytes) {
    this.type = type;
    this.bytes = bytes;
  }

  /** Returns the bytes in one value of a type, or 0 if there is no such type. */
  static int valueBytes(int type) {
    return type < SIZES.length ? SIZES[type] : 0;
  }

  /** Returns the bytes in one number, of which a rational has two. */
  private static int numberBytes(int type) {
    return type == RATIONAL || type == SIGNED_RATIONAL ? 4 : SIZES[type];
  }

  static TiffField of(int type, long... numbers) {
    int size = numberBytes(type);
    byte[] bytes = new byte[numbers.length * size];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (numbers[i / size] >>> (8 * (size - 1 - i % size)));
    }
    return new TiffField(type, bytes);
  }

  static TiffField text(String text) {
    return new TiffField(
        ASCII, (text.endsWith("\0") ? text : text + "\0").getBytes(StandardCharsets.UTF_8));
  }

  /** Returns a field of a file that is being read. */
  static TiffField copy(TiffDirectory directory, int tag) throws IOException {
    int type = directory.type(tag);
    byte[] stored = directory.bytes(tag).array();
    int flip = directory.file.order.equals(ByteOrder.BIG_ENDIAN) ? 0 : numberBytes(type) - 1;
    byte[] bytes = new byte[stored.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = stored[i ^ flip];
    }
    return new TiffField(type, bytes);
  }

  int count() {
    return bytes.length / SIZES[type];
  }
}
