package lacuna.io.fits;

import ij.util.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleBlock;
import lacuna.io.BinaryFile;
import lacuna.io.SampleScans;
import lacuna.io.StackExtent;
import lacuna.io.TimeUnits;
import lacuna.io.UnreadableFileException;

/**
 * Reads the image of a FITS file. Such a file is a series of header and data units (HDUs). This
 * class finds the first that holds an image, and remembers its position in the file, so that the
 * other units can be copied to a FITS output.
 */
final class FitsUnit {
  final BinaryFile file;
  final FitsCards header;
  final FitsScaling scaling;

  /** Where its header starts, and where the next unit's would. */
  final long start;

  final long end;

  private FitsUnit(BinaryFile file, FitsCards header, long start, long end)
      throws UnreadableFileException {
    this.file = file;
    this.header = header;
    this.start = start;
    this.end = end;
    scaling = new FitsScaling(header);
  }

  static LazyImage read(Path path) throws IOException {
    BinaryFile file = new BinaryFile(path);
    FitsUnit first = null;
    int images = 0;
    for (long at = 0; at == 0 || isExtension(file, at); ) {
      FitsCards header = FitsCards.read(file, at);
      file.require(at + header.length(), header.dataBytes());
      long end = at + header.length() + FitsCards.padded(header.dataBytes());
      if (first == null && header.text("ZIMAGE").equals("T")) {
        throw new UnreadableFileException(
            "holds a tile-compressed image. Unpack it with funpack first.");
      }
      long[] shape = header.shape();
      if ((at == 0 || header.text("XTENSION").equals("IMAGE"))
          && shape.length > 1
          && Arrays.stream(shape).allMatch(size -> size > 0)) {
        first = first == null ? new FitsUnit(file, header, at, end) : first;
        images++;
      }
      at = end;
    }
    if (first == null) {
      throw new UnreadableFileException(
          "is a FITS file with no image of two or more axes. Name one that has an image.");
    }
    LazyImage image = first.image();
    if (images > 1) {
      String name = first.header.text("EXTNAME");
      image.metadata.notes.add(
          "has "
              + images
              + " images. Only the first"
              + (name.isEmpty() ? "" : ", " + name + ",")
              + " is used; a FITS output has the others unchanged.");
    }
    return image;
  }

  private static boolean isExtension(BinaryFile file, long at) throws IOException {
    return at + 8 <= file.length && BinaryFile.text(file.read(at, 8), 0, 8).equals("XTENSION");
  }

  /**
   * Returns C, Z or T for each axis after x and y. The CTYPE card decides if it names channels or
   * time. Otherwise the first axis longer than 1 is Z, and any later one is T.
   */
  String axes() throws UnreadableFileException {
    long[] shape = header.shape();
    StringBuilder letters = new StringBuilder();
    boolean deep = false;
    for (int axis = 2; axis < shape.length; axis++) {
      String kind = header.text("CTYPE" + (axis + 1));
      char letter =
          kind.matches("CHANNEL|STOKES|RGB") ? 'C' : kind.matches("TIME|UTC") || deep ? 'T' : 'Z';
      deep |= letter == 'Z' && shape[axis] > 1;
      letters.append(letter);
    }
    return letters.toString();
  }

  StackExtent extent() throws UnreadableFileException {
    long[] shape = header.shape();
    return new StackExtent(axes(), Arrays.copyOfRange(shape, 2, shape.length));
  }

  private LazyImage image() throws IOException {
    ImageMetadata metadata = new ImageMetadata();
    metadata.keep(this);
    metadata.bottomUp = true;
    metadata.noData = scaling.noData();
    metadata.valueUnit = header.text("BUNIT");
    if (scaling.fitsFloat()) {
      SampleScans.declareFloatFit(metadata, () -> true);
    }
    metadata.addInfo(header.cards.stream().map(String::trim).collect(Collectors.joining("\n")));
    String unit = LengthUnits.symbol(header.text("CUNIT1"));
    int depth = axes().indexOf('Z') + 3;
    LengthUnits.setVoxel(
        metadata, unit, step(1, unit), step(2, unit), depth < 3 ? 0 : step(depth, unit));
    int time = axes().indexOf('T') + 3;
    if (time >= 3 && TimeUnits.seconds(header.text("CUNIT" + time)) > 0) {
      TimeUnits.setInterval(
          metadata, Tools.parseDouble(header.text("CDELT" + time)), header.text("CUNIT" + time));
    }
    long[] shape = header.shape();
    return file.planes(
            start + header.length(), scaling.stored, shape[0], shape[1], extent(), metadata)
        .map(
            scaling.type,
            numbers ->
                new SampleBlock(
                    numbers,
                    scaling.type,
                    UnreadableFileException.unchecked(
                        () -> scaling.decode(numbers.array, numbers.size()))));
  }

  /** Returns the step along an axis in a unit of length, or NaN. Angles stay in the cards. */
  private double step(int axis, String unit) {
    double step = Math.abs(Tools.parseDouble(header.text("CDELT" + axis)));
    return step * (LengthUnits.metres(header.text("CUNIT" + axis)) / LengthUnits.metres(unit));
  }
}
