package lacuna.io.tiff;

import java.io.IOException;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;

/** One page of a TIFF: its checked header, and where its segments, the strips or tiles, lie. */
final class TiffPage {
  static final int WHITE_IS_ZERO = 0;
  static final int BLACK_IS_ZERO = 1;
  static final int RGB = 2;
  static final int PALETTE = 3;
  private static final int Y_CB_CR = 6;

  final TiffDirectory directory;
  final int width;
  final int height;
  final int perPixel;
  final int photometric;
  final TiffSampleFormat samples;
  final int tileWidth;
  final boolean bitsReversed;
  final boolean faxIn2d;
  final TiffCompression compression;
  final boolean yCbCr;

  /** The samples of a pixel that lie side by side: all of them, or 1 if the page is planar. */
  final int interleaved;

  final int predictor;
  private final boolean tiled;

  final int tileHeight;
  final long[] offsets;
  final long[] counts;
  private final long contiguousBytes;

  TiffPage(TiffDirectory directory) throws IOException {
    this.directory = directory;
    long columns = directory.integer(TiffTag.WIDTH, 0);
    long rows = directory.integer(TiffTag.HEIGHT, 0);
    StackExtent.requireSides(columns, rows);
    width = (int) columns;
    height = (int) rows;
    perPixel = (int) directory.integer(TiffTag.SAMPLES_PER_PIXEL, 1);
    int format = uniform(TiffTag.SAMPLE_FORMAT);
    boolean lsm = directory.file.first().has(TiffTag.ZEISS_LSM);
    samples =
        new TiffSampleFormat(
            lsm ? lsmBits() : uniform(TiffTag.BITS_PER_SAMPLE),
            format == 4 ? TiffSampleFormat.UNSIGNED : format);
    compression = TiffCompression.of((int) directory.integer(TiffTag.COMPRESSION, 1));
    int colours = (int) directory.integer(TiffTag.PHOTOMETRIC, 1);
    yCbCr = colours == Y_CB_CR && compression == TiffCompression.JPEG;
    photometric = yCbCr ? RGB : lsm ? BLACK_IS_ZERO : colours;
    bitsReversed = directory.integer(TiffTag.FILL_ORDER, 1) == 2;
    faxIn2d = (directory.integer(TiffTag.T4_OPTIONS, 0) & 1) != 0;
    interleaved = directory.integer(TiffTag.PLANAR, 1) == 2 ? 1 : perPixel;
    boolean predicts = compression != TiffCompression.NONE && compression != TiffCompression.JPEG;
    predictor = predicts ? (int) directory.integer(TiffTag.PREDICTOR, 1) : 1;
    tiled = directory.has(TiffTag.TILE_WIDTH);
    long across = directory.integer(TiffTag.TILE_WIDTH, width);
    long down =
        tiled
            ? directory.integer(TiffTag.TILE_HEIGHT, 0)
            : Math.min(height, directory.integer(TiffTag.ROWS_PER_STRIP, height));
    StackExtent.requireSides(across, down);
    if (tiled || !isRaw()) {
      StackExtent.requirePlane(across, down);
    }
    tileWidth = (int) across;
    tileHeight = (int) down;
    boolean own = directory.has(TiffTag.TILE_OFFSETS);
    offsets = directory.integers(own ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS);
    counts = directory.integers(own ? TiffTag.TILE_BYTE_COUNTS : TiffTag.STRIP_BYTE_COUNTS);
    for (int i = 0;
        lsm && compression != TiffCompression.NONE && i < Math.min(counts.length, offsets.length);
        i++) {
      // Zeiss gives the size before compression, which LZW can exceed by half.
      counts[i] = Math.min(2 * counts[i] + 8, Math.max(0, directory.file.length - offsets[i]));
    }
    requireSupported();
    requireData();
    contiguousBytes = measureContiguous();
  }

  /** Returns whether the file holds the samples as they are in memory, but for their byte order. */
  boolean isRaw() {
    return compression == TiffCompression.NONE
        && !bitsReversed
        && samples.bits == 8 * samples.type.bytes();
  }

  /**
   * Zeiss stores two values outside the directory although they fit in it, and may list too many.
   */
  private int lsmBits() throws IOException {
    long offset = directory.offset(TiffTag.BITS_PER_SAMPLE);
    boolean outside =
        directory.count(TiffTag.BITS_PER_SAMPLE) == 2
            && (offset >> 16 != (offset & 0xffff) || offset >> 16 > 64 || offset % 8 != 0);
    return outside
        ? directory.file.read(offset, 2).getChar()
        : (int) directory.integer(TiffTag.BITS_PER_SAMPLE, 8);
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
    if (perPixel < (photometric == RGB ? 3 : 1)
        || perPixel > 0xffff
        || (long) perPixel * tileWidth > 1 << 27) {
      throw UnreadableFileException.corrupt(
          "its header claims " + perPixel + " samples in each of a row's " + tileWidth + " pixels");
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
          "uses predictor " + predictor + " on " + samples.bits + "-bit data");
    }
    if (tileWidth > width + (1L << 14) || (compression.isFax() && samples.bits * perPixel > 1)) {
      throw UnreadableFileException.corrupt("its tiles or its compression do not suit its pixels");
    }
  }

  /** Checks that the file holds what the header claims, before any memory is set aside for it. */
  private void requireData() throws UnreadableFileException {
    long needed = segments();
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

  /** Writers of sparse images leave out tiles that are all zero, or all no data. */
  boolean isEmpty(int segment) {
    return tiled && offsets[segment] == 0 && counts[segment] == 0;
  }

  long segments() {
    return (long) across() * down() * (perPixel / interleaved);
  }

  int across() {
    return (width - 1) / tileWidth + 1;
  }

  int down() {
    return (height - 1) / tileHeight + 1;
  }

  int top(int segment) {
    return segment / across() % down() * tileHeight;
  }

  int left(int segment) {
    return segment % across() * tileWidth;
  }

  int rows(int segment) {
    return Math.min(tileHeight, height - top(segment));
  }

  int columns(int segment) {
    return Math.min(tileWidth, width - left(segment));
  }

  int rowBytes() {
    return (int) (((long) tileWidth * interleaved * samples.bits + 7) / 8);
  }

  /** Returns the unpacked bytes of the rows of a strip or tile that lie in the image. */
  long size(int segment) {
    return (long) rowBytes() * rows(segment);
  }

  boolean isPlanar() {
    return interleaved < perPixel;
  }

  /** Returns another page of the same image, which must have this one's size and type. */
  TiffPage requireLike(TiffDirectory other) throws IOException {
    TiffPage page = other.equals(directory) ? this : new TiffPage(other);
    if (!page.toString().equals(toString())) {
      throw UnreadableFileException.unsupported(
          "has pages of different sizes or types in one image");
    }
    return page;
  }

  /** Returns the size and type, which are the same for pages that are alike. */
  @Override
  public String toString() {
    return width + "x" + height + "x" + perPixel + " " + samples.type + " " + samples.bits;
  }

  /** Returns whether the last sample of a pixel is its opacity. */
  boolean hasAlpha() throws IOException {
    long[] extra = directory.integers(TiffTag.EXTRA_SAMPLES);
    return extra.length == 1 && extra[0] != 0 && perPixel == (photometric == RGB ? 4 : 2);
  }

  /** Returns the page's bytes if it is unpacked and in one piece, so that more can follow; or 0. */
  long contiguousBytes() {
    return contiguousBytes;
  }

  private long measureContiguous() {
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
}
