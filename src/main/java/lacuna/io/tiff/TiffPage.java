package lacuna.io.tiff;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import lacuna.io.FileSampleType;
import lacuna.io.PageAssembler;
import lacuna.io.UnreadableFileException;
import lacuna.io.imageio.ImageIoReader;

/** One page of a TIFF: how its samples are laid out in strips or tiles, and their decoding. */
public final class TiffPage {
  public static final int WHITE_IS_ZERO = 0;
  static final int RGB = 2;
  static final int PALETTE = 3;
  private static final int Y_CB_CR = 6;

  public final TiffDirectory directory;
  public final int width;
  public final int height;
  public final int perPixel;
  public final int photometric;
  public final FileSampleType samples;
  final TiffCompression compression;

  /** The samples of a pixel that lie side by side: all of them, or 1 if the page is planar. */
  private final int interleaved;

  private final int predictor;
  private final boolean tiled;
  private final int tileWidth;
  private final int tileHeight;
  private final long[] offsets;
  private final long[] counts;

  TiffPage(TiffDirectory directory) throws IOException {
    this.directory = directory;
    long columns = directory.integer(TiffTag.WIDTH, 0);
    long rows = directory.integer(TiffTag.HEIGHT, 0);
    PageAssembler.requirePlane(columns, rows);
    width = (int) columns;
    height = (int) rows;
    perPixel = (int) directory.integer(TiffTag.SAMPLES_PER_PIXEL, 1);
    int format = uniform(TiffTag.SAMPLE_FORMAT);
    samples =
        new FileSampleType(
            uniform(TiffTag.BITS_PER_SAMPLE), format == 4 ? FileSampleType.UNSIGNED : format);
    compression = TiffCompression.of((int) directory.integer(TiffTag.COMPRESSION, 1));
    int colours = (int) directory.integer(TiffTag.PHOTOMETRIC, 1);
    photometric = colours == Y_CB_CR && compression == TiffCompression.WHOLE_PAGE ? RGB : colours;
    interleaved = directory.integer(TiffTag.PLANAR, 1) == 2 ? 1 : perPixel;
    boolean predicts = compression != TiffCompression.NONE;
    predictor = predicts ? (int) directory.integer(TiffTag.PREDICTOR, 1) : 1;
    tiled = directory.has(TiffTag.TILE_WIDTH);
    long across = directory.integer(TiffTag.TILE_WIDTH, width);
    long down =
        tiled
            ? directory.integer(TiffTag.TILE_HEIGHT, 0)
            : Math.min(height, directory.integer(TiffTag.ROWS_PER_STRIP, height));
    PageAssembler.requirePlane(across, down);
    tileWidth = (int) across;
    tileHeight = (int) down;
    boolean own = directory.has(TiffTag.TILE_OFFSETS);
    offsets = directory.integers(own ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS);
    counts = directory.integers(own ? TiffTag.TILE_BYTE_COUNTS : TiffTag.STRIP_BYTE_COUNTS);
    requireSupported();
    requireData();
  }

  private int uniform(int tag) throws IOException {
    long[] values = directory.integers(tag);
    for (long value : values) {
      if (value != values[0]) {
        throw UnreadableFileException.unsupported("has channels of different types");
      }
    }
    return values.length == 0 ? 1 : (int) values[0];
  }

  private void requireSupported() throws IOException {
    if (perPixel < (photometric == RGB ? 3 : 1) || (long) perPixel * tileWidth > 1 << 27) {
      throw UnreadableFileException.corrupt(
          "its header claims " + perPixel + " samples in each pixel");
    }
    if (photometric < 0 || photometric > PALETTE) {
      String[] models = {"transparency-mask", "CMYK", "YCbCr", "", "CIELab", "CIELab", "CIELab"};
      boolean named = photometric >= 4 && photometric <= 10 && photometric != 7;
      throw UnreadableFileException.unsupported(
          "has " + (named ? models[photometric - 4] : "type " + photometric) + " colours");
    }
    if (directory.integer(TiffTag.IMAGE_DEPTH, 1) != 1) {
      throw UnreadableFileException.unsupported("has three-dimensional tiles");
    }
    if (predictor < 1 || predictor > 3 || (predictor > 1 && samples.bits % 8 != 0)) {
      throw UnreadableFileException.unsupported(
          "uses predictor " + predictor + " on " + samples.name() + " data");
    }
    boolean reversed = directory.integer(TiffTag.FILL_ORDER, 1) == 2;
    if (reversed && compression != TiffCompression.WHOLE_PAGE) {
      throw UnreadableFileException.unsupported("has the bits of each byte reversed (FillOrder 2)");
    }
  }

  /** Checks that the file holds what the header claims, before any memory is set aside for it. */
  private void requireData() throws UnreadableFileException {
    long needed = (long) across() * down() * (perPixel / interleaved);
    String claim = "its header claims " + width + " x " + height + " pixels, ";
    if (offsets.length < needed || counts.length < needed) {
      throw UnreadableFileException.corrupt(claim + "but lists too few strips or tiles for them");
    }
    for (int i = 0; i < needed; i++) {
      directory.file.require(offsets[i], compression == TiffCompression.NONE ? 0 : counts[i]);
      if (!isEmpty(i) && size(i) > (double) counts[i] * compression.bestRatio) {
        throw UnreadableFileException.corrupt(claim + "more than its data can hold");
      }
      if (compression == TiffCompression.NONE && !isEmpty(i)) {
        directory.file.require(offsets[i], size(i));
      }
    }
  }

