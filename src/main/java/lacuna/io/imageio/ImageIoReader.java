package lacuna.io.imageio;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.io.FileInfo;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import lacuna.core.HeapGuard;
import lacuna.io.FileSampleType;
import lacuna.io.ImageFormats;
import lacuna.io.LoadedImage;
import lacuna.io.PageAssembler;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import lacuna.io.tiff.TiffPage;

/**
 * Reads through ImageIO: PNG, JPEG and BMP, and TIFF pages in JPEG or a fax code. Samples are taken
 * from the raster, because {@code getRGB} would pass grey values through a gamma curve.
 */
public final class ImageIoReader {
  private ImageIoReader() {}

  public static LoadedImage read(Path path, String format) throws IOException {
    BufferedImage decoded = decode(ImageIO.getImageReadersByFormatName(format).next(), path, 0);
    ColorModel model = decoded.getColorModel();
    if (model.getColorSpace().getType() == ColorSpace.TYPE_CMYK) {
      throw UnreadableFileException.unsupported("has CMYK colours");
    }
    boolean indexed = model instanceof IndexColorModel;
    if ((indexed && isTransparent(decoded)) || (!indexed && model.getComponentSize(0) < 8)) {
      decoded = expand(decoded);
      model = decoded.getColorModel();
      indexed = false;
    }
    Raster raster = decoded.getRaster();
    FileSampleType samples =
        new FileSampleType(indexed ? 8 : model.getComponentSize(0), FileSampleType.UNSIGNED);
    int bands = raster.getNumBands();
    PageAssembler assembly =
        new PageAssembler(
            raster.getWidth(), raster.getHeight(), samples, bands >= 3, bands % 2 == 0);
    Object[] planes = new Object[bands];
    Arrays.setAll(planes, band -> samples.newPlane(raster.getWidth() * raster.getHeight()));
    copy(raster, samples, planes);
    boolean palette = indexed && !toGrey((IndexColorModel) model, (byte[]) planes[0]);
    assembly.add(planes);
    String name = String.valueOf(path.getFileName());
    ImagePlus image =
        assembly.build(
            name, StackExtent.stack(1), palette ? padded((IndexColorModel) model) : null);
    if (palette) {
      markIndexed(image);
    }
    int kind = format.equals("JPEG") ? FileInfo.GIF_OR_JPG : FileInfo.IMAGEIO;
    image.setFileInfo(ImageFormats.origin(path, kind));
    if (image.getNChannels() > 1) {
      image = new CompositeImage(image, bands >= 3 ? IJ.COMPOSITE : IJ.GRAYSCALE);
    }
    return new LoadedImage(image, assembly);
  }

  /** Decodes a page of a TIFF into planes. */
  public static void readPage(TiffPage page, Object[] planes) throws IOException {
    // The library would give their brightness, not the stored values.
    if (page.photometric == TiffPage.WHITE_IS_ZERO && page.samples.bits > 1) {
      throw UnreadableFileException.unsupported("has JPEG pages in which zero is white");
    }
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
    BufferedImage decoded = decode(reader, page.directory.file.path, page.directory.index);
    if (decoded.getRaster().getNumBands() != planes.length || page.samples.bits > 8) {
      throw UnreadableFileException.unsupported(
          "has JPEG pages of " + page.samples.name() + " samples");
    }
    copy(decoded.getRaster(), page.samples, planes);
  }

  private static BufferedImage decode(ImageReader reader, Path path, int index) throws IOException {
    List<String> warnings = new ArrayList<>();
    try (ImageInputStream in = new FileImageInputStream(path.toFile())) {
      reader.setInput(in, false, true);
      reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
      PageAssembler.requirePlane(reader.getWidth(index), reader.getHeight(index));
      double pixels = (double) reader.getWidth(index) * reader.getHeight(index);
      if (pixels > 2e4 * in.length() + 1e8) {
        throw UnreadableFileException.corrupt(
            "its header claims more pixels than its data can hold");
      }
      HeapGuard.require(
          pixels / 4 * reader.getImageTypes(index).next().getColorModel().getPixelSize());
      BufferedImage image = reader.read(index);
      // A JPEG that ends early is padded with grey, and only warned about.
      for (String warning : warnings) {
        if (warning.toLowerCase(Locale.ROOT).matches("(?s).*(truncated|premature|corrupt).*")) {
          throw new IOException(warning);
        }
      }
      return image;
    } catch (UnreadableFileException e) {
      throw e;
    } catch (IOException e) {
      String cause = e.getMessage() == null ? "it ends early" : e.getMessage();
      throw new UnreadableFileException(
          "is truncated or corrupt (" + cause + "). Copy or save it again.");
    } finally {
      reader.dispose();
    }
  }

  private static void copy(Raster raster, FileSampleType samples, Object[] planes) {
    int width = raster.getWidth();
    int[] row = new int[width * planes.length];
    long[] values = new long[row.length];
    for (int y = 0; y < raster.getHeight(); y++) {
      raster.getPixels(0, y, width, 1, row);
      Arrays.setAll(values, i -> row[i]);
      for (int band = 0; band < planes.length; band++) {
        samples.store(values, band, planes.length, planes[band], y * width, width);
      }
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

  private static BufferedImage expand(BufferedImage image) {
    int width = image.getWidth();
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
    boolean inverted = palette.getMapSize() == 256;
    for (int i = 0; i < palette.getMapSize(); i++) {
      if (palette.getRed(i) != palette.getGreen(i) || palette.getRed(i) != palette.getBlue(i)) {
        return false;
      }
      inverted &= palette.getRed(i) == 255 - i;
    }
    for (int i = 0; !inverted && i < plane.length; i++) {
      plane[i] = (byte) palette.getRed(plane[i] & 0xff);
    }
    return !inverted;
  }

  private static IndexColorModel padded(IndexColorModel palette) {
    byte[][] colours = new byte[3][256];
    palette.getReds(colours[0]);
    palette.getGreens(colours[1]);
    palette.getBlues(colours[2]);
    return new IndexColorModel(8, 256, colours[0], colours[1], colours[2]);
  }

  /** Says that an 8-bit image's values are indices of colours rather than intensities. */
  public static void markIndexed(ImagePlus image) {
    if (image.getBitDepth() == 8 && image.getProcessor().isColorLut()) {
      image.setTypeToColor256();
    }
  }
}
