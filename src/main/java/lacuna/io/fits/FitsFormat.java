package lacuna.io.fits;

import ij.measure.Calibration;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lacuna.io.BinaryFile;
import lacuna.io.FileImage;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.LengthUnits;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import org.jspecify.annotations.Nullable;

/** FITS images and cubes. A result keeps its source's cards and other units, and gains HISTORY. */
public final class FitsFormat implements ImageFormat {
  @Override
  public String name() {
    return "FITS";
  }

  @Override
  public List<String> extensions() {
    return Arrays.asList("fits", "fit", "fts");
  }

  @Override
  public List<String> outputExtensions() {
    return extensions();
  }

  @Override
  public boolean isKeptInFolders() {
    return true;
  }

  @Override
  public boolean recognises(String start, Path file) {
    return start.startsWith("SIMPLE  =");
  }

  @Override
  public ImageSource open(Path path) {
    return ImageSource.of(path, () -> FitsUnit.read(path));
  }

  @Override
  public Optional<String> obstacle(FileImage image) {
    return image.metadata.indexed ? Optional.of("indexed colours") : Optional.empty();
  }

  @Override
  public void write(FileImage image, OutputStream out, Consumer<String> log) throws IOException {
    FitsUnit source = image.metadata.header(FitsUnit.class);
    FitsCards header = new FitsCards();
    if (source == null) {
      header.set("SIMPLE", "T");
      header.set("BITPIX", 8);
    } else {
      header.cards.addAll(source.header.cards);
    }
    StackExtent extent = describeAxes(image, source, header);
    FitsScaling scaling =
        source != null && source.scaling.type == image.type
            ? source.scaling
            : FitsScaling.declare(image.type, header);
    describeFill(image, header);
    int area = image.width * image.height;
    int[] order = new int[image.planeCount()];
    IntStream.range(0, order.length).forEach(n -> order[extent.position(n)] = n);
    FileImage stored =
        new FileImage(
            scaling.stored,
            image.width,
            image.height,
            extent,
            n -> scaling.encode(image.plane(order[n]), area),
            image.metadata);
    if (source != null) {
      copy(source.path, 0, source.start, out);
    }
    header.write(out);
    stored.writeSamples(1, ByteOrder.BIG_ENDIAN, out);
    long bytes = (long) area * order.length * scaling.stored.bytes();
    out.write(new byte[(int) (FitsCards.padded(bytes) - bytes)]);
    if (source != null) {
      copy(source.path, source.end, Long.MAX_VALUE, out);
    }
  }

  /** Sets the axes' cards unless the source's still hold, and returns the order of the planes. */
  private static StackExtent describeAxes(
      FileImage image, @Nullable FitsUnit source, FitsCards header) throws UnreadableFileException {
    long[] totals = {image.channels, image.slices, image.frames};
    if (source != null) {
      StackExtent extent = source.extent();
      if (Arrays.equals(totals, new long[] {extent.channels, extent.slices, extent.frames})) {
        return extent;
      }
    }
    // The source's axes keep their places, since other cards refer to them by number.
    StringBuilder letters = new StringBuilder(source == null ? "" : source.axes());
    long[] before = source == null ? new long[0] : header.shape();
    long[] shape = Arrays.copyOf(new long[] {image.width, image.height}, letters.length() + 5);
    Arrays.fill(shape, 2, shape.length, 1);
    for (int kind = 0; kind < 3; kind++) {
      int axis = -1;
      for (int i = 2; i < before.length; i++) {
        axis =
            letters.charAt(i - 2) == "CZT".charAt(kind) && (axis < 0 || before[i] > before[axis])
                ? i
                : axis;
      }
      if (axis < 0 && totals[kind] > 1) {
        axis = letters.append("CZT".charAt(kind)).length() + 1;
      }
      if (axis >= 0) {
        shape[axis] = totals[kind];
      }
    }
    shape = Arrays.copyOf(shape, letters.length() + 2);
    header.setShape(shape);
    for (int axis = before.length; axis < shape.length; axis++) {
      describeAxis(("XY" + letters).charAt(axis), axis + 1, image.metadata.calibration, header);
    }
    return new StackExtent(letters.toString(), Arrays.copyOfRange(shape, 2, shape.length));
  }

  private static void describeAxis(char letter, int number, Calibration scale, FitsCards header) {
    int axis = "XYZ".indexOf(letter);
    if (axis < 0) {
      header.setText("CTYPE" + number, letter == 'C' ? "CHANNEL" : "TIME");
    } else if (LengthUnits.voxelMetres(scale)[axis] > 0) {
      header.set("CDELT" + number, (float) (1e6 * LengthUnits.voxelMetres(scale)[axis]));
      header.setText("CUNIT" + number, "um");
    }
  }

  private static void describeFill(FileImage image, FitsCards header) {
    // These would no longer be true.
    header.remove("CHECKSUM", "DATASUM");
    if (!(header.text("DATAMIN") + header.text("DATAMAX")).isEmpty()) {
      DoubleSummaryStatistics values = image.statistics(value -> value);
      header.set("DATAMIN", values.getCount() == 0 ? 0 : values.getMin());
      header.set("DATAMAX", values.getCount() == 0 ? 0 : values.getMax());
    }
    image
        .metadata
        .provenance()
        .forEach(
            (key, value) -> header.addHistory(key.replace("Lacuna.", "Lacuna ") + ": " + value));
  }

  /** Copies the units that come before or after the image from its source. */
  private static void copy(Path path, long from, long to, OutputStream out) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      long end = Math.min(to, file.length);
      for (long at = from; at < end; at += 1 << 16) {
        out.write(file.read(at, Math.min(1 << 16, end - at)).array());
      }
    }
  }
}
