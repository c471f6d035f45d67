package lacuna.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lacuna.core.HeapGuard;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.ImageJSettings;
import lacuna.io.StoredSamples;
import lacuna.io.UnreadableFileException;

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

  static void read(TiffDirectory directory, ImageJSettings settings, LazyImage image)
      throws IOException {
    Map<Integer, List<ByteBuffer>> kinds = parts(directory);
    Function<Integer, Stream<ByteBuffer>> parts =
        kind -> kinds.getOrDefault(kind, Collections.emptyList()).stream();
    Function<Integer, List<String>> texts =
        kind ->
            parts
                .apply(kind)
                .map(part -> part.asCharBuffer().toString())
                .collect(Collectors.toList());
    Function<Integer, byte[][]> arrays =
        kind -> parts.apply(kind).map(ImageJTags::copy).toArray(byte[][]::new);
    image.metadata.info = String.join("", texts.apply(INFO));
    List<String> properties = texts.apply(PROPERTIES);
    for (int i = 0; i + 1 < properties.size(); i += 2) {
      image.metadata.properties.put(properties.get(i), properties.get(i + 1));
    }
    int shift = image.type == SampleType.INT16 ? StoredSamples.SIGNED_SHIFT : 0;
    settings.ranges =
        parts
            .apply(RANGES)
            .flatMapToDouble(
                part ->
                    IntStream.range(0, part.limit() / 16 * 2)
                        .mapToDouble(i -> part.getDouble(8 * i) - shift))
            .toArray();
    settings.luts =
        Arrays.stream(arrays.apply(LUTS)).filter(lut -> lut.length == 768).toArray(byte[][]::new);
    settings.selectionBytes = Arrays.stream(arrays.apply(ROI)).findFirst().orElse(new byte[0]);
    settings.overlayBytes = arrays.apply(OVERLAY);
    ImageJSettings.describePlanes(image, texts.apply(LABELS));
  }

  /** Returns the parts of each kind, as views of one buffer. */
  private static Map<Integer, List<ByteBuffer>> parts(TiffDirectory directory) throws IOException {
    Map<Integer, List<ByteBuffer>> kinds = new HashMap<>();
    long[] lengths = directory.integers(TiffTag.IMAGEJ_BYTE_COUNTS);
    ByteBuffer data = directory.bytes(TiffTag.IMAGEJ_METADATA);
    if (lengths.length < 2 || data.limit() < 12 || data.getInt(0) != MAGIC) {
      return kinds;
    }
    if (Arrays.stream(lengths).sum() > data.limit()) {
      throw UnreadableFileException.corrupt("its ImageJ metadata is cut short");
    }
    for (int at = 4, part = 1, start = (int) lengths[0]; at + 8 <= lengths[0]; at += 8) {
      List<ByteBuffer> parts = kinds.computeIfAbsent(data.getInt(at), kind -> new ArrayList<>());
      for (int i = 0; i < data.getInt(at + 4) && part < lengths.length; i++) {
        parts.add(
            ByteBuffer.wrap(data.array(), data.arrayOffset() + start, (int) lengths[part])
                .slice()
                .order(data.order()));
        start += (int) lengths[part++];
      }
    }
    return kinds;
  }

  private static byte[] copy(ByteBuffer part) {
    return Arrays.copyOfRange(part.array(), part.arrayOffset(), part.arrayOffset() + part.limit());
  }

  /** Adds the two fields of an image to a directory's, unless it has nothing for them. */
  static void write(LazyImage image, Map<Integer, TiffField> fields) {
    ImageMetadata metadata = image.metadata;
    ImageJSettings settings = ImageJSettings.of(metadata);
    // A part is a string or an array of bytes.
    Map<Integer, List<?>> kinds = new LinkedHashMap<>();
    kinds.put(INFO, Collections.singletonList(metadata.info));
    kinds.put(LABELS, ImageJSettings.labels(image));
    if (image.channels() > 1 && !ImageJSettings.isPacked(image)) {
      int shift = image.type == SampleType.INT16 ? StoredSamples.SIGNED_SHIFT : 0;
      ByteBuffer ranges = ByteBuffer.allocate(16 * image.channels());
      Arrays.stream(ImageJSettings.channelRanges(image))
          .forEach(limit -> ranges.putDouble(limit + shift));
      kinds.put(RANGES, Collections.singletonList(ranges.array()));
      kinds.put(LUTS, Arrays.asList(ImageJSettings.channelLuts(image)));
    }
    kinds.put(ROI, Collections.singletonList(settings.selectionBytes));
    kinds.put(OVERLAY, Arrays.asList(settings.overlayBytes));
    List<String> properties = new ArrayList<>();
    metadata.properties.forEach((key, value) -> Collections.addAll(properties, key, value));
    kinds.put(PROPERTIES, properties);
    kinds.values().removeIf(parts -> parts.stream().allMatch(part -> length(part) == 0));
    if (kinds.isEmpty()) {
      return;
    }
    LongStream partLengths =
        kinds.values().stream().flatMap(List::stream).mapToLong(ImageJTags::length);
    long[] lengths = LongStream.concat(LongStream.of(4 + 8L * kinds.size()), partLengths).toArray();
    HeapGuard.require((double) Arrays.stream(lengths).sum());
    ByteBuffer data =
        ByteBuffer.allocate(Math.toIntExact(Arrays.stream(lengths).sum())).putInt(MAGIC);
    kinds.forEach((kind, parts) -> data.putInt(kind).putInt(parts.size()));
    for (List<?> parts : kinds.values()) {
      for (Object part : parts) {
        if (part instanceof String) {
          ((String) part).chars().forEach(c -> data.putChar((char) c));
        } else {
          data.put((byte[]) part);
        }
      }
    }
    fields.put(TiffTag.IMAGEJ_BYTE_COUNTS, TiffField.of(TiffField.LONG, lengths));
    fields.put(TiffTag.IMAGEJ_METADATA, new TiffField(TiffField.BYTE, data.array()));
  }

  private static long length(Object part) {
    return part instanceof String ? 2L * ((String) part).length() : ((byte[]) part).length;
  }
}
