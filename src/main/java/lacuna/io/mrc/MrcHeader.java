package lacuna.io.mrc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lacuna.image.SampleType;
import lacuna.io.BinaryFile;
import org.jspecify.annotations.Nullable;

/**
 * The header of an MRC file, and its extended header. See Cheng et al., "MRC2014: Extensions to the
 * MRC format header for electron cryo-microscopy and tomography", J. Struct. Biol. 192 (2015).
 */
final class MrcHeader {
  static final int BYTES = 1024;

  /** The offsets of fields. Those named for an axis have three values, of four bytes each. */
  static final int SIZE = 0;

  static final int MODE = 12;
  static final int SAMPLING = 28;
  static final int CELL = 40;
  static final int ANGLES = 52;
  static final int AXIS_ORDER = 64;
  static final int MINIMUM = 76;
  static final int MAXIMUM = 80;
  static final int MEAN = 84;
  static final int SPACE_GROUP = 88;
  static final int EXTENDED_BYTES = 92;
  static final int VERSION = 108;
  static final int MAP = 208;
  static final int RMS = 216;
  private static final int IMOD_STAMP = 152;
  private static final int IMOD_FLAGS = 156;
  private static final int LABEL_COUNT = 220;
  private static final int LABELS = 224;
  private static final int LABEL_BYTES = 80;
  private static final int MOST_LABELS = 10;

  /** Space groups from this one on mark a stack of volumes. */
  static final int VOLUME_STACK = 401;

  final ByteBuffer fields;
  byte[] extended = new byte[0];

  /**
   * Takes the byte order in which the mode is small and the sizes are, since stamps can be wrong.
   */
  MrcHeader(byte[] bytes) {
    fields = ByteBuffer.wrap(bytes);
    double big = magnitude();
    fields.order(ByteOrder.LITTLE_ENDIAN);
    fields.order(big < magnitude() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  private double magnitude() {
    return IntStream.of(SIZE, SIZE + 4, SIZE + 8, MODE)
        .mapToDouble(at -> (double) Integer.toUnsignedLong(fields.getInt(at)))
        .sum();
  }

  /** Returns a little-endian header with axes in the usual order, and nothing else. */
  static MrcHeader blank() {
    MrcHeader header = new MrcHeader(new byte[BYTES]);
    for (int axis = 0; axis < 3; axis++) {
      header.fields.putInt(AXIS_ORDER + 4 * axis, axis + 1).putFloat(ANGLES + 4 * axis, 90);
    }
    System.arraycopy(
        "MAP DD".getBytes(StandardCharsets.US_ASCII), 0, header.fields.array(), MAP, 6);
    header.fields.putInt(VERSION, 20141);
    return header;
  }

  MrcHeader copy() {
    MrcHeader copy = new MrcHeader(fields.array().clone());
    copy.extended = extended;
    return copy;
  }

  int size(int axis) {
    return fields.getInt(SIZE + 4 * axis);
  }

  /** Returns the type of the samples, or null if the mode is not one that is read. */
  @Nullable SampleType type() {
    switch (fields.getInt(MODE)) {
      case 0:
        return hasUnsignedBytes() ? SampleType.UINT8 : SampleType.INT8;
      case 1:
        return SampleType.INT16;
      case 2:
        return SampleType.FLOAT32;
      case 6:
        return SampleType.UINT16;
      case 12:
        return SampleType.FLOAT16;
      default:
        return null;
    }
  }

  /** Bytes are signed since 2014. IMOD has a flag for it, and an older file's range tells. */
  private boolean hasUnsignedBytes() {
    return fields.getInt(IMOD_STAMP) == 1146047817
        ? (fields.getInt(IMOD_FLAGS) & 1) == 0
        : fields.getInt(VERSION) / 100 != 201
            && fields.getFloat(MINIMUM) >= 0
            && fields.getFloat(MAXIMUM) > 127;
  }

  /** Returns the size of a voxel in ångströms along columns, rows or sections; or 0 or NaN. */
  double voxel(int axis) {
    int at = 4 * cellAxis(axis);
    float size = fields.getFloat(CELL + at) / fields.getInt(SAMPLING + at);
    // The shortest decimal that gives the float, so that 1.35 stays 1.35.
    return Double.parseDouble(Float.toString(size));
  }

  int cellAxis(int axis) {
    int named = fields.getInt(AXIS_ORDER + 4 * axis);
    return named >= 1 && named <= 3 ? named - 1 : axis;
  }

  List<String> labels() {
    return IntStream.range(0, Math.max(0, Math.min(MOST_LABELS, fields.getInt(LABEL_COUNT))))
        .mapToObj(i -> BinaryFile.text(fields, LABELS + LABEL_BYTES * i, LABEL_BYTES).trim())
        .collect(Collectors.toList());
  }

  /** Adds a label, and returns the one that it replaces if all ten are taken. */
  Optional<String> addLabel(String text) {
    List<String> labels = labels();
    int index = Math.min(labels.size(), MOST_LABELS - 1);
    byte[] padded =
        String.format(Locale.ROOT, "%-80.80s", text).getBytes(StandardCharsets.US_ASCII);
    System.arraycopy(padded, 0, fields.array(), LABELS + LABEL_BYTES * index, LABEL_BYTES);
    fields.putInt(LABEL_COUNT, index + 1);
    return labels.stream().skip(index).findFirst().filter(label -> !label.isEmpty());
  }
}
