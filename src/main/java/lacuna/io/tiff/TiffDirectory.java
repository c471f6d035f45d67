package lacuna.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import lacuna.io.FileSampleType;
import lacuna.io.UnreadableFileException;

/** The fields of one page of a TIFF. Values are read when they are asked for. */
public final class TiffDirectory {
  /** The bytes in one value, by the field's type. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  public final TiffFile file;
  public final int index;
  final long next;
  private final ByteBuffer entries;
  private final Map<Integer, Integer> positions = new HashMap<>();

  TiffDirectory(TiffFile file, long offset, int index) throws IOException {
    this.file = file;
    this.index = index;
    if (offset == 0) {
      throw UnreadableFileException.truncated("it has no page, as if its writer was stopped");
    }
    long count = file.big ? file.read(offset, 8).getLong() : file.read(offset, 2).getChar();
    if (count < 1 || count > 4096) {
      throw UnreadableFileException.corrupt("page " + (index + 1) + " claims " + count + " fields");
    }
    int step = file.big ? 20 : 12;
    entries = file.read(offset + (file.big ? 8 : 2), count * step + (file.big ? 8 : 4));
    for (int i = 0; i < count; i++) {
      positions.putIfAbsent((int) entries.getChar(i * step), i * step);
    }
    entries.position((int) count * step);
    next = file.word(entries);
  }

  boolean has(int tag) {
    return positions.containsKey(tag);
  }

  /** Returns the bytes of a field's values, or none if it is absent. */
  ByteBuffer bytes(int tag) throws IOException {
    Integer at = positions.get(tag);
    if (at == null) {
      return ByteBuffer.allocate(0);
    }
    entries.position(at + 4);
    long count = file.word(entries);
    if (count < 0 || count > file.length) {
      throw UnreadableFileException.corrupt("field " + tag + " claims " + count + " values");
    }
    long length = count * size(tag);
    if (length > (file.big ? 8 : 4)) {
      return file.read(file.word(entries), length);
    }
    byte[] inline = new byte[(int) length];
    entries.get(inline);
    return ByteBuffer.wrap(inline).order(file.order);
  }

  private int size(int tag) throws UnreadableFileException {
    Integer at = positions.get(tag);
    int type = at == null ? 1 : entries.getChar(at + 2);
    if (type >= SIZES.length || SIZES[type] == 0) {
      throw UnreadableFileException.corrupt("field " + tag + " has the unknown type " + type);
    }
    return SIZES[type];
  }

  long[] integers(int tag) throws IOException {
    ByteBuffer bytes = bytes(tag);
    int size = size(tag);
    long[] values = new long[bytes.remaining() / size];
    FileSampleType.unpack(bytes, 8 * size, values);
    return values;
  }

  /** Returns the first value of a field. */
  long integer(int tag, long absent) throws IOException {
    long[] values = integers(tag);
    return values.length == 0 ? absent : values[0];
  }

  /** Returns one over a rational, or 0 if there is no such number. */
  double reciprocal(int tag) throws IOException {
    ByteBuffer bytes = bytes(tag);
    if (bytes.remaining() < 8) {
      return 0;
    }
    double numerator = (double) Integer.toUnsignedLong(bytes.getInt());
    return numerator == 0 ? 0 : Integer.toUnsignedLong(bytes.getInt()) / numerator;
  }

  /** Returns a field's text, which writers encode as UTF-8 or as Latin-1. */
  String text(int tag) throws IOException {
    ByteBuffer bytes = bytes(tag);
    int end = 0;
    while (end < bytes.limit() && bytes.get(end) != 0) {
      end++;
    }
    bytes.limit(end);
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(bytes).toString();
    } catch (CharacterCodingException e) {
      bytes.rewind();
      return StandardCharsets.ISO_8859_1.decode(bytes).toString();
    }
  }
}
