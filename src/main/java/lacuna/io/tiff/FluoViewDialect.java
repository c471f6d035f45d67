package lacuna.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import lacuna.image.LengthUnits;
import lacuna.io.BinaryFile;
import lacuna.io.StackExtent;
import lacuna.io.TimeUnits;
import lacuna.io.UnreadableFileException;

/** Olympus FluoView and Andor, whose header lists up to ten axes, from the fastest. */
final class FluoViewDialect implements TiffDialect {
  /** An axis has a name, and at these offsets its size, its step and the step's unit. */
  private static final int SIZE = 16;

  private static final int STEP = 28;
  private static final int UNIT = 36;
  private static final int AXIS_BYTES = 100;
  private static final int FIRST_AXIS = 284;

  @Override
  public List<TiffSeries> series(TiffFile file) throws IOException {
    if (!file.first().has(TiffTag.FLUOVIEW_HEADER)) {
      return Collections.emptyList();
    }
    ByteBuffer axes =
        file.readFields(file.first().offset(TiffTag.FLUOVIEW_HEADER) + FIRST_AXIS, 10 * AXIS_BYTES);
    StringBuilder order = new StringBuilder();
    LongStream.Builder sizes = LongStream.builder();
    double[] steps = {axes.getDouble(STEP), axes.getDouble(AXIS_BYTES + STEP), 0};
    double[] seconds = {0};
    for (int at = 2 * AXIS_BYTES; at < axes.limit(); at += AXIS_BYTES) {
      String name = BinaryFile.text(axes, at, SIZE).toUpperCase(Locale.ROOT);
      if (axes.getInt(at + SIZE) > 1) {
        order.append(
            name.equals("Z") ? 'Z' : name.equals("CH") || name.equals("WAVELENGTH") ? 'C' : 'T');
        sizes.add(axes.getInt(at + SIZE));
        steps[2] = name.equals("Z") ? Math.abs(axes.getDouble(at + STEP)) : steps[2];
        if (name.matches("T|TIME")) {
          seconds[0] =
              axes.getDouble(at + STEP) * TimeUnits.seconds(BinaryFile.text(axes, at + UNIT, 64));
        }
      }
    }
    String unit = LengthUnits.symbol(BinaryFile.text(axes, UNIT, 64));
    StackExtent extent = new StackExtent(order.toString(), sizes.build().toArray());
    List<TiffDirectory> pages = file.fullSizeDirectories();
    if (pages.size() > extent.pages()) {
      throw UnreadableFileException.corrupt(
          "its FluoView header describes " + extent.pages() + " of its " + pages.size() + " pages");
    }
    return Collections.singletonList(
        TiffSeries.of(pages, extent)
            .measured(
                metadata -> {
                  LengthUnits.setVoxel(
                      metadata, unit, unit.isEmpty() ? 0 : steps[0], steps[1], steps[2]);
                  TimeUnits.setInterval(metadata, seconds[0], "s");
                }));
  }
}