  /** Writers of sparse images leave out tiles that are all zero. */
  private boolean isEmpty(int segment) {
    return tiled && offsets[segment] == 0 && counts[segment] == 0;
  }

  private int across() {
    return (width - 1) / tileWidth + 1;
  }

  private int down() {
    return (height - 1) / tileHeight + 1;
  }

  private int top(int segment) {
    return segment / across() % down() * tileHeight;
  }

  private int rowBytes() {
    return (int) (((long) tileWidth * interleaved * samples.bits + 7) / 8);
  }

  /** Returns the unpacked bytes of the rows of a strip or tile that lie in the image. */
  private long size(int segment) {
    return (long) rowBytes() * Math.min(tileHeight, height - top(segment));
  }

  boolean isLike(TiffPage other) {
    return width == other.width
        && height == other.height
        && perPixel == other.perPixel
        && samples.bits == other.samples.bits
        && samples.format == other.samples.format;
  }

  /** Returns whether the last sample of a pixel is its opacity. */
  boolean hasAlpha() throws IOException {
    long[] extra = directory.integers(TiffTag.EXTRA_SAMPLES);
    return extra.length == 1 && extra[0] != 0 && perPixel == (photometric == RGB ? 4 : 2);
  }

  /** Returns the page's bytes if it is unpacked and in one piece, so that more can follow; or 0. */
  long contiguousBytes() {
    long total = 0;
    for (int i = 0; i < down() * (perPixel / interleaved); i++) {
      if (tiled || compression != TiffCompression.NONE || offsets[i] != offsets[0] + total) {
        return 0;
      }
      total += size(i);
    }
    return total;
  }

  long offset() {
    return offsets[0];
  }

  /** Returns a plane for each sample of a pixel, from data that lies {@code shift} bytes on. */
  Object[] read(long shift) throws IOException {
    Object[] planes = new Object[perPixel];
    Arrays.setAll(planes, sample -> samples.newPlane(width * height));
    if (compression == TiffCompression.WHOLE_PAGE) {
      ImageIoReader.readPage(this, planes);
      return planes;
    }
    for (int i = 0; i < across() * down() * (perPixel / interleaved); i++) {
      try {
        readSegment(i, shift, planes);
      } catch (UnreadableFileException e) {
        throw e;
      } catch (IOException e) {
        throw UnreadableFileException.corrupt(
            "the pixels of page " + (directory.index + 1) + " do not decode");
      }
    }
    return planes;
  }

  private void readSegment(int segment, long shift, Object[] planes) throws IOException {
    int left = segment % across() * tileWidth;
    int firstSample = segment / (across() * down());
    int top = top(segment);
    byte[] row = new byte[rowBytes()];
    long[] values = new long[tileWidth * interleaved];
    long size = size(segment);
    long count = compression == TiffCompression.NONE ? size : counts[segment];
    try (DataInputStream in =
        new DataInputStream(
            compression.open(directory.file, offsets[segment] + shift, count, size))) {
      for (int y = top; y < top + size / row.length; y++) {
        if (!isEmpty(segment)) {
          in.readFully(row);
          decodeRow(row, values);
        }
        for (int s = 0; s < interleaved; s++) {
          int length = Math.min(tileWidth, width - left);
          samples.store(values, s, interleaved, planes[firstSample + s], y * width + left, length);
        }
      }
      if (compression == TiffCompression.DEFLATE && !isEmpty(segment)) {
        skipToChecksum(in, row);
      }
    }
  }

  private void skipToChecksum(DataInputStream in, byte[] scratch) throws IOException {
    long left = (long) scratch.length * tileHeight;
    for (int got = 0; got >= 0 && left >= 0; got = in.read(scratch)) {
      left -= got;
    }
  }

  private void decodeRow(byte[] row, long[] values) {
    if (predictor == 3) {
      FileSampleType.unpack(undoFloatPredictor(row, values.length), samples.bits, values);
      return;
    }
    FileSampleType.unpack(ByteBuffer.wrap(row).order(directory.file.order), samples.bits, values);
    for (int i = interleaved; predictor == 2 && i < values.length; i++) {
      values[i] += values[i - interleaved];
    }
  }

  /** Adobe's TIFF Technical Note 3: bytes are sorted by significance, and then differenced. */
  private ByteBuffer undoFloatPredictor(byte[] row, int count) {
    for (int i = interleaved; i < row.length; i++) {
      row[i] = (byte) (row[i] + row[i - interleaved]);
    }
    int size = samples.bits / 8;
    byte[] whole = new byte[row.length];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = row[i % size * count + i / size];
    }
    return ByteBuffer.wrap(whole).order(ByteOrder.BIG_ENDIAN);
  }
}
