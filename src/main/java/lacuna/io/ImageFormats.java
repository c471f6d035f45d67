package lacuna.io;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import lacuna.io.imageio.ImageIoReader;
import lacuna.io.tiff.TiffFile;
import lacuna.io.tiff.TiffReader;
import lacuna.io.tiff.TiffWriter;
import lacuna.ops.BadInputException;

/** Reads TIFF, PNG, JPEG and BMP, whatever the file is called, and writes TIFF. */
public final class ImageFormats {
  private ImageFormats() {}

  /**
   * Reads an image with its axes, calibration and metadata.
   *
   * @throws BadInputException if it cannot be read exactly, or does not fit in memory
   */
  public static LoadedImage read(Path path) {
    return UnreadableFileException.refusing(
        path,
        () -> {
          byte[] magic = magic(path);
          if (TiffFile.isTiff(magic)) {
            try (TiffFile file = new TiffFile(path, magic)) {
              return new TiffReader(file).read();
            }
          }
          return ImageIoReader.read(path, format(magic));
        });
  }

  /** Reads a mask. Where it is transparent, nothing says whether that means damaged or sound. */
  public static ImagePlus readMask(Path path) {
    LoadedImage picture = read(path);
    if (picture.isTransparent()) {
      throw new BadInputException(
          "The mask " + path + " is partly transparent. Save it as white marks on opaque black.");
    }
    return picture.image();
  }

  /** Returns the first four bytes of a file. */
  private static byte[] magic(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new UnreadableFileException("is a folder. Name an image file.");
    }
    byte[] magic = new byte[4];
    try (InputStream in = Files.newInputStream(path)) {
      if (in.read(magic) < magic.length) {
        throw UnreadableFileException.truncated("it is empty");
      }
    }
    return magic;
  }

  private static String format(byte[] magic) throws UnreadableFileException {
    String start = new String(magic, StandardCharsets.ISO_8859_1);
    if (start.endsWith("PNG")) {
      return "PNG";
    }
    if (magic[0] == (byte) 0xff && magic[1] == (byte) 0xd8) {
      return "JPEG";
    }
    if (start.startsWith("BM")) {
      return "BMP";
    }
    throw new UnreadableFileException(
        "is not a TIFF, PNG, JPEG or BMP image. Open it in Fiji and save it as TIFF.");
  }

  public static FileInfo origin(Path path, int format) {
    FileInfo info = new FileInfo();
    info.fileFormat = format;
    info.fileName = String.valueOf(path.getFileName());
    info.directory = path.toAbsolutePath().getParent() + File.separator;
    return info;
  }

  /** Writes a TIFF that ImageJ opens with the same axes, calibration, LUTs and metadata. */
  public static void writeTiff(ImagePlus image, OutputStream out) throws IOException {
    new TiffWriter(image).write(out);
  }
}
