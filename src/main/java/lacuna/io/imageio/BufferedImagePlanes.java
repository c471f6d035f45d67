package lacuna.io.imageio;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.imageio.ImageReader;
import lacuna.core.HeapGuard;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.SampleType;
import lacuna.io.BinaryFile;
import lacuna.io.MaskPolarity;
import lacuna.io.OpacityChannel;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import lacuna.io.codec.ImageIoDecoder;

/** Makes images of what ImageIO decodes. {@code getRGB} would pass greys through a gamma curve. */
final class BufferedImagePlanes {
  private BufferedImagePlanes() {}

  static byte[] bytes(Path path) throws IOException {
    BinaryFile file = new BinaryFile(path);
    return file.read(0, file.length).array();
  }

  /** Decodes a file of one picture. */
  static BufferedImage decode(String format, byte[] bytes) throws IOException {
    return ImageIoDecoder.run(format, bytes, reader -> decode(reader, 0, bytes.length));
  }

  /** Decodes a picture, if so many bytes can hold one of its size, and the heap can. */
  static BufferedImage decode(ImageReader reader, int index, long fileBytes) throws IOException {
    requireSize(reader.getWidth(index), reader.getHeight(index), fileBytes);
    double pixels = (double) reader.getWidth(index) * reader.getHeight(index);
    HeapGuard.require(
        pixels / 4 * reader.getImageTypes(index).next().getColorModel().getPixelSize());
    return reader.read(index);
  }

  static void requireSize(long width, long height, long fileBytes) throws UnreadableFileException {
    StackExtent.requirePlane(width, height);
    if ((double) width * height > 2e4 * fileBytes + 1e6) {
      throw UnreadableFileException.corrupt("its header claims more pixels than its data can hold");
    }
  }

  static LazyImage toImage(BufferedImage picture) throws UnreadableFileException {
    ColorModel model = picture.getColorModel();
    boolean indexed = model instanceof IndexColorModel;
    if (indexed ? isTransparent(picture) : model.getComponentSize(0) < 8) {
      return toImage(expand(picture));
    }
    LazyImage image = toImage(picture.getRaster(), indexed ? 8 : model.getComponentSize(0));
    if (indexed && !toGrey((IndexColorModel) model, (byte[]) image.sharedPlane(0))) {
      IndexColorModel palette = padded((IndexColorModel) model);
      image.metadata.palette = palette;
      image.metadata.indexed = !isInvertedLut(palette);
      image.metadata.showsBlack =
          isInvertedLut(palette) ? null : MaskPolarity.blackEntries(palette);
    }
    return image;
  }

  /** Returns the image of a raster of grey or RGB, either perhaps with opacity. */
  static LazyImage toImage(Raster raster, int bits) throws UnreadableFileException {
    int width = raster.getWidth();
    SampleType type = bits > 8 ? SampleType.UINT16 : SampleType.UINT8;
    Object[] planes = new Object[raster.getNumBands()];
    HeapGuard.require((double) width * raster.getHeight() * type.bytes() * planes.length);
    int[] row = new int[width];
    for (int band = 0; band < planes.length; band++) {
      planes[band] = type.allocate(width * raster.getHeight());
      for (int y = 0; y < raster.getHeight(); y++) {
        store(raster.getSamples(0, y, width, 1, band, row), planes[band], y * width);
      }
    }
    ImageMetadata metadata = new ImageMetadata();
    metadata.colour = planes.length >= 3;
    metadata.significantBits = bits > 8 && bits < 16 ? bits : 0;
    long[] size = {width, raster.getHeight(), planes.length, 1, 1};
    double opaque = planes.length % 2 == 0 ? (1 << bits) - 1 : Double.NaN;
    return OpacityChannel.resolve(
            LazyImage.ofPlanes(type, size, metadata, planes), planes.length, opaque)
        .inMemory();
  }

  private static void store(int[] row, Object plane, int at) {
    for (int x = 0; plane instanceof byte[] && x < row.length; x++) {
      ((byte[]) plane)[at + x] = (byte) row[x];
    }
    for (int x = 0; plane instanceof short[] && x < row.length; x++) {
      ((short[]) plane)[at + x] = (short) row[x];
    }
  }

  private static boolean isTransparent(BufferedImage image) {
    for (int y = 0; image.getColorModel().hasAlpha() && y < image.getHeight(); y++) {
      for (int argb : image.getRGB(0, y, image.getWidth(), 1, null, 0, image.getWidth())) {
        if (argb >>> 24 != 255) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns a picture of a palette's colours, or of few bits, as 8-bit RGB with opacity. */
  static BufferedImage expand(BufferedImage image) {
    int width = image.getWidth();
    HeapGuard.require(4.0 * width * image.getHeight());
    BufferedImage argb = new BufferedImage(width, image.getHeight(), BufferedImage.TYPE_INT_ARGB);
    for (int y = 0; y < image.getHeight(); y++) {
      argb.setRGB(0, y, width, 1, image.getRGB(0, y, width, 1, null, 0, width), 0, width);
    }
    return argb;
  }

  /**
   * Replaces indices by their greys, since encoders order a palette of greys as they please. It
   * leaves colours alone, and ImageJ's inverted LUT, under which the indices are the data.
   */
  private static boolean toGrey(IndexColorModel palette, byte[] plane) {
    boolean grey =
        !isInvertedLut(palette)
            && IntStream.range(0, palette.getMapSize())
                .allMatch(i -> (palette.getRGB(i) & 0xffffff) == 0x010101 * palette.getRed(i));
    for (int i = 0; grey && i < plane.length; i++) {
      plane[i] = (byte) palette.getRed(plane[i] & 0xff);
    }
    return grey;
  }

  static boolean isInvertedLut(IndexColorModel palette) {
    return palette.getMapSize() == 256
        && IntStream.range(0, 256)
            .allMatch(i -> (palette.getRGB(i) & 0xffffff) == 0x010101 * (255 - i));
  }

  private static IndexColorModel padded(IndexColorModel palette) {
    byte[][] colours = new byte[3][256];
    palette.getReds(colours[0]);
    palette.getGreens(colours[1]);
    palette.getBlues(colours[2]);
    return new IndexColorModel(8, 256, colours[0], colours[1], colours[2]);
  }
}
