package lacuna.io.tiff;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.io.FileSaver;
import ij.io.RoiEncoder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lacuna.io.FileSampleType;
import lacuna.ops.BadInputException;

/**
 * Writes an image in the layout of ImageJ's own TIFFs. Unlike {@link FileSaver} it reports a failed
 * write, stores signed pixels as signed, and keeps all the digits of the pixel size.
 */
public final class TiffWriter {
  private static final int BYTE = 1;
  private static final int ASCII = 2;
  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int RATIONAL = 5;
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8};
  private static final long MOST_BYTES = 0xffffffffL;

  private final ImagePlus image;
  private final ImageStack stack;
  private final FileInfo info;
  private final boolean signed;
  private String[] labels;

  /** 16-bit colour is interleaved, as ImageJ does it. */
  private final int planesPerPage;

  private final int pixelBytes;
  private final long pageBytes;
  private final Map<Integer, Field> fields = new TreeMap<>();

  public TiffWriter(ImagePlus image) {
    this.image = image;
    // For a single image, ImageJ would make up a label from the title and the info.
    labels = new String[] {image.getProp("Slice_Label")};
    boolean labelled = image.hasImageStack();
    stack = image.getImageStack();
    if (labelled) {
      labels = new String[stack.size()];
      Arrays.setAll(labels, i -> stack.getSliceLabel(i + 1));
    }
    info = image.getFileInfo();
    signed = image.getCalibration().isSigned16Bit();
    planesPerPage = info.fileType == FileInfo.RGB48 ? 3 : 1;
    pixelBytes = image.getBitDepth() / 8 * planesPerPage;
    pageBytes = (long) image.getWidth() * image.getHeight() * pixelBytes;
    if (pageBytes > MOST_BYTES) {
      throw new BadInputException("A plane of over 4 GB does not fit in a TIFF. Use OME-Zarr.");
    }
    describePixels();
    describeImage();
  }

  private void describePixels() {
    boolean colour = image.getBitDepth() == 24 || planesPerPage == 3;
    int samples = colour ? 3 : 1;
    boolean palette = info.fileType == FileInfo.COLOR8;
    put(TiffTag.WIDTH, LONG, image.getWidth());
    put(TiffTag.HEIGHT, LONG, image.getHeight());
    put(TiffTag.BITS_PER_SAMPLE, SHORT, repeat(8 * pixelBytes / samples, samples));
    put(TiffTag.COMPRESSION, SHORT, 1);
    boolean inverted = info.whiteIsZero && !image.isComposite();
    put(
        TiffTag.PHOTOMETRIC,
        SHORT,
        colour ? TiffPage.RGB : palette ? TiffPage.PALETTE : inverted ? 0 : 1);
    put(TiffTag.STRIP_OFFSETS, LONG, 0);
    put(TiffTag.SAMPLES_PER_PIXEL, SHORT, samples);
    put(TiffTag.ROWS_PER_STRIP, LONG, image.getHeight());
    put(TiffTag.STRIP_BYTE_COUNTS, LONG, pageBytes);
    if (signed || image.getBitDepth() == 32) {
      put(
          TiffTag.SAMPLE_FORMAT,
          SHORT,
          repeat(signed ? FileSampleType.SIGNED : FileSampleType.FLOAT, samples));
    }
    if (palette || (info.lutSize > 0 && image.getBitDepth() > 8)) {
      long[] map = new long[768];
      for (int i = 0; i < info.lutSize; i++) {
        map[i] = 257L * (info.reds[i] & 0xff);
        map[256 + i] = 257L * (info.greens[i] & 0xff);
        map[512 + i] = 257L * (info.blues[i] & 0xff);
      }
      put(TiffTag.COLOR_MAP, SHORT, map);
    }
    if (info.unit != null) {
      put(TiffTag.X_RESOLUTION, RATIONAL, reciprocal(info.pixelWidth));
      put(TiffTag.Y_RESOLUTION, RATIONAL, reciprocal(info.pixelHeight));
      put(
          TiffTag.RESOLUTION_UNIT,
          SHORT,
          info.unit.equals("inch") ? 2 : info.unit.equals("cm") ? 3 : 1);
    }
  }

  private void describeImage() {
    FileSaver saver = new FileSaver(image);
    byte[] description = saver.getDescriptionString().getBytes(StandardCharsets.UTF_8);
    fields.put(TiffTag.DESCRIPTION, new Field(ASCII, description));
    info.info = image.getInfoProperty();
    info.sliceLabels = labels;
    info.roi = image.getRoi() == null ? null : RoiEncoder.saveAsByteArray(image.getRoi());
    info.overlay = FileSaver.getOverlay(image);
    info.properties = image.getPropertiesAsArray();
    if (image.isComposite()) {
      saver.saveDisplayRangesAndLuts(image, info);
    }
    List<byte[]> parts = ImageJTags.write(info);
    if (!parts.isEmpty()) {
      long[] lengths = parts.stream().mapToLong(part -> part.length).toArray();
      ByteBuffer all = ByteBuffer.allocate(Math.toIntExact(Arrays.stream(lengths).sum()));
      parts.forEach(all::put);
      put(TiffTag.IMAGEJ_BYTE_COUNTS, LONG, lengths);
      fields.put(TiffTag.IMAGEJ_METADATA, new Field(BYTE, all.array()));
    }
  }

  private static long[] repeat(long value, int count) {
    long[] values = new long[count];
    Arrays.fill(values, value);
    return values;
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

  private void put(int tag, int type, long... values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * (type == SHORT ? 2 : 4));
    for (long value : values) {
      if (type == SHORT) {
        bytes.putShort((short) value);
      } else {
        bytes.putInt((int) value);
      }
    }
    fields.put(tag, new Field(type, bytes.array()));
  }

  public void write(OutputStream out) throws IOException {
    int pages = stack.size() / planesPerPage;
    long start = 8L + directoryBytes();
    for (Field field : fields.values()) {
      field.offset = start;
      start += field.outside();
    }
    long end = start + pages * pageBytes;
    long second = end + end % 2;
    // Past 4 GB only the first page has a directory; ImageJ and tifffile find the rest after it.
    boolean chained = pages > 1 && second + (long) pages * directoryBytes() <= MOST_BYTES;
    out.write(new byte[] {'M', 'M', 0, 42, 0, 0, 0, 8});
    out.write(directory(start, chained ? second : 0));
    for (Field field : fields.values()) {
      out.write(Arrays.copyOf(field.bytes, field.outside()));
    }
    for (int page = 0; page < pages; page++) {
      writePixels(page, out);
    }
    out.write(new byte[(int) (second - end)]);
    fields
        .keySet()
        .removeIf(tag -> tag == TiffTag.DESCRIPTION || tag >= TiffTag.IMAGEJ_BYTE_COUNTS);
    for (int page = 1; chained && page < pages; page++) {
      long next = page + 1 < pages ? second + (long) page * directoryBytes() : 0;
      out.write(directory(start + page * pageBytes, next));
    }
  }

  private int directoryBytes() {
    return 6 + 12 * fields.size();
  }

  private byte[] directory(long pixels, long next) {
    put(TiffTag.STRIP_OFFSETS, LONG, pixels);
    ByteBuffer bytes = ByteBuffer.allocate(directoryBytes()).putShort((short) fields.size());
    fields.forEach(
        (tag, field) -> {
          bytes.putShort(tag.shortValue()).putShort((short) field.type);
          bytes.putInt(field.bytes.length / SIZES[field.type]);
          if (field.outside() > 0) {
            bytes.putInt((int) field.offset);
          } else {
            bytes.put(Arrays.copyOf(field.bytes, 4));
          }
        });
    return bytes.putInt((int) next).array();
  }

  private void writePixels(int page, OutputStream out) throws IOException {
    int pixels = image.getWidth() * image.getHeight();
    int batch = Math.min(pixels, 1 << 14);
    ByteBuffer bytes = ByteBuffer.allocate(batch * pixelBytes);
    Object[] planes = new Object[planesPerPage];
    Arrays.setAll(planes, k -> stack.getPixels(page * planesPerPage + k + 1));
    for (int at = 0, count; at < pixels; at += count) {
      count = Math.min(batch, pixels - at);
      for (int k = 0; k < planes.length; k++) {
        encode(planes[k], at, count, bytes, 2 * k);
      }
      out.write(bytes.array(), 0, count * pixelBytes);
    }
  }

  private void encode(Object plane, int at, int count, ByteBuffer bytes, int first) {
    if (plane instanceof byte[]) {
      bytes.duplicate().put((byte[]) plane, at, count);
    } else if (plane instanceof float[]) {
      bytes.asFloatBuffer().put((float[]) plane, at, count);
    } else if (plane instanceof short[] && !signed && planesPerPage == 1) {
      bytes.asShortBuffer().put((short[]) plane, at, count);
    } else if (plane instanceof short[]) {
      int offset = signed ? 32768 : 0;
      for (int i = 0; i < count; i++) {
        bytes.putShort(first + i * pixelBytes, (short) (((short[]) plane)[at + i] - offset));
      }
    } else {
      for (int i = 0; i < count; i++) {
        int rgb = ((int[]) plane)[at + i];
        bytes.put(3 * i, (byte) (rgb >> 16)).putShort(3 * i + 1, (short) rgb);
      }
    }
  }

  private static final class Field {
    final int type;
    final byte[] bytes;
    long offset;

    Field(int type, byte[] bytes) {
      this.type = type;
      this.bytes = bytes;
    }

    /** Returns the bytes taken outside the directory, padded to a word. */
    int outside() {
      return bytes.length > 4 ? bytes.length + bytes.length % 2 : 0;
    }
  }
}
