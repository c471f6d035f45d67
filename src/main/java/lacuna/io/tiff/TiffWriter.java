package lacuna.io.tiff;

import java.awt.image.IndexColorModel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lacuna.image.ImageMetadata;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.RawFileSink;
import lacuna.io.StackExtent;

/**
 * Lays out uncompressed pages as ImageJ's own TIFFs do: one directory, all pixels, and the other
 * directories. Unlike ImageJ it stores signed pixels as signed, and keeps all the digits of the
 * pixel size.
 */
final class TiffWriter {
  /** How far the offsets of a TIFF that is not a BigTIFF reach. */
  static final long MOST_BYTES = 0xffffffffL;

  /**
   * How many characters of properties are stored. ImageJ holds several copies while it opens them.
   */
  static final int PROPERTY_BYTES = 64 << 20;

  private final LazyImage image;
  private final boolean big;
  private final int perPixel;
  private final long pageBytes;
  private final int pages;

  /** The fields of every page, and those that only the first has as well. */
  private final Map<Integer, TiffField> common = new TreeMap<>();

  private final Map<Integer, TiffField> first = new TreeMap<>();
  private final Map<Integer, Long> offsets = new HashMap<>();

  /**
   * Describes a file.
   *
   * @param perPixel the samples in each pixel of a page: 3 for RGB, else 1
   * @param ome whether it is an OME-TIFF, in which every page needs a directory
   */
  TiffWriter(LazyImage image, int perPixel, String description, boolean ome) {
    this.image = image;
    this.perPixel = perPixel;
    pages = image.planeCount() / perPixel;
    pageBytes = (long) image.width() * image.height() * image.type.bytes() * perPixel;
    big = (pageBytes + 512.0) * (ome ? pages : 1) > 0.9 * MOST_BYTES;
    describePixels();
    describeScale(image.metadata);
    first.putAll(common);
    first.put(TiffTag.DESCRIPTION, TiffField.text(description));
    first.putAll(PrivateTiffTags.toWrite(image.metadata, !ome && pages == 1));
    ImageJTags.write(image, first);
  }

  private void put(int tag, int type, long... values) {
    common.put(tag, TiffField.of(type, values));
  }

  private void putForEachSample(int tag, long value) {
    put(tag, TiffField.SHORT, LongStream.range(0, perPixel).map(sample -> value).toArray());
  }

  private int wordType() {
    return big ? TiffField.LONG8 : TiffField.LONG;
  }

  private void describePixels() {
    put(TiffTag.WIDTH, TiffField.LONG, image.width());
    put(TiffTag.HEIGHT, TiffField.LONG, image.height());
    putForEachSample(TiffTag.BITS_PER_SAMPLE, 8L * image.type.bytes());
    put(TiffTag.COMPRESSION, TiffField.SHORT, 1);
    put(
        TiffTag.PHOTOMETRIC,
        TiffField.SHORT,
        perPixel == 3 ? TiffPage.RGB : TiffPage.BLACK_IS_ZERO);
    put(TiffTag.STRIP_OFFSETS, wordType(), 0);
    put(TiffTag.SAMPLES_PER_PIXEL, TiffField.SHORT, perPixel);
    put(TiffTag.ROWS_PER_STRIP, TiffField.LONG, image.height());
    put(TiffTag.STRIP_BYTE_COUNTS, wordType(), pageBytes);
    if (image.type != SampleType.UINT8 && image.type != SampleType.UINT16) {
      putForEachSample(TiffTag.SAMPLE_FORMAT, TiffSampleFormat.code(image.type));
    }
    if (image.metadata.significantBits > 0 && image.type == SampleType.UINT16) {
      putForEachSample(TiffTag.MAX_SAMPLE_VALUE, (1L << image.metadata.significantBits) - 1);
    }
    IndexColorModel palette = image.metadata.palette;
    if (palette != null && perPixel == 1 && (image.channels() == 1 || image.metadata.indexed)) {
      describePalette(palette);
    }
  }

  private void describePalette(IndexColorModel palette) {
    long[] map = new long[768];
    Arrays.setAll(
        map,
        i ->
            i % 256 < palette.getMapSize()
                ? 257L * (palette.getRGB(i % 256) >> (16 - i / 256 * 8) & 0xff)
                : 0);
    boolean lut = !image.metadata.indexed;
    if (lut && IntStream.range(0, map.length).allMatch(i -> map[i] == 257L * (255 - i % 256))) {
      put(TiffTag.PHOTOMETRIC, TiffField.SHORT, TiffPage.WHITE_IS_ZERO);
    } else if (!lut || IntStream.range(0, map.length).anyMatch(i -> map[i] != 257L * (i % 256))) {
      put(TiffTag.COLOR_MAP, TiffField.SHORT, map);
      put(
          TiffTag.PHOTOMETRIC,
          TiffField.SHORT,
          image.type == SampleType.UINT8 ? TiffPage.PALETTE : TiffPage.BLACK_IS_ZERO);
    }
  }

