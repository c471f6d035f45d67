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
    copyTo(channel, row, x, length, line, 0);
  }

  /** Copies these values into a stretch of a row that starts at an index of an array. */
  public void copyTo(int channel, int row, int x, int length, double[] line, int at) {
    forEachRun(
        row,
        x,
        length,
        (same, from, count, index) ->
            System.arraycopy(values[channel], index, line, at + from - x, count));
  }

  /** Returns the values at the pixels of another set, with 0 where there are none. */
  public double[][] on(RunLengthMask other) {
    double[][] result = new double[values.length][Math.toIntExact(other.pixels())];
    for (int c = 0; c < result.length; c++) {
      for (int run = 0, at = 0; run < other.count(); at += other.length(run++)) {
        copyTo(c, other.row(run), other.start(run), other.length(run), result[c], at);
      }
    }
    return result;
  }
}
