package lacuna.io.tiff;

import ij.io.FileInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.io.UnreadableFileException;
import org.jspecify.annotations.Nullable;

/**
 * ImageJ's two private fields, which hold the info text, slice labels, display ranges, LUTs, ROIs
 * and properties. One lists the lengths of the parts of the other, whose first part says how many
 * there are of each kind.
 */
final class ImageJTags {
  private static final int MAGIC = 0x494a494a;
  private static final int INFO = 0x696e666f;
  private static final int LABELS = 0x6c61626c;
  private static final int RANGES = 0x72616e67;
  private static final int LUTS = 0x6c757473;
  private static final int ROI = 0x726f6920;
  private static final int OVERLAY = 0x6f766572;
  private static final int PROPERTIES = 0x70726f70;

  private ImageJTags() {}

  static void read(TiffDirectory directory, FileInfo into) throws IOException {
    long[] lengths = directory.integers(TiffTag.IMAGEJ_BYTE_COUNTS);
    ByteBuffer data = directory.bytes(TiffTag.IMAGEJ_METADATA);
    if (lengths.length < 2 || data.limit() < 12 || data.getInt(0) != MAGIC) {
      return;
    }
    if (Arrays.stream(lengths).sum() > data.limit()) {
      throw UnreadableFileException.corrupt("its ImageJ metadata is cut short");
    }
    data.position((int) lengths[0]);
    for (int at = 4, part = 1; at + 8 <= lengths[0]; at += 8) {
      List<ByteBuffer> parts = new ArrayList<>();
      for (int i = 0; i < data.getInt(at + 4) && part < lengths.length; i++) {
        byte[] bytes = new byte[(int) lengths[part++]];
        data.get(bytes);
        parts.add(ByteBuffer.wrap(bytes).order(data.order()));
      }
      if (!parts.isEmpty()) {
        take(data.getInt(at), parts, into);
      }
    }
  }

  private static void take(int kind, List<ByteBuffer> parts, FileInfo into) {
    if (kind == INFO) {
      into.info = texts(parts)[0];
    } else if (kind == LABELS) {
      into.sliceLabels = texts(parts);
    } else if (kind == PROPERTIES) {
      into.properties = texts(parts);
    } else if (kind == RANGES) {
      into.displayRanges = new double[parts.get(0).limit() / 8];
      parts.get(0).asDoubleBuffer().get(into.displayRanges);
    } else if (kind == LUTS) {
      into.channelLuts = parts.stream().map(ByteBuffer::array).toArray(byte[][]::new);
    } else if (kind == ROI) {
      into.roi = parts.get(0).array();
    } else if (kind == OVERLAY) {
      into.overlay = parts.stream().map(ByteBuffer::array).toArray(byte[][]::new);
    }
  }

  private static String[] texts(List<ByteBuffer> parts) {
    return parts.stream().map(part -> part.asCharBuffer().toString()).toArray(String[]::new);
  }

  /** Returns the parts, big-endian and with their header first, or none if there is no metadata. */
  static List<byte[]> write(FileInfo from) {
    Map<Integer, byte[][]> kinds = new LinkedHashMap<>();
    kinds.put(INFO, bytes(from.info == null ? null : new String[] {from.info}));
    kinds.put(LABELS, bytes(from.sliceLabels));
    if (from.displayRanges != null) {
      ByteBuffer ranges = ByteBuffer.allocate(8 * from.displayRanges.length);
      ranges.asDoubleBuffer().put(from.displayRanges);
      kinds.put(RANGES, new byte[][] {ranges.array()});
    }
    kinds.put(LUTS, from.channelLuts);
    kinds.put(ROI, from.roi == null ? null : new byte[][] {from.roi});
    kinds.put(OVERLAY, from.overlay);
    kinds.put(PROPERTIES, bytes(from.properties));
    kinds.values().removeIf(ImageJTags::isEmpty);
    List<byte[]> parts = new ArrayList<>();
    if (!kinds.isEmpty()) {
      ByteBuffer header = ByteBuffer.allocate(4 + 8 * kinds.size()).putInt(MAGIC);
      parts.add(header.array());
      kinds.forEach(
          (kind, values) -> {
            header.putInt(kind).putInt(values.length);
            parts.addAll(Arrays.asList(values));
          });
    }
    return parts;
  }

  private static boolean isEmpty(byte @Nullable [][] parts) {
    return parts == null || Arrays.stream(parts).allMatch(part -> part.length == 0);
  }

  private static byte[][] bytes(String @Nullable [] texts) {
    if (texts == null) {
      return new byte[0][];
    }
    byte[][] parts = new byte[texts.length][];
    for (int i = 0; i < parts.length; i++) {
      String text = texts[i] == null ? "" : texts[i];
      parts[i] = new byte[2 * text.length()];
      ByteBuffer.wrap(parts[i]).asCharBuffer().put(text);
    }
    return parts;
  }
}