  private void describeScale(ImageMetadata scale) {
    String unit = scale.units[0];
    if (!unit.isEmpty() || Arrays.stream(scale.voxelSize).anyMatch(size -> size != 1)) {
      put(TiffTag.X_RESOLUTION, TiffField.RATIONAL, reciprocal(scale.voxelSize[0]));
      put(TiffTag.Y_RESOLUTION, TiffField.RATIONAL, reciprocal(scale.voxelSize[1]));
      put(
          TiffTag.RESOLUTION_UNIT,
          TiffField.SHORT,
          unit.equals("inch") ? 2 : unit.equals("cm") ? 3 : 1);
    }
  }

  /** Returns the fraction that is nearest to 1 / size, by continued fractions. */
  private static long[] reciprocal(double size) {
    long[] before = {0, 1};
    long[] best = {1, 0};
    double rest = Math.max(1e-9, Math.min(2e9, 1 / Math.abs(size)));
    while (rest * Math.max(best[0], best[1]) < 2.1e9) {
      long whole = (long) rest;
      long[] next = {whole * best[0] + before[0], whole * best[1] + before[1]};
      before = best;
      best = next;
      rest = 1 / (rest - whole);
    }
    return best;
  }

  ImageSink sink(Path path) {
    byte[] header =
        big
            ? new byte[] {'M', 'M', 0, 43, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 16}
            : new byte[] {'M', 'M', 0, 42, 0, 0, 0, 8};
    long start = placeValues((long) header.length + directoryBytes(first));
    long end = start + pages * pageBytes;
    long second = end + end % 2;
    long step = directoryBytes(common);
    // Past 4 GB only the first page has a directory; ImageJ and tifffile find the rest after it.
    boolean chained = pages > 1 && (big || second + pages * step <= MOST_BYTES);
    StackExtent order =
        StackExtent.known(image.channels() / perPixel, image.slices(), image.frames());
    return new RawFileSink(
        image,
        path,
        new RawFileSink.Layout(start, ByteOrder.BIG_ENDIAN, perPixel, order),
        out -> {
          out.write(header);
          out.write(directory(first, start, chained ? second : 0));
          for (TiffField field : first.values()) {
            int length = Math.min(field.bytes.length, bytesOutside(field));
            for (int at = 0; at < length; at += 1 << 20) {
              out.write(field.bytes, at, Math.min(1 << 20, length - at));
            }
            out.write(new byte[length % 2]);
          }
        },
        out -> {
          out.write(new byte[(int) (second - end)]);
          for (int page = 1; chained && page < pages; page++) {
            out.write(
                directory(
                    common, start + page * pageBytes, page + 1 < pages ? second + page * step : 0));
          }
        });
  }

  /**
   * Places the values that do not fit in the first directory after it, and returns where they end.
   */
  private long placeValues(long start) {
    long end = start;
    for (Map.Entry<Integer, TiffField> field : first.entrySet()) {
      offsets.put(field.getKey(), end);
      end += bytesOutside(field.getValue());
    }
    return end;
  }

  /** Returns the bytes that a field takes outside the directory, padded to an even number. */
  private int bytesOutside(TiffField field) {
    return field.bytes.length > (big ? 8 : 4) ? field.bytes.length + field.bytes.length % 2 : 0;
  }

  private int directoryBytes(Map<Integer, TiffField> fields) {
    return big ? 16 + 20 * fields.size() : 6 + 12 * fields.size();
  }

  private byte[] directory(Map<Integer, TiffField> fields, long pixels, long next) {
    ByteBuffer bytes = ByteBuffer.allocate(directoryBytes(fields));
    bytes.put(TiffField.of(big ? TiffField.LONG8 : TiffField.SHORT, fields.size()).bytes);
    fields.forEach(
        (tag, field) -> {
          bytes.putShort(tag.shortValue()).putShort((short) field.type).put(word(field.count()));
          bytes.put(
              tag == TiffTag.STRIP_OFFSETS
                  ? word(pixels)
                  : bytesOutside(field) > 0
                      ? word(offsets.getOrDefault(tag, 0L))
                      : Arrays.copyOf(field.bytes, big ? 8 : 4));
        });
    return bytes.put(word(next)).array();
  }

  private byte[] word(long value) {
    return TiffField.of(wordType(), value).bytes;
  }
}
