package lacuna.solver.longrange;

import lacuna.core.PixelBox;
import lacuna.core.RunLengthMask;
import lacuna.solver.MaskedVolume;

/** A value for each channel and each pixel of a set, in raster order. */
public final class SparseValues {
  final RunLengthMask pixels;
  final double[][] values;
  private final int[] first;

  public SparseValues(RunLengthMask pixels, double[][] values) {
    this.pixels = pixels;
    this.values = values;
    first = new int[pixels.count() + 1];
    for (int run = 0; run < pixels.count(); run++) {
      first[run + 1] = first[run] + pixels.length(run);
    }
  }

  /** Hands out the set's parts of a stretch of a row, each with the index of its first value. */
  void forEachRun(int row, int x, int length, PixelBox.RunConsumer consumer) {
    for (int run = pixels.seek(row, x); pixels.startsBefore(run, row, x + length); run++) {
      int from = Math.max(x, pixels.start(run));
      int to = Math.min(x + length, pixels.end(run));
      consumer.accept(row, from, to - from, first[run] + from - pixels.start(run));
    }
  }

  /** Reads a stretch of a volume's row, with these values in place of the volume's. */
  void readOver(
      MaskedVolume.Access volume, int channel, int row, int x, int length, double[] line) {
    volume.read(channel, row, x, length, line);
    forEachRun(
        row,
        x,
        length,
        (same, from, count, index) ->
            System.arraycopy(values[channel], index, line, from - x, count));
  }

  /** Adds a multiple of these values to a stretch of a row. */
  public void addTo(double factor, int channel, int row, int x, int length, double[] line) {
    forEachRun(
        row,
        x,
        length,
        (same, from, count, index) -> {
          for (int i = 0; i < count; i++) {
            line[from - x + i] += factor * values[channel][index + i];
          }
        });
  }
}
