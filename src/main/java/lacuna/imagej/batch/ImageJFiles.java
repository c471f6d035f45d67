package lacuna.imagej.batch;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.io.FileInfo;
import ij.io.Opener;
import ij.io.TiffDecoder;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import lacuna.imagej.image.MemoryCheck;

/**
 * ImageJ's own formats. Its opener reads a truncated file as zeros and answers other faults with a
 * dialog that stops the macro, so each file is checked before the opener sees it.
 */
final class ImageJFiles implements ImageFiles {
  private static final String USE_CLI = " Lacuna's command line reads it.";

  @Override
  public boolean isImage(Path file) {
    return name(file).matches("(?s).*\\.(tiff?|png|jpe?g|bmp|gif)");
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
  }

  @Override
  public ImagePlus read(Path file) throws IOException {
    ImagePlus image = name(file).matches("(?s).*\\.tiff?") ? readTiff(file) : readOther(file);
    image.setTypeToColor256();
    return image;
  }

  private static ImagePlus readTiff(Path file) throws IOException {
    String folder = file.toAbsolutePath().getParent() + File.separator;
    String name = String.valueOf(file.getFileName());
    TiffDecoder decoder = new TiffDecoder(folder, name);
    decoder.enableDebugging();
    FileInfo[] pages = decoder.getTiffInfo();
    if (pages == null || pages.length == 0) {
      throw new IOException("It is not a TIFF that ImageJ reads: it is damaged, or a BigTIFF.");
    }
    FileInfo first = pages[0];
    if (first.debugInfo != null && first.debugInfo.contains("\"Predictor\", value=3")) {
      throw new IOException(
          "ImageJ misreads TIFFs that use the floating-point predictor." + USE_CLI);
    } else if (pages.length > 1
        && first.description != null
        && first.description.contains("<OME")) {
      throw new IOException("ImageJ does not read the axes of an OME-TIFF." + USE_CLI);
    }
    int planes = Math.max(pages.length, first.nImages);
    for (FileInfo page : pages) {
      if (page.width != first.width
          || page.height != first.height
          || page.fileType != first.fileType) {
        throw new IOException("Its pages differ in size or type. Save it as a plain stack.");
      } else if (page.width <= 0
          || page.height <= 0
          || page.getOffset() < 0
          || end(page) > Files.size(file)) {
        throw new IOException("It is truncated, or its header is damaged. Copy it again.");
      }
    }
    MemoryCheck.require((double) first.width * first.height * first.getBytesPerPixel() * planes);
    ImagePlus image = new Opener().openTiff(folder, name);
    if (image == null || image.getStackSize() < planes) {
      throw new IOException("ImageJ could not read all of it.");
    }
    return image;
  }

  /** Returns the offset just past a page's pixels, which for an ImageJ stack are those of all. */
  private static double end(FileInfo page) {
    if (page.compression > FileInfo.COMPRESSION_NONE
        || page.fileType == FileInfo.BITMAP
        || page.fileType == FileInfo.GRAY12_UNSIGNED
        || page.fileType == FileInfo.GRAY10_UNSIGNED) {
      double end = 0;
      for (int i = 0;
          page.stripOffsets != null
              && page.stripLengths != null
              && i < Math.min(page.stripOffsets.length, page.stripLengths.length);
          i++) {
        end =
            Math.max(
                end, (double) Integer.toUnsignedLong(page.stripOffsets[i]) + page.stripLengths[i]);
      }
      return end;
    }
    return page.getOffset()
        + (double) page.width * page.height * page.getBytesPerPixel() * Math.max(1, page.nImages);
  }

  private static ImagePlus readOther(Path file) throws IOException {
    BufferedImage picture = decode(file);
    if (picture.getSampleModel().getSampleSize(0) <= 8
        && picture.getType() != BufferedImage.TYPE_BYTE_GRAY
        && !(picture.getColorModel() instanceof IndexColorModel)) {
      picture = asRgb(picture);
    }
    ImagePlus image = new ImagePlus(String.valueOf(file.getFileName()), picture);
    if (image.getStackSize() > 1) {
      return new CompositeImage(image, IJ.COMPOSITE);
    } else if (image.getBitDepth() == 24 && name(file).matches("(?s).*\\.jpe?g")) {
      Opener.convertGrayJpegTo8Bits(image);
    }
    return image;
  }

  /** Takes the stored values as they are, without alpha or a colour profile. */
  private static BufferedImage asRgb(BufferedImage picture) {
    int width = picture.getWidth();
    boolean grey = picture.getColorModel().getNumColorComponents() == 1;
    BufferedImage plain =
        new BufferedImage(
            width,
            picture.getHeight(),
            grey ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_INT_RGB);
    int[] row = new int[width];
    for (int y = 0; y < picture.getHeight(); y++) {
      for (int band = 0; band < (grey ? 1 : 3); band++) {
        plain
            .getRaster()
            .setSamples(
                0, y, width, 1, band, picture.getRaster().getSamples(0, y, width, 1, band, row));
      }
    }
    return plain;
  }

  private static BufferedImage decode(Path file) throws IOException {
    try (ImageInputStream in = ImageIO.createImageInputStream(file.toFile())) {
      Iterator<ImageReader> readers = in == null ? null : ImageIO.getImageReaders(in);
      if (readers == null || !readers.hasNext()) {
        throw new IOException("It is not the image that its name says, or it cannot be opened.");
      }
      ImageReader reader = readers.next();
      try {
        List<String> warnings = new ArrayList<>();
        reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
        reader.setInput(in);
        MemoryCheck.require(12.0 * reader.getWidth(0) * reader.getHeight(0));
        BufferedImage picture = reader.read(0);
        if (warnings.stream()
            .anyMatch(text -> text.matches("(?is).*(truncated|premature|corrupt).*"))) {
          throw new IOException("It is truncated or damaged. Copy it again.");
        }
        return picture;
      } finally {
        reader.dispose();
      }
    }
  }
}
