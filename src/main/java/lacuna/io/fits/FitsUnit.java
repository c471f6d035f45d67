package lacuna.io.fits;

import ij.util.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import lacuna.io.BinaryFile;
import lacuna.io.FileImage;
import lacuna.io.FileMetadata;
import lacuna.io.LengthUnits;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;

/** The first header and data unit of a FITS file that holds an image, and its place in the file. */
final class FitsUnit {
  final Path path;
  final FitsCards header;
  final FitsScaling scaling;

  /** Where its header starts, and where the next unit's would. */
  final long start;

  final long end;

  private FitsUnit(Path path, FitsCards header, long start, long end)
      throws UnreadableFileException {
    this.path = path;
    this.header = header;
    this.start = start;
    this.end = end;
    scaling = new FitsScaling(header);
  }

  static FileImage read(Path path) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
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
          first = first == null ? new FitsUnit(path, header, at, end) : first;
          images++;
        }
        at = end;
      }
      if (first == null) {
        throw new UnreadableFileException(
            "is a FITS file with no image of two or more axes. Name one that has an image.");
      }
      FileImage image = first.readImage(file);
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
  }

  private static boolean isExtension(BinaryFile file, long at) throws IOException {
    return at + 8 <= file.length && BinaryFile.text(file.read(at, 8), 0, 8).equals("XTENSION");
  }

  /** Returns a letter of CZT for each axis beyond the plane: by its CTYPE, or else by its place. */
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

  private FileImage readImage(BinaryFile file) throws IOException {
    long[] shape = header.shape();
    FileImage.requirePlane(shape[0], shape[1]);
    int area = (int) (shape[0] * shape[1]);
    StackExtent extent = extent();
    long planeBytes = (long) area * scaling.stored.bytes();
    file.require(start + header.length(), Math.multiplyExact(planeBytes, (long) extent.pages()));
    FileImage.requireMemory(scaling.type, shape[0], shape[1], extent.pages());
    Object[] planes = new Object[extent.pages()];
    for (int n = 0; n < planes.length; n++) {
      planes[n] =
          scaling.decode(
              file.samples(
                  start + header.length() + extent.position(n) * planeBytes, scaling.stored, area),
              area);
    }
    FileMetadata metadata = new FileMetadata();
    metadata.keep(this);
    metadata.bottomUp = true;
    metadata.noData = scaling.noData();
    metadata.fitsFloat = scaling.fitsFloat();
    metadata.addInfo(header.cards.stream().map(String::trim).collect(Collectors.joining("\n")));
    String unit = LengthUnits.symbol(header.text("CUNIT1"));
    int depth = axes().indexOf('Z') + 3;
    LengthUnits.setVoxel(
        metadata.calibration,
        unit,
        step(1, unit),
        step(2, unit),
        depth < 3 ? 0 : step(depth, unit));
    return new FileImage(
        scaling.type, (int) shape[0], (int) shape[1], extent, n -> planes[n], metadata);
  }

  /** Returns the step along an axis in a unit of length, or NaN. Angles stay in the cards. */
  private double step(int axis, String unit) {
    double step = Math.abs(Tools.parseDouble(header.text("CDELT" + axis)));
    return step * (LengthUnits.metres(header.text("CUNIT" + axis)) / LengthUnits.metres(unit));
  }
}
