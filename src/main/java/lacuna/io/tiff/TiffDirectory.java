package lacuna.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import lacuna.io.BinaryFile;
import lacuna.io.UnreadableFileException;

/** The fields of one page of a TIFF. Values are read when they are asked for. */
final class TiffDirectory {
  final TiffFile file;
  final int index;
  final long next;
  private final ByteBuffer entries;
  private final int step;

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
    step = file.big ? 20 : 12;
    entries = file.readFields(offset + (file.big ? 8 : 2), count * step + (file.big ? 8 : 4));
    next = file.word(entries, (int) count * step);
  }

  /** Returns the position of a tag's first entry, or -1. */
  private int find(int tag) {
    for (int at = 0; at + step <= entries.limit(); at += step) {
      if (entries.getChar(at) == tag) {
        return at;
      }
    }
    return -1;
  }

  boolean has(int tag) {
    return find(tag) >= 0;
  }

  /** Returns whether the page is marked as a smaller copy of another, or as its mask. */
  boolean isReduced() throws IOException {
    return (integer(TiffTag.SUBFILE_TYPE, 0) & 5) != 0;
  }

  /** Returns how many values a field claims, or 0 if it is absent. */
  long count(int tag) {
    int at = find(tag);
    return at < 0 ? 0 : file.word(entries, at + 4);
  }

  /** Returns the position of a field's value, or of the offset of its values. */
  private int valueAt(int tag) {
    return find(tag) + (file.big ? 12 : 8);
  }

  /**
   * Returns the offset in a field's entry, for a vendor's block whose length the entry misstates.
   */
  long offset(int tag) {
    return count(tag) == 0 ? 0 : file.word(entries, valueAt(tag));
  }

  /** Returns the bytes of a field's values, or none if it is absent. */
  ByteBuffer bytes(int tag) throws IOException {
    return bytes(tag, Long.MAX_VALUE);
  }

  /** Returns the first so many bytes of a field's values. */
  ByteBuffer bytes(int tag, long most) throws IOException {
    int size = TiffField.valueBytes(type(tag));
    long count = count(tag);
    if (count < 0 || count > file.length) {
      throw UnreadableFileException.corrupt("field " + tag + " claims " + count + " values");
    }
    if (count * size > (file.big ? 8 : 4)) {
      return file.readFields(offset(tag), Math.min(most, count * size));
    }
    byte[] inline = new byte[(int) count * size];
    ((ByteBuffer) entries.duplicate().position(valueAt(tag))).get(inline);
    return ByteBuffer.wrap(inline).order(file.order);
  }

  int type(int tag) throws UnreadableFileException {
    int at = find(tag);
    int type = at < 0 ? TiffField.BYTE : entries.getChar(at + 2);
    if (TiffField.valueBytes(type) == 0) {
      throw UnreadableFileException.corrupt("field " + tag + " has the unknown type " + type);
    }
    return type;
  }

  long[] integers(int tag) throws IOException {
    ByteBuffer bytes = bytes(tag);
    int size = TiffField.valueBytes(type(tag));
    long[] values = new long[bytes.remaining() / size];
    TiffSampleFormat.unpack(bytes, 8 * size, values);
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

  /**
   * Returns a standard field's text. TIFF asks for ASCII, and OME and Exif extend that to UTF-8.
   */
  String text(int tag) throws IOException {
    return BinaryFile.text(bytes(tag), 0, Integer.MAX_VALUE, StandardCharsets.UTF_8);
  }
}
