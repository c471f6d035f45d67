package lacuna.io;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lacuna.image.LazyImage;
import lacuna.io.bioformats.BioFormatsFormat;
import lacuna.io.fits.FitsFormat;
import lacuna.io.imageio.BmpFormat;
import lacuna.io.imageio.GifFormat;
import lacuna.io.imageio.JpegFormat;
import lacuna.io.imageio.PngFormat;
import lacuna.io.mrc.MrcFormat;
import lacuna.io.tiff.OmeTiffFormat;
import lacuna.io.tiff.TiffFormat;
import lacuna.ops.BadInputException;

/**
 * The list of all file formats. The format of an input is recognised from the file's contents. The
 * format of an output is chosen by the extension of its name.
 */
public final class ImageFormats {
  private static final List<ImageFormat> FORMATS =
      withZarr(
          new TiffFormat(),
          new OmeTiffFormat(),
          new FitsFormat(),
          new PngFormat(),
          new JpegFormat(),
          new GifFormat(),
          new BmpFormat(),
          new MrcFormat(),
          // Last, since it claims every file that Bio-Formats may read.
          new BioFormatsFormat());

  private ImageFormats() {}

  /**
   * Adds OME-Zarr where its package is present. The plugin lacks it, since Fiji lacks its
   * libraries.
   */
  private static List<ImageFormat> withZarr(ImageFormat... formats) {
    List<ImageFormat> all = new ArrayList<>(Arrays.asList(formats));
    try {
      all.add(
          0,
          Class.forName("lacuna.io.zarr.ZarrFormat")
              .asSubclass(ImageFormat.class)
              .getConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError e) {
      return Arrays.asList(formats);
    }
    return all;
  }

  /** Returns the formats, in the order in which they are tried. */
  public static List<ImageFormat> all() {
    return Collections.unmodifiableList(FORMATS);
  }

  /** Returns the names of the formats that need no other library, such as "TIFF, PNG or BMP". */
  public static String names() {
    return either(
        FORMATS.stream()
            .filter(
                format -> !format.extensions().isEmpty() && !(format instanceof BioFormatsFormat))
            .map(ImageFormat::name));
  }

  /** Returns an extension for each format that the command line writes, such as ".tif or .mrc". */
  public static String outputExtensions() {
    return either(
        FORMATS.stream()
            .sorted(Comparator.comparing(ImageFormat::isFolder))
            .flatMap(format -> format.outputExtensions().stream().limit(1))
            .map(extension -> "." + extension));
  }

  private static String either(Stream<String> words) {
    return words.collect(Collectors.joining(", ")).replaceFirst(", ([^,]*)$", " or $1");
  }

  /** Returns the format that a file's name suggests. */
  public static Optional<ImageFormat> named(Path file) {
    return byExtension(file, ImageFormat::extensions);
  }

  /** The longest extension decides, so that .ome.tif comes before .tif. */
  private static Optional<ImageFormat> byExtension(
      Path file, Function<ImageFormat, List<String>> extensions) {
    ImageFormat found = null;
    int longest = 0;
    for (ImageFormat format : FORMATS) {
      for (String extension : extensions.apply(format)) {
        if (extension.length() > longest && FileNames.hasExtension(file, extension)) {
          found = format;
          longest = extension.length();
        }
      }
    }
    return Optional.ofNullable(found);
  }

  /**
   * Opens a file, whatever it is called.
   *
   * @throws BadInputException if it is of no known format, or its headers are damaged
   */
  public static ImageSource open(Path file) {
    return UnreadableFileException.refusing(file, () -> recognise(file).open(file));
  }

  /** Reads a file that must hold one image. */
  public static LazyImage read(Path file) {
    return open(file).readOnly();
  }

  /**
   * Returns whether a path is a Zarr store, which is one image although it is a folder or an
   * archive.
   */
  public static boolean isStore(Path path) {
    return FORMATS.stream().anyMatch(format -> format.isFolder() && format.recognises("", path));
  }

  /** Returns the first bytes of a file, as Latin-1. */
  public static String start(Path file) throws IOException {
    BinaryFile in = new BinaryFile(file);
    return new String(
        in.read(0, Math.min(in.length, ImageFormat.SIGNATURE_BYTES)).array(),
        StandardCharsets.ISO_8859_1);
  }

  private static ImageFormat recognise(Path file) throws IOException {
    boolean folder = Files.isDirectory(file);
    String start = folder ? "" : start(file);
    if (!folder && start.length() < 8) {
      throw UnreadableFileException.truncated(
          start.isEmpty() ? "it is empty" : "it has only " + start.length() + " bytes");
    }
    for (ImageFormat format : FORMATS) {
      if ((!folder || format.isFolder()) && format.recognises(start, file)) {
        return format;
      }
    }
    if (folder) {
      throw new UnreadableFileException(
          "is a folder. Name an image file, or add --sequence to read its files as one stack.");
    }
    throw new UnreadableFileException(
        start.startsWith("\u001f\u008b")
            ? "is compressed with gzip. Unpack it first."
            : "is not a " + names() + " image. Open it in Fiji and save it as TIFF.");
  }

  /**
   * Returns the format that an output's name chooses.
   *
   * @throws BadInputException if it chooses none
   */
  public static ImageFormat forOutput(Path file) {
    return byExtension(file, ImageFormat::outputExtensions)
        .map(format -> format.forName(file))
        .orElseThrow(
            () ->
                new BadInputException(
                    "The output " + file + " must end in " + outputExtensions() + "."));
  }

  /** Returns the format that an output's name chooses, or refuses an image that it cannot hold. */
  public static ImageFormat forOutput(Path file, LazyImage image) {
    ImageFormat format = forOutput(file);
    Optional<String> obstacle = format.obstacle(image);
    if (obstacle.isPresent()) {

      throw new BadInputException(
          (format.name() + " cannot hold " + obstacle.get() + ", and the image is " + image)
              + (". Let the output " + FileNames.name(file) + " end in .tif."));
    }
    return format;
  }
}
