package lacuna.io.fits;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import lacuna.image.ImageMetadata;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleBlock;
import lacuna.io.BinaryFile;
import lacuna.io.ImageSequence;
import lacuna.io.RawFileSink;
import lacuna.io.RecordProperties;
import lacuna.io.SampleScans;
import lacuna.io.StackExtent;
import lacuna.io.TimeUnits;
import lacuna.io.UnreadableFileException;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/** Lays out a FITS file. It keeps its source's cards and other units, and gains HISTORY. */
final class FitsSink {
  private FitsSink() {}

  static ImageSink create(LazyImage image, Path path) throws IOException {
    FitsUnit source = image.metadata.header(FitsUnit.class);
    FitsCards header = new FitsCards();
    if (source == null) {
      header.set("SIMPLE", "T");
      header.set("BITPIX", 8);
    } else {
      header.cards.addAll(source.header.cards);
    }
    StackExtent extent = describeAxes(image, source, header);
    // Each file of a sequence has a scaling of its own, and the first one's would round the others.
    FitsScaling scaling =
        source != null
                && source.scaling.type == image.type
                && (!source.scaling.isScaled() || ImageSequence.members(image.metadata).isEmpty())
            ? source.scaling
            : FitsScaling.declare(image.type, header);
    describeValues(image, header);
    long start = (source == null ? 0 : source.start) + header.length();
    long bytes = Intervals.numElements(image) * scaling.stored.bytes();
    return new RawFileSink(
        image.map(
            scaling.stored,
            block ->
                new SampleBlock(block, scaling.stored, scaling.encode(block.array, block.size()))),
        path,
        new RawFileSink.Layout(start, ByteOrder.BIG_ENDIAN, 1, extent),
        out -> {
          if (source != null) {
            copy(source.file, 0, source.start, out);
          }
          header.write(out);
        },
        out -> {
          out.write(new byte[(int) (FitsCards.padded(bytes) - bytes)]);
          if (source != null) {
            copy(source.file, source.end, source.file.length, out);
          }
        });
  }

  /** Sets the axes' cards unless the source's still hold, and returns the order of the planes. */
  private static StackExtent describeAxes(
      LazyImage image, @Nullable FitsUnit source, FitsCards header) throws UnreadableFileException {
    if (source != null) {
      long[] shape = header.shape();
      if (Arrays.equals(image.dimensionsAsLongArray(), source.extent().size(shape[0], shape[1]))) {
        return source.extent();
      }
    }
    // The source's axes keep their places, since other cards refer to them by number.
    long[] totals = {image.channels(), image.slices(), image.frames()};
    StringBuilder letters = new StringBuilder(source == null ? "" : source.axes());
    long[] before = source == null ? new long[0] : header.shape();
    long[] shape = Arrays.copyOf(new long[] {image.width(), image.height()}, letters.length() + 5);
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
      describeAxis(("XY" + letters).charAt(axis), axis + 1, image.metadata, header);
    }
    return new StackExtent(letters.toString(), Arrays.copyOfRange(shape, 2, shape.length));
  }

  private static void describeAxis(
      char letter, int number, ImageMetadata metadata, FitsCards header) {
    int axis = "XYZ".indexOf(letter);
    if (axis < 0) {
      header.setText("CTYPE" + number, letter == 'C' ? "CHANNEL" : "TIME");
    }
    double step =
        axis >= 0
            ? 1e6 * LengthUnits.voxelMetres(metadata)[axis]
            : TimeUnits.frameSeconds(metadata);
    if (letter != 'C' && step > 0) {
      header.set("CDELT" + number, LengthUnits.withoutRoundingError(step));
      header.setText("CUNIT" + number, axis >= 0 ? "um" : "s");
    }
  }

  private static void describeValues(LazyImage image, FitsCards header) {
    // These would no longer be true.
    header.remove("CHECKSUM", "DATASUM");
    if (!(header.text("DATAMIN") + header.text("DATAMAX")).isEmpty()) {
      SampleScans.Statistics values = new SampleScans.Statistics(image, image);
      header.set("DATAMIN", values.minimum);
      header.set("DATAMAX", values.maximum);
    }
    if (header.text("BUNIT").isEmpty() && image.metadata.valueUnit.matches("[ -&(-~]{1,60}")) {
      header.setText("BUNIT", image.metadata.valueUnit);
    }
    RecordProperties.summary(image.metadata)
        .forEach(
            (key, value) -> header.addHistory(key.replace("Lacuna.", "Lacuna ") + ": " + value));
  }

  /** Copies the units that come before or after the image from its source. */
  private static void copy(BinaryFile file, long from, long to, OutputStream out)
      throws IOException {
    for (long at = from; at < to; at += 1 << 20) {
      out.write(file.read(at, Math.min(1 << 20, to - at)).array());
    }
  }
}
