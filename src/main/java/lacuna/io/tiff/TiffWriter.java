package lacuna.io.tiff;

import ij.io.FileInfo;
import ij.measure.Calibration;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import lacuna.image.SampleType;
import lacuna.io.FileImage;

/**
 * Writes uncompressed pages in the layout of ImageJ's own TIFFs: one directory, all pixels, and the
 * other directories. Unlike ImageJ it reports a failed write, stores signed pixels as signed, and
 * keeps all the digits of the pixel size.
 */
final class TiffWriter {
  /** How far the offsets of a TIFF that is not a BigTIFF reach. */
  static final long MOST_BYTES = 0xffffffffL;

  private final FileImage image;
  private final boolean big;
  private final int perPixel;
  private final long pageBytes;

  /** The fields of every page, and those that only the first has as well. */
  private final Map<Integer, TiffField> common = new TreeMap<>();

  private final Map<Integer, TiffField> first = new TreeMap<>();
  private final Map<Integer, Long> offsets = new HashMap<>();

  TiffWriter(FileImage image, String description, boolean big) {
    this.image = image;
    this.big = big;
    perPixel = image.metadata.rgb ? 3 : 1;
    pageBytes = (long) image.width * image.height * image.type.bytes() * perPixel;
    describePixels();
    describeScale(image.metadata.calibration);
    first.putAll(common);
    first.put(TiffTag.DESCRIPTION, TiffField.text(description));
    PrivateTiffTags vendor = image.metadata.header(PrivateTiffTags.class);
    first.putAll(vendor == null ? Collections.emptyMap() : vendor.fields);
    List<byte[]> parts = ImageJTags.write(image.metadata.imagej);
    if (!parts.isEmpty()) {
      long[] lengths = parts.stream().mapToLong(part -> part.length).toArray();
      ByteBuffer all = ByteBuffer.allocate(Math.toIntExact(Arrays.stream(lengths).sum()));
      parts.forEach(all::put);
      first.put(TiffTag.IMAGEJ_BYTE_COUNTS, TiffField.of(TiffField.LONG, lengths));
      first.put(TiffTag.IMAGEJ_METADATA, new TiffField(TiffField.BYTE, all.array()));
    }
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
    FileInfo info = image.metadata.imagej;
    boolean palette = info.fileType == FileInfo.COLOR8;
    put(TiffTag.WIDTH, TiffField.LONG, image.width);
    put(TiffTag.HEIGHT, TiffField.LONG, image.height);
    putForEachSample(TiffTag.BITS_PER_SAMPLE, 8L * image.type.bytes());
    put(TiffTag.COMPRESSION, TiffField.SHORT, 1);
    int grey = info.whiteIsZero ? TiffPage.WHITE_IS_ZERO : TiffPage.BLACK_IS_ZERO;
    put(
        TiffTag.PHOTOMETRIC,
        TiffField.SHORT,
        perPixel == 3 ? TiffPage.RGB : palette ? TiffPage.PALETTE : grey);
    put(TiffTag.STRIP_OFFSETS, wordType(), 0);
    put(TiffTag.SAMPLES_PER_PIXEL, TiffField.SHORT, perPixel);
    put(TiffTag.ROWS_PER_STRIP, TiffField.LONG, image.height);
    put(TiffTag.STRIP_BYTE_COUNTS, wordType(), pageBytes);
    if (image.type != SampleType.UINT8 && image.type != SampleType.UINT16) {
      putForEachSample(TiffTag.SAMPLE_FORMAT, TiffSampleFormat.code(image.type));
    }
    if (palette || (info.lutSize > 0 && image.type != SampleType.UINT8)) {
      long[] map = new long[768];
      for (int i = 0; i < info.lutSize; i++) {
        map[i] = 257L * (info.reds[i] & 0xff);
        map[256 + i] = 257L * (info.greens[i] & 0xff);
        map[512 + i] = 257L * (info.blues[i] & 0xff);
      }
      put(TiffTag.COLOR_MAP, TiffField.SHORT, map);
    }
  }

  private void describeScale(Calibration scale) {
    if (scale.scaled()) {
      put(TiffTag.X_RESOLUTION, TiffField.RATIONAL, reciprocal(scale.pixelWidth));
      put(TiffTag.Y_RESOLUTION, TiffField.RATIONAL, reciprocal(scale.pixelHeight));
      put(
          TiffTag.RESOLUTION_UNIT,
          TiffField.SHORT,
          scale.getUnit().equals("inch") ? 2 : scale.getUnit().equals("cm") ? 3 : 1);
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

  void write(OutputStream out) throws IOException {
    byte[] header =
        big
            ? new byte[] {'M', 'M', 0, 43, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 16}
            : new byte[] {'M', 'M', 0, 42, 0, 0, 0, 8};
    int pages = image.planeCount() / perPixel;
    long start = (long) header.length + directoryBytes(first);
    for (Map.Entry<Integer, TiffField> field : first.entrySet()) {
      offsets.put(field.getKey(), start);
      start += bytesOutside(field.getValue());
    }
    long end = start + pages * pageBytes;
    long second = end + end % 2;
    long step = directoryBytes(common);
    // Past 4 GB only the first page has a directory; ImageJ and tifffile find the rest after it.
    boolean chained = pages > 1 && (big || second + pages * step <= MOST_BYTES);
    out.write(header);
    out.write(directory(first, start, chained ? second : 0));
    for (TiffField field : first.values()) {
      out.write(Arrays.copyOf(field.bytes, bytesOutside(field)));
    }
    image.writeSamples(perPixel, ByteOrder.BIG_ENDIAN, out);
    out.write(new byte[(int) (second - end)]);
    for (int page = 1; chained && page < pages; page++) {
      out.write(
          directory(common, start + page * pageBytes, page + 1 < pages ? second + page * step : 0));
    }
  }

  /** Returns the bytes that a field takes outside the directory, padded to an even number. */
  private int bytesOutside(TiffField field) {
    return field.bytes.length > (big ? 8 : 4) ? field.bytes.length + field.bytes.length % 2 : 0;
  }

  private int directoryBytes(Map<Integer, TiffField> fields) {
    return big ? 16 + 20 * fields.size() : 6 + 12 * fields.size();
  }

  private byte[] directory(Map<Integer, TiffField> fields, long pixels, long next) {
    fields.put(TiffTag.STRIP_OFFSETS, TiffField.of(wordType(), pixels));
    ByteBuffer bytes = ByteBuffer.allocate(directoryBytes(fields));
    bytes.put(TiffField.of(big ? TiffField.LONG8 : TiffField.SHORT, fields.size()).bytes);
    fields.forEach(
        (tag, field) -> {
          bytes.putShort(tag.shortValue()).putShort((short) field.type).put(word(field.count()));
          bytes.put(
              bytesOutside(field) > 0
                  ? word(offsets.getOrDefault(tag, 0L))
                  : Arrays.copyOf(field.bytes, big ? 8 : 4));
        });
    return bytes.put(word(next)).array();
  }

  private byte[] word(long value) {
    return TiffField.of(wordType(), value).bytes;
  }
}
